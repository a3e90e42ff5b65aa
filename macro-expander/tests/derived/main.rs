//! Derived forms, through the whole expander.
//!
//! Racket runs each program in `exact/` as written and as expanded, and the two must print the
//! same. The rewritings in `approximate/` involve unknown code, so they are kept as snapshots.

mod runnable;

use fencepost_expander::program::{ExprKind, ModuleId, Program};
use fencepost_expander::{Options, expand, print};
use std::path::{Path, PathBuf};
use std::process::Command;

fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/derived").join(name)
}

fn expanded(path: &Path) -> (Program, ModuleId) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(256 << 20).build();
    let program = pool.unwrap().install(|| expand(&[path.to_owned()], &Options::default()));
    let index = program.modules.iter().position(|module| program.file(module.span).requested);
    (program, ModuleId(index.expect("the sample is a module") as u32))
}

fn run(path: &Path) -> String {
    let output = Command::new("racket").arg(path).output().expect("these tests need Racket");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

fn assert_runs_alike(name: &str) {
    let path = sample(&format!("exact/{name}.rkt"));
    let (program, module) = expanded(&path);
    let folder = tempfile::tempdir().unwrap();
    let rewritten = folder.path().join("rewritten.rkt");
    std::fs::write(&rewritten, runnable::module(&program, module)).unwrap();
    let (expected, actual) = (run(&path), run(&rewritten));
    for (line, (expected, actual)) in (1..).zip(expected.lines().zip(actual.lines())) {
        assert_eq!(expected, actual, "line {line} of the output");
    }
    assert_eq!(expected.lines().count(), actual.lines().count());
}

fn unknown_count(program: &Program, module: ModuleId) -> usize {
    let exprs = &program.module(module).exprs;
    exprs.iter().filter(|expr| matches!(expr.kind, ExprKind::Unknown { .. })).count()
}

#[test]
#[ignore = "needs Racket"]
fn conditionals_run_alike() {
    assert_runs_alike("conditionals");
}

#[test]
#[ignore = "needs Racket"]
fn loops_run_alike() {
    assert_runs_alike("loops");
}

#[test]
#[ignore = "needs Racket"]
fn typed_loops_run_alike() {
    assert_runs_alike("typed-loops");
}

#[test]
#[ignore = "needs Racket"]
fn matches_run_alike() {
    assert_runs_alike("match");
}

#[test]
fn approximate_rewritings() {
    for name in ["classes", "control", "definitions", "patterns", "sorter-unit", "units"] {
        let (program, module) = expanded(&sample(&format!("approximate/{name}.rkt")));
        assert_eq!(unknown_count(&program, module), 0, "{name} has an unknown macro");
        insta::assert_snapshot!(name, print(&program, module));
    }
}

#[test]
fn malformed_uses_are_unknown_macros() {
    let uses = [
        "(cond [else 1] [#t 2])",
        "(cond [])",
        "(case 1 [1 2])",
        "(when #t)",
        "(do ([i]) (#t))",
        "(for ([i]) i)",
        "(for ([i 3] #:when) i)",
        "(for ([i 3] #:splice (s)) i)",
        "(for ([i 3]) #:break #t)",
        "(for/vector #:fill 0 ([i 3]) i)",
        "(for/fold ([k 1]) ([i (in-range 0 9 (values k))]) k)",
        "(for/foldr ([a 0] #:delay) ([i 3]) a)",
        "(match 1 [(unbound x) x])",
        "(match 1 [(list ...) 1])",
        "(match 1 [(or x (list y)) 1])",
        "(match 1 [(list (or x x) (== x)) 1])",
        "(match 1 [(arity-at-least a b) 1])",
        "(match* (1 2) [(x) x])",
        "(quasiquote (unquote-splicing x))",
        "(class* object%)",
        "(send object%)",
        "(unit (import unbound^) (export) 1)",
    ];
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("malformed.rkt");
    for form in uses {
        std::fs::write(&path, format!("#lang racket\n(void {form})")).unwrap();
        let (program, module) = expanded(&path);
        assert_eq!(unknown_count(&program, module), 1, "{form}");
    }
}

#[test]
fn enormous_uses_end_as_unknown_macros() {
    let many = |part: &str, count| {
        (0..count).map(|at: u32| part.replace('N', &at.to_string())).collect::<String>()
    };
    let uses = [
        format!("(cond {})", many("[N N]", 5000)),
        format!("(for* ({}) 1)", many("[iN 2]", 4000)),
        format!("(for () {} 1)", many("#:break N ", 2000)),
        format!("(match 1 [(list {}) 1])", many("xN ", 4000)),
        format!("(match 1 [(and {}) 1])", many("xN ", 4000)),
        format!("(match 1 [(or {}) 1])", many("(cons x N)", 5000)),
        format!("(match-let* ({}) 1)", many("[xN 1]", 5000)),
        "(let () (define-match-expander e (λ (s) s)) (match 1 [(e) 1]))".to_owned(),
    ];
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("enormous.rkt");
    for form in uses {
        std::fs::write(&path, format!("#lang racket\n(void {form})")).unwrap();
        let (program, module) = expanded(&path);
        assert_eq!(unknown_count(&program, module), 1, "{}", &form[..20]);
    }
}
