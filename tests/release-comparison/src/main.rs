//! Prints the result of every case: its type, place, body and operation, a tab, and the result.

use std::io::{self, Write};

use release_comparison_tests::{Format, cases};

fn main() -> io::Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    for case in cases() {
        for (label, text) in case.bodies {
            for place in &case.places {
                let mut print = |operation: &str, result: String| {
                    writeln!(out, "{} {} {label} {operation}\t{result}", case.name, place.name)
                };
                let body = place.body(text);
                print("json::read", (place.read_with_path)(body.as_bytes()))?;
                for (method, answer) in (place.track)(body.as_bytes()) {
                    print(method, answer)?;
                }
                for format in Format::ALL {
                    if let Some(bytes) = format.translate(&body) {
                        print(&format!("read:{format:?}"), (place.read)(format, &bytes))?;
                    }
                    if let Some(trip) = (place.round_trip)(format, text) {
                        print(&format!("write:{format:?}"), format!("{:?}", trip.written))?;
                        print(&format!("reread:{format:?}"), trip.read)?;
                    }
                }
            }
        }
    }
    out.flush()
}
