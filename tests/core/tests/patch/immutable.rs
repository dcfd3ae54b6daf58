//! `#[patch(immutable)]` on types that borrow, lie behind a pointer, or do not survive JSON exactly.

use std::sync::Arc;

use optional_values::{OptionalFields, OptionalValue, Patch, Patchable, json};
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

#[test]
fn a_field_behind_a_shared_pointer_is_compared_and_survives_a_reset() {
    #[derive(Debug, Default, PartialEq)]
    struct Meta {
        id: u8,
        rank: u8,
    }
    #[derive(Default)]
    struct Page {
        shared: Arc<Meta>,
        owned: Meta,
    }
    struct Site {
        page: Page,
    }
    #[derive(Default, OptionalFields, Patch)]
    #[patch(target = Page)]
    struct EditPage {
        #[patch(immutable, to = shared.id)]
        id: OptionalValue<u8>,
        #[patch(immutable, to = shared.rank)]
        rank: OptionalValue<u8>,
        #[patch(immutable, to = owned.id)]
        owned_id: OptionalValue<u8>,
    }
    #[derive(OptionalFields, Patch)]
    #[patch(target = Site)]
    struct EditSite {
        #[patch(nested, reset)]
        page: OptionalValue<EditPage>,
    }
    let meta = || Meta { id: 1, rank: 2 };
    let mut site = Site { page: Page { shared: meta().into(), owned: meta() } };
    let with_id = |id: u8| EditPage { id: id.into(), ..EditPage::default() };
    assert_eq!(with_id(1).apply_to(&mut site.page), Ok(()));
    assert_eq!(with_id(2).apply_to(&mut site.page).unwrap_err().path(), "id");

    EditSite { page: OptionalValue::Null }.apply_to(&mut site).unwrap();
    assert_eq!((&*site.page.shared, site.page.owned), (&meta(), Meta { id: 1, rank: 0 }));
}

#[test]
fn a_float_may_come_back_as_a_json_parser_reads_it() {
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    struct Point(f64, Option<f64>);
    #[derive(Clone, Debug, PartialEq, Serialize, Patchable)]
    #[patch(no_serialize)]
    struct Site {
        #[patch(immutable)]
        lon: f64,
        #[patch(immutable)]
        point: Point,
    }
    let computed = (1..2000).map(|step| f64::from(step).sin() * 10_f64.powi(step % 40 - 20));
    for lon in computed.chain([0.123_378_370_155_478_31]) {
        let stored = Site { lon, point: Point(lon / 3.0, Some(lon * 7.0)) };
        let fetched = serde_json::to_string(&stored).unwrap();
        let by_a_rust_client = serde_json::from_str::<serde_json::Value>(&fetched).unwrap();
        let mut site = stored.clone();
        for body in [fetched, by_a_rust_client.to_string()] {
            assert_eq!(
                site.apply(json::read::<SitePatch>(body.as_bytes()).unwrap()),
                Ok(()),
                "{body}"
            );
        }
        let moved = SitePatch { lon: (lon * (1.0 + 1e-14)).into(), ..SitePatch::default() };
        assert_eq!(site.apply(moved).unwrap_err().path(), "lon");
        assert_eq!(site, stored);
    }
}
