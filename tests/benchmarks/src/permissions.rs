//! `Permissions` beside `allow_only`.

use optional_values::{OptionalFields, Permissions};

use crate::dtos::{ALL, wide_body::Ours};
use crate::measure::Comparison;

fn patch() -> Ours {
    serde_json::from_str(ALL).unwrap()
}

pub(crate) fn comparisons() -> Vec<Comparison> {
    let names: &[&str] = Box::leak(Box::new(patch())).specified_fields().collect::<Vec<_>>().leak();
    let permissions: &Permissions<Ours> = Box::leak(Permissions::only(names).unwrap().into());
    vec![
        Comparison::new("permissions, 24 of 24", 200)
            .with("`check`", patch, move |patch| permissions.check(patch).unwrap())
            .with("`allow_only`", patch, move |patch| patch.allow_only(names).unwrap()),
    ]
}
