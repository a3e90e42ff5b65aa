//! Writes a core module as a program that Racket can run.

use fencepost_expander::program::{
    Clause, ExprId, ExprKind, Item, Literal, Module, ModuleId, Number, Program, VarId,
};

pub fn module(program: &Program, id: ModuleId) -> String {
    let module = program.module(id);
    format!(
        "#lang racket\n(require racket/fixnum racket/flonum racket/unsafe/ops)\n{}{}",
        include_str!("intrinsics.rktl"),
        joined(&module.body, |it| item(module, it) + "\n"),
    )
}

fn joined<T>(parts: &[T], write: impl Fn(&T) -> String) -> String {
    parts.iter().map(write).collect::<Vec<_>>().join(" ")
}

fn variable(var: &VarId) -> String {
    format!("v{}", var.index)
}

fn item(module: &Module, item: &Item) -> String {
    match item {
        Item::Define { vars, value } => {
            format!("(define-values ({}) {})", joined(vars, variable), expr(module, *value))
        }
        Item::Expr(value) => expr(module, *value),
    }
}

fn expr(module: &Module, id: ExprId) -> String {
    let expr = |id: &ExprId| expr(module, *id);
    match &module.expr(id).kind {
        ExprKind::Literal(Literal::Void) => "(void)".to_owned(),
        ExprKind::Literal(value) => format!("'{}", literal(value)),
        ExprKind::Variable(var, _) => variable(var),
        ExprKind::Library(name, _) => name.to_string(),
        ExprKind::Lambda(clauses) => match &clauses[..] {
            [only] => format!("(lambda {})", clause(module, only)),
            _ => format!(
                "(case-lambda {})",
                joined(clauses, |it| format!("[{}]", clause(module, it)))
            ),
        },
        ExprKind::Apply { operator, operands } => {
            let operands = joined(operands, |it| keyword(it.keyword) + &expr(&it.value));
            format!("({} {operands})", expr(operator))
        }
        ExprKind::If { test, then, otherwise } => {
            format!("(if {} {} {})", expr(test), expr(then), expr(otherwise))
        }
        ExprKind::Block { items, result } => {
            format!("(let () {} {})", joined(items, |it| item(module, it)), expr(result))
        }
        ExprKind::Set { var, value } => format!("(set! {} {})", variable(var), expr(value)),
        ExprKind::Ascribe { value, .. } => expr(value),
        other => panic!("cannot run {other:?} at {:?}", module.expr(id).span),
    }
}

fn keyword(name: Option<fencepost_expander::Symbol>) -> String {
    name.map(|name| format!("#:{name} ")).unwrap_or_default()
}

fn clause(module: &Module, clause: &Clause) -> String {
    let parameters = joined(&clause.parameters, |it| {
        let name = variable(&it.var);
        keyword(it.keyword)
            + &it.default.map_or(name.clone(), |it| format!("[{name} {}]", expr(module, it)))
    });
    let formals = match &clause.rest {
        Some(rest) if parameters.is_empty() => variable(rest),
        Some(rest) => format!("({parameters} . {})", variable(rest)),
        None => format!("({parameters})"),
    };
    format!("{formals} {}", expr(module, clause.body))
}

fn literal(value: &Literal) -> String {
    match value {
        Literal::Boolean(value) => if *value { "#t" } else { "#f" }.to_owned(),
        Literal::Number(Number::Integer(value)) => value.to_string(),
        Literal::Number(Number::Float(value)) if value.is_nan() => "+nan.0".to_owned(),
        Literal::Number(Number::Float(value)) => format!("{value:?}"),
        Literal::Char(char) => format!("#\\{char}"),
        Literal::Symbol(name) => name.to_string(),
        Literal::String { length, .. } => format!("{:?}", "x".repeat(*length as usize)),
        Literal::Bytes(bytes) => format!("#\"{}\"", bytes.escape_ascii()),
        Literal::List(elements) => format!("({})", joined(elements, literal)),
        Literal::Pair(pair) => format!("({} . {})", literal(&pair.0), literal(&pair.1)),
        Literal::Vector(elements) => format!("#({})", joined(elements, literal)),
        other => panic!("the core program does not keep the value of {other:?}"),
    }
}
