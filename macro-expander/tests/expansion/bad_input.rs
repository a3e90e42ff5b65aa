//! Input too large to read in a snapshot: it must end, warn, and keep its accesses.

use super::expand_on;
use fencepost_expander::Severity;
use fencepost_expander::program::{ExprKind, Program, UnknownCause};

const MAX_EXPRS: usize = 1_000_000;

fn expand_text(body: &str) -> Program {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("m.rkt"), format!("#lang racket\n{body}")).unwrap();
    expand_on(1, folder.path())
}

/// Checks that the budget stopped the expansion, with a warning, and that `vector-ref` is not lost.
fn assert_over_budget(body: &str) {
    let program = expand_text(body);
    let exprs: Vec<_> = program.modules.iter().flat_map(|module| &module.exprs).collect();
    assert!(exprs.len() < MAX_EXPRS, "{} expressions", exprs.len());
    let has = |wanted: fn(&ExprKind) -> bool| exprs.iter().any(|expr| wanted(&expr.kind));
    assert!(has(|kind| matches!(kind, ExprKind::Unknown { cause: UnknownCause::Budget, .. })));
    assert!(has(|kind| matches!(kind, ExprKind::Library(name, _) if *name == "vector-ref")));
    assert!((1..5).contains(&program.diagnostics.len()), "{:?}", program.diagnostics);
    for diagnostic in &program.diagnostics {
        assert_eq!(diagnostic.severity, Severity::Warning);
        assert!(diagnostic.position.is_some());
    }
}

#[test]
fn a_macro_that_never_ends() {
    let endless = "(define-syntax-rule (again e) (again e))";
    assert_over_budget(&format!("{endless} (define (f v) (+ 1 (again (vector-ref v 0))))"));
    assert_over_budget(&format!("{endless} (again (vector-ref (vector) 0))"));
}

#[test]
fn a_macro_that_nests_for_ever() {
    assert_over_budget(
        "(define-syntax-rule (deeper e) (let ([x 1]) (list x (deeper e))))
         (define (f v) (deeper (vector-ref v 0)))",
    );
}

#[test]
fn a_macro_that_doubles_its_argument() {
    assert_over_budget(
        "(define-syntax-rule (double e) (double (begin e e)))
         (define (f v) (double (vector-ref v 0)))",
    );
}

#[test]
fn a_macro_that_doubles_its_uses() {
    assert_over_budget(
        "(define-syntax-rule (fork e) (begin (fork e) (fork e)))
         (fork (vector-ref (vector) 0))",
    );
}

#[test]
fn a_macro_that_defines_for_ever() {
    assert_over_budget(
        "(define-syntax-rule (more e) (begin (define x 1) (more e)))
         (define (f v) (more (vector-ref v 0)) 0)",
    );
}

#[test]
fn a_macro_that_makes_submodules_for_ever() {
    assert_over_budget(
        "(define-syntax-rule (nest e) (module* inner #f (nest e)))
         (nest (vector-ref (vector) 0))",
    );
}

#[test]
fn a_file_that_includes_itself() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("m.rkt"), "#lang racket (include \"part.rktl\")").unwrap();
    std::fs::write(folder.path().join("part.rktl"), "(include \"part.rktl\")").unwrap();
    let program = expand_on(1, folder.path());
    assert!(program.diagnostics.iter().any(|it| it.message.contains("`include` is too long")));
}

#[test]
fn rename_transformers_in_a_cycle() {
    let program = expand_text(
        "(define-syntax a (make-rename-transformer #'b))
         (define-syntax b (make-rename-transformer #'a))
         (define (f v) (a v 0))",
    );
    let is_unknown = |kind: &ExprKind| matches!(kind, ExprKind::Unknown { .. });
    assert!(program.modules[0].exprs.iter().any(|expr| is_unknown(&expr.kind)));
}

#[test]
fn each_of_many_uses_keeps_its_own_definition() {
    const USES: usize = 3000;
    let macro_text = "(define-syntax-rule (pair n) (begin (define x n) x))";
    let program = expand_text(&format!("{macro_text} {}", "(pair 0)".repeat(USES)));
    let named = program.modules[0].exprs.iter().filter_map(|expr| match expr.kind {
        ExprKind::Variable(var, _) => Some(var.index as usize),
        _ => None,
    });
    assert!(named.eq(0..USES));
}
