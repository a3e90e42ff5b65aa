//! `struct`, `define-struct` and their kin, and `struct-copy`.

use super::body::{Body, Declaration, Pending};
use super::core_form::StructSyntax;
use super::{Expander, identifiers, items, name_of};
use crate::Span;
use crate::binding::{Binding, StructName};
use crate::context::{Context, Failure, FieldInfo, StructInfo};
use crate::program::{ExprId, Field, NameMeaning, Parent, Role, Struct, StructId, VarId};
use crate::quasi::form;
use crate::syntax::Syntax;
use std::sync::Arc;

/// A parent with more fields is taken to be unknown, since each descendant lists them all again.
const MAX_INHERITED: usize = 500;

struct Header {
    type_parameters: Vec<Syntax>,
    name: Syntax,
    parent: Option<Syntax>,
}

struct FieldSyntax {
    name: Syntax,
    ty: Option<Syntax>,
    mutable: bool,
    auto: bool,
}

#[derive(Default)]
struct StructOptions {
    mutable: bool,
    prefab: bool,
    transparent: bool,
    has_super: bool,
    /// Whether it has a property through which a library builds instances or sets their fields.
    reflective: bool,
    omit_name: bool,
    guard: Option<Syntax>,
    constructor: Option<Syntax>,
    extra_constructor: Option<Syntax>,
    static_name: Option<Syntax>,
    extra_name: Option<Syntax>,
    type_name: Option<Syntax>,
    contracts: Vec<Syntax>,
    /// What is evaluated when the struct type is made.
    expressions: Vec<Syntax>,
}

/// An identifier like `name`, spelled differently.
pub fn derived_name(name: &Syntax, spelling: String) -> Syntax {
    Syntax::identifier(spelling, name.span()).in_context_of(name)
}

impl Expander<'_> {
    pub(super) fn define_struct(
        &mut self,
        body: &mut Body,
        syntax: StructSyntax,
        parts: &[Syntax],
        span: Span,
    ) -> Result<(), Failure> {
        let parts = parts.get(usize::from(syntax.derived)..).unwrap_or_default();
        let (header, fields, options) = parse_header(syntax, parts)?;
        let mut options = parse_options(options)?;
        options.mutable |= syntax.mutable;
        let fields = items(fields)?;
        let fields = fields.iter().map(|field| self.parse_field(field, syntax, &mut options));
        let fields = fields.collect::<Result<Vec<_>, _>>()?;

        let parent = header.parent.as_ref().and_then(|parent| match self.resolve(parent) {
            Some(Binding::Struct(parent)) if parent.info.fields.len() <= MAX_INHERITED => {
                Some(parent)
            }
            other => {
                self.expose(other, super::unknown::Access::Read);
                None
            }
        });
        let id = StructId { module: self.module, index: self.current().structs.len() as u32 };
        let structure = Struct {
            name: name_of(&header.name)?,
            span,
            parent: match parent.as_ref().and_then(|parent| parent.id) {
                Some(parent) => Parent::Known(parent),
                None if header.parent.is_some() || options.has_super => Parent::Unknown,
                None => Parent::None,
            },
            type_parameters: header.type_parameters.iter().flat_map(Syntax::symbol).collect(),
            fields: fields.iter().map(FieldSyntax::to_field).collect(),
            guard: None,
            contract: None,
            prefab: options.prefab,
            transparent: options.transparent,
            local: !self.at_module_level(),
            open: syntax.serializable || options.reflective,
        };
        self.current().structs.push(structure);
        let name = self.bind_struct(id, &header, &fields, &options, syntax, parent);
        if self.is_hole(&header.name) {
            self.open_struct(&name);
        }
        let names =
            [options.static_name.as_ref().or(Some(&header.name)), options.extra_name.as_ref()];
        for id in names.into_iter().flatten().filter(|_| !options.omit_name) {
            self.define(id, Binding::Struct(name.clone()));
        }
        options.type_name.inspect(|name| self.define(name, Binding::Type(NameMeaning::Struct(id))));

        for (index, field) in fields.into_iter().enumerate() {
            self.account(&field.name);
            body.declarations.extend(field.ty.map(|ty| (Declaration::Field(id, index), ty)));
        }
        body.pending.extend(options.guard.map(|guard| Pending::Guard(id, guard)));
        if syntax.contracts {
            body.pending.push(Pending::FieldContracts(id, Syntax::list(options.contracts, span)));
        }
        let escaping = |value: Syntax| Pending::Expr(form![value.span(); "#%opaque" value]);
        body.pending.extend(options.expressions.into_iter().map(escaping));
        Ok(())
    }

    fn parse_field(
        &self,
        field: &Syntax,
        syntax: StructSyntax,
        options: &mut StructOptions,
    ) -> Result<FieldSyntax, Failure> {
        let mut parts = field.items().unwrap_or_else(|| vec![field.clone()]);
        if syntax.contracts {
            options.contracts.extend(parts.pop());
            parts = parts.first().and_then(Syntax::items).unwrap_or(parts);
        }
        let (name, rest) = parts.split_first().ok_or(Failure::BadSyntax)?;
        name_of(name)?;
        let (ty, flags) = self.split_annotation(rest);
        let has = |flag| flags.iter().any(|it| it.keyword() == Some(flag));
        let (mutable, auto) = (options.mutable || has("mutable"), has("auto"));
        Ok(FieldSyntax { name: name.clone(), ty: ty.or(name.annotation()), mutable, auto })
    }

    fn bind_struct(
        &mut self,
        id: StructId,
        header: &Header,
        fields: &[FieldSyntax],
        options: &StructOptions,
        syntax: StructSyntax,
        parent: Option<Arc<StructName>>,
    ) -> Arc<StructName> {
        let name = &header.name;
        let mut variables = Vec::new();
        let mut define = |this: &mut Self, id: Syntax, role| {
            let var = this.define_variable(&id, role);
            variables.extend(id.symbol().map(|name| (name, var)));
            this.unshadowable(&id, var)
        };
        let constructor_var =
            self.new_var(name.symbol().unwrap_or_default(), name.span(), Role::Constructor(id));
        let constructor = self.unshadowable(name, constructor_var);
        let renamed = options.constructor.as_ref().filter(|it| !it.binds_same(name));
        let is_default = options.constructor.is_none() && options.extra_constructor.is_none();
        let maker = (syntax.old && is_default).then(|| derived_name(name, format!("make-{name}")));
        for other in renamed.into_iter().chain(&options.extra_constructor).chain(&maker) {
            define(self, other.clone(), Role::Constructor(id));
        }
        let lacks_static_name = options.omit_name || options.static_name.is_some();
        if lacks_static_name && renamed.is_none() && !syntax.old {
            self.define(name, Binding::Variable(constructor_var));
        }
        define(self, derived_name(name, format!("struct:{name}")), Role::Descriptor(id));
        let predicate = define(self, derived_name(name, format!("{name}?")), Role::Predicate(id));
        let mut infos = parent.as_ref().map_or(Vec::new(), |parent| parent.info.fields.clone());
        for (index, field) in (0..).zip(fields) {
            let spelling = format!("{name}-{}", field.name);
            let mutator = derived_name(name, format!("set-{spelling}!"));
            infos.push(FieldInfo {
                name: field.name.symbol().unwrap_or_default(),
                accessor: define(self, derived_name(name, spelling), Role::Accessor(id, index)),
                auto: field.auto,
            });
            if field.mutable {
                define(self, mutator, Role::Mutator(id, index));
            }
        }
        let is_root = header.parent.is_none() && !options.has_super;
        let complete = parent.as_ref().map_or(is_root, |parent| parent.info.complete);
        let info = Arc::new(StructInfo { constructor, predicate, fields: infos, complete });
        Arc::new(StructName {
            id: Some(id),
            info,
            parent,
            constructor: Some(constructor_var),
            variables,
        })
    }

    /// An identifier for `var` that no binder captures, wherever a rewriter puts it.
    pub(super) fn unshadowable(&mut self, like: &Syntax, var: VarId) -> Syntax {
        let id = self.temporary(&like.symbol().unwrap_or_default(), like.span());
        self.define(&id, Binding::Variable(var));
        id
    }

    pub(super) fn struct_copy(
        &mut self,
        name: &Syntax,
        original: &Syntax,
        changes: &[Syntax],
        span: Span,
    ) -> Result<ExprId, Failure> {
        let changes = changes.iter().map(items).collect::<Result<Vec<_>, _>>()?;
        let values = changes.iter().map(|change| change.last().cloned().ok_or(Failure::BadSyntax));
        let values = values.collect::<Result<Vec<_>, _>>()?;
        let known = match self.resolve(name) {
            Some(Binding::Struct(name)) => Some(name.info.clone()),
            Some(Binding::Library(..)) => None,
            _ => return Err(Failure::Unsupported),
        };
        let Some(info) = known else {
            return Ok(self.expr(&form![span; "#%unknown" original values]));
        };
        let copied = self.temporary("original", span);
        let mut arguments: Vec<_> =
            info.fields.iter().map(|it| form![span; {&it.accessor} copied]).collect();
        let mut bindings = Vec::new();
        for (change, value) in changes.iter().zip(values) {
            let mut matching = info
                .fields
                .iter()
                .enumerate()
                .filter(|(_, it)| Some(it.name) == change[0].symbol());
            let (Some((index, _)), None) = (matching.next(), matching.next()) else {
                return Err(Failure::Unsupported);
            };
            arguments[index] = self.temporary(&info.fields[index].name, span);
            bindings.push(form![span; {&arguments[index]} value]);
        }
        if !info.complete || info.fields.iter().any(|field| field.auto) {
            return Err(Failure::Unsupported);
        }
        let constructor = info.constructor.clone().with_span(name.span());
        Ok(self.expr(&form![span; "let" ([copied original] bindings) (constructor arguments)]))
    }
}

impl FieldSyntax {
    fn to_field(&self) -> Field {
        let name = self.name.symbol().unwrap_or_default();
        Field { name, mutable: self.mutable, auto: self.auto, declared: None }
    }
}

/// Also gives the list of fields, and the options.
fn parse_header(
    syntax: StructSyntax,
    parts: &[Syntax],
) -> Result<(Header, &Syntax, &[Syntax]), Failure> {
    let (type_parameters, parts) = match parts {
        [first, rest @ ..] if first.is_list() && !syntax.old => (identifiers(first)?, rest),
        [first, rest @ ..]
            if first.is_list() && !syntax.mutable && rest.get(1).is_some_and(Syntax::is_list) =>
        {
            (identifiers(first)?, rest)
        }
        _ => (Vec::new(), parts),
    };
    let (names, rest) = match parts {
        [pair, rest @ ..] if pair.is_list() => (identifiers(pair)?, rest),
        [name, parent, rest @ ..] if parent.is_identifier() => {
            (vec![name.clone(), parent.clone()], rest)
        }
        [name, rest @ ..] => (vec![name.clone()], rest),
        [] => return Err(Failure::BadSyntax),
    };
    let (Some(name), Some((fields, options))) = (names.first(), rest.split_first()) else {
        return Err(Failure::BadSyntax);
    };
    name_of(name)?;
    Ok((
        Header { type_parameters, name: name.clone(), parent: names.get(1).cloned() },
        fields,
        options,
    ))
}

fn parse_options(parts: &[Syntax]) -> Result<StructOptions, Failure> {
    let mut options = StructOptions::default();
    let mut parts = parts.iter();
    while let Some(option) = parts.next() {
        let mut operand = || parts.next().cloned().ok_or(Failure::BadSyntax);
        match option.keyword() {
            Some("mutable") => options.mutable = true,
            Some("prefab") => options.prefab = true,
            Some("transparent") => options.transparent = true,
            Some("omit-define-syntaxes") => options.omit_name = true,
            Some("authentic" | "sealed") => {}
            Some("guard") => options.guard = Some(operand()?),
            Some("constructor-name") => options.constructor = Some(operand()?),
            Some("extra-constructor-name") => options.extra_constructor = Some(operand()?),
            Some("name") => options.static_name = Some(operand()?),
            Some("extra-name") => options.extra_name = Some(operand()?),
            Some("type-name") => options.type_name = Some(operand()?),
            Some("auto-value" | "reflection-name" | "properties") => {
                options.expressions.push(operand()?)
            }
            Some("property") => {
                let (property, value) = (operand()?, operand()?);
                options.reflective |=
                    property.symbol().is_some_and(|it| it.ends_with("serializable"));
                options.expressions.extend([property, value]);
            }
            Some("super") => {
                options.has_super = true;
                options.expressions.push(operand()?);
            }
            Some("methods") => {
                let (_, methods) = (operand()?, operand()?);
                options.expressions.push(form![methods.span(); "#%open-body" {items(&methods)?}]);
            }
            // `mzscheme` takes an inspector without a keyword.
            keyword @ (Some("inspector") | None) => {
                options.transparent = true;
                options.expressions.push(if keyword.is_some() {
                    operand()?
                } else {
                    option.clone()
                });
            }
            Some(_) => return Err(Failure::Unsupported),
        }
    }
    Ok(options)
}
