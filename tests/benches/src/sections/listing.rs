//! How fast `all_closed` lists terms.

use anyhow::Result;
use ln_runtime::prelude::*;
use ln_runtime::testing::all_closed;

use crate::growth::{checked, grouped};
use crate::options::Options;
use crate::table::Table;
use crate::timing::Trial;

#[derive(PermType, Generate)]
enum Term {
    Var(Name),
    Lam(#[binder] Node<Term>),
    App(Node<Term>, Node<Term>),
}

/// How many terms have this size, with `names` names in scope.
fn count(size: u32, names: u32) -> u32 {
    let applications = (1..size - 1).map(|left| count(left, names) * count(size - 1 - left, names));
    if size == 1 { names } else { count(size - 1, names + 1) + applications.sum::<u32>() }
}

pub fn report(options: &Options) -> Result<()> {
    let mut table = Table::new(["`all_closed`"]);
    for size in [11, 13] {
        let expected = count(size, 0);
        let list = move || all_closed::<Term>(size).count();
        let trial: Trial = Box::new(move || checked(list, |found| found == expected as usize));
        let seconds = options.repeat.medians([trial])?[0];
        let title = format!("size {size}, {} terms", grouped(expected));
        table.column(&title, [f64::from(expected) / seconds / 1e6]);
    }
    table.print("Listing terms", "Millions of closed lambda terms a second.")?;
    Ok(())
}
