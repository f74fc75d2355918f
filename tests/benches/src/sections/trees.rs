//! The time to normalise each workload over trees as real languages have them.

use anyhow::Result;

use super::normalize::trial;
use crate::implementations::Implementation::{Kernel, Node};
use crate::options::Options;
use crate::shapes::kernel::{self, Generic, Spanned};
use crate::shapes::{generic, spanned};
use crate::table::Table;

const ROWS: [&str; 4] =
    ["generic, kernel", "generic, `Node`", "spans and `Vec`, kernel", "spans and `Vec`, `Node`"];

pub fn report(options: &Options) -> Result<()> {
    let mut table = Table::new(ROWS);
    for workload in &options.workloads()? {
        let trials = [
            trial::<kernel::Ptr<Generic>>(Kernel, workload),
            trial::<generic::Ptr>(Node, workload),
            trial::<kernel::Ptr<Spanned>>(Kernel, workload),
            trial::<spanned::Ptr>(Node, workload),
        ];
        table.column(&workload.name, options.repeat.medians(trials)?.iter().map(|s| s * 1e3));
    }
    table.ratio(ROWS[1], ROWS[0]);
    table.ratio(ROWS[3], ROWS[2]);
    let caption = "Milliseconds to normalise by substitution, beside a hand-written kernel for the \
        same tree. One tree has a type parameter.\nThe other has a span in each node, and a `Vec` \
        for the argument of each call.";
    table.print("Other trees", caption)?;
    Ok(())
}
