//! `impl ToSchema`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

use super::LIBRARY;
use crate::attr::serde::Container;
use crate::diagnostics::Diagnostics;
use crate::integrations::Version;
use crate::integrations::mirror::{self, Mirror, Property};
use crate::integrations::stand_ins::StandIns;
use crate::model::{Derive, Field, Input, Style, Variant};
use crate::{attr, emit, types};

/// Other crates' types that utoipa knows by their names alone, and that have no `ToSchema`.
const KNOWN_BY_NAME: &[&str] = &[
    "Uuid",
    "Ulid",
    "Url",
    "PathBuf",
    "Decimal",
    "BigDecimal",
    "DateTime",
    "NaiveDate",
    "NaiveTime",
    "NaiveDateTime",
    "Date",
    "Duration",
    "PrimitiveDateTime",
    "OffsetDateTime",
    "Zoned",
    "Timestamp",
];

pub(in crate::integrations) fn warnings(input: &Input<'_>) -> TokenStream {
    let mut warnings = TokenStream::new();
    if input.optional.utoipa.or(input.optional.utoipa_5).is_none() {
        warnings.extend(mirror::warn_of_their_derive(
            input,
            LIBRARY.namespace,
            "described_by_utoipa",
        ));
    }
    let is_stated = |field: &Field<'_>| attr::has(field.attrs, "param", "required");
    let unstated = input.sound_fields().filter(|field| !is_stated(field));
    let (ty, required) = (input.ty(), unstated.filter_map(|field| field.optional.required));
    warnings.extend(required.map(|span| {
        emit::may_warn(quote!(<__ov::Field<#ty>>::ASK), "described_as_parameters", span)
    }));
    warnings
}

pub(in crate::integrations) fn expand(
    input: &Input<'_>,
    version: Version,
    errors: &mut Diagnostics,
) -> TokenStream {
    let mut properties =
        mirror::properties(input, &LIBRARY, &["value_type", "schema_with", "ignore"], errors);
    let mut options = mirror::options(input, &LIBRARY, errors);
    // A bare `default` would call the mirror's `Default`, which does not exist. Each field gets the
    // DTO's default instead.
    let has_defaults =
        options.extract_if(.., |entry| entry.name == "default" && entry.value().is_empty()).count()
            > 0;
    let members: Vec<_> =
        properties.iter_mut().filter_map(|property| member(input, property)).collect();

    let mut stand_ins = StandIns::new(input);
    let is_own_patch = |part: &Type, subject: &Type| {
        types::is_named(subject, &["Value", "Map"])
            || types::is_named(part, &["MapEntry"]) && types::is_named(subject, KNOWN_BY_NAME)
    };
    let fields: Vec<_> = properties
        .iter_mut()
        .map(|property| {
            let inline = stand_ins.replace_in(&mut property.value, is_own_patch)
                || would_dangle(input, &property.value);
            field(input, property, inline, has_defaults)
        })
        .collect();
    let is_named = input.style == Style::Named;
    let (generics, arguments) = stand_ins.finish(|name| {
        is_named
            || properties
                .iter()
                .any(|property| types::mentions(&property.value, &|word| word == name))
    });

    let ident = input.ident;
    // Utoipa takes no `bound` on an enum.
    let bound = (input.style != Style::Enum)
        .then(|| mirror::bound(input, &generics, &properties, &quote!(utoipa::ToSchema)));
    let has_bounds = is_named
        && input.derive != Derive::GeneratedPatch
        && attr::find(&options, "bound").is_none();
    let described = properties
        .iter()
        .filter(|_| has_bounds)
        .flat_map(|it| types::parameters_in(&it.value, ident, input.generics));
    let described: Vec<_> = described.collect();
    let options =
        mirror::merged(&LIBRARY, &options, [quote!(as = #ident)].into_iter().chain(bound));
    let declaration =
        Mirror { generics: &generics, fields, wire_namespace: "serde", has_marker: true }
            .declare(input);
    let (aliases, impls) = (
        &stand_ins.aliases,
        impls(input, &quote!(__Mirror<#(#arguments),*>), &members, &described),
    );
    let version = if version == Version::Newest { quote!(v6) } else { quote!(v5) };
    quote! {
        const _: () = {
            use __ov::utoipa::#version::{self as __support, library as utoipa};

            #(#aliases)*

            #[derive(utoipa::ToSchema, __ov::AllowSerdeAttributes)]
            #options
            #declaration

            #impls
        };
    }
}

/// Whether utoipa would write a reference to a component that nothing lists. It refers to a type
/// parameter by name unless it sees the arguments, and it never sees those of a nested patch, which
/// has a stand-in name.
fn would_dangle(input: &Input<'_>, ty: &Type) -> bool {
    input.derive == Derive::GeneratedPatch
        && types::is_generic(ty, input.generics)
        && !types::mentions(ty, &|word| word == input.patch.within.as_ref().unwrap_or(input.ident))
}

/// `described` are the parameters that are known to have a schema.
fn impls(
    input: &Input<'_>,
    mirror: &TokenStream,
    members: &[TokenStream],
    described: &[Type],
) -> TokenStream {
    // Utoipa builds generic and nested schemas through this trait, and gets `PartialSchema` from it.
    let compose = quote!(utoipa::__dev::ComposeSchema);
    let bounds = described.iter().map(|parameter| quote!(#parameter: utoipa::ToSchema));
    let generics =
        emit::bounded(input.generics, bounds.chain([quote!(#mirror: utoipa::ToSchema + #compose)]));
    // Utoipa passes the arguments' schemas by position, which works only if the mirror has all the
    // parameters. For a root schema it passes none, and would then refer to components that nothing
    // lists.
    let arguments = if input.style != Style::Named {
        quote!(__ov::Vec::new())
    } else if described.is_empty() {
        quote!(__generics)
    } else {
        let parameters = input.generics.type_params().map(|parameter| &parameter.ident);
        quote! {
            if __generics.is_empty() {
                [#(<__ov::Field<__support::SchemaOf<#parameters>>>::ASK.schema().unwrap_or_default()),*].into()
            } else {
                __generics
            }
        }
    };
    let mut impls = emit::trait_impl(
        input,
        &generics,
        &compose,
        quote! {
            fn compose(__generics: __ov::Vec<__support::AnySchema>) -> __support::AnySchema {
                let __schema = <#mirror as #compose>::compose(#arguments);
                __support::finish(__schema, &[#(#members),*])
            }
        },
    );
    impls.extend(emit::trait_impl(
        input,
        &generics,
        quote!(utoipa::ToSchema),
        quote! {
            fn name() -> __ov::Cow<'static, __ov::str> {
                <#mirror as utoipa::ToSchema>::name()
            }

            fn schemas(__schemas: &mut __ov::Vec<(__ov::String, __support::AnySchema)>) {
                __ov::utoipa::unless_within::<Self>(|| <#mirror as utoipa::ToSchema>::schemas(__schemas));
            }
        },
    ));
    impls
}

/// The runtime's `PropertyFix` for one field, which corrects the finished schema. This also removes
/// the `Option` from the values of maps, for the runtime to add null again.
fn member(input: &Input<'_>, property: &mut Property<'_>) -> Option<TokenStream> {
    fn unwrap_entries(ty: &Type) -> (Type, usize) {
        match types::map_value(ty).and_then(types::nullable_inner).map(unwrap_entries) {
            Some((entry, levels)) => (types::with_argument(ty, 1, entry), levels + 1),
            None => (ty.clone(), 0),
        }
    }
    let entry_levels;
    (property.value, entry_levels) = unwrap_entries(&property.value);
    let (field, value) = (property.field, &property.value);
    let read = input.variants.iter().filter(|variant| variant.serde.skip_deserializing.is_none());
    let (index, variant) =
        read.enumerate().find(|(_, variant)| variant.content == Some(field.position)).unzip();
    let key = &field.read_name;
    let place = match (variant, &input.serde) {
        (None, _) if input.style == Style::Enum => return None,
        (Some(Variant { read_name, .. }), Container { tag: None, .. }) => quote!(Key(#read_name)),
        (Some(_), Container { tag, content: None, .. }) => {
            quote!(Beside(#tag, || <__ov::Field<__support::SchemaOf<#value>>>::ASK.schema()))
        }
        _ if field.key().is_none() => quote!(Whole),
        _ => quote!(Key(#key)),
    };
    let variant = emit::option(index);
    let is_nullable = emit::option(property.nullable.filter(|_| !property.has("nullable")));
    let is_read_only = property.is_read_only && !property.has("read_only");
    let is_write_only = !field.is_serialized() && !property.has("write_only");
    Some(quote! {
        __support::PropertyFix {
            variant: #variant, position: __support::Position::#place, is_nullable: #is_nullable,
            entry_levels: #entry_levels, is_read_only: #is_read_only, is_write_only: #is_write_only,
        }
    })
}

fn field(
    input: &Input<'_>,
    property: &Property<'_>,
    inline: bool,
    has_default: bool,
) -> TokenStream {
    let Property { field: field @ Field { ident, read_name, .. }, value, required, .. } = property;
    let mut options: Vec<_> = inline.then(|| quote!(inline)).into_iter().collect();
    if !field.is_content() {
        options.extend([quote!(rename = #read_name), quote!(required = #required)]);
    }
    if has_default && property.nullable.is_none() && !field.is_flattened() {
        let ty = input.ty();
        options.push(quote!(default = json!(<#ty as ::core::default::Default>::default().#ident)));
    }
    let mut ty = if property.nullable == Some(true) {
        quote!(::core::option::Option<#value>)
    } else {
        quote!(#value)
    };
    // In a `value_type`, these words are utoipa's own, and need not name a type.
    let is_word = |word: &syn::Ident| {
        (word == "Object" || word == "Value") && !types::mentions(&field.ty, &|own| own == word)
    };
    if types::mentions(value, &is_word) {
        options.push(quote!(value_type = #ty));
        ty = quote!(());
    }
    let options = mirror::merged(&LIBRARY, &property.entries, options);
    let flatten = field.serde.flatten.map(|_| quote!(#[serde(flatten)]));
    property.declare(quote!(#flatten #options), ty)
}
