//! `#[patch(immutable)]` on types that borrow, lie behind a pointer, or do not survive JSON exactly.

use optional_values::{OptionalFields, OptionalValue, Patch, Patchable};
use serde::{Deserialize, Serialize};

#[test]
fn a_borrowed_value_is_compared() {
    #[derive(Clone, PartialEq, Serialize, Deserialize)]
    struct Slug<'a>(&'a str);
    #[derive(Patchable)]
    struct Page<'a> {
        #[patch(immutable)]
        id: &'a str,
        #[patch(immutable)]
        #[serde(borrow)]
        slug: Slug<'a>,
    }
    #[derive(OptionalFields, Patch)]
    #[patch(target = Page<'a>)]
    struct Edit<'a> {
        #[patch(immutable)]
        id: OptionalValue<&'a str>,
    }
    let mut page = Page { id: "a", slug: Slug("s") };
    let patch = |body| serde_json::from_str::<PagePatch<'_>>(body).unwrap();
    assert_eq!(page.apply(patch(r#"{"id":"a","slug":"s"}"#)), Ok(()));
    assert_eq!(page.apply(patch(r#"{"slug":"t"}"#)).unwrap_err().path(), "slug");
    assert_eq!(page.apply(Edit { id: "a".into() }), Ok(()));
    assert_eq!(page.apply(Edit { id: "b".into() }).unwrap_err().path(), "id");
}
