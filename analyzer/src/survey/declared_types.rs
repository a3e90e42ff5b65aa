//! A module's declared types, parsed once.

use crate::types::{Author, Parser, Type};
use fencepost_expander::program::{ExprId, ExprKind, Module, ModuleId};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct DeclaredTypes {
    pub vars: FxHashMap<u32, Type>,
    /// Of each `ann`, `cast` and `make-predicate`.
    pub exprs: FxHashMap<ExprId, Type>,
    pub aliases: Vec<Type>,
    /// By struct, then by field.
    pub fields: Vec<Vec<Type>>,
    pub has_refinements: bool,
    pub malformed: Vec<(fencepost_expander::Span, &'static str)>,
}

impl DeclaredTypes {
    /// Most modules have none, and their types then need not be parsed until they are used.
    pub fn may_have_refinements(module: &Module) -> bool {
        let in_expr = |kind: &ExprKind| match kind {
            ExprKind::Ascribe { ty, .. } | ExprKind::TypePredicate(ty) => {
                Parser::may_hold_refinement(ty)
            }
            _ => false,
        };
        let mut fields = module.structs.iter().flat_map(|structure| &structure.fields);
        module
            .vars
            .iter()
            .any(|var| matches!(&var.declared, Some(ty) if Parser::may_hold_refinement(ty)))
            || module.aliases.iter().any(|alias| Parser::may_hold_refinement(&alias.body))
            || fields.any(|field| field.declared.iter().any(Parser::may_hold_refinement))
            || module.exprs.iter().any(|expr| in_expr(&expr.kind))
    }

    pub fn of(id: ModuleId, module: &Module) -> Self {
        let mut parser = Parser::new(Author::Module(id));
        let mut types = Self::default();
        parser.doubtful.clone_from(&module.type_variables);
        let ascribed = module.exprs.iter().filter_map(|expr| match &expr.kind {
            ExprKind::Ascribe { ty, .. } => Some(&**ty),
            _ => None,
        });
        let declared = module.vars.iter().filter_map(|var| var.declared.as_deref());
        let aliased = module.aliases.iter().map(|alias| &alias.body);
        declared.chain(ascribed).chain(aliased).for_each(|ty| parser.doubt_variables_of(ty));
        for (index, var) in module.vars.iter().enumerate() {
            if let Some(declared) = &var.declared {
                types.vars.insert(index as u32, parser.parse(declared));
            }
        }
        for (index, expr) in module.exprs.iter().enumerate() {
            if let ExprKind::Ascribe { ty, .. } | ExprKind::TypePredicate(ty) = &expr.kind {
                types.exprs.insert(ExprId(index as u32), parser.parse(ty));
            }
        }
        for alias in &module.aliases {
            types.aliases.push(parser.parse_with(&alias.parameters, &alias.body));
        }
        for structure in &module.structs {
            let siblings: Vec<_> = structure.fields.iter().map(|field| field.name).collect();
            let fields = structure.fields.iter().map(|field| match &field.declared {
                Some(declared) => parser
                    .naming(&siblings, |it| it.parse_with(&structure.type_parameters, declared)),
                None => Type::ANY,
            });
            types.fields.push(fields.collect());
        }
        debug_assert!(!parser.saw_refinement || Self::may_have_refinements(module));
        types.has_refinements = parser.saw_refinement;
        types.malformed = parser.malformed;
        for (span, var) in parser.free_variables {
            if var.module == id && module.vars[var.index as usize].assigned {
                types.malformed.push((span, "a variable that is never assigned"));
            }
        }
        types.malformed.sort_unstable();
        types.malformed.dedup();
        types
    }
}
