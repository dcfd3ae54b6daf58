//! Bounds for a generic enum with struct variants.
//!
//! The enum's patch holds the patches of its struct variants, and those may hold the enum's patch
//! in turn. Each is derived separately, and cannot see which bounds the others need. So they all
//! get the same bounds.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Type, parse_quote};

use super::{Model, PatchField, declare};
use crate::gather::Gather;
use crate::{emit, types};

pub(super) fn join(model: &mut Model<'_>) {
    if model.parts.is_empty() || model.input.generics.params.is_empty() {
        return;
    }
    let clauses = model.parts.iter().filter_map(|part| part.generics.where_clause.as_ref());
    let predicates = clauses.flat_map(|clause| &clause.predicates).map(ToTokens::to_token_stream);
    model.generics = emit::bounded(&model.generics, predicates);

    let (write, read) = (serde_bounds(model, true), serde_bounds(model, false));
    model.shared_options = Some(quote!(bound(serialize = #write, deserialize = #read)));
    for part in &mut model.parts {
        part.generics.clone_from(&model.generics);
        part.shared_options.clone_from(&model.shared_options);
    }

    // The standard derives bound each `T::Patch` that they see.
    let is_projection = |ty: &Type| matches!(ty, Type::Path(ty) if ty.qself.is_none() && ty.path.segments.len() > 1);
    let unseen = members(model)
        .flat_map(|member| parameters(model, member))
        .filter(is_projection)
        .into_vec();
    let krate = model.input.krate();
    for PatchField { field, value } in &mut model.members {
        if field.patch.variant.is_some() && !unseen.is_empty() {
            *value =
                parse_quote!(<#value as #krate::__private::Mentioning<(#(#unseen,)*)>>::Itself);
        }
    }
}

/// The fields that the user declared, in all the variants.
fn members<'a>(model: &'a Model<'a>) -> impl Iterator<Item = &'a PatchField<'a>> {
    let own = model.sound_members().filter(|member| member.field.patch.variant.is_none());
    own.chain(model.parts.iter().flat_map(Model::sound_members))
}

fn parameters(model: &Model<'_>, member: &PatchField<'_>) -> Vec<Type> {
    types::parameters_in(&member.value, &model.whole, model.input.generics)
}

/// The bounds that serde's derive would infer, if the enum's patch and those of its variants were
/// one type.
fn serde_bounds(model: &Model<'_>, is_writing: bool) -> String {
    let krate = model.input.krate();
    let bounds = |member: &PatchField<'_>| -> Vec<TokenStream> {
        let (field, serde, inner) =
            (member.field, &member.field.serde, &member.field.optional.with);
        let (stated, is_free, needed) = if is_writing {
            let is_free =
                serde.with.write.is_some() || inner.write.is_some() || !field.is_serialized();
            (&serde.bound.write, is_free, quote!(Serialize))
        } else {
            let parsed = field
                .optional
                .empty_as_null
                .map(|_| quote!(+ ::core::str::FromStr<Err: ::core::fmt::Display>));
            (
                &serde.bound.read,
                serde.with.read.is_some() || inner.read.is_some(),
                quote!(Deserialize<'de> #parsed),
            )
        };
        match stated.as_ref().filter(|_| field.nested().is_none()) {
            Some(stated) => declare::on_the_value(field, stated)
                .iter()
                .map(ToTokens::to_token_stream)
                .into_vec(),
            None if is_free => Vec::new(),
            None => parameters(model, member)
                .iter()
                .map(|it| quote!(#it: #krate::__private::serde::#needed))
                .into_vec(),
        }
    };
    let bounds = members(model).flat_map(bounds);
    quote!(#(#bounds),*).to_string()
}
