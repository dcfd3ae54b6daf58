//! Changing the case of every key.

use alloc::string::ToString;

use heck::{ToLowerCamelCase, ToPascalCase, ToSnakeCase};
use serde_json::{Map, Value};

use super::rule::Recase;
use crate::{Error, ErrorKind};

pub(super) const CASES: [(&str, Recase); 3] = [
    ("camelCase", str::to_lower_camel_case),
    ("PascalCase", str::to_pascal_case),
    ("snake_case", str::to_snake_case),
];

pub(super) fn recase(value: &Value, case: Recase) -> Result<Value, Error> {
    match value {
        Value::Object(members) => {
            let mut recased = Map::new();
            for (key, member) in members {
                // A key of punctuation alone has no case.
                let name =
                    Some(case(key)).filter(|name| !name.is_empty()).unwrap_or_else(|| key.clone());
                if recased.contains_key(&name) {
                    return Err(Error::new(
                        ErrorKind::Conflict,
                        format_args!("is not the only key that becomes `{name}`"),
                    )
                    .under(key));
                }
                recased.insert(name, recase(member, case).map_err(|error| error.under(key))?);
            }
            Ok(recased.into())
        }
        Value::Array(elements) => {
            let element = |(index, element): (usize, _)| {
                recase(element, case).map_err(|error| error.under_path(&index.to_string()))
            };
            elements.iter().enumerate().map(element).collect()
        }
        scalar => Ok(scalar.clone()),
    }
}
