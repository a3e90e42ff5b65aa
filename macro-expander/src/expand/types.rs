//! Type annotations: where they are written, and what their names mean.

use super::body::{Body, Declaration};
use super::expression::literal;
use super::{Expander, identifiers, items, name_of};
use crate::Span;
use crate::binding::Binding;
use crate::context::Failure;
use crate::program::{
    Alias, AliasId, Ascription, ExprId, ExprKind, NameMeaning, TypeSyntax, TypeSyntaxKind, VarId,
};
use crate::syntax::{Datum, Syntax};

/// An identifier to bind, with the type written on it.
pub struct Binder {
    pub id: Syntax,
    pub ty: Option<Syntax>,
}

impl Binder {
    /// `x` or `#{x : T}`.
    pub fn plain(id: &Syntax) -> Result<Self, Failure> {
        name_of(id)?;
        Ok(Self { id: id.clone(), ty: id.annotation() })
    }

    pub fn untyped(self) -> Self {
        Self { ty: None, ..self }
    }
}

impl Expander<'_> {
    pub(super) fn is_colon(&self, form: &Syntax) -> bool {
        form.is_spelled(":")
            && !matches!(
                self.lookup(form, self.level),
                Some(Binding::Variable(_) | Binding::Macro(_))
            )
    }

    /// Takes a leading `: T` off `parts`.
    pub(super) fn split_annotation<'p>(
        &self,
        parts: &'p [Syntax],
    ) -> (Option<Syntax>, &'p [Syntax]) {
        match parts {
            [colon, ty, rest @ ..] if self.is_colon(colon) => (Some(ty.clone()), rest),
            _ => (None, parts),
        }
    }

    /// `[x e]`, `[x : T]` or `[x : T e]`.
    pub(super) fn binder_and_value(
        &self,
        form: &Syntax,
    ) -> Result<(Binder, Option<Syntax>), Failure> {
        let parts = items(form)?;
        let (id, rest) = parts.split_first().ok_or(Failure::BadSyntax)?;
        let (ty, rest) = self.split_annotation(rest);
        if rest.len() > 1 || (ty.is_none() && rest.is_empty()) {
            return Err(Failure::BadSyntax);
        }
        let binder = Binder::plain(id)?;
        Ok((Binder { ty: ty.or(binder.ty), id: binder.id }, rest.first().cloned()))
    }

    /// A list of `x` or `[x : T]`.
    pub(super) fn binders(&self, list: &Syntax) -> Result<Vec<Binder>, Failure> {
        let binder = |form: &Syntax| match Binder::plain(form) {
            Ok(binder) => Ok(binder),
            Err(failure) => match self.binder_and_value(form)? {
                (binder, None) => Ok(binder),
                (_, Some(_)) => Err(failure),
            },
        };
        items(list)?.iter().map(binder).collect()
    }

    pub(super) fn declare(&mut self, var: VarId, ty: &Syntax) {
        let ty = self.type_syntax(ty);
        if var.module == self.module {
            self.current().vars[var.index as usize].declared.get_or_insert(Box::new(ty));
        }
    }

    pub(super) fn ascribe(
        &mut self,
        value: ExprId,
        check: Ascription,
        ty: &Syntax,
        span: Span,
    ) -> ExprId {
        let ty = Box::new(self.type_syntax(ty));
        self.push(span, ExprKind::Ascribe { value, check, ty })
    }

    pub(super) fn type_syntax(&mut self, ty: &Syntax) -> TypeSyntax {
        let span = ty.span();
        let kind = match ty.datum() {
            Datum::Identifier(spelling) => {
                self.account(ty);
                TypeSyntaxKind::Name { spelling: *spelling, meaning: self.type_name(ty) }
            }
            Datum::Keyword(name) => TypeSyntaxKind::Keyword(*name),
            Datum::List(_) | Datum::Dotted(_) => {
                let mut parts: Vec<_> = ty.children().map(|part| self.type_syntax(&part)).collect();
                if !ty.is_list() {
                    let kind = TypeSyntaxKind::Name {
                        spelling: ".".into(),
                        meaning: NameMeaning::Unknown,
                    };
                    parts.insert(parts.len().saturating_sub(1), TypeSyntax { span, kind });
                }
                TypeSyntaxKind::List(parts)
            }
            _ => TypeSyntaxKind::Literal(literal(ty)),
        };
        TypeSyntax { span, kind }
    }

    fn type_name(&mut self, id: &Syntax) -> NameMeaning {
        match self.resolve(id) {
            Some(Binding::Library(name, _)) => NameMeaning::Library(name),
            Some(Binding::Variable(var)) => NameMeaning::Variable(var),
            Some(Binding::Type(meaning)) => meaning,
            Some(Binding::Struct(name)) => {
                name.id.map_or(NameMeaning::Unknown, NameMeaning::Struct)
            }
            _ => NameMeaning::Unknown,
        }
    }

    /// `(: name T)`, `(: name : T)`, or either with an unbracketed function type.
    pub(super) fn declaration(&mut self, body: &mut Body, parts: &[Syntax]) -> Result<(), Failure> {
        let (name, ty) = match parts {
            [name, colon, ty @ ..] if self.is_colon(colon) => (name, ty),
            [name, ty @ ..] => (name, ty),
            [] => return Err(Failure::BadSyntax),
        };
        name_of(name)?;
        let ty = match ty {
            [] => return Err(Failure::BadSyntax),
            [ty] => ty.clone(),
            [first, .., last] => {
                let same_file = first.span().file == last.span().file;
                let end = first.span().end.max(if same_file { last.span().end } else { 0 });
                Syntax::list(ty.iter().cloned(), Span { end, ..first.span() })
            }
        };
        self.account(name);
        body.declarations.push((Declaration::Name(name.clone()), ty));
        Ok(())
    }

    pub(super) fn define_type(&mut self, body: &mut Body, parts: &[Syntax]) -> Result<(), Failure> {
        let [header, ty, options @ ..] = parts else { return Err(Failure::BadSyntax) };
        let names =
            if header.is_identifier() { vec![header.clone()] } else { identifiers(header)? };
        let (id, parameters) = names.split_first().ok_or(Failure::BadSyntax)?;
        let (name, parameters) =
            (name_of(id)?, parameters.iter().flat_map(Syntax::symbol).collect());
        let unresolved = TypeSyntax { span: ty.span(), kind: TypeSyntaxKind::List(Vec::new()) };
        let alias = AliasId { module: self.module, index: self.current().aliases.len() as u32 };
        self.current().aliases.push(Alias { name, parameters, body: unresolved });
        // With `#:omit-define-syntaxes` the name belongs to some other definition.
        if options.is_empty() {
            self.define(id, Binding::Type(NameMeaning::Alias(alias)));
        }
        body.declarations.push((Declaration::Alias(alias), ty.clone()));
        Ok(())
    }

    /// Resolves a type, once everything that its body defines is bound.
    pub(super) fn resolve_declaration(&mut self, target: Declaration, ty: &Syntax) {
        match target {
            Declaration::Variable(var) => self.declare(var, ty),
            Declaration::Name(id) => match self.resolve(&id) {
                Some(Binding::Variable(var)) => self.declare(var, ty),
                _ => self.account_all(ty),
            },
            Declaration::Alias(alias) => {
                self.current().aliases[alias.index as usize].body = self.type_syntax(ty);
            }
            Declaration::Field(structure, index) => {
                let ty = Some(self.type_syntax(ty));
                self.current().structs[structure.index as usize].fields[index].declared = ty;
            }
        }
    }
}
