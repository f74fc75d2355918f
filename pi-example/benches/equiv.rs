//! The time to read two models and find them weakly bisimilar:
//! `LN_CORPORA=folder cargo bench -p pi-example --bench equiv`.
//!
//! Without the folder, it leaves out the two pairs from pisim22.

use std::error::Error;
use std::path::PathBuf;
use std::time::Instant;
use std::{env, fs};

use pi_example::{Bisimilarity, Limits, Model, Verdict};

const RUNS: usize = 5;

/// Milner's scheduler, which starts its jobs in turn, and none again before it has finished: a ring
/// of cells that pass a token, and a specification with a definition for each set of running jobs.
fn scheduler(jobs: usize) -> [String; 2] {
    let links = Vec::from_iter((0..jobs).map(|k| format!("link{k}"))).join(", ");
    let cell = |k| {
        let phase = if k == 0 { "Ready" } else { "Idle" };
        format!("{phase}(start{k}, finish{k}, link{k}, link{})", (k + 1) % jobs)
    };
    let ring = format!(
        "Idle(s, f, i, o) = i?.Ready(s, f, i, o)
         Ready(s, f, i, o) = s?.(o!.f?.Idle(s, f, i, o) + f?.o!.Idle(s, f, i, o))
         new {links}.({})",
        Vec::from_iter((0..jobs).map(cell)).join(" | ")
    );
    let state = |(turn, running): (usize, usize)| {
        let moves = (0..jobs).filter_map(|k| match running >> k & 1 {
            1 => Some(format!("finish{k}?.S{turn}_{}", running ^ 1 << k)),
            _ => (k == turn).then(|| format!("start{k}?.S{}_{}", (k + 1) % jobs, running | 1 << k)),
        });
        format!("S{turn}_{running} = {}\n", Vec::from_iter(moves).join(" + "))
    };
    let states = (0..jobs).flat_map(|turn| (0..1 << jobs).map(move |running| (turn, running)));
    [ring, states.map(state).collect::<String>() + "S0_0"]
}

fn measure(name: &str, texts: &[String; 2], runs: usize) -> Result<(), Box<dyn Error>> {
    let mut limits = Limits::default();
    limits.states = usize::MAX;
    let (mut seconds, mut size) = (Vec::new(), ([0, 0], 0));
    for _ in 0..runs {
        let start = Instant::now();
        let (first, second): (Model, Model) = (texts[0].parse()?, texts[1].parse()?);
        let verdict = first.compare_with_progress(&second, Bisimilarity::Weak, limits, |so_far| {
            size = (so_far.states, so_far.pairs);
        });
        seconds.push(start.elapsed().as_secs_f64());
        assert_eq!(verdict, Verdict::Equivalent);
    }
    seconds.sort_by(f64::total_cmp);
    let (([a, b], pairs), median) = (size, seconds[runs / 2]);
    let range = format!("{:.2} to {:.2}", seconds[0], seconds[runs - 1]);
    println!("| {name} | {a} and {b} | {pairs} | {median:.2} | {range} |");
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    // `cargo test --benches` does not pass `--bench`, and only wants to see that it runs.
    if !env::args().any(|argument| argument == "--bench") {
        return measure("scheduler of 3", &scheduler(3), 1);
    }
    println!("| models | states | pairs | seconds | range |\n|---|--:|--:|--:|--:|");
    if let Some(folder) = env::var_os("LN_CORPORA").map(PathBuf::from) {
        for (name, file) in [
            ("pisim22's handover", "handover-no-error"),
            ("pisim22's scheduler of 7", "milner-cycler-07"),
        ] {
            let read = |k| fs::read_to_string(folder.join(format!("pi-pairs/{file}.{k}.pi")));
            measure(name, &[read(1)?, read(2)?], RUNS)?;
        }
    } else {
        eprintln!("LN_CORPORA is not set, so the pairs from pisim22 are left out");
    }
    [7, 10].into_iter().try_for_each(|n| measure(&format!("scheduler of {n}"), &scheduler(n), RUNS))
}
