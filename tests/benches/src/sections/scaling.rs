//! Costs that must grow linearly, or not at all. All are over `Node`.

use std::time::Duration;

use anyhow::{Result, bail, ensure};
use ln_runtime::prelude::*;

use crate::implementations::ours::node::{Ptr, Term};
use crate::options::Options;
use crate::table::Table;
use crate::timing::{Repeat, Trial, timed};

type Case = (&'static str, fn(u32) -> Result<Duration>);

pub fn report(options: &Options) -> Result<()> {
    let repeat = options.repeat;
    let cases: [Case; 6] = [
        ("`unbind` each", unbind_each),
        ("`close` each", close_each),
        ("`open_many`", open_many),
        ("`close_many`", close_many),
        ("`instantiate_many`", instantiate_many),
        ("`subst_many`", subst_many),
    ];
    let caption = "Milliseconds, over `Node`; linear growth is a ratio of 10. One at a time, each variable is \
         used just under its binder.\nIn the `_many` calls, all are used at the bottom.";
    // The smallest size fits in the thread's own stack, and the others pay for new segments.
    growth(repeat, &cases, &[10_000, 100_000, 1_000_000], "binders", 1e3)?
        .print("Nested binders", caption)?;

    let cases: [Case; 2] = [
        ("`from_fn`", |rounds| get_after(rounds, Countable::from_fn([Atom::named("x")], constant))),
        ("`unbounded`", |rounds| {
            get_after(rounds, Countable::unbounded([Atom::named("x")], Some, numbered))
        }),
    ];
    let caption = "Nanoseconds for one `get`, after rounds of closing the family and opening it with a fresh \
         atom.";
    growth(repeat, &cases, &[1, 100_000], "round(s)", 1e9)?.print("`Countable::get`", caption)?;
    Ok(())
}

fn growth(repeat: Repeat, cases: &[Case], sizes: &[u32], unit: &str, scale: f64) -> Result<Table> {
    let rows: Vec<_> = sizes.iter().map(|size| format!("{size} {unit}")).collect();
    let mut table = Table::new(&rows);
    for &(title, case) in cases {
        let trials = sizes.iter().map(|&size| Box::new(move || case(size)) as Trial);
        table.column(title, repeat.medians(trials)?.iter().map(|seconds| seconds * scale));
    }
    for pair in rows.windows(2) {
        table.ratio(&pair[1], &pair[0]);
    }
    Ok(table)
}

fn var(name: impl Into<Name>) -> Ptr {
    Node::new(Term::Var(name.into()))
}

fn app(function: Ptr, argument: Ptr) -> Ptr {
    Node::new(Term::App(function, argument))
}

fn fresh_atoms(count: u32) -> Vec<Atom> {
    (0..count).map(|_| Atom::fresh("x")).collect()
}

/// `\x. x (\y. y (... end))`, written with indices.
fn nest(count: u32) -> Ptr {
    let wrap = |inner, _| Node::new(Term::Lam(app(var(Name::Bound(0)), inner)));
    (0..count).fold(var(Atom::named("end")), wrap)
}

fn unbind_each(count: u32) -> Result<Duration> {
    let whole = nest(count);
    let (time, entered) = timed(|| {
        let (mut term, mut entered) = (whole.clone(), 0);
        while let Term::Lam(body) = &*term {
            let (atom, opened) = body.unbind();
            match &*opened {
                Term::App(head, inner) if **head == Term::Var(atom.into()) => term = inner.clone(),
                _ => bail!("`unbind` gave a wrong body"),
            }
            entered += 1;
        }
        Ok(entered)
    });
    ensure!(entered? == count, "`unbind` lost a binder");
    Ok(time)
}

fn close_each(count: u32) -> Result<Duration> {
    let wrap = |inner, &atom: &Atom| Node::new(Term::Lam(app(var(atom), inner).close(atom)));
    let atoms = fresh_atoms(count);
    expect("close", &nest(count), || atoms.iter().rfold(var(Atom::named("end")), wrap))
}

/// `f a b c ...`
fn spine(arguments: impl IntoIterator<Item: Into<Name>>) -> Ptr {
    arguments.into_iter().map(var).fold(var(Atom::named("f")), app)
}

/// The atoms, the spine of them, and that spine as it lies under their binders.
fn spines(count: u32) -> (Vec<Atom>, Ptr, Ptr) {
    let atoms = fresh_atoms(count);
    (atoms.clone(), spine(atoms), spine((0..count).rev().map(Name::Bound)))
}

fn open_many(count: u32) -> Result<Duration> {
    let (atoms, opened, closed) = spines(count);
    expect("open_many", &opened, || closed.open_many(&atoms))
}

fn close_many(count: u32) -> Result<Duration> {
    let (atoms, opened, closed) = spines(count);
    expect("close_many", &closed, || opened.close_many(&atoms))
}

fn instantiate_many(count: u32) -> Result<Duration> {
    let (atoms, opened, closed) = spines(count);
    let values: Vec<_> = atoms.into_iter().map(var).collect();
    expect("instantiate_many", &opened, || closed.instantiate_many(&values))
}

fn subst_many(count: u32) -> Result<Duration> {
    let (old, new) = (fresh_atoms(count), fresh_atoms(count));
    let pairs: Vec<_> = old.iter().zip(&new).map(|(&old, &new)| (old, var(new))).collect();
    let term = spine(old);
    expect("subst_many", &spine(new), || term.subst_many(&pairs))
}

fn expect(call: &str, expected: &Ptr, work: impl FnOnce() -> Ptr) -> Result<Duration> {
    let (time, result) = timed(work);
    ensure!(result == *expected, "`{call}` gave a wrong result");
    Ok(time)
}

fn constant(_: u64) -> Ptr {
    app(var(Atom::named("x")), var(Atom::named("x")))
}

fn numbered(k: u64) -> Ptr {
    app(var(Atom::named("x")), var(Atom::nth(k)))
}

/// Each element of `family` must apply the atom `x` to something.
fn get_after(rounds: u32, mut family: Countable<Ptr>) -> Result<Duration> {
    const GETS: u32 = 1_000;
    let mut atom = Atom::named("x");
    for _ in 0..rounds {
        (atom, family) = family.close(atom).unbind();
    }
    let head = Term::Var(atom.into());
    let is_renamed = |k: u32| matches!(&*family.get(k.into()), Term::App(x, _) if **x == head);
    let (time, right) = timed(|| (0..GETS).all(is_renamed));
    ensure!(right, "`get` gave a wrong element");
    Ok(time / GETS)
}
