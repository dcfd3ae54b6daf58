//! A changeset beside the comparison that one would write by hand.

use optional_values::Changeset;

use crate::measure::Comparison;

macro_rules! model {
    ($($field:ident: $ty:ty),*) => {
        #[derive(Clone, Default, Changeset)]
        struct User {
            $($field: $ty),*
        }

        #[allow(dead_code, clippy::option_option)]
        struct ByHand {
            $($field: Option<$ty>),*
        }

        fn by_hand(old: &User, new: &User) -> ByHand {
            ByHand { $($field: if old.$field == new.$field { None } else { Some(new.$field.clone()) }),* }
        }
    };
}

model! {
    id: i64, name: String, login: String, email: Option<String>, phone: Option<String>,
    age: Option<u8>, edits: i32, is_admin: bool, tags: Vec<String>, prefs: serde_json::Value
}

fn versions() -> (User, User) {
    let old = User {
        name: "Ada".into(),
        login: "ada".into(),
        email: Some("ada@example.com".into()),
        tags: vec!["a".into(), "b".into()],
        prefs: serde_json::json!({"theme": "dark"}),
        ..User::default()
    };
    (User { name: "Ada L".into(), email: None, edits: 1, ..old.clone() }, old)
}

pub(crate) fn comparisons() -> Vec<Comparison> {
    vec![
        Comparison::new("changeset, 3 of 10", 200)
            .with("`between`", versions, |(new, old)| UserChangeset::between(old, new))
            .with("by hand", versions, |(new, old)| by_hand(old, new)),
    ]
}
