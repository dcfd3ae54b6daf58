//! What a patch writes, it reads back the same.

use fastrand::Rng;
use release_comparison_tests::{Format, cases};
use serde_json::Value;

/// Gives some of the scalars another value of their kind, or null.
fn vary(value: &mut Value, random: &mut Rng) {
    match value {
        Value::Object(members) => members.values_mut().for_each(|member| vary(member, random)),
        Value::Array(items) => items.iter_mut().for_each(|item| vary(item, random)),
        _ if random.u8(..4) == 0 => *value = Value::Null,
        _ if random.bool() => {}
        Value::String(text) => *text = ["", " ", "0", "null", "é\"\n"][random.usize(..5)].into(),
        _ => *value = [0, 1, 255][random.usize(..3)].into(),
    }
}

/// Whether the guide's table of formats has this as a limit.
fn is_stated(case: &str, format: Format) -> bool {
    matches!(
        (case, format),
        ("internal-patch", Format::CompactMessagePack | Format::Form)
            | ("swallowing-null", Format::ShortRon)
    )
}

#[test]
fn in_each_format_where_a_struct_under_serdes_derive_does() {
    let mut random = Rng::with_seed(7396);
    let (mut faults, mut tried) = (Vec::new(), [0; Format::ALL.len()]);
    for case in cases() {
        for (_, body) in case.bodies.iter().cycle().take(60) {
            let mut value = serde_json::from_str(body).unwrap();
            vary(&mut value, &mut random);
            for (format, tried) in Format::ALL.into_iter().zip(&mut tried) {
                for place in &case.places {
                    let Some(trip) = (place.round_trip)(format, &value.to_string()) else {
                        continue;
                    };
                    // If not even a good value comes back under serde's derive, then `None` does so by luck.
                    let is_luck = (case.name.starts_with("swallowing")
                        || format == Format::NamedRon)
                        && !(place.round_trip)(format, case.bodies[0].1)
                            .unwrap()
                            .is_same_under_serde;
                    if trip.written.is_some()
                        && trip.is_same_under_serde
                        && !is_luck
                        && !is_stated(case.name, format)
                    {
                        *tried += 1;
                        faults.extend((!trip.is_same).then(|| {
                            format!(
                                "{} {} {format:?}: {value} {}",
                                case.name, place.name, trip.read
                            )
                        }));
                    }
                }
            }
        }
    }
    faults.sort();
    faults.dedup();
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(tried.iter().all(|&count| count > 100), "{tried:?}");
}
