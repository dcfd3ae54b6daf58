//! The pages agree with each other and with the code, and none of their links is dead.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use guide_tests::{read, root};
use regex::Regex;

const GUIDE: &str = "optional-values/guide";

/// The first group of each match.
fn captures(pattern: &str, text: &str) -> BTreeSet<String> {
    Regex::new(pattern).unwrap().captures_iter(text).map(|found| found[1].to_owned()).collect()
}

fn files_in(folder: impl AsRef<Path>) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path())
}

fn guide_pages() -> impl Iterator<Item = PathBuf> {
    files_in(GUIDE).filter(|page| !page.ends_with("rustdoc-links.md"))
}

/// A page without its code, where brackets are not links.
fn prose(page: &Path) -> String {
    Regex::new(r"(?s)```.*?```|`[^`]*`").unwrap().replace_all(&read(page), "code").into()
}

/// The anchors that GitHub gives to the headings of a page.
fn anchors(page: &Path) -> Vec<String> {
    let is_kept = |letter: &char| letter.is_alphanumeric() || matches!(letter, '-' | '_');
    let anchor = |heading: String| {
        heading.to_lowercase().replace(' ', "-").chars().filter(is_kept).collect()
    };
    captures(r"(?m)^#+ (.*)", &read(page)).into_iter().map(anchor).collect()
}

#[test]
fn no_link_is_dead_in_the_repository() {
    let others =
        ["README.md", "docs/architecture.md", "tests/README.md", "examples/contacts-api/README.md"];
    for page in guide_pages().chain(others.map(|page| root().join(page))) {
        let text = prose(&page);
        let (used, defined) =
            (captures(r"\]\[(\S+?)\]", &text), captures(r"(?m)^\[([^\]]+)\]: ", &text));
        assert_eq!(used, defined, "the links of {}, and those that it defines", page.display());

        for target in
            captures(r"\]\((\S+?)\)", &text).union(&captures(r"(?m)^\[[^\]]+\]: (\S+)", &text))
        {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let is_alive = file.exists()
                && (anchor.is_empty() || anchors(&file).iter().any(|it| it == anchor));
            assert!(is_alive, "{target} in {}", page.display());
        }
    }
}

#[test]
fn rustdoc_has_every_page_and_every_link() {
    let modules = captures(r"(?s)pages! \{(.*?)\}", &read("optional-values/src/guide.rs"));
    let mut modules: BTreeSet<_> =
        modules.iter().flat_map(|list| list.split_whitespace().map(String::from)).collect();
    modules.insert("README".into());
    let pages = guide_pages().map(|page| page.file_stem().unwrap().to_str().unwrap().to_owned());
    assert_eq!(modules, pages.collect());

    let text: String = guide_pages().map(|page| prose(&page)).collect();
    assert_eq!(
        captures(r"\]\(([^#]\S*?)\)", &text),
        BTreeSet::new(),
        "write these as `[text][page#anchor]`"
    );
    let links = captures(r"\]\[(\S+?)\]", &text)
        .into_iter()
        .map(|link| format!("[{link}]: crate::guide::{link}"));
    assert_eq!(captures(r"(.+)", &read(format!("{GUIDE}/rustdoc-links.md"))), links.collect());
}

/// Rustdoc itself checks that a link's page exists, but not its anchor.
#[test]
#[ignore = "needs the output of `cargo doc -p optional-values --all-features`"]
fn no_link_is_dead_in_rustdoc() {
    let docs = Path::new(env!("CARGO_TARGET_TMPDIR")).join("../doc/optional_values");
    let modules = files_in(docs.join("guide")).filter(|path| path.is_dir());
    let mut count = 0;
    for page in modules.chain([docs.join("guide"), docs]).map(|folder| folder.join("index.html")) {
        let html = read(&page);
        let (_, body) = html.split_once("class=\"docblock\"").unwrap();
        for target in captures(r#"<a href="([^":]+)""#, body) {
            let (file, anchor) = target.split_once('#').unwrap_or((&target, ""));
            let linked =
                if file.is_empty() { html.clone() } else { read(page.with_file_name(file)) };
            assert!(
                anchor.is_empty() || linked.contains(&format!("id=\"{anchor}\"")),
                "{target} in {}",
                page.display()
            );
            count += 1;
        }
    }
    assert!(count > guide_pages().count(), "only {count} links were found");
}

#[test]
fn the_table_of_attributes_has_each_one_that_the_derives_read() {
    let table = read(format!("{GUIDE}/attributes.md"));
    for namespace in ["optional", "patch", "sql", "changeset"] {
        let parser = read(format!("optional-values-derive/src/attr/{namespace}.rs"));
        let arms = captures(r#"(?m)^ +((?:"[a-z]\w*"(?: \| )?)+)(?: if .*)? =>"#, &parser);
        let accepted: BTreeSet<_> =
            arms.iter().flat_map(|arm| captures(r#""(\w+)""#, arm)).collect();
        assert_eq!(captures(&format!(r"`#\[{namespace}\((\w+)"), &table), accepted, "{namespace}");
    }
}

#[test]
fn the_table_of_features_has_each_one() {
    let table = captures(r"(?s)(\| Feature \| For .*?)\n\n", &read(format!("{GUIDE}/features.md")));
    let mut declared = captures(r"(?m)^([\w-]+) = \[", &read("optional-values/Cargo.toml"));
    declared.retain(|key| !["default", "keywords", "categories", "rustdoc-args"].contains(&&**key));
    let first_cells = captures(r"(?m)^\| (`[^|]*)", table.first().unwrap());
    assert_eq!(captures(r"`([\w-]+)`", &String::from_iter(first_cells)), declared);
}
