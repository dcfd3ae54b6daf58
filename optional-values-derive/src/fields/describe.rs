//! The runtime's description of each field, and how its paths are listed.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;
use syn::ext::IdentExt;

use super::serialize;
use crate::gather::Gather;
use crate::model::{Field, Input};
use crate::strategy::{Action, Strategy};
use crate::{emit, integrations, types};

/// The runtime's `Described` for a field. That includes the model's fields that its patch leaves
/// out.
pub(super) fn field(input: &Input<'_>, field: &Field<'_>, is_absent: bool) -> TokenStream {
    let (ident, name) = (field.ident.unraw().to_string(), &field.name);
    let is_reserved = is_absent && field.patch.skip.is_some();
    let is_tracked = field.is_tracked() && !is_absent;
    let has_path = input.can_change(field) && !is_absent;
    let mut described = if !field.is_flattened() {
        let shape = opening(input, field)
            .filter(|_| has_path)
            .map(|Opening { shape, .. }| quote!(.shape(#shape)));
        quote!(__ov::Described::new(#ident, #name) #shape)
    } else if is_tracked {
        let shape = flattened(input, field).shape;
        quote!(__ov::Described::flattened(#ident, #shape))
    } else {
        keys(field)
    };
    let own_keys = field.keys().filter(|_| field.is_deserialized() || is_absent).into_vec();
    if own_keys != [name] && (!field.is_flattened() || own_keys.is_empty()) {
        described.extend(quote!(.keys(&[#(#own_keys),*])));
    }
    if is_reserved {
        described.extend(quote!(.role(__ov::Role::Reserved)));
    } else if has_path && !is_tracked && !field.is_flattened() {
        described.extend(quote!(.role(__ov::Role::Applied)));
    } else if !is_tracked {
        described.extend(quote!(.role(__ov::Role::Untracked)));
    }
    described.extend((!field.is_serialized()).then(|| quote!(.hidden())));
    described.extend(contents(input, field).filter(|_| !is_absent));
    described
}

/// The shape of a flattened field: whatever its type can tell about its keys.
pub(super) fn keys(field: &Field<'_>) -> TokenStream {
    let (ident, ty) = (field.ident.unraw().to_string(), types::referent(&field.ty));
    let probe = quote_spanned!(field.span()=> <__ov::Field<#ty>>);
    let shape = if field.whole_codec().is_some() {
        quote!(__ov::Shape::Leaf)
    } else {
        quote!(#probe::TRACKED.or(#probe::PATCH_SHAPE).or(#probe::KEYS))
    };
    let role = field.optional.untracked.map(|_| quote!(.role(__ov::Role::Untracked)));
    quote!(__ov::Described::flattened(#ident, #shape) #role)
}

/// The shape of what validation rules find inside the field, if they enter it.
pub(super) fn contents(input: &Input<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let shape = integrations::has_rules(input, field).then(|| for_rules(&field.ty))?;
    Some(quote!(.contents(#shape)))
}

pub(super) fn for_rules(ty: &Type) -> TokenStream {
    let ty = types::referent(types::pointee(ty));
    match types::element(ty).map(for_rules) {
        _ if types::is_named(ty, &["BTreeSet", "HashSet", "BinaryHeap"]) => {
            quote!(__ov::Shape::Set)
        }
        Some(inside) => quote!(__ov::Shape::Entries(&const { #inside })),
        None => {
            let probe = quote!(<__ov::Field<__ov::PhantomData<#ty>>>);
            quote!(#probe::FOR_RULES.or(#probe::BEHIND_ALIAS))
        }
    }
}

/// How to look inside a value that holds changes of its own: its shape, and the code that lists its
/// paths.
pub(super) struct Opening {
    pub(super) shape: TokenStream,
    /// An expression that lists the paths in `__value` to `__paths`.
    pub(super) paths: TokenStream,
}

impl Opening {
    fn by_type(ty: &Type, adjust: &TokenStream) -> Self {
        Self {
            shape: quote!(<__ov::Field<#ty>>::SHAPE #adjust),
            paths: quote!(<__ov::Field<#ty>>::ASK.paths(__value, __paths)),
        }
    }

    /// Looks inside a value only if it is a patch. Any other DTO is replaced whole.
    fn patch(ty: &Type) -> Self {
        let value = types::value_type(ty);
        Self::by_type(ty, &quote!(.only_if(<__ov::Field<#value>>::IS_PATCH)))
    }

    fn closed(shape: TokenStream) -> Self {
        Self { shape, paths: quote!(__paths.here()) }
    }

    /// Looks one level into free-form JSON under `replace_values`.
    fn json_values(field: &Field<'_>) -> Option<Self> {
        let kind = emit::kind(field);
        (Strategy::of(field).action == Action::JsonValues).then(|| Self {
            shape: quote!(__ov::Shape::Entries(&__ov::Shape::Leaf)),
            paths: quote!(__ov::json_keys(#kind.states(__value), __paths)),
        })
    }

    /// Looks inside a nested map, and inside its values only if they are patches too.
    fn map(field: &Field<'_>, ty: &Type, is_patched: bool) -> Option<Self> {
        let map = types::doubled_inner(ty).unwrap_or_else(|| types::value_type(ty));
        let (key, value) = (types::argument(map, types::MAPS, 0)?, types::map_value(map)?);
        let Self { shape, paths } = match field.patch.replace_values {
            Some(_) => Self::closed(quote!(__ov::Shape::Leaf)),
            None => Self::map(field, value, is_patched).unwrap_or_else(|| {
                if is_patched { Self::patch(value) } else { Self::by_type(value, &quote!()) }
            }),
        };
        let kind = |ty| quote!(<__ov::Field<#ty>>::ASK.kind(__ov::Rule::Required));
        let (own_kind, entry_kind) = (kind(ty), kind(value));
        Some(Self {
            paths: quote! {
                __paths.entries(
                    #own_kind.states(__value).into_value(),
                    <__ov::Field<#key>>::ASK.key_name(),
                    |__paths, __key, __value| {
                        __paths.member(__key, #entry_kind.presence(__value), #shape, |__paths| #paths)
                    },
                )
            },
            shape: quote!(__ov::Shape::Entries(&const { #shape })),
        })
    }
}

/// How to look inside the field. `None` if it is one change, whatever it holds.
pub(super) fn opening(input: &Input<'_>, field: &Field<'_>) -> Option<Opening> {
    let (ty, is_converted) =
        (&field.ty, field.serde.with.write.is_some() || field.optional.with.write.is_some());
    let is_patched = input.applies(field);
    if field.optional.empty_as_null.is_some() {
        Some(Opening::closed(quote!(__ov::Shape::EmptyIsNull)))
    } else if field.nested().is_some() && is_converted {
        Some(Opening::closed(quote!(__ov::Shape::FreeForm)))
    } else if let Some(keys) = Opening::json_values(field) {
        Some(keys)
    } else if field.nested().is_some() {
        Opening::map(field, ty, is_patched)
            .or_else(|| Some(Opening::by_type(ty, &quote!(.nested()))))
    } else if field.replace().is_some() || is_converted || types::has_no_members(ty) {
        None
    } else if field.is_content() {
        Opening::map(field, ty, true).or_else(|| Some(Opening::patch(ty)))
    } else {
        // What a patch does not merge, it replaces.
        (!is_patched).then(|| Opening::by_type(ty, &quote!(.unmarked())))
    }
}

/// A flattened field that is tracked.
pub(super) fn flattened(input: &Input<'_>, field: &Field<'_>) -> Opening {
    let ty = types::referent(&field.ty);
    let tracked = quote_spanned!(field.span()=> <#ty as __ov::Flattened>);
    let by_trait = Opening {
        shape: quote!(#tracked::SHAPE),
        paths: quote!(#tracked::paths(__value, __paths)),
    };
    let is_patched = input.applies(field);
    let by_trait = if field.whole_codec().is_some() {
        let ident = field.ident.unraw().to_string();
        let paths = recoded(input, field).map(|recoded| quote!(#recoded.paths(#ident, __paths)));
        Opening { shape: quote!(__ov::Shape::Leaf), paths: paths.unwrap_or(by_trait.paths) }
    } else {
        by_trait
    };
    if field.nested().is_none() && is_patched {
        // The field is replaced whole and has no key of its own, so its path is that of the whole
        // struct.
        Opening { paths: quote!(__paths.here()), ..by_trait }
    } else if field.whole_codec().is_some()
        || field.nested().is_none()
        || types::is_parameter(ty, input.generics)
    {
        by_trait
    } else if let Some(map) =
        Opening::map(field, ty, is_patched).or_else(|| Opening::json_values(field))
    {
        map
    } else if types::is_named(ty, &["Value", "Map"]) {
        Opening::by_type(ty, &quote!(.nested()))
    } else {
        Opening { shape: quote!(<__ov::Field<#ty>>::SHAPE.nested()), ..by_trait }
    }
}

/// Code that asks the codec of a flattened field which keys it writes. It is `None` unless
/// `Serialize` calls that codec too, and needs no bounds for it.
pub(super) fn recoded(input: &Input<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let is_callable = input.optional.no_serialize.is_none()
        && field.is_serialized()
        && !types::is_generic(&field.ty, input.generics);
    let write = field.serde.with.write.as_ref();
    let write = write.filter(|write| is_callable && !serialize::has_bounds_for(input, write))?;
    let (ty, member) = (types::referent(&field.ty), &field.member);
    Some(quote_spanned! {field.span()=>
        __ov::Recoded::<#ty>::new(&self.#member, &__ov::Sketch::by(true, |__to| #write(&self.#member, __to)))
    })
}
