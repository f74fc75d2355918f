//! The median time and the peak memory of `Model::explore`, on two models at two sizes:
//! `cargo bench -p pi-example --bench explore`.
//!
//! Each measurement runs in a process of its own, so that the peak is its own too.

use std::error::Error;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use pi_example::{Limits, Model};

const CELLS: usize = 10;
const RUNS: usize = 5;

/// A system of cells with two states each, and its transitions when no clock runs beside it.
struct System {
    definitions: &'static str,
    main: String,
    transitions: usize,
}

/// A source of new names, and a chain of one-place buffers on private links. The last buffer
/// extrudes each name. Each end moves in half of the states, and each pair in a quarter.
fn pipeline() -> System {
    let mut links: Vec<_> = (0..CELLS).map(|k| format!("link{k}")).collect();
    let private = links.join(", ");
    links.push("out".into());
    let cells: String =
        links.windows(2).map(|pair| format!(" | Cell({})", pair.join(", "))).collect();
    System {
        definitions: "Source(o) = new v.o!v.Source(o)  Cell(i, o) = i?x.o!x.Cell(i, o)",
        main: format!("new {private}.(Source(link0){cells})"),
        transitions: (4 + CELLS - 1) << (CELLS - 2),
    }
}

/// Switches on public channels, with no names to rename. Each can always move.
fn switches() -> System {
    let cells: Vec<_> = (0..CELLS).map(|k| format!("Switch(c{k})")).collect();
    System {
        definitions: "Switch(c) = c!on.c!off.Switch(c)",
        main: cells.join(" | "),
        transitions: CELLS << CELLS,
    }
}

/// Only Linux tells.
fn peak_kibibytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse().ok()
}

/// A clock with `hours` states multiplies the state space, and leaves the size of a state alone.
fn measure(name: &str, hours: usize) -> Result<(), Box<dyn Error>> {
    let System { definitions, main, transitions } =
        if name == "pipeline" { pipeline() } else { switches() };
    let hour = |hour| format!("Clock{hour} = tick!tick.Clock{}\n", (hour + 1) % hours);
    let clock: String = (0..hours).map(hour).collect();
    let model: Model = format!("{clock}{definitions}\nClock0 | {main}").parse()?;
    let (states, edges) = (hours << CELLS, hours * (transitions + (1 << CELLS)));

    let mut limits = Limits::default();
    limits.states = usize::MAX;
    let (mut seconds, mut peak) = (Vec::new(), None);
    for _ in 0..RUNS {
        let start = Instant::now();
        let space = model.explore(limits);
        seconds.push(start.elapsed().as_secs_f64());
        peak = peak.or_else(peak_kibibytes);
        assert!(space.is_complete());
        assert_eq!((space.states().len(), space.edges().len()), (states, edges));
    }
    seconds.sort_by(f64::total_cmp);
    let seconds = seconds[RUNS / 2];
    let rate = edges as f64 / seconds;
    let memory = peak.map_or("unknown".into(), |peak| format!("{:.0}", peak / 1024.0));
    println!("{name:<8} {states:>7} {edges:>12} {seconds:>8.2} {rate:>14.0} {memory:>9}");
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    if let [flag, name, hours] = &arguments[..]
        && flag == "--measure"
    {
        return measure(name, hours.parse()?);
    }
    // `cargo test --benches` does not pass `--bench`, and only wants to see that it runs.
    let is_timed = arguments.iter().any(|argument| argument == "--bench");
    println!("model     states  transitions  seconds  transitions/s  peak MiB");
    for name in ["pipeline", "switches"] {
        for hours in if is_timed { &["10", "100"][..] } else { &["1"] } {
            if !Command::new(env::current_exe()?)
                .args(["--measure", name, hours])
                .status()?
                .success()
            {
                return Err("the measurement failed".into());
            }
        }
    }
    Ok(())
}
