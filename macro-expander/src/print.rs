//! Writes a core program as readable S-expressions.
//!
//! Library names are written bare. A variable that shares its name with a library name or another
//! variable of the module gets a number, and one from another module gets that module's name.

use crate::Symbol;
use crate::program::*;
use rustc_hash::FxHashMap;

const WIDTH: usize = 100;
/// Deeper code is not indented further, or its size would grow with the square of its depth.
const MAX_INDENT: usize = 60;

pub fn print(program: &Program, module: ModuleId) -> String {
    let mut text = String::new();
    Printer::new(program, module).module().write(0, &mut text);
    text + "\n"
}

enum Doc {
    Atom(String),
    /// If it must be broken, `kept` items stay on its first line.
    List {
        items: Vec<Doc>,
        kept: usize,
        width: usize,
    },
}

fn atom(text: impl ToString) -> Doc {
    Doc::Atom(text.to_string())
}

fn list(kept: usize, items: impl IntoIterator<Item = Doc>) -> Doc {
    let items: Vec<Doc> = items.into_iter().collect();
    let width = items.iter().map(|item| item.width() + 1).sum::<usize>() + 1;
    Doc::List { items, kept, width }
}

fn form(head: &str, kept: usize, items: impl IntoIterator<Item = Doc>) -> Doc {
    list(kept + 1, std::iter::once(atom(head)).chain(items))
}

impl Doc {
    fn width(&self) -> usize {
        match self {
            Self::Atom(text) => text.chars().count(),
            Self::List { width, .. } => *width,
        }
    }

    fn write(&self, indent: usize, out: &mut String) {
        let (items, kept) = match self {
            Self::Atom(text) => return out.push_str(text),
            Self::List { items, kept, .. } => (items, *kept),
        };
        let fits = indent + self.width() <= WIDTH;
        let inner = if fits { 0 } else { (indent + 2).min(MAX_INDENT) };
        out.push('(');
        for (index, item) in items.iter().enumerate() {
            if !fits && index >= kept.max(1) {
                out.push('\n');
                out.push_str(&" ".repeat(inner));
            } else if index > 0 {
                out.push(' ');
            }
            item.write(inner, out);
        }
        out.push(')');
    }
}

struct Printer<'a> {
    program: &'a Program,
    id: ModuleId,
    module: &'a Module,
    names: Vec<String>,
}

impl<'a> Printer<'a> {
    fn new(program: &'a Program, id: ModuleId) -> Self {
        let module = program.module(id);
        let mut taken = FxHashMap::<Symbol, u32>::default();
        for expr in &module.exprs {
            if let ExprKind::Library(name, _) = expr.kind {
                taken.insert(name, 1);
            }
        }
        let name = |var: &Var| {
            let count = taken.entry(var.name).or_default();
            *count += 1;
            if *count == 1 { var.name.to_string() } else { format!("{}.{count}", var.name) }
        };
        Self { program, id, module, names: module.vars.iter().map(name).collect() }
    }

    fn module(&self) -> Doc {
        let module = self.module;
        let typing = match module.typing {
            Typing::Untyped => "#:untyped",
            Typing::Typed => "#:typed",
            Typing::Unenforced => "#:unenforced",
        };
        let mut items = vec![atom(module.name), atom(typing)];
        for (var, name) in module.vars.iter().zip(&self.names) {
            items.extend(var.exports.iter().map(|export| match export {
                Export::Plain => form("provide", 1, [atom(name)]),
                Export::Contract(_) => form("provide/contract", 1, [atom(name)]),
            }));
            if let (Role::Opaque, Some(ty)) = (var.role, &var.declared) {
                items.push(form("opaque", 1, [atom(name), self.ty(ty)]));
            }
        }
        items.extend(module.aliases.iter().map(|alias| {
            let header = std::iter::once(&alias.name).chain(&alias.parameters).map(atom);
            form("define-type", 1, [list(1, header), self.ty(&alias.body)])
        }));
        items.extend(module.structs.iter().map(|it| self.structure(it)));
        items.extend(module.body.iter().map(|item| self.item(item)));
        items.extend(module.detached.iter().map(|it| {
            let head = if it.kind == DetachedKind::Template { "template" } else { "compile-time" };
            form(head, 1, [atom(it.name.unwrap_or("_".into())), self.expr(it.expr)])
        }));
        let Doc::List { items, kept, .. } = form("module", 2, items) else { return atom("") };
        Doc::List { items, kept, width: WIDTH + 1 }
    }

    fn structure(&self, structure: &Struct) -> Doc {
        let parent = match structure.parent {
            Parent::None => None,
            Parent::Known(id) => Some(atom(self.program.structure(id).name)),
            Parent::Unknown => Some(atom("?")),
        };
        let fields = structure.fields.iter().map(|field| {
            let flags = flags([(field.mutable, "#:mutable"), (field.auto, "#:auto")]);
            self.annotated(atom(field.name), field.declared.as_ref(), flags)
        });
        let flags = flags([
            (structure.guard.is_some(), "#:guard"),
            (structure.prefab, "#:prefab"),
            (structure.transparent, "#:transparent"),
            (structure.open, "#:open"),
        ]);
        form(
            "struct",
            1,
            [atom(structure.name)].into_iter().chain(parent).chain([list(1, fields)]).chain(flags),
        )
    }

    fn annotated(&self, name: Doc, ty: Option<&TypeSyntax>, flags: Vec<Doc>) -> Doc {
        if ty.is_none() && flags.is_empty() {
            return name;
        }
        let ty = ty.iter().flat_map(|ty| [atom(":"), self.ty(ty)]);
        list(3, [name].into_iter().chain(ty).chain(flags))
    }

    fn var(&self, id: VarId) -> Doc {
        if id.module == self.id {
            return atom(&self.names[id.index as usize]);
        }
        atom(format!("{}::{}", self.program.module(id.module).name, self.program.var(id).name))
    }

    fn binder(&self, id: VarId) -> Doc {
        let var = self.program.var(id);
        let flags = flags([(var.leaked, "#:leaked"), (var.clobbered, "#:clobbered")]);
        self.annotated(self.var(id), var.declared.as_deref(), flags)
    }

    fn item(&self, item: &Item) -> Doc {
        match item {
            Item::Expr(expr) => self.expr(*expr),
            Item::Define { vars, value } => match vars[..] {
                [var] => form("define", 1, [self.binder(var), self.expr(*value)]),
                _ => {
                    let vars = list(1, vars.iter().map(|&var| self.binder(var)));
                    form("define-values", 1, [vars, self.expr(*value)])
                }
            },
        }
    }

    fn expr(&self, id: ExprId) -> Doc {
        match &self.module.expr(id).kind {
            ExprKind::Literal(it @ (Literal::Symbol(_) | Literal::List(_) | Literal::Pair(_))) => {
                form("quote", 1, [literal(it)])
            }
            ExprKind::Literal(it) => literal(it),
            ExprKind::Variable(var, _) => self.var(*var),
            ExprKind::Library(name, _) => atom(name),
            ExprKind::Lambda(clauses) => match &clauses[..] {
                [only] => form("lambda", 1, self.clause(only)),
                all => form("case-lambda", 0, all.iter().map(|it| list(1, self.clause(it)))),
            },
            ExprKind::Apply { operator, operands } => {
                let operands =
                    operands.iter().flat_map(|it| keyed(it.keyword, self.expr(it.value)));
                list(1, [self.expr(*operator)].into_iter().chain(operands))
            }
            ExprKind::If { test, then, otherwise } => {
                form("if", 1, [test, then, otherwise].map(|it| self.expr(*it)))
            }
            ExprKind::Block { items, result } => form(
                "block",
                0,
                items.iter().map(|item| self.item(item)).chain([self.expr(*result)]),
            ),
            ExprKind::Set { var, value } => form("set!", 1, [self.var(*var), self.expr(*value)]),
            ExprKind::Ascribe { value, check, ty } => {
                let head = if *check == Ascription::Static { "ann" } else { "cast" };
                form(head, 0, [self.expr(*value), self.ty(ty)])
            }
            ExprKind::TypePredicate(ty) => form("make-predicate", 0, [self.ty(ty)]),
            ExprKind::Arrow(arrow) => self.arrow(arrow),
            ExprKind::Contracted { contract, value } => {
                form("contract", 0, [contract, value].map(|it| self.expr(*it)))
            }
            ExprKind::Unknown { cause, names } => {
                let head = match cause {
                    UnknownCause::Macro => "#%unknown-macro",
                    UnknownCause::MissingImport => "#%missing-import",
                    UnknownCause::Budget => "#%over-budget",
                    UnknownCause::Hole => "#%hole",
                };
                form(head, 0, names.iter().map(|name| self.expr(*name)))
            }
        }
    }

    fn clause(&self, clause: &Clause) -> [Doc; 2] {
        let parameters = clause.parameters.iter().flat_map(|it| {
            let binder = self.binder(it.var);
            match it.default {
                Some(default) => {
                    keyed(it.keyword, list(3, [binder, atom("="), self.expr(default)]))
                }
                None => keyed(it.keyword, binder),
            }
        });
        let rest = clause.rest.into_iter().flat_map(|rest| [atom("."), self.binder(rest)]);
        [list(1, parameters.chain(rest)), self.expr(clause.body)]
    }

    fn arrow(&self, arrow: &Arrow) -> Doc {
        let part = |part: &ArrowPart| {
            let named =
                part.var.map(|var| self.var(var)).into_iter().chain([self.expr(part.contract)]);
            keyed(part.keyword, list(1, named.chain(flags([(part.optional, "#:optional")]))))
        };
        let conditions = |keyword: &str, all: &[ExprId]| -> Vec<Doc> {
            all.iter().flat_map(|it| keyed(Some(keyword.into()), self.expr(*it))).collect()
        };
        let mut items = vec![list(1, arrow.arguments.iter().flat_map(part))];
        items.extend(arrow.rest.iter().flat_map(|it| [atom("#:rest")].into_iter().chain(part(it))));
        items.extend(conditions("pre", &arrow.preconditions));
        items.push(
            arrow.results.as_ref().map_or(atom("any"), |it| list(1, it.iter().flat_map(part))),
        );
        items.extend(conditions("post", &arrow.postconditions));
        form("->i", 0, items)
    }

    fn ty(&self, ty: &TypeSyntax) -> Doc {
        match &ty.kind {
            TypeSyntaxKind::Name { meaning: NameMeaning::Variable(var), .. } => self.var(*var),
            TypeSyntaxKind::Name { spelling, .. } => atom(spelling),
            TypeSyntaxKind::Keyword(name) => atom(format!("#:{name}")),
            TypeSyntaxKind::Literal(it) => literal(it),
            TypeSyntaxKind::List(items) => list(1, items.iter().map(|item| self.ty(item))),
        }
    }
}

fn flags<const N: usize>(flags: [(bool, &str); N]) -> Vec<Doc> {
    flags.into_iter().filter(|(set, _)| *set).map(|(_, name)| atom(name)).collect()
}

fn keyed(keyword: Option<Symbol>, value: Doc) -> Vec<Doc> {
    keyword.map(|name| atom(format!("#:{name}"))).into_iter().chain([value]).collect()
}

fn literal(value: &Literal) -> Doc {
    match value {
        Literal::Void => atom("#<void>"),
        Literal::Boolean(value) => atom(if *value { "#t" } else { "#f" }),
        Literal::Number(Number::Integer(value)) => atom(value),
        Literal::Number(Number::Float(value)) => atom(format!("{value:?}")),
        Literal::Number(_) => atom("#<number>"),
        Literal::Char(char) => atom(format!("#\\{}", char.escape_debug())),
        Literal::Symbol(name) => atom(name),
        Literal::String { length, .. } => atom(format!("#<string:{length}>")),
        Literal::Bytes(bytes) => atom(format!("#\"{}\"", bytes.escape_ascii())),
        Literal::List(items) => list(1, items.iter().map(literal)),
        Literal::Pair(pair) => list(3, [literal(&pair.0), atom("."), literal(&pair.1)]),
        Literal::Vector(items) => form("#%vector", 0, items.iter().map(literal)),
        Literal::Table(_) | Literal::Other => atom("#<datum>"),
    }
}
