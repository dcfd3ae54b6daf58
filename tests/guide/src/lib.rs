//! Runs the examples in the guide's reference pages as doctests, and gives the other tests the pages.
//!
//! The tutorial and the recipes are whole crates, which `tests/follow.rs` builds.

use std::fs;
use std::path::{Path, PathBuf};

macro_rules! pages {
    ($($page:ident)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../../../optional-values/guide/", stringify!($page), ".md"))]
        mod $page {}
    )*};
}

pages!(fields guards json migrating patches upgrading validation schemas);

/// The root of the repository.
#[must_use]
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The text of a file, by its path from the root.
///
/// # Panics
///
/// If it cannot be read.
#[must_use]
pub fn read(path: impl AsRef<Path>) -> String {
    let path = root().join(path);
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// The language and the text of each fenced block of a page.
pub fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}
