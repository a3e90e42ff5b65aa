"""A project with every verdict and with awkward names, for the checks of the reports."""

import subprocess
import sys
from pathlib import Path

VERDICTS = ["proved", "needs-annotation", "beyond-scope", "refuted"]
FORMULA_LIKE_NAMES = ["=1+1", "+one", "->first", "@home", "=HYPERLINK(A1)"]
MARKUP = "</script><img src=x onerror=document.title='run'><!--"

FILES = {
    "grid/cells.rkt": f"""#lang racket/base
(require racket/unsafe/ops)
(provide cell peek first-or-zero)
;; {MARKUP}
(define (cell v i) "𝛌" (vector-ref v i))
(define (peek v i) (unsafe-vector-ref v i))
(define (first-or-zero v)
  (if (< 0 (vector-length v)) (vector-ref v 0) 0))
""",
    "bug.rkt": """#lang racket/base
(define (last-post) (vector-ref (vector 1 2) 2))
(define (any-post) (vector-ref (vector 1 2) (read))) ; fencepost: allow (a prompt tests it)
(void) ; fencepost: allow (nothing)
""",
    "=odd name/λ, \"x\".rkt": "#lang racket/base\n(provide (all-defined-out))\n"
    + "".join(f"(define (|{name}| v) (vector-ref v 0))\n" for name in FORMULA_LIKE_NAMES),
    "alias.rkt": """#lang racket/base
(define-syntax-rule (ref v i) (vector-ref v i))
(ref (vector 1) (read))
""",
    "lost.rkt": "#lang racket/base\n(require acme/absent)\n",
    "facts.rkt": "#lang datalog\n",
}


def write(folder: Path) -> Path:
    for name, text in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def check(binary: Path, folder: Path, *words: str | Path) -> str:
    """What `fencepost check` prints when it is run in `folder`."""
    command = [binary, "check", *words]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    if done.returncode not in (0, 1):
        sys.exit(f"fencepost failed with status {done.returncode}:\n{done.stderr}")
    return done.stdout


def expect(what: str, found: object, expected: object) -> None:
    if found != expected:
        sys.exit(f"FAILED {what}: expected {expected!r}, found {found!r}")
    print(f"ok  {what}")
