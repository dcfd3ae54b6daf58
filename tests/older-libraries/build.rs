//! Copies the tests of the integrations, spelled as a user of the earlier versions would spell them.
//!
//! Only names change here. Where an earlier version behaves differently, the test itself says so,
//! under `cfg(earlier_versions)`.

use std::path::Path;
use std::{env, fs};

use regex::Regex;

/// Each pattern, and what takes its place.
const SPELLINGS: &[(&str, &str)] = &[
    (r"(optional\([^)]*\bschemars)\b", "${1}_0_8"),
    (r"(optional\([^)]*\butoipa)\b", "${1}_5"),
    (r"(use optional_values::\{[^}]*), SqlUpdate", "${1}, compat::sqlx_0_8::SqlUpdate"),
    (r"optional_values::(push_set_for)", "optional_values::compat::sqlx_0_8::$1"),
    (r"optional_values::(active_model_between)", "optional_values::compat::sea_orm_1::$1"),
    (r"(optional_values::)?web::validator\b", "optional_values::compat::validator_0_20"),
    // In sqlx 0.8 a builder has a lifetime, and a statement is any `&str`.
    (r"\bQueryBuilder<", "QueryBuilder<'static, "),
    (r"sqlx::AssertSqlSafe\((\w+)\)", "&$1"),
    (r"\binto_string\b", "into_sql"),
    (r"schemars::Schema\b", "schemars::schema::Schema"),
    (r"(fn schema_name\(\) ->) [^{]*", "$1 String "),
    // An included file cannot have inner docs.
    (r"(?m)^//!", "//"),
];

fn main() {
    println!("cargo::rustc-cfg=earlier_versions");
    let spellings: Vec<_> =
        SPELLINGS.iter().map(|(pattern, new)| (Regex::new(pattern).unwrap(), *new)).collect();
    for suite in ["extractors", "update-statements", "validation-and-schemas"] {
        let source = format!("../{suite}/tests/{}", suite.replace('-', "_"));
        println!("cargo::rerun-if-changed={source}");
        let copy = Path::new(&env::var("OUT_DIR").unwrap()).join(suite);
        fs::create_dir_all(&copy).unwrap();
        for file in fs::read_dir(source).unwrap().map(Result::unwrap) {
            let mut text = fs::read_to_string(file.path()).unwrap();
            for (pattern, new) in &spellings {
                text = pattern.replace_all(&text, *new).into_owned();
            }
            fs::write(copy.join(file.file_name()), text).unwrap();
        }
    }
}
