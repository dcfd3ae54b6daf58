//! The declaration of the generated patch. The derive `GeneratedPatch` on it then gives it its
//! behaviour.

mod absent;
mod field;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub(super) use self::field::on_the_value;
use super::Model;
use crate::diagnostics::Diagnostics;
use crate::gather::Gather;
use crate::integrations::forward::Forwarder;
use crate::model::{Input, Style};
use crate::{attr, emit};

/// The patch, and the functions that its rules call.
pub(super) fn patch(model: &Model<'_>, errors: &mut Diagnostics) -> (TokenStream, TokenStream) {
    let Model { input, patch, generics, .. } = model;
    let (vis, krate, target, options) = (input.vis, input.krate(), input.ty(), &input.patch);
    let derives = options.derives.iter().filter(|derive| !super::debug::replaces(model, derive));
    let attributes = &options.attributes;
    let where_clause = input.without_self(&generics.where_clause);
    let own_attrs = input.variant.map_or(input.attrs, |variant| &variant.attrs);
    let mut docs = attr::copied(own_attrs, "doc");
    if docs.is_empty() {
        let variant = input.variant.map(|variant| format!("::{}", variant.ident));
        let text = format!("A patch for `{}{}`.", input.ident, variant.unwrap_or_default());
        docs = quote!(#[doc = #text]);
    }
    let no_serialize = (!model.is_serialized()).then(|| quote!(no_serialize,));
    let no_deserialize = (!model.is_deserialized()).then(|| quote!(no_deserialize,));
    let ignore_null = options.ignore_null.map(|_| quote!(ignore_null,));
    let whole = &model.whole;
    let variant = input.variant.map(|variant| emit::unlinted(&variant.ident));
    let variant = variant.map(|ident| quote!(__variant = #ident, __within = #whole,));
    let packed = input.is_packed.then(|| quote!(__packed));

    let mut forwarder = Forwarder::new(input, errors);
    let inherited = forwarder.container();
    let fields =
        model.members.iter().map(|member| field::declare(model, member, &mut forwarder)).into_vec();
    let marker = model.marker().map(|member| {
        let (inherited, name) =
            (forwarder.marker(), matches!(member, syn::Member::Named(_)).then(|| quote!(#member:)));
        quote! {
            #inherited #[doc(hidden)] #[serde(skip)] #[patch(skip)]
            #vis #name ::core::marker::PhantomData<fn() -> #target>,
        }
    });
    let body = match input.style {
        Style::Named => quote!(struct #patch #generics #where_clause { #(#fields,)* #marker }),
        Style::Newtype => quote!(struct #patch #generics(#(#fields,)* #marker) #where_clause;),
        Style::Enum => {
            let variants = variants(input, &fields);
            quote!(enum #patch #generics #where_clause { #variants })
        }
    };
    let absent = absent::attribute(input, &mut forwarder);

    let has_own_serde = input.style == Style::Named;
    // For some enums, `GeneratedPatch` has to add to what serde's derive does.
    let keeps_null = model.members.iter().any(|member| field::keeps_null(model, member.field));
    let serde_derives = [
        ("Serialize", model.is_serialized() && !keeps_null),
        ("Deserialize", model.is_deserialized() && !input.is_adjacently_tagged()),
    ]
    .into_iter()
    .filter(|(_, is_derived)| *is_derived && !has_own_serde)
    .map(|(name, _)| format_ident!("{name}"));
    let serde = container_options(input).into_iter().chain(model.shared_options.clone());
    let allowed =
        emit::allowed(input.attrs.iter().chain(input.variant.into_iter().flat_map(|it| &it.attrs)));
    let quiet = input.is_quiet.then(|| quote!(#[allow(deprecated)]));
    let declaration = quote! {
        #docs
        #allowed
        #quiet
        #[derive(#krate::__private::GeneratedPatch, #(#krate::__private::serde::#serde_derives,)* #(#derives),*)]
        #[optional(#no_serialize #no_deserialize crate = #krate)]
        #[patch(target = #target, #ignore_null #variant #packed)]
        #(#[serde(#serde)])*
        #absent
        #inherited
        #(#[#attributes])*
        #vis #body
    };
    (declaration, forwarder.functions)
}

fn container_options(input: &Input<'_>) -> Vec<TokenStream> {
    let serde = &input.serde;
    let mut options: Vec<_> =
        serde.deny_unknown_fields.map(|_| quote!(deny_unknown_fields)).into_iter().collect();
    if input.style != Style::Named {
        let krate = input.krate();
        let path = quote!(#krate::__private::serde).to_string();
        options.push(quote!(crate = #path));
    }
    match input.style {
        Style::Named => {}
        Style::Newtype => options.push(quote!(transparent)),
        Style::Enum => {
            options.extend(serde.tag.as_ref().map(|tag| quote!(tag = #tag)));
            options.extend(serde.content.as_ref().map(|content| quote!(content = #content)));
        }
    }
    options
}

fn variants(input: &Input<'_>, fields: &[TokenStream]) -> TokenStream {
    let variants = input.variants.iter().map(|variant| {
        let (ident, name, read_name, serde) =
            (emit::unlinted(variant.ident), &variant.name, &variant.read_name, &variant.serde);
        let mut options = vec![quote!(rename(serialize = #name, deserialize = #read_name))];
        options.extend(serde.aliases.iter().map(|alias| quote!(alias = #alias)));
        options.extend(serde.skip_serializing.map(|_| quote!(skip_serializing)));
        options.extend(serde.skip_deserializing.map(|_| quote!(skip_deserializing)));
        let (docs, allowed) = (attr::copied(variant.attrs, "doc"), emit::allowed(variant.attrs));
        let content =
            variant.content.and_then(|position| fields.get(position)).map(|field| quote!((#field)));
        quote!(#docs #allowed #[serde(#(#options),*)] #ident #content,)
    });
    variants.into_stream()
}
