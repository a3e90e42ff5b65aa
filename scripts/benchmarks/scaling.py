"""Whether ten times the work takes about ten times the time and memory."""

import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import checker
from benchmarks.timing import Bench, Comparison, peak_megabytes

Files = dict[str, str]


def function(body: str) -> Files:
    return {"main.rkt": f"#lang racket/base\n(provide f)\n(define (f v i k)\n{body})\n"}


def guarded(index: str) -> str:
    return f"(when (< -1 {index} (vector-length v)) (vector-ref v {index}))"


def branches(count: int) -> Files:
    clauses = "".join(f"[(eqv? k {n}) {guarded(f'(+ i {n})')}]\n" for n in range(count))
    return function(f"(cond\n{clauses}[else #f])")


def bindings(count: int) -> Files:
    chain = "".join(f"(define i{n + 1} (+ i{n} 1))\n" for n in range(count))
    return function(f"(define i0 i)\n{chain}{guarded(f'i{count}')}")


def accesses(count: int) -> Files:
    reads = "".join(f"(display (vector-ref v {n}))\n" for n in range(count))
    return function(f"(when (= (vector-length v) {count})\n{reads})")


def files(count: int) -> Files:
    """Each imports one before it, and has loops, a private function and a struct to infer."""

    def module(n: int) -> str:
        imported = f'(require "m{n // 2}.rkt")' if n else "(define (total-1 v) 0)"
        return f"""#lang racket/base
{imported}
(provide total{n} lookup{n})
(struct table (cells size))
(define (cell t i) (vector-ref (table-cells t) i))
(define (total{n} v)
  (for/fold ([sum (total{n // 2 if n else -1} v)]) ([i (in-range (vector-length v))])
    (+ sum (vector-ref v i))))
(define (lookup{n} size key)
  (define t (table (make-vector (+ size 1) {n}) (+ size 1)))
  (let search ([low 0] [high (table-size t)])
    (define middle (quotient (+ low high) 2))
    (cond [(>= low high) #f]
          [(< (cell t middle) key) (search (+ middle 1) high)]
          [else (search low middle)])))
"""

    return {f"m{n}.rkt": module(n) for n in range(count)}


SHAPES: list[tuple[Callable[[int], Files], int]] = [
    (files, 200),
    (branches, 200),
    (bindings, 200),
    (accesses, 200),
]


def write(bench: Bench, folder: Path, program: Files) -> Path:
    """A run that gave up would be quick, so every access must be proved."""
    folder.mkdir()
    for name, text in program.items():
        (folder / name).write_text(text, "utf-8")
    verdicts = checker.check(bench.fencepost, [folder], ["--no-installed-racket"]).verdicts
    if set(verdicts.values()) != {"proved"}:
        sys.exit(f"not every access is proved in the program with {folder.name}")
    return folder


def compare(bench: Bench) -> Iterator[Comparison]:
    with tempfile.TemporaryDirectory() as scratch:
        for shape, count in SHAPES:
            more, fewer = (f"{size} {shape.__name__}" for size in (10 * count, count))
            large = bench.check([write(bench, Path(scratch, more), shape(10 * count))])
            small = bench.check([write(bench, Path(scratch, fewer), shape(count))])
            slow, quick = bench.seconds(large, small)
            yield Comparison(more, slow, fewer, quick, "s", at_most=12)
            yield Comparison(
                more, peak_megabytes(large), fewer, peak_megabytes(small), "MB", at_most=12
            )
