//! Counting and timing. Each subject is counted in a process of its own, under callgrind.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use crate::Result;

const TIMED_ROUNDS: usize = 25;

/// Makes the inputs for some runs, and returns the runs.
type Prepare = Box<dyn Fn(u32) -> Box<dyn FnMut()>>;

/// One piece of work, done in several ways. Ratios are to the first.
pub(crate) struct Comparison {
    pub(crate) work: String,
    pub(crate) measures_memory: bool,
    runs: u32,
    subjects: Vec<(&'static str, Prepare)>,
}

/// For one run.
pub(crate) struct Cost {
    pub(crate) instructions: f64,
    pub(crate) allocations: f64,
    pub(crate) seconds: f64,
}

impl Comparison {
    pub(crate) fn new(work: impl Into<String>, runs: u32) -> Self {
        Self { work: work.into(), measures_memory: false, runs, subjects: Vec::new() }
    }

    pub(crate) fn with_memory(self) -> Self {
        Self { measures_memory: true, ..self }
    }

    /// Making and dropping the input is not measured. Dropping the output is.
    pub(crate) fn with<I: 'static, O>(
        mut self,
        subject: &'static str,
        input: impl Fn() -> I + 'static,
        run: impl Fn(&mut I) -> O + Copy + 'static,
    ) -> Self {
        let prepare = move |runs| -> Box<dyn FnMut()> {
            let mut inputs: Vec<_> = (0..runs).map(|_| input()).collect();
            Box::new(move || {
                for input in &mut inputs {
                    black_box(&run(black_box(input)));
                }
            })
        };
        self.subjects.push((subject, Box::new(prepare)));
        self
    }

    pub(crate) fn subjects(&self) -> impl Iterator<Item = &str> {
        self.subjects.iter().map(|(subject, _)| *subject)
    }

    pub(crate) fn measure(&self) -> Result<Vec<Cost>> {
        let mut costs =
            self.subjects().map(|subject| self.count(subject)).collect::<Result<Vec<_>>>()?;
        // Taking turns, so that noise from the machine falls on all alike.
        for _ in 0..TIMED_ROUNDS {
            for ((_, prepare), cost) in self.subjects.iter().zip(&mut costs) {
                let mut runs = prepare(self.runs);
                let start = Instant::now();
                runs();
                cost.seconds = cost.seconds.min(start.elapsed().as_secs_f64());
            }
        }
        Ok(costs)
    }

    /// Callgrind counts calls from the start of the process. So the cost of a batch of runs is the
    /// difference between two processes, which prepare the same two batches and run one or both.
    fn count(&self, subject: &str) -> Result<Cost> {
        let (one, two) = (self.profile(subject, 1)?, self.profile(subject, 2)?);
        let runs = f64::from(self.runs);
        Ok(Cost {
            instructions: (two.0 - one.0) / runs,
            allocations: (two.1 - one.1) / runs,
            seconds: f64::INFINITY,
        })
    }

    /// The most that is allocated at once inside [`counted`], by massif.
    pub(crate) fn peak_heap(&self, subject: &str) -> Result<u64> {
        let options = [
            "--tool=massif",
            "--detailed-freq=1",
            "--max-snapshots=1000",
            "--threshold=0",
            "--depth=200",
        ];
        let profile = self.under_valgrind(&options, "--massif-out-file", subject, 1)?;
        let held = |snapshot: &str| {
            let lines = snapshot.lines().filter(|line| line.contains("measure::counted"));
            lines.filter_map(|line| line.split_whitespace().nth(1)?.parse::<u64>().ok()).sum()
        };
        Ok(profile.split("snapshot=").map(held).max().unwrap_or_default())
    }

    fn under_valgrind(
        &self,
        options: &[&str],
        out_file: &str,
        subject: &str,
        batches: usize,
    ) -> Result<String> {
        let profile = tempfile::NamedTempFile::new()?;
        let status = Command::new("valgrind")
            .arg("--quiet")
            .args(options)
            .arg(format!("{out_file}={}", profile.path().display()))
            .arg(std::env::current_exe()?)
            .args([&self.work, subject, &batches.to_string()])
            .status()
            .map_err(|error| format!("cannot run valgrind: {error}"))?;
        if !status.success() {
            return Err(format!("{}, {subject}: {status}", self.work).into());
        }
        Ok(std::fs::read_to_string(profile)?)
    }

    /// Returns the instructions in [`counted`], and the allocations.
    fn profile(&self, subject: &str, batches: usize) -> Result<(f64, f64)> {
        let options =
            ["--tool=callgrind", "--compress-strings=no", "--toggle-collect=*measure::counted*"];
        let profile = self.under_valgrind(&options, "--callgrind-out-file", subject, batches)?;
        let (mut instructions, mut allocations, mut callee) = (0.0, 0.0, "");
        for line in profile.lines() {
            if let Some(total) = line.strip_prefix("totals: ") {
                instructions = total.parse()?;
            } else if let Some(name) = line.strip_prefix("cfn=") {
                callee = name;
            } else if let Some((calls, _)) =
                line.strip_prefix("calls=").and_then(|rest| rest.split_once(' '))
                && ["__rust_alloc", "__rust_alloc_zeroed", "__rust_realloc"]
                    .iter()
                    .any(|name| callee.ends_with(name))
            {
                allocations += calls.parse::<f64>()?;
            }
        }
        if instructions == 0.0 {
            return Err("callgrind did not find the counted function".into());
        }
        Ok((instructions, allocations))
    }
}

/// The other end of [`Comparison::profile`].
pub(crate) fn run_under_callgrind(
    comparisons: &[Comparison],
    work: &str,
    subject: &str,
    batches: usize,
) -> Result<()> {
    let comparison =
        comparisons.iter().find(|comparison| comparison.work == work).ok_or("no such work")?;
    let (_, prepare) =
        comparison.subjects.iter().find(|(name, _)| *name == subject).ok_or("no such subject")?;
    for runs in [prepare(comparison.runs), prepare(comparison.runs)].iter_mut().take(batches) {
        counted(&mut **runs);
    }
    Ok(())
}

#[inline(never)]
fn counted(runs: &mut dyn FnMut()) {
    runs();
    // Otherwise the call above is a jump, and callgrind sees this function end early.
    black_box(());
}
