//! From the type of a model's field to the type of its patch.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Path, Type, TypeParam, parse_quote, parse_quote_spanned};

use crate::gather::Gather;
use crate::model::{Field, Input};
use crate::types;

/// What the patch holds for `field`. What that requires of the type parameters goes to `bounds`.
pub(super) fn of(
    input: &Input<'_>,
    patch: &Ident,
    field: &Field<'_>,
    bounds: &mut Vec<TokenStream>,
) -> Type {
    let krate = input.krate();
    let ty = if field.is_content() { &field.ty } else { types::value_type(&field.ty) };
    if field.broken || !is_open(field) || field.patch.variant.is_some() {
        return ty.clone();
    }
    if field.nested().is_none() {
        return Nested { input, patch, field, krate: &krate, bounds }.content_of(ty);
    }
    // The runtime looks through a box around a map, so the patch needs none. Any other box stays,
    // because a recursive patch needs it.
    let boxed_map =
        types::argument(ty, &["Box"], 0).filter(|inner| types::map_value(inner).is_some());
    let ty = types::argument(ty, &["Rc", "Arc"], 0).or(boxed_map).unwrap_or(ty);

    let patch = Nested { input, patch, field, krate: &krate, bounds }.patch_of(ty);
    if field.is_flattened() && types::is_parameter(&patch, input.generics) {
        bounds.push(quote!(#patch: #krate::OptionalFields + ::core::default::Default));
    }
    patch
}

/// Whether the field's type in the patch may differ from its type in the model.
pub(super) fn is_open(field: &Field<'_>) -> bool {
    field.may_merge() && (field.nested().is_some() || !is_whole(&field.ty))
}

/// Whether the type is never `Patchable`. Knowing that keeps a patch's declaration readable, and
/// lets tools that go by spelling, such as utoipa, see it.
fn is_whole(ty: &Type) -> bool {
    types::is_plain(ty)
        || types::is_named(ty, &["Cow", "Option"])
        || !matches!(types::ungroup(ty), Type::Path(_))
}

/// Whether the attributes or the spelling show that a map's values are replaced.
pub(super) fn is_replaced(field: &Field<'_>, value: &Type) -> bool {
    field.patch.replace_values.is_some() || is_whole(value)
}

struct Nested<'a> {
    input: &'a Input<'a>,
    patch: &'a Ident,
    field: &'a Field<'a>,
    krate: &'a Path,
    bounds: &'a mut Vec<TokenStream>,
}

impl Nested<'_> {
    fn patch_of(&mut self, ty: &Type) -> Type {
        let (ty, krate, span) = (types::ungroup(ty), self.krate, self.field.span());
        if let Some(inner) = types::argument(ty, &["Box"], 0) {
            types::with_argument(ty, 0, self.patch_of(inner))
        } else if let Some(value) = types::map_value(ty) {
            self.bound_map(ty);
            let entry = self.entry_of(value);
            types::with_argument(ty, 1, parse_quote_spanned!(span=> #krate::OptionalValue<#entry>))
        } else if let Some(segment) = types::as_own(ty, self.input.ident) {
            let (patch, arguments) = (self.patch, &segment.arguments);
            parse_quote!(#patch #arguments)
        } else if types::is_parameter(ty, self.input.generics) {
            self.bounds.push(quote!(#ty: #krate::Patchable));
            match ty {
                // The standard derives add a bound only for the spelling `T::Patch`.
                Type::Path(path) if path.path.get_ident().is_some() => {
                    parse_quote_spanned!(span=> #ty::Patch)
                }
                _ => parse_quote_spanned!(span=> <#ty as #krate::Patchable>::Patch),
            }
        } else {
            match self.patchable_parameters(ty).as_slice() {
                [] if types::is_generic(ty, self.input.generics)
                    || types::is_named(ty, &["Value", "Map"]) =>
                {
                    parse_quote_spanned!(span=> <#ty as #krate::Patchable>::Patch)
                }
                // Check the type in a constant. If that fails, the compiler reports no further
                // errors about the type.
                [] => {
                    let concrete = types::made_static(ty);
                    let check = quote_spanned!(ty.span()=> #krate::__private::require_patchable::<#concrete>());
                    parse_quote_spanned!(span=> <#ty as #krate::__private::PatchWith<[(); #check]>>::Patch)
                }
                inner => {
                    parse_quote_spanned! {span=>
                        <#ty as #krate::__private::PatchWith<(#(#inner::Patch,)*)>>::Patch
                    }
                }
            }
        }
    }

    /// The parameters in `ty` that the model declares to be `Patchable`.
    fn patchable_parameters(&self, ty: &Type) -> Vec<&Ident> {
        let generics = self.input.generics;
        let is_patchable = |word: &Ident| word == "Patchable" || word == "Diff";
        let declared = |parameter: &&TypeParam| {
            let is_parameter = |word: &Ident| *word == parameter.ident;
            let mut predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
            let in_where_clause = predicates.any(|predicate| {
                types::mentions(predicate, &is_parameter)
                    && types::mentions(predicate, &is_patchable)
            });
            types::mentions(ty, &is_parameter)
                && (in_where_clause || types::mentions(&parameter.bounds, &is_patchable))
        };
        generics.type_params().filter(declared).map(|parameter| &parameter.ident).into_vec()
    }

    /// What the patch holds for one value of a map.
    fn entry_of(&mut self, value: &Type) -> Type {
        if is_replaced(self.field, value) {
            return value.clone();
        }
        self.content_of(value)
    }

    /// The type that a patch holds for a content: its patch if it has one, or else the type itself.
    fn content_of(&mut self, value: &Type) -> Type {
        let unboxed = types::argument(value, &["Box"], 0).unwrap_or(value);
        let recursive = types::as_own(unboxed, self.input.ident).is_some();
        // A constant cannot depend on a type parameter, so there the compiler cannot be asked.
        if recursive
            || types::map_value(value).is_some()
            || types::is_generic(value, self.input.generics)
        {
            return self.patch_of(value);
        }
        let concrete = types::made_static(value);
        let krate = self.krate;
        parse_quote_spanned! {self.field.span()=>
            #krate::__private::MapEntry<#value, { #krate::__private::is_patchable!(#concrete) }>
        }
    }

    fn bound_map(&mut self, map: &Type) {
        let hashed = &["HashMap", "IndexMap"][..];
        let bounds = [
            (&["BTreeMap"][..], 0, quote!(::core::cmp::Ord + ::core::fmt::Display)),
            (hashed, 0, quote!(::core::cmp::Eq + ::core::hash::Hash + ::core::fmt::Display)),
            (hashed, 2, quote!(::core::hash::BuildHasher + ::core::default::Default)),
        ];
        for (names, index, bound) in bounds {
            let generic = types::argument(map, names, index)
                .filter(|ty| types::is_generic(ty, self.input.generics));
            self.bounds.extend(generic.map(|ty| quote!(#ty: #bound)));
        }
    }
}
