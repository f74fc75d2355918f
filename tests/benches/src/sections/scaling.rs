//! Costs that must grow linearly, or not at all. All are over `Node`.

use std::time::Duration;

use anyhow::{Result, bail, ensure};
use ln_runtime::prelude::*;

use crate::growth::{Program, checked, grouped, milliseconds};
use crate::implementations::ours::node::{Ptr, Term};
use crate::options::Options;
use crate::table::Table;
use crate::timing::{Trial, timed};

pub fn report(options: &Options) -> Result<()> {
    let programs = [
        Program::new("`unbind` each", unbind_each),
        Program::new("`close` each", close_each),
        Program::new("`open_many`", open_many),
        Program::new("`close_many`", close_many),
        Program::new("`instantiate_many`", instantiate_many),
        Program::new("`subst_many`", subst_many),
    ];
    let caption = "Milliseconds for n binders. One at a time, each variable is used just under its \
        binder. In the `_many` calls,\nall are used at the bottom.";
    // The smallest size fits in the thread's own stack, and the others pay for new segments.
    milliseconds(options.repeat, &programs, &[10_000, 100_000, 1_000_000])?
        .print("Nested binders", caption)?;

    let mut table = Table::new(["`from_fn`", "`unbounded`"]);
    for rounds in [1, 100_000] {
        let x = [Atom::named("x")];
        let trials: [Trial; 2] = [
            Box::new(|| get_after(rounds, Countable::from_fn(x, constant))),
            Box::new(|| get_after(rounds, Countable::unbounded(x, Some, numbered))),
        ];
        table.column(&grouped(rounds), options.repeat.medians(trials)?.iter().map(|s| s * 1e9));
    }
    let caption = "Nanoseconds for one `Countable::get`, after n rounds of closing the family and \
        opening it with a fresh atom.";
    table.print("Families", caption)?;
    Ok(())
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
    expect(&nest(count), || atoms.iter().rfold(var(Atom::named("end")), wrap))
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
    expect(&opened, || closed.open_many(&atoms))
}

fn close_many(count: u32) -> Result<Duration> {
    let (atoms, opened, closed) = spines(count);
    expect(&closed, || opened.close_many(&atoms))
}

fn instantiate_many(count: u32) -> Result<Duration> {
    let (atoms, opened, closed) = spines(count);
    let values: Vec<_> = atoms.into_iter().map(var).collect();
    expect(&opened, || closed.instantiate_many(&values))
}

fn subst_many(count: u32) -> Result<Duration> {
    let (old, new) = (fresh_atoms(count), fresh_atoms(count));
    let pairs: Vec<_> = old.iter().zip(&new).map(|(&old, &new)| (old, var(new))).collect();
    let term = spine(old);
    expect(&spine(new), || term.subst_many(&pairs))
}

fn expect(expected: &Ptr, work: impl FnOnce() -> Ptr) -> Result<Duration> {
    checked(work, |result| result == *expected)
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
