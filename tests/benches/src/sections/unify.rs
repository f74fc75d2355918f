//! `Unifier` beside `ena`, on type inference and on a backtracking search.

use anyhow::Result;

use crate::growth::grouped;
use crate::options::Options;
use crate::table::Table;
use crate::timing::Trial;
use crate::unify::program::Program;
use crate::unify::{Ena, Engine, Ours, search};

pub fn report(options: &Options) -> Result<()> {
    let mut table = Table::new([Ena::NAME, Ours::NAME]);
    let mut measure = |title: &str, trials: [Trial; 2]| {
        let times = options.repeat.medians(trials);
        times.map(|times| table.column(title, times.iter().map(|seconds| seconds * 1e3)))
    };
    for count in [2_000, 20_000] {
        let program = Program::generate(count as usize);
        measure(
            &format!("{} definitions", grouped(count)),
            [Box::new(|| program.run::<Ena>()), Box::new(|| program.run::<Ours>())],
        )?;
    }
    measure(
        "permutations of 8",
        [Box::new(|| search::run::<Ena>(8)), Box::new(|| search::run::<Ours>(8))],
    )?;
    table.ratio(Ours::NAME, Ena::NAME);
    let caption = "Milliseconds for Hindley-Milner inference on generated definitions, and to list \
        permutations by trial and rollback.\nOne driver runs both engines.";
    table.print("Unification beside ena", caption)?;
    Ok(())
}
