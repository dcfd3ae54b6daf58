//! Measures this library beside its peers, and prints Markdown tables. Needs valgrind and GNU time.
//!
//! `cargo run --release -p benchmarks [FILTER]` runs the comparisons whose name has `FILTER` in it.

mod build_cost;
mod changesets;
mod dtos;
mod measure;
mod peers;
mod permissions;
mod requests;
mod scaling;
mod shapes;

use std::error::Error;

use crate::measure::{Comparison, Cost};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    if cfg!(debug_assertions) {
        return Err("run this with --release".into());
    }
    let comparisons: Vec<_> = [
        peers::comparisons(),
        requests::comparisons(),
        shapes::comparisons(),
        changesets::comparisons(),
        permissions::comparisons(),
        scaling::comparisons(),
    ]
    .into_iter()
    .flatten()
    .collect();
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let filter = match arguments.as_slice() {
        [] => "",
        [filter] => filter,
        [work, subject, batches] => {
            return measure::run_under_callgrind(&comparisons, work, subject, batches.parse()?);
        }
        _ => return Err("usage: benchmarks [FILTER]".into()),
    };

    println!("| Work | Subject | Instructions | Allocations | First ÷ this: instructions | time |");
    println!("|---|---|--:|--:|--:|--:|");
    for comparison in comparisons.iter().filter(|comparison| comparison.work.contains(filter)) {
        report(comparison, &comparison.measure()?);
        for subject in comparison.subjects().filter(|_| comparison.measures_memory) {
            println!(
                "| | {subject}: {} bytes of heap at most | | | | |",
                comparison.peak_heap(subject)?
            );
        }
    }
    build_cost::report(filter)
}

fn report(comparison: &Comparison, costs: &[Cost]) {
    for (row, (subject, cost)) in comparison.subjects().zip(costs).enumerate() {
        let Cost { instructions, allocations, seconds } = cost;
        let (work, ratios) = match row {
            0 => (comparison.work.as_str(), "|".into()),
            _ => (
                "",
                format!(
                    "{:.3} | {:.2}",
                    costs[0].instructions / instructions,
                    costs[0].seconds / seconds
                ),
            ),
        };
        println!("| {work} | {subject} | {instructions:.0} | {allocations:.0} | {ratios} |");
    }
}
