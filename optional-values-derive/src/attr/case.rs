//! Serde's `rename_all` rules.

use syn::LitStr;

type Rename = fn(&str) -> String;

/// Serde takes a field to be in snake case, and a variant in Pascal case.
#[derive(Clone, Copy)]
pub(crate) struct Case {
    pub(crate) field: Rename,
    pub(crate) variant: Rename,
}

const RULES: [(&str, Rename, Rename); 8] = [
    ("lowercase", str::to_owned, str::to_ascii_lowercase),
    ("UPPERCASE", str::to_ascii_uppercase, str::to_ascii_uppercase),
    ("PascalCase", pascal, str::to_owned),
    ("camelCase", |field| lower_first(&pascal(field)), lower_first),
    ("snake_case", str::to_owned, snake),
    ("SCREAMING_SNAKE_CASE", str::to_ascii_uppercase, |variant| {
        snake(variant).to_ascii_uppercase()
    }),
    ("kebab-case", kebab, |variant| kebab(&snake(variant))),
    (
        "SCREAMING-KEBAB-CASE",
        |field| kebab(field).to_ascii_uppercase(),
        |variant| kebab(&snake(variant)).to_ascii_uppercase(),
    ),
];

pub(super) fn rule(name: &LitStr) -> syn::Result<Case> {
    let wanted = name.value();
    let found = RULES.iter().find(|(known, ..)| *known == wanted);
    found.map(|&(_, field, variant)| Case { field, variant }).ok_or_else(|| {
        let known = RULES.map(|(known, ..)| format!("{known:?}")).join(", ");
        syn::Error::new(name.span(), format_args!("unknown rule {wanted:?}; write one of {known}"))
    })
}

pub(crate) fn snake(variant: &str) -> String {
    let letter = |(position, letter): (usize, char)| {
        (position > 0 && letter.is_uppercase())
            .then_some('_')
            .into_iter()
            .chain([letter.to_ascii_lowercase()])
    };
    variant.chars().enumerate().flat_map(letter).collect()
}

fn kebab(name: &str) -> String {
    name.replace('_', "-")
}

fn lower_first(name: &str) -> String {
    map_first(name, char::to_ascii_lowercase)
}

fn pascal(field: &str) -> String {
    field.split('_').map(|word| map_first(word, char::to_ascii_uppercase)).collect()
}

fn map_first(word: &str, map: fn(&char) -> char) -> String {
    let mut rest = word.chars();
    rest.next().as_ref().map(map).into_iter().chain(rest).collect()
}
