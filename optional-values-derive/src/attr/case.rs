//! Serde's `rename_all` rules, as they apply to field names.

use syn::LitStr;

type Rename = fn(&str) -> String;

const RULES: [(&str, Rename); 8] = [
    ("lowercase", str::to_owned),
    ("UPPERCASE", str::to_ascii_uppercase),
    ("PascalCase", pascal),
    ("camelCase", |field| map_first(&pascal(field), char::to_ascii_lowercase)),
    ("snake_case", str::to_owned),
    ("SCREAMING_SNAKE_CASE", str::to_ascii_uppercase),
    ("kebab-case", |field| field.replace('_', "-")),
    ("SCREAMING-KEBAB-CASE", |field| field.to_ascii_uppercase().replace('_', "-")),
];

pub(super) fn rule(name: &LitStr) -> syn::Result<Rename> {
    let wanted = name.value();
    RULES.iter().find(|(known, _)| *known == wanted).map(|&(_, rename)| rename).ok_or_else(|| {
        let known = RULES.map(|(known, _)| format!("{known:?}")).join(", ");
        syn::Error::new(name.span(), format_args!("unknown rule {wanted:?}; write one of {known}"))
    })
}

fn pascal(field: &str) -> String {
    field.split('_').map(|word| map_first(word, char::to_ascii_uppercase)).collect()
}

fn map_first(word: &str, map: fn(&char) -> char) -> String {
    let mut rest = word.chars();
    rest.next().as_ref().map(map).into_iter().chain(rest).collect()
}
