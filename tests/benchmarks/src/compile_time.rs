//! `cargo check` of 100 DTOs of 20 fields, with our derive and with serde's.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::Result;

const ROUNDS: usize = 5;

/// A name, a derive, and the attribute that each field needs.
const STYLES: [(&str, &str, &str); 2] = [
    ("ours", "optional_values::OptionalFields", ""),
    (
        "serdes",
        "serde::Serialize, serde::Deserialize",
        r#"#[serde(default, skip_serializing_if = "OptionalValue::is_unspecified")]"#,
    ),
];

pub(crate) fn report() -> Result<()> {
    let library = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../optional-values");
    let project = tempfile::tempdir()?;
    let manifest = format!(
        "[package]\nname = 'dtos'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n[dependencies]\n\
         serde = {{ version = '1', features = ['derive'] }}\noptional-values = {{ path = '{}' }}\n",
        library.display(),
    );
    std::fs::write(project.path().join("Cargo.toml"), manifest)?;

    // The fastest round counts, so the first one's build of the dependencies does not.
    let mut seconds = [f64::INFINITY; 2];
    for _ in 0..ROUNDS {
        for ((name, derive, attribute), fastest) in STYLES.into_iter().zip(&mut seconds) {
            std::fs::write(project.path().join("lib.rs"), source(derive, attribute)?)?;
            let mut check = Command::new(env!("CARGO"));
            check
                .args(["check", "--quiet", "--target-dir", "target"])
                .env("CARGO_INCREMENTAL", "0");
            let start = Instant::now();
            if !check.current_dir(project.path()).status()?.success() {
                return Err(format!("the crate `{name}` does not compile").into());
            }
            *fastest = fastest.min(start.elapsed().as_secs_f64());
        }
    }
    let [ours, serdes] = seconds;
    println!(
        "\n`cargo check` of 100 DTOs: {ours:.2} s, against {serdes:.2} s with serde's derive: {:.2} ×.",
        ours / serdes
    );
    Ok(())
}

fn source(derive: &str, attribute: &str) -> Result<String> {
    let mut source = String::from("use optional_values::OptionalValue;\n");
    for dto in 0..100 {
        writeln!(source, "#[derive({derive})]\npub struct Dto{dto} {{")?;
        for (field, ty) in (0..20).zip(["String", "i64", "bool"].iter().cycle()) {
            writeln!(source, "    {attribute} pub field{field}: OptionalValue<{ty}>,")?;
        }
        source.push_str("}\n");
    }
    Ok(source)
}
