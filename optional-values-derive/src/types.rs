//! What can be told from how a type is spelled.
//!
//! Spelling is used only where generated code must name a part of a type. Wherever an alias could
//! make the answer wrong, the expansion has the compiler confirm it.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{
    GenericArgument, GenericParam, Generics, Ident, Lifetime, PathArguments, PathSegment, Type,
};

use crate::gather::Gather;

pub(crate) const MAPS: &[&str] = &["BTreeMap", "HashMap", "IndexMap"];

const SCALARS: &[&str] = &[
    "String", "str", "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize",
    "u8", "u16", "u32", "u64", "u128", "usize",
];
const LISTS: &[&str] = &["Vec", "VecDeque", "BTreeSet", "HashSet"];

/// Looks through parentheses and the invisible group around a `$ty`.
pub(crate) fn ungroup(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => ungroup(&group.elem),
        Type::Paren(paren) => ungroup(&paren.elem),
        _ => ty,
    }
}

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match ungroup(ty) {
        Type::Path(ty) if ty.qself.is_none() => ty.path.segments.last(),
        _ => None,
    }
}

/// Whether the last segment of the type's path is one of `names`.
pub(crate) fn is_named(ty: &Type, names: &[&str]) -> bool {
    last_segment(ty).is_some_and(|segment| names.contains(&&*segment.ident.to_string()))
}

/// The type argument number `index` of a type that has one of `names`.
pub(crate) fn argument<'a>(ty: &'a Type, names: &[&str], index: usize) -> Option<&'a Type> {
    let segment = last_segment(ty).filter(|_| is_named(ty, names))?;
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else {
        return None;
    };
    let mut types = arguments.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    types.nth(index)
}

/// A copy of `ty` with `new` as its type argument number `index`.
pub(crate) fn with_argument(ty: &Type, index: usize, new: Type) -> Type {
    let mut ty = ungroup(ty).clone();
    if let Type::Path(path) = &mut ty
        && let Some(PathArguments::AngleBracketed(list)) =
            path.path.segments.last_mut().map(|last| &mut last.arguments)
        && let Some(old) =
            list.args.iter_mut().filter(|old| matches!(old, GenericArgument::Type(_))).nth(index)
    {
        *old = GenericArgument::Type(new);
    }
    ty
}

/// The type's one segment, if it names the struct `ident` itself.
pub(crate) fn as_own<'a>(ty: &'a Type, ident: &Ident) -> Option<&'a PathSegment> {
    let is_bare = matches!(ungroup(ty), Type::Path(ty) if ty.path.segments.len() == 1);
    last_segment(ty).filter(|segment| is_bare && segment.ident == *ident)
}

/// The type inside any number of options and pointers.
pub(crate) fn pointee(ty: &Type) -> &Type {
    argument(ty, &["Option", "OptionalValue", "Box", "Rc", "Arc"], 0).map_or(ty, pointee)
}

/// The `T` of `Option<T>` or `OptionalValue<T>`.
pub(crate) fn nullable_inner(ty: &Type) -> Option<&Type> {
    argument(ty, &["Option", "OptionalValue"], 0)
}

/// The type without its `Option` or `OptionalValue`, if it has one.
pub(crate) fn value_type(ty: &Type) -> &Type {
    nullable_inner(ty).unwrap_or(ty)
}

/// The `T` of `Option<Option<T>>`.
pub(crate) fn doubled_inner(ty: &Type) -> Option<&Type> {
    argument(argument(ty, &["Option"], 0)?, &["Option"], 0)
}

/// The type behind any number of references and pointers.
pub(crate) fn referent(ty: &Type) -> &Type {
    match ungroup(ty) {
        Type::Reference(reference) => referent(&reference.elem),
        _ => argument(ty, &["Box", "Rc", "Arc", "Cow"], 0).map_or(ty, referent),
    }
}

/// Whether the type is spelled as a primitive integer or float.
pub(crate) fn is_number(ty: &Type) -> bool {
    is_named(ty, SCALARS) && !is_named(ty, &["String", "str", "bool", "char"])
}

/// Whether the type itself is a scalar or a list.
pub(crate) fn is_plain(ty: &Type) -> bool {
    matches!(ungroup(ty), Type::Array(_) | Type::Slice(_) | Type::Tuple(_))
        || is_named(ty, SCALARS)
        || is_named(ty, LISTS)
}

/// Whether the type is never written as an object.
pub(crate) fn has_no_members(ty: &Type) -> bool {
    is_plain(referent(pointee(ty)))
}

/// Whether the type is made of nothing but scalars that equal themselves, and lists of them.
pub(crate) fn has_no_floats(ty: &Type) -> bool {
    !mentions(ty, &|word| {
        let word = word.to_string();
        let is_known = SCALARS.contains(&&*word) || LISTS.contains(&&*word) || word == "Option";
        !is_known || word == "f32" || word == "f64"
    })
}

/// Whether the type is `serde_json`'s `Value` or `Map`, or is how a generated patch spells their patch.
pub(crate) fn is_free_form(ty: &Type) -> bool {
    let subject = match ungroup(ty) {
        Type::Path(syn::TypePath { qself: Some(qself), .. }) => &qself.ty,
        _ => argument(ty, &["MapEntry"], 0).unwrap_or(ty),
    };
    is_named(subject, &["Value", "Map"])
}

/// Whether the type is spelled as the free-form value of another format than JSON, such as `toml::Value`.
pub(crate) fn is_other_formats_value(ty: &Type) -> bool {
    let is_format = |word: &Ident| {
        ["toml", "serde_yaml", "serde_norway", "ron", "ciborium"].iter().any(|it| word == it)
    };
    is_named(ty, &["Bson"]) || is_named(ty, &["Value"]) && mentions(ty, &is_format)
}

/// The items of a list, or the values of a map.
pub(crate) fn element(ty: &Type) -> Option<&Type> {
    match ungroup(ty) {
        Type::Array(array) => Some(&array.elem),
        Type::Slice(slice) => Some(&slice.elem),
        _ => argument(ty, LISTS, 0).or_else(|| map_value(ty)),
    }
}

/// The `V` of a map.
pub(crate) fn map_value(ty: &Type) -> Option<&Type> {
    argument(ty, MAPS, 1)
}

pub(crate) fn has_arguments(ty: &Type) -> bool {
    last_segment(ty).is_some_and(|segment| !segment.arguments.is_none())
}

pub(crate) fn is_byte_slice(ty: &Type) -> bool {
    matches!(ungroup(ty), Type::Slice(slice) if is_named(&slice.elem, &["u8"]))
}

/// Whether any word in `code` is `wanted`.
pub(crate) fn mentions(code: &impl ToTokens, wanted: &dyn Fn(&Ident) -> bool) -> bool {
    fn search(tokens: TokenStream, wanted: &dyn Fn(&Ident) -> bool) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(word) => wanted(&word),
            TokenTree::Group(group) => search(group.stream(), wanted),
            TokenTree::Punct(_) | TokenTree::Literal(_) => false,
        })
    }
    search(code.to_token_stream(), wanted)
}

/// Whether the type depends on a type or const parameter.
pub(crate) fn is_generic(ty: &Type, generics: &Generics) -> bool {
    !generics.params.is_empty()
        && mentions(ty, &|word| {
            generics.type_params().any(|parameter| parameter.ident == *word)
                || generics.const_params().any(|parameter| parameter.ident == *word)
        })
}

/// Whether the type is a parameter, or is found through one: `T`, `T::Item`, `<Vec<T> as Tr>::X`.
pub(crate) fn is_parameter(ty: &Type, generics: &Generics) -> bool {
    let Type::Path(ty) = ungroup(ty) else {
        return false;
    };
    match (&ty.qself, ty.path.segments.first()) {
        (Some(qself), _) => is_generic(&qself.ty, generics),
        (None, Some(first)) => {
            generics.type_params().any(|parameter| parameter.ident == first.ident)
        }
        (None, None) => false,
    }
}

/// The only visitor of types in this crate. Each further impl of `VisitMut` would compile all of
/// syn's visiting code again.
struct Rewrite<'a> {
    /// Is called for each type, and returns whether to visit the types inside it.
    types: &'a mut dyn FnMut(&mut Type) -> bool,
    lifetimes: Option<&'a str>,
}

impl VisitMut for Rewrite<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if (self.types)(ty) {
            visit_mut::visit_type_mut(self, ty);
        }
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if let Some(name) = self.lifetimes {
            *lifetime = Lifetime::new(name, lifetime.span());
        }
    }
}

/// A copy of `ty` in which `rewrite` has seen each type, outermost first. It returns whether to
/// go on into that type.
pub(crate) fn rewritten(ty: &Type, mut rewrite: impl FnMut(&mut Type) -> bool) -> Type {
    let mut ty = ty.clone();
    Rewrite { types: &mut rewrite, lifetimes: None }.visit_type_mut(&mut ty);
    ty
}

/// A copy of `ty` with `new` wherever it names the struct `ident` itself.
pub(crate) fn in_place_of_own(ty: &Type, ident: &Ident, new: &Type) -> Type {
    rewritten(ty, |part| {
        let is_own = as_own(part, ident).is_some();
        if is_own {
            *part = new.clone();
        }
        !is_own
    })
}

/// The parameters in `ty` that need a bound for `ty` to implement a trait. Bounding the whole
/// type instead would send the compiler in circles for a recursive one.
pub(crate) fn parameters_in(ty: &Type, owner: &Ident, generics: &Generics) -> Vec<Type> {
    let mut found = Vec::new();
    if is_generic(ty, generics) {
        rewritten(ty, |part| {
            let is_parameter = is_parameter(part, generics);
            if is_parameter {
                found.push(part.clone());
            }
            !is_parameter && !is_named(part, &["PhantomData"]) && as_own(part, owner).is_none()
        });
    }
    found
}

/// The struct's own lifetimes, and `'static`, that `ty` mentions, even inside a macro.
pub(crate) fn lifetimes(ty: &Type, generics: &Generics) -> Vec<Lifetime> {
    fn has(tokens: TokenStream, name: &Ident) -> bool {
        let mut after_quote = false;
        tokens.into_iter().any(|token| {
            let was_quote = std::mem::replace(
                &mut after_quote,
                matches!(&token, TokenTree::Punct(mark) if mark.as_char() == '\''),
            );
            match token {
                TokenTree::Ident(word) => was_quote && word == *name,
                TokenTree::Group(group) => has(group.stream(), name),
                TokenTree::Punct(_) | TokenTree::Literal(_) => false,
            }
        })
    }
    let declared = generics.lifetimes().map(|parameter| parameter.lifetime.clone());
    let all = declared.chain([Lifetime::new("'static", Span::call_site())]);
    all.filter(|lifetime| has(ty.to_token_stream(), &lifetime.ident)).into_vec()
}

/// A copy of `ty` with `name` for every lifetime.
pub(crate) fn with_lifetime(ty: &Type, name: &str) -> Type {
    let mut ty = ty.clone();
    Rewrite { types: &mut |_| true, lifetimes: Some(name) }.visit_type_mut(&mut ty);
    ty
}

/// A copy of `ty` that can be named where the struct's lifetimes are not in scope.
pub(crate) fn made_static(ty: &Type) -> Type {
    with_lifetime(ty, "'static")
}

/// Whether two types are spelled alike.
pub(crate) fn is_same(first: &Type, second: &Type) -> bool {
    first.to_token_stream().to_string() == second.to_token_stream().to_string()
}

pub(crate) fn parameter_name(parameter: &GenericParam) -> &Ident {
    match parameter {
        GenericParam::Lifetime(parameter) => &parameter.lifetime.ident,
        GenericParam::Type(parameter) => &parameter.ident,
        GenericParam::Const(parameter) => &parameter.ident,
    }
}

/// `code` with the name of `owner` in place of `Self`, in a way that suits both types and expressions.
pub(crate) fn without_self(code: TokenStream, owner: &Ident, generics: &Generics) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(word) if word == "Self" => {
            let mut ident = owner.clone();
            ident.set_span(word.span());
            let (_, parameters, _) = generics.split_for_impl();
            let parameters = parameters.as_turbofish();
            quote!(#ident #parameters)
        }
        // Some libraries take code in quotes.
        TokenTree::Literal(text) if text.to_string().starts_with("\"Self::") => {
            let quoted = text.to_string();
            let path = format!("{}{}", owner, quoted.trim_matches('"').trim_start_matches("Self"));
            syn::LitStr::new(&path, text.span()).into_token_stream()
        }
        TokenTree::Group(group) => {
            let mut replaced =
                Group::new(group.delimiter(), without_self(group.stream(), owner, generics));
            replaced.set_span(group.span());
            replaced.into_token_stream()
        }
        other => other.into(),
    };
    code.into_iter().map(replace).into_stream()
}
