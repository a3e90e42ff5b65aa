//! Expands the programs in `macros/` and runs the result.
//!
//! Each module-level expression ends in `; => value`, the value that Racket prints for it, or in
//! `; unknown => value` if its macro must be left unexpanded. `scripts/check_macro_cases.py`
//! checks those values against Racket itself.

use fencepost_expander::program::{
    Clause, ExprId, ExprKind, Item, Literal, Module, Number, Program, UnknownCause, VarId,
};
use fencepost_expander::{Options, Symbol, expand};
use std::collections::HashMap;
use std::path::Path;

#[derive(Clone)]
enum Value<'p> {
    Datum(Literal),
    Library(Symbol),
    Function(&'p Module, &'p Clause),
}

/// Enough of an evaluator for the cases, none of which is recursive at run time.
#[derive(Default)]
struct Evaluator<'p> {
    variables: HashMap<VarId, Value<'p>>,
}

impl<'p> Evaluator<'p> {
    /// `None` if it reaches unknown code.
    fn eval(&mut self, module: &'p Module, id: ExprId) -> Option<Value<'p>> {
        Some(match &module.expr(id).kind {
            ExprKind::Literal(literal) => Value::Datum(literal.clone()),
            ExprKind::Variable(var, _) => self.variables.get(var)?.clone(),
            ExprKind::Library(name, _) => Value::Library(*name),
            ExprKind::Lambda(clauses) => Value::Function(module, &clauses[0]),
            ExprKind::If { test, then, otherwise } => match self.eval(module, *test)? {
                Value::Datum(Literal::Boolean(false)) => self.eval(module, *otherwise)?,
                _ => self.eval(module, *then)?,
            },
            ExprKind::Block { items, result } => {
                for item in items {
                    self.run(module, item)?;
                }
                self.eval(module, *result)?
            }
            ExprKind::Set { var, value } => {
                let value = self.eval(module, *value)?;
                self.variables.insert(*var, value);
                Value::Datum(Literal::Void)
            }
            ExprKind::Apply { operator, operands } => {
                let operator = self.eval(module, *operator)?;
                let operands = operands.iter().map(|operand| self.eval(module, operand.value));
                let arguments = operands.collect::<Option<Vec<_>>>()?;
                self.apply(operator, arguments)?
            }
            _ => return None,
        })
    }

    fn run(&mut self, module: &'p Module, item: &Item) -> Option<Value<'p>> {
        match item {
            Item::Expr(expr) => self.eval(module, *expr),
            Item::Define { vars, value } => {
                let value = self.eval(module, *value)?;
                self.variables.extend(vars.iter().map(|&var| (var, value.clone())));
                Some(value)
            }
        }
    }

    fn apply(&mut self, operator: Value<'p>, arguments: Vec<Value<'p>>) -> Option<Value<'p>> {
        if let Value::Function(module, clause) = operator {
            self.variables.extend(clause.parameters.iter().map(|it| it.var).zip(arguments));
            return self.eval(module, clause.body);
        }
        let data = arguments.into_iter().map(|argument| match argument {
            Value::Datum(datum) => datum,
            _ => panic!("a function was passed to a primitive"),
        });
        Some(Value::Datum(match operator {
            Value::Library(name) if name == "list" => Literal::List(data.collect()),
            Value::Library(name) if name == "void" => Literal::Void,
            Value::Library(name) if name == "+" => {
                let terms = data.map(|term| written(&term).parse::<i64>().expect("an integer"));
                Literal::Number(Number::Integer(terms.sum()))
            }
            _ => return None,
        }))
    }
}

fn written(datum: &Literal) -> String {
    let all = |items: &[Literal]| items.iter().map(written).collect::<Vec<_>>().join(" ");
    match datum {
        Literal::Boolean(value) => if *value { "#t" } else { "#f" }.to_string(),
        Literal::Number(Number::Integer(value)) => value.to_string(),
        Literal::Symbol(name) => name.to_string(),
        Literal::List(items) => format!("({})", all(items)),
        Literal::Vector(items) => format!("#({})", all(items)),
        Literal::Pair(pair) if matches!(pair.1, Literal::Pair(_)) => {
            format!("({} {}", written(&pair.0), &written(&pair.1)[1..])
        }
        Literal::Pair(pair) => format!("({} . {})", written(&pair.0), written(&pair.1)),
        other => format!("{other:?}"),
    }
}

fn check(name: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/macros").join(name);
    let program = expand(&[path], &Options::default());
    let is_case = |it: &&Module| it.parent.is_none() && program.file(it.span).requested;
    let module = program.modules.iter().find(is_case).expect("the case is read");
    let mut evaluator = Evaluator::default();
    let mut found = Vec::new();
    for item in &module.body {
        match (item, evaluator.run(module, item)) {
            (Item::Expr(_), Some(Value::Datum(Literal::Void))) | (Item::Define { .. }, _) => {}
            (_, Some(Value::Datum(datum))) => found.push(written(&datum)),
            _ => found.push("unknown".to_string()),
        }
    }
    let expected = program.file(module.span).text.lines().filter_map(|line| {
        let value = line.split_once("; => ").map(|(_, value)| value.trim_start_matches('\''));
        line.contains("; unknown => ").then_some("unknown").or(value)
    });
    assert_eq!(found, expected.collect::<Vec<_>>());
}

#[test]
fn pattern_macros() {
    check("rules.rkt");
}

#[test]
fn syntax_case() {
    check("syntax-case.rkt");
}

#[test]
fn syntax_parse() {
    check("syntax-parse.rkt");
}

#[test]
fn compile_time_code() {
    check("compile-time.rkt");
}

#[test]
fn special_transformers() {
    check("special.rkt");
}

#[test]
fn what_cannot_be_exact_is_unknown() {
    check("unknown.rkt");
}

fn expand_transformer(body: &str) -> Program {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join("case.rkt");
    let header = "#lang racket/base\n(require (for-syntax racket/base racket/list syntax/parse))";
    let text = format!("{header}\n(define-syntax (m stx) {body})\n(list (m))\n");
    std::fs::write(&path, text).expect("the case is written");
    expand(&[path], &Options::default())
}

#[test]
fn runaway_transformers_exhaust_their_budget() {
    for body in [
        "(let loop () (loop))",
        "(let loop () (+ 1 (loop)))",
        "(for ([i (in-naturals)]) i)",
        "(let loop ([s \"x\"]) (loop (string-append s s)))",
        "(let loop ([s #'x]) (loop #`(#,s #,s)))",
        "(let loop ([s #'x]) (loop #`(#,s)))",
        "(datum->syntax stx (for/fold ([tree 0]) ([i 60]) (list tree tree)))",
        "(datum->syntax stx (for/fold ([tree 0]) ([i 20000]) (list tree)))",
        "(make-list 100000000000 0)",
        "(syntax-parse (range 60) [((~or _ _) ... 'end) #'0])",
    ] {
        let program = expand_transformer(body);
        let mut exprs = program.modules.iter().flat_map(|module| &module.exprs);
        let is_over =
            |kind: &ExprKind| matches!(kind, ExprKind::Unknown { cause: UnknownCause::Budget, .. });
        assert!(exprs.any(|expr| is_over(&expr.kind)), "{body}");
        assert_eq!(program.diagnostics.len(), 1, "{body}");
    }
}

#[test]
fn only_a_use_that_racket_rejects_is_warned_of() {
    for (body, warnings) in [
        ("(syntax-case stx () [(_ x) #'x])", 1),
        ("(syntax-parse stx [(_ ~! x) #'x] [(_) #'0])", 1),
        ("(raise-syntax-error #f \"no\" stx)", 1),
        ("(local-expand #'0 'expression '())", 0),
    ] {
        assert_eq!(expand_transformer(body).diagnostics.len(), warnings, "{body}");
    }
}

/// How many expressions of the exported macro's templates name the module's `table`.
fn references_to_table(templates: &str) -> usize {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join("case.rkt");
    let header = "#lang racket/base\n(require (for-syntax racket/base))\n(provide m)";
    let text = format!("{header}\n(define table #(1))\n(define-syntax (m stx) {templates})\n");
    std::fs::write(&path, text).expect("the case is written");
    let program =
        expand(&[path], &Options { watched: vec!["vector-ref".into()], ..Options::default() });
    let module = &program.modules[0];
    assert!(!module.detached.is_empty(), "{templates}");
    let is_table = |var: VarId| program.var(var).name == "table";
    let exprs = module.exprs.iter();
    exprs.filter(|it| matches!(it.kind, ExprKind::Variable(var, _) if is_table(var))).count()
}

#[test]
fn a_template_names_a_module_variable_only_if_nothing_may_rebind_it() {
    assert_eq!(references_to_table("#`(let ([other 0]) #,#'(vector-ref table 0))"), 1);
    assert_eq!(references_to_table("#`(let ([table #()]) #,#'(vector-ref table 0))"), 0);
    assert_eq!(references_to_table("(syntax-case stx () [(_ table) #'(vector-ref table 0)])"), 0);
}
