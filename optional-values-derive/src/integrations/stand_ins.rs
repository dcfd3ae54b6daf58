//! Plain names for the types that another crate's derive cannot read, such as
//! `<Address as Patchable>::Patch`: an alias or, if the type is generic, a parameter of the mirror.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{GenericParam, Generics, Ident, Type, parse_quote};

use crate::model::Input;
use crate::{emit, types};

pub(super) struct StandIns<'a> {
    input: &'a Input<'a>,
    /// Each new parameter, and the type that it stands for.
    parameters: Vec<(Ident, Type)>,
    pub(super) aliases: Vec<TokenStream>,
}

impl<'a> StandIns<'a> {
    pub(super) fn new(input: &'a Input<'a>) -> Self {
        Self { input, parameters: Vec::new(), aliases: Vec::new() }
    }

    /// Replaces each such type inside `ty` with a plain name. If `is_own_patch` says that a type is
    /// its own patch, that type is used instead.
    ///
    /// Returns whether the schema must be inlined, because a plain name would not show the type's
    /// arguments.
    pub(super) fn replace_in(
        &mut self,
        ty: &mut Type,
        is_own_patch: impl Fn(&Type, &Type) -> bool,
    ) -> bool {
        let mut inline = false;
        *ty = types::rewritten(ty, |part| {
            let Some(subject) = self.subject(part).cloned() else {
                return true;
            };
            if is_own_patch(part, &subject) {
                *part = subject;
                return false;
            }
            let is_generic = types::is_generic(part, self.input.generics);
            inline |= is_generic || types::has_arguments(&subject);
            let name = if is_generic { self.parameter(part) } else { self.alias(part) };
            *part = parse_quote!(#name);
            false
        });
        inline
    }

    fn parameter(&mut self, ty: &Type) -> Ident {
        if let Some((name, _)) = self.parameters.iter().find(|(_, other)| types::is_same(other, ty))
        {
            return name.clone();
        }
        let name = format_ident!("Part{}", self.parameters.len());
        self.parameters.push((name.clone(), ty.clone()));
        name
    }

    fn alias(&mut self, ty: &Type) -> Ident {
        let (name, original) =
            (format_ident!("__Type{}", self.aliases.len()), types::made_static(ty));
        self.aliases.push(quote!(type #name = #original;));
        name
    }

    /// For a projection such as `<Address as Patchable>::Patch`, the type `Address`.
    fn subject<'t>(&self, ty: &'t Type) -> Option<&'t Type> {
        let Type::Path(path) = ty else { return None };
        let through_parameter =
            path.path.segments.len() > 1 && types::is_parameter(ty, self.input.generics);
        let qualified = path.qself.as_ref().map(|qself| &*qself.ty);
        qualified.or(types::argument(ty, &["MapEntry"], 0)).or(through_parameter.then_some(ty))
    }

    /// The mirror's generic parameters, and the arguments to give them. Of the DTO's own
    /// parameters, it keeps those for which `is_used` holds.
    pub(super) fn finish(&self, is_used: impl Fn(&Ident) -> bool) -> (Generics, Vec<TokenStream>) {
        let mut generics = self.input.generics.clone();
        let (kept, unused): (Vec<_>, Vec<_>) = generics
            .params
            .into_iter()
            .partition(|parameter| is_used(types::parameter_name(parameter)));
        let mut arguments: Vec<_> = kept.iter().map(emit::argument).collect();
        generics.params = kept.into_iter().collect();
        if let Some(clause) = &mut generics.where_clause {
            let is_unused = |word: &Ident| {
                unused.iter().any(|parameter| types::parameter_name(parameter) == word)
            };
            let predicates = std::mem::take(&mut clause.predicates).into_iter();
            clause.predicates =
                predicates.filter(|predicate| !types::mentions(predicate, &is_unused)).collect();
        }
        for (name, original) in &self.parameters {
            generics.params.iter_mut().for_each(remove_default);
            generics.params.push(parse_quote!(#name));
            arguments.push(original.to_token_stream());
        }
        (generics, arguments)
    }
}

/// A parameter with a default must be the last.
fn remove_default(parameter: &mut GenericParam) {
    match parameter {
        GenericParam::Type(parameter) => parameter.default = None,
        GenericParam::Const(parameter) => parameter.default = None,
        GenericParam::Lifetime(_) => {}
    }
}
