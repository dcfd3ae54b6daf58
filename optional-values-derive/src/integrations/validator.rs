//! Validator 0.21 and 0.20: a model's rules on its generated patch, and keeping it from panicking on a DTO.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Path, Type};

use super::library::{Class, Library, Table};
use crate::attr::{self, Entry};
use crate::gather::Gather;
use crate::model::{Field, Input, Origin};
use crate::{emit, types};

pub(super) const LIBRARY: Library = Library {
    namespace: "validate",
    on_struct: Table(&[
        (Class::Honoured, "context mutable crate nest_all_fields"),
        (Class::Warned("is about the whole model"), "schema"),
    ]),
    on_field: Table(&[
        (Class::Honoured, "skip nested"),
        (
            Class::OfValue,
            "required credit_card contains does_not_contain email ip length non_control_character \
             range url regex custom",
        ),
        (Class::Warned("is about two fields"), "must_match"),
    ]),
};

pub(super) fn dives(input: &Input<'_>, field: &Field<'_>) -> bool {
    attr::has(field.attrs, "validate", "nested")
        || attr::has(input.attrs, "validate", "nest_all_fields")
}

pub(super) fn refuse_must_match(field: &Field<'_>) -> Option<TokenStream> {
    attr::has(field.attrs, "validate", "must_match").then(|| {
        let probe = emit::probe(field);
        quote_spanned!(field.span()=> __ov::validator::refuse_must_match(#probe::THREE_STATE);)
    })
}

/// A statement that checks that validator could report this field. A skipped field needs none, and
/// nor does one that is only `nested`.
pub(super) fn require_reportable(input: &Input<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let rules = attr::entries(field.attrs, "validate");
    let is_skipped = attr::find(&rules, "skip").is_some_and(Entry::is_on);
    (!is_skipped && rules.iter().any(|rule| !rule.is(&["nested", "skip"]))).then(|| {
        let (probe, name) = (emit::probe(field), &field.read_name);
        let value = emit::borrow(quote!(__value), &field.member, input.is_packed);
        quote! {
            if let __ov::Some(__value) = __place {
                #probe::require_reportable::<__A::Error>(#value, #name)?;
            }
        }
    })
}

/// A model's rules, for its patch. Validator's built-in rules look through an `OptionalValue`. For
/// a `custom` rule, we add a function to `functions` that unwraps the value and calls the model's
/// function.
pub(super) fn rules_for_patch(
    model: &Input<'_>,
    field: &Field<'_>,
    value: &Type,
    rules: Vec<Entry>,
    functions: &mut TokenStream,
) -> Vec<TokenStream> {
    let validator = users_validator(model);
    let adapt = |(number, rule): (usize, Entry)| {
        let (called, options): (Vec<_>, Vec<_>) =
            rule.entries().into_iter().partition(|part| part.name == "function");
        // Other crates have a `validate` attribute too.
        let is_ours = cfg!(feature = "validator")
            && rule.name == "custom"
            && field.origin == Origin::Declared
            && !field.is_flattened();
        let Some(function) = called.first().and_then(Entry::code::<Path>).filter(|_| is_ours)
        else {
            return rule.tokens;
        };
        let name = format_ident!("__rule_{}_{number}", field.position);
        let uses_context = attr::find(&options, "use_context").is_some_and(Entry::is_on);
        let (parameter, context) =
            uses_context.then(|| (context_parameter(model), quote!(__context))).unzip();
        let (pattern, argument) = as_validator_passes(field);
        let subject = if is_cow(value) {
            quote!(_ov::OptionalValue<&#value>)
        } else {
            quote!(&_ov::OptionalValue<#value>)
        };
        let states = if is_cow(value) { quote!(__field) } else { quote!(__field.as_ref()) };
        functions.extend(quote! {
            fn #name<'v_a>(
                __field: #subject,
                #parameter
            ) -> __ov::Result<(), #validator::ValidationError> {
                match #states {
                    #pattern => #function(#argument, #context),
                    _ => __ov::Ok(()),
                }
            }
        });
        quote!(custom(function = Self::#name #(, #options)*))
    };
    rules.into_iter().enumerate().map(adapt).into_vec()
}

fn context_parameter(model: &Input<'_>) -> TokenStream {
    let settings = attr::entries(model.attrs, "validate");
    let mutable = attr::find(&settings, "mutable").filter(|flag| flag.is_on()).map(|_| quote!(mut));
    let context = attr::find(&settings, "context").and_then(Entry::code::<Path>);
    context.map_or_else(|| quote!(__context: ()), |context| quote!(__context: &#mutable #context))
}

/// The path of the user's own validator crate, which may be of either version.
fn users_validator(model: &Input<'_>) -> Path {
    let mut options = attr::entries_in(&model.patch.attributes, "validate");
    options.extend(attr::entries(model.attrs, "validate"));
    let renamed = attr::find(&options, "crate").and_then(Entry::code);
    renamed.unwrap_or_else(|| syn::parse_quote!(::validator))
}

/// A pattern for the states in which validator would call a `custom` function on the model's field,
/// and the argument that it would pass. Validator decides that by how the type is spelled.
fn as_validator_passes(field: &Field<'_>) -> (TokenStream, TokenStream) {
    let ty = &field.ty;
    if types::is_named(ty, &["OptionalValue"]) {
        let null = field.patch.reset.is_none().then(|| quote!(| _ov::OptionalValue::Null));
        return (quote!(_ov::OptionalValue::Value(_) #null), quote!(__field));
    }
    let (doubled, inner) = (types::doubled_inner(ty), types::value_type(ty));
    let is_number = types::is_plain(doubled.unwrap_or(inner))
        && doubled.unwrap_or(inner).to_token_stream().to_string().starts_with(['i', 'u', 'f']);
    let argument = if is_cow(ty) {
        quote!(__value.as_ref())
    } else if is_number || matches!(types::ungroup(ty), Type::Reference(_)) {
        quote!(*__value)
    } else if types::nullable_inner(ty).is_some() {
        quote!(&__value)
    } else {
        quote!(__value)
    };
    let value = if doubled.is_some() { quote!(__ov::Some(__value)) } else { quote!(__value) };
    (quote!(_ov::OptionalValue::Value(#value)), argument)
}

/// Validator calls `as_ref` on any type that passes this test.
fn is_cow(ty: &Type) -> bool {
    ty.to_token_stream().to_string().contains("Cow <")
}
