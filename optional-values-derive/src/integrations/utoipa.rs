//! `impl ToSchema`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{GenericParam, Generics, Type, parse_quote};

use super::mirror::{self, Property, bound, descriptions, entries, merged, mirror, on_the_wire};
use crate::model::{Field, Struct};
use crate::{emit, types};

pub(super) fn expand(input: &Struct<'_>) -> TokenStream {
    let mut stand_ins = StandIns {
        input,
        generics: input.generics.clone(),
        arguments: Vec::new(),
        aliases: Vec::new(),
    };
    let mut properties: Vec<_> = on_the_wire(input)
        .map(|field| Property::new(input, field, "schema", "value_type"))
        .collect();
    let nullability: Vec<_> = properties.iter_mut().map(take_nullability).collect();
    let fields: Vec<_> = properties
        .iter_mut()
        .map(|property| {
            let inline = stand_ins.replace_in(&mut property.value);
            field(input, property, inline)
        })
        .collect();
    let StandIns { generics: mirror_generics, arguments, aliases, .. } = stand_ins;

    let ident = input.ident;
    let options = merged(
        &entries(input.attrs, "schema").collect::<Vec<_>>(),
        [
            quote!(as = #ident),
            bound(input, &mirror_generics, &properties, &quote!(utoipa::ToSchema)),
        ],
    );
    let declaration = mirror(input, &mirror_generics, fields.into_iter());

    let own_arguments = input.generics.params.iter().map(emit::argument);
    let mirror = quote!(__Mirror<#(#own_arguments,)* #(#arguments),*>);
    // Utoipa builds generic and nested schemas through this trait, and gets `PartialSchema` from it.
    let compose = quote!(utoipa::__dev::ComposeSchema);
    let generics = emit::bounded(input.generics, [quote!(#mirror: utoipa::ToSchema + #compose)]);
    let compose_impl = emit::trait_impl(
        input,
        &generics,
        &compose,
        quote! {
            fn compose(__generics: __ov::Vec<__ov::utoipa::AnySchema>) -> __ov::utoipa::AnySchema {
                __ov::utoipa::set_nullability(<#mirror as #compose>::compose(__generics), &[#(#nullability),*])
            }
        },
    );
    let to_schema_impl = emit::trait_impl(
        input,
        &generics,
        quote!(utoipa::ToSchema),
        quote! {
            fn name() -> __ov::Cow<'static, __ov::str> {
                <#mirror as utoipa::ToSchema>::name()
            }

            fn schemas(__schemas: &mut __ov::Vec<(__ov::String, __ov::utoipa::AnySchema)>) {
                <#mirror as utoipa::ToSchema>::schemas(__schemas);
            }
        },
    );
    quote! {
        const _: () = {
            use __ov::utoipa::utoipa;

            #(#aliases)*

            #[derive(utoipa::ToSchema, __ov::AllowSerdeAttributes)]
            #[schema(#options)]
            #declaration

            #compose_impl
            #to_schema_impl
        };
    }
}

/// What the runtime must set afterwards. The entries of maps lose their `Option` here.
fn take_nullability(property: &mut Property<'_>) -> TokenStream {
    fn unwrap_entries(ty: &Type) -> (Type, usize) {
        match types::map_value(ty).and_then(types::nullable_inner).map(unwrap_entries) {
            Some((entry, levels)) => (types::with_argument(ty, 1, entry), levels + 1),
            None => (ty.clone(), 0),
        }
    }
    let entry_levels;
    (property.value, entry_levels) = unwrap_entries(&property.value);
    let name = emit::option((!property.field.is_flattened()).then_some(&property.field.read_name));
    let given = property.entries.iter().any(|entry| entry.name == "nullable");
    let field = emit::option(property.nullable.filter(|_| !given));
    quote!(__ov::utoipa::Nullability { name: #name, field: #field, entry_levels: #entry_levels })
}

fn field(input: &Struct<'_>, property: &Property<'_>, inline: bool) -> TokenStream {
    let Property { field: field @ Field { ident, read_name, .. }, value, required, .. } = property;
    let mut options = vec![quote!(rename = #read_name), quote!(required = #required)];
    options.extend((!field.is_written()).then(|| quote!(write_only)));
    options.extend((!field.is_read()).then(|| quote!(read_only)));
    options.extend(inline.then(|| quote!(inline)));
    // Otherwise collecting the components never ends.
    options
        .extend(types::mentions(value, &|word| word == input.ident).then(|| quote!(no_recursion)));

    let ty = if property.nullable == Some(true) {
        quote!(::core::option::Option<#value>)
    } else {
        quote!(#value)
    };
    let (descriptions, options) = (descriptions(field.attrs), merged(&property.entries, options));
    let flatten = field.serde.flatten.map(|_| quote!(#[serde(flatten)]));
    quote!(#descriptions #flatten #[schema(#options)] #ident: #ty)
}

/// Utoipa reads a type by its spelling, and cannot read `<Address as Patchable>::Patch`. Each such
/// type gets a plain name: an alias or, if it is generic, a parameter of the mirror.
struct StandIns<'a> {
    input: &'a Struct<'a>,
    generics: Generics,
    arguments: Vec<Type>,
    aliases: Vec<TokenStream>,
}

impl StandIns<'_> {
    /// Returns whether the schema must be inlined, as the name would not tell its arguments.
    fn replace_in(&mut self, ty: &mut Type) -> bool {
        let mut inline = false;
        *ty = types::rewritten(ty, |part| {
            let Some(subject) = self.subject(part).cloned() else {
                return true;
            };
            let name = format_ident!("__Type{}", self.arguments.len() + self.aliases.len());
            if types::is_named(&subject, &["Value", "Map"]) {
                // Free-form JSON is its own patch.
                *part = subject;
                return false;
            }
            let original = std::mem::replace(part, parse_quote!(#name));
            inline |= types::has_arguments(&subject);
            if types::is_generic(&original, self.input.generics) {
                inline = true;
                self.generics.params.iter_mut().for_each(remove_default);
                self.generics.params.push(parse_quote!(#name));
                self.arguments.push(original);
            } else {
                let original = types::made_static(&original);
                self.aliases.push(quote!(type #name = #original;));
            }
            false
        });
        inline
    }

    /// If `ty` is found through another type, that other type.
    fn subject<'t>(&self, ty: &'t Type) -> Option<&'t Type> {
        let Type::Path(path) = ty else { return None };
        let through_parameter =
            path.path.segments.len() > 1 && types::is_parameter(ty, self.input.generics);
        let qualified = path.qself.as_ref().map(|qself| &*qself.ty);
        qualified.or(types::argument(ty, &["MapEntry"], 0)).or(through_parameter.then_some(ty))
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

pub(super) fn refuse_their_derive(input: &Struct<'_>) -> Option<TokenStream> {
    (cfg!(feature = "utoipa") && input.optional.utoipa.is_none())
        .then(|| mirror::refuse_their_derive(input, "schema", &quote!(HAS_TO_SCHEMA)))?
}

/// A generated patch with this option gets the attributes of its model's fields.
pub(super) fn is_on_patch(model: &Struct<'_>) -> bool {
    model.patch.has_option("utoipa")
}
