//! The declaration of the generated patch. `OptionalFields` and `Patch` then derive its behaviour.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{GenericParam, parse_quote};

use super::{Member, Model};
use crate::attr::serde::Bounds;
use crate::integrations::forward;
use crate::model::Field;
use crate::{attr, emit, types};

pub(super) fn patch_struct(model: &Model<'_>) -> TokenStream {
    let Model { input, patch, generics, .. } = model;
    let (vis, krate, target, options) = (input.vis, input.krate(), input.ty(), &input.patch);
    let (derives, attributes) = (&options.derives, &options.attributes);
    let where_clause = input.without_self(&generics.where_clause);
    let docs = docs(input.attrs, &format!("A patch for `{}`.", input.ident));
    let deny_unknown_fields =
        input.serde.deny_unknown_fields.map(|_| quote!(#[serde(deny_unknown_fields)]));
    let no_serialize =
        options.no_serialize.or(input.optional.no_serialize).map(|_| quote!(no_serialize,));
    let no_deserialize =
        options.no_deserialize.or(input.optional.no_deserialize).map(|_| quote!(no_deserialize,));
    let fields = model.members.iter().map(|member| field(model, member));
    let forwarded = forward::container(input);
    let marker = needs_marker(model).then(|| {
        let forwarded = forward::marker(input);
        quote! {
            #forwarded
            #[doc(hidden)]
            #[serde(skip)]
            #[patch(skip)]
            #vis __target: ::core::marker::PhantomData<fn() -> #target>,
        }
    });
    quote! {
        #docs
        #[derive(#krate::OptionalFields, #krate::Patch, #(#derives),*)]
        #[optional(#no_serialize #no_deserialize crate = #krate)]
        #[patch(target = #target)]
        #deny_unknown_fields
        #forwarded
        #(#[#attributes])*
        #vis struct #patch #generics #where_clause {
            #(#fields,)*
            #marker
        }
    }
}

fn docs(attrs: &[syn::Attribute], otherwise: &str) -> TokenStream {
    let docs: TokenStream = attr::named(attrs, "doc").map(ToTokens::to_token_stream).collect();
    if docs.is_empty() && !otherwise.is_empty() { quote!(#[doc = #otherwise]) } else { docs }
}

/// A patch names its target, so it has every parameter of it, even one that only a skipped field
/// uses.
pub(super) fn needs_marker(model: &Model<'_>) -> bool {
    let without_recursion = |member: &Member<'_>| {
        types::rewritten(&member.value, |part| {
            if types::as_own(part, &model.patch).is_some() {
                *part = parse_quote!(());
            }
            true
        })
    };
    model.generics.params.iter().any(|parameter| {
        let name = match parameter {
            GenericParam::Lifetime(parameter) => &parameter.lifetime.ident,
            GenericParam::Type(parameter) => &parameter.ident,
            GenericParam::Const(_) => return false,
        };
        !model
            .members
            .iter()
            .any(|member| types::mentions(&without_recursion(member), &|word| word == name))
    })
}

fn field(model: &Model<'_>, member: &Member<'_>) -> TokenStream {
    let Member { field: field @ Field { vis, ident, .. }, value } = member;
    let krate = model.input.krate();
    let ty = if field.is_flattened() && !field.broken {
        quote!(#value)
    } else {
        // With the model's own place in the source, for errors about the field's type.
        let wrapper = emit::relocated(quote!(#krate::OptionalValue), field.span());
        quote_spanned!(field.span()=> #wrapper<#value>)
    };
    if field.broken {
        return quote!(#[serde(skip)] #[patch(skip)] #vis #ident: #ty);
    }
    let docs = docs(field.attrs, "");
    let (serde, optional, patch) =
        (serde_options(field), presence_options(model, field), patch_options(model, field));
    let (forwarded, attributes) = (forward::field(model.input, field), &field.patch.attributes);
    quote! {
        #docs
        #[allow(missing_docs)]
        #[serde(#(#serde),*)]
        #[patch(#(#patch),*)]
        #optional
        #forwarded
        #(#[#attributes])*
        #vis #ident: #ty
    }
}

/// Never `default` or `skip_serializing_if`: in a patch they would invent or drop a change.
fn serde_options(field: &Field<'_>) -> Vec<TokenStream> {
    let Field { name, read_name, serde, .. } = field;
    let mut options: Vec<_> = serde.aliases.iter().map(|alias| quote!(alias = #alias)).collect();
    let rust_name = field.ident.unraw();
    let renamed_by_user =
        attr::entries(&field.patch.attributes, "serde").any(|entry| entry.name == "rename");
    if (rust_name != name || rust_name != read_name) && !renamed_by_user {
        options.push(quote!(rename(serialize = #name, deserialize = #read_name)));
    }
    options.extend(serde.flatten.map(|_| quote!(flatten)));
    options.extend(serde.skip_serializing.map(|_| quote!(skip_serializing)));
    options.extend(serde.borrow.as_ref().map(|lifetimes| {
        match lifetimes.to_token_stream().to_string() {
            listed if listed.is_empty() => quote!(borrow),
            listed => quote!(borrow = #listed),
        }
    }));
    if field.nested().is_none() {
        let text = |bounds: &Bounds| bounds.to_token_stream().to_string();
        options.extend(
            serde.bound.write.as_ref().map(text).map(|text| quote!(bound(serialize = #text))),
        );
        options.extend(
            serde.bound.read.as_ref().map(text).map(|text| quote!(bound(deserialize = #text))),
        );
    }
    options
}

/// Whether the field can be null, and its codecs.
fn presence_options(model: &Model<'_>, field: &Field<'_>) -> TokenStream {
    let nullable = types::nullable_inner(&field.ty).is_some();
    let mut options = Vec::new();
    let three_state = types::is_named(&field.ty, &["OptionalValue"]);
    let not_null = if nullable {
        three_state && field.optional.not_null.is_some()
            || forward::is_required_by_rule(model.input, field)
    } else {
        !field.is_flattened()
    };
    let given_by_user =
        attr::entries(&field.patch.attributes, "optional").any(|entry| entry.name == "not_null");
    options.extend((not_null && !given_by_user).then(|| quote!(optional(not_null))));
    options.extend(field.optional.empty_as_null.map(|_| quote!(optional(empty_as_null))));

    let Field { serde, optional, .. } = field;
    let sides = [
        ("serialize", &serde.with.write, &optional.with.write),
        ("deserialize", &serde.with.read, &optional.with.read),
    ];
    for (side, whole, inner) in sides {
        let key = format_ident!("{side}_with");
        let Some(function) = whole.as_ref().or(inner.as_ref()) else { continue };
        let function = model.input.without_self(function);
        options.push(if inner.is_some() || !nullable {
            quote!(optional(#key = #function))
        } else if three_state {
            quote!(serde(#key = #function))
        } else {
            let adapter = adapter_name(side, field);
            quote!(serde(#key = Self::#adapter))
        });
    }
    quote!(#(#[#options])*)
}

fn patch_options(model: &Model<'_>, field: &Field<'_>) -> Vec<TokenStream> {
    let flags = [
        field.nested().map(|_| quote!(nested)),
        field.replace().map(|_| quote!(replace)),
        field.patch.replace_values.map(|_| quote!(replace_values)),
        field.patch.include.map(|_| quote!(include)),
    ];
    let mut options: Vec<_> = flags.into_iter().flatten().collect();
    let skipped = model
        .input
        .fields
        .iter()
        .filter(|other| other.patch.skip.is_some() && !other.is_flattened());
    let reserved: Vec<_> = skipped.flat_map(Field::keys).collect();
    if field.is_flattened() && !reserved.is_empty() {
        options.push(quote!(__reserved(#(#reserved),*)));
    }
    options
}

fn adapter_name(side: &str, field: &Field<'_>) -> syn::Ident {
    format_ident!("__{side}_{}", field.position)
}

/// `Default` without bounds on the parameters, and adapters for codecs that expect an `Option`.
pub(super) fn impls(model: &Model<'_>) -> TokenStream {
    let Model { input, patch, generics, .. } = model;
    let (parameters, arguments, where_clause) = generics.split_for_impl();
    let where_clause = input.without_self(where_clause);
    let idents = model.members.iter().map(|member| member.field.ident);
    let marker = needs_marker(model).then(|| quote!(__target: ::core::marker::PhantomData));
    let options =
        model.sound_members().filter(|member| types::is_named(&member.field.ty, &["Option"]));
    let adapters = options.map(|member| adapters(model, member));
    quote! {
        #[automatically_derived]
        impl #parameters __ov::Default for #patch #arguments #where_clause {
            fn default() -> Self {
                Self { #(#idents: __ov::Default::default(),)* #marker }
            }
        }

        #[allow(dead_code)]
        impl #parameters #patch #arguments #where_clause { #(#adapters)* }
    }
}

fn adapters(model: &Model<'_>, Member { field, value }: &Member<'_>) -> TokenStream {
    let (serde, options) = (&field.serde, &model.input.patch);
    let write =
        serde.with.write.as_ref().filter(|_| options.no_serialize.is_none()).map(|function| {
            let (name, bounds) = (adapter_name("serialize", field), &serde.bound.write);
            let function = model.input.without_self(function);
            quote_spanned! {field.span()=>
                fn #name<__S>(
                    __value: &_ov::OptionalValue<#value>,
                    __serializer: __S,
                ) -> __ov::Result<__S::Ok, __S::Error>
                where
                    __S: __ov::serde::Serializer,
                    #bounds
                {
                    #function(&__value.value().cloned(), __serializer)
                }
            }
        });
    let read = serde.with.read.as_ref().map(|function| {
        let (name, bounds) = (adapter_name("deserialize", field), &serde.bound.read);
        let function = model.input.without_self(function);
        let borrowed = serde.borrow.as_ref().map(|_| types::lifetimes(value)).unwrap_or_default();
        quote_spanned! {field.span()=>
            fn #name<'de: #(#borrowed)+*, __D>(
                __deserializer: __D,
            ) -> __ov::Result<_ov::OptionalValue<#value>, __D::Error>
            where
                __D: __ov::serde::Deserializer<'de>,
                #bounds
            {
                #function(__deserializer).map(_ov::OptionalValue::null_if_none)
            }
        }
    });
    quote!(#write #read)
}
