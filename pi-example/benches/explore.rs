//! Time and peak memory of `Model::explore` at two sizes: `cargo bench -p pi-example`.
//!
//! Each size runs in a process of its own, so that the peak is its own too.

use std::error::Error;
use std::fmt::Write;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use pi_example::{Limits, Model};

const CELLS: usize = 10;
const RUNS: usize = 3;

/// A source of new names, a chain of one-place buffers on private links, and a clock. The last
/// buffer extrudes each name. Each buffer is empty or full, so there are 2^CELLS × `hours` states.
fn pipeline(hours: usize) -> Result<String, Box<dyn Error>> {
    let mut text =
        String::from("Source(o) = new v.o!v.Source(o)  Cell(i, o) = i?x.o!x.Cell(i, o)\n");
    for hour in 0..hours {
        writeln!(text, "Clock{hour} = tick!tick.Clock{}", (hour + 1) % hours)?;
    }
    let mut links: Vec<_> = (0..CELLS).map(|k| format!("link{k}")).collect();
    write!(text, "new {}.(Clock0 | Source(link0)", links.join(", "))?;
    links.push("out".into());
    for pair in links.windows(2) {
        write!(text, " | Cell({}, {})", pair[0], pair[1])?;
    }
    Ok(text + ")")
}

/// Only Linux tells.
fn peak_kibibytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse().ok()
}

fn measure(hours: usize) -> Result<(), Box<dyn Error>> {
    let model: Model = pipeline(hours)?.parse()?;
    let mut limits = Limits::default();
    limits.states = usize::MAX;
    let (mut seconds, mut peak, mut counts) = (f64::INFINITY, None, (0, 0));
    for _ in 0..RUNS {
        let start = Instant::now();
        let space = model.explore(limits);
        seconds = seconds.min(start.elapsed().as_secs_f64());
        peak = peak.or_else(peak_kibibytes);
        counts = (space.states().len(), space.edges().len());
        assert!(space.is_complete());
    }
    // The clock can always tick. Each end moves in half of the states, and each pair in a quarter.
    let (states, edges) = counts;
    assert_eq!(states, hours << CELLS);
    assert_eq!(edges, 2 * states + (CELLS - 1) * states / 4);

    let rate = edges as f64 / seconds;
    let memory = peak.map_or("unknown".into(), |peak| {
        format!("{:>8.1} {:>18.0}", peak / 1024.0, peak * 1024.0 / edges as f64)
    });
    println!("{states:>7} {edges:>12} {seconds:>8.2} {rate:>14.0} {memory}");
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    if let Some(hours) = env::args().find_map(|argument| argument.parse().ok()) {
        return measure(hours);
    }
    // `cargo test --benches` does not pass `--bench`, and only wants to see that it runs.
    let is_timed = env::args().any(|argument| argument == "--bench");
    println!(" states  transitions  seconds  transitions/s peak MiB   bytes/transition");
    for hours in if is_timed { &["10", "100"][..] } else { &["1"] } {
        if !Command::new(env::current_exe()?).arg(hours).status()?.success() {
            return Err("the measurement failed".into());
        }
    }
    Ok(())
}
