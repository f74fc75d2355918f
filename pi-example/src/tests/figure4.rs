//! Fig. 4 of the paper written out by hand, against the derived operations.

use ln_runtime::prelude::*;
use ln_runtime::testing::{Families, locally_closed, loose};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::Process;

/// A process without the library's pointers or families.
#[derive(Debug, PartialEq)]
enum Term {
    Nil,
    /// The first branches, which for a periodic sum are all that differ.
    Sum(Vec<Term>),
    Inp(Name, Box<Term>),
    Out(Name, Name, Box<Term>),
    Par(Box<Term>, Box<Term>),
    Res(Box<Term>),
    Rep(Box<Term>),
    If(bool, Name, Name, Box<Term>),
    Call(Vec<Name>),
    /// A prefix that passes no name: its sign, and its channel if it has one.
    Bare(char, Option<Name>, Box<Term>),
}

use Term::*;

fn term(process: &Process) -> Term {
    let inner = |process: &Process| Box::new(term(process));
    match process {
        Process::Nil => Nil,
        Process::Sum(branches) => {
            let count =
                branches.as_periodic().map_or(3, |(start, cycle)| start.len() + cycle.len());
            Sum(branches.iter().take(count).map(|branch| term(&branch)).collect())
        }
        Process::Input(n, _, p) => Inp(*n, inner(p)),
        Process::Output(n, m, p) => Out(*n, *m, inner(p)),
        Process::Par(p, q) => Par(inner(p), inner(q)),
        Process::New(_, p) => Res(inner(p)),
        Process::Rep(p) => Rep(inner(p)),
        Process::Match(n, m, p) => If(true, *n, *m, inner(p)),
        Process::Mismatch(n, m, p) => If(false, *n, *m, inner(p)),
        Process::Call(_, names) => Call(names.clone()),
        Process::Tau(p) => Bare('τ', None, inner(p)),
        Process::Signal(n, p) => Bare('!', Some(*n), inner(p)),
        Process::Wait(n, p) => Bare('?', Some(*n), inner(p)),
    }
}

/// The two columns of "Opening and Closing" differ only in what they do to a name.
fn at_level(t: &Term, i: u32, name: &dyn Fn(u32, Name) -> Name) -> Term {
    let inner = |p: &Term, i| Box::new(at_level(p, i, name));
    match t {
        Nil => Nil,
        Sum(ps) => Sum(ps.iter().map(|p| at_level(p, i, name)).collect()),
        Inp(n, p) => Inp(name(i, *n), inner(p, i + 1)),
        Out(n, m, p) => Out(name(i, *n), name(i, *m), inner(p, i)),
        Par(p, q) => Par(inner(p, i), inner(q, i)),
        Res(p) => Res(inner(p, i + 1)),
        Rep(p) => Rep(inner(p, i)),
        If(same, n, m, p) => If(*same, name(i, *n), name(i, *m), inner(p, i)),
        Call(ns) => Call(ns.iter().map(|&n| name(i, n)).collect()),
        Bare(sign, n, p) => Bare(*sign, n.map(|n| name(i, n)), inner(p, i)),
    }
}

fn open(t: &Term, i: u32, x: Atom) -> Term {
    at_level(t, i, &|i, n| if n == Name::Bound(i) { Name::Free(x) } else { n })
}

fn close(t: &Term, i: u32, x: Atom) -> Term {
    at_level(t, i, &|i, n| if n == Name::Free(x) { Name::Bound(i) } else { n })
}

fn lc(t: &Term) -> bool {
    let name = |n: &Name| matches!(n, Name::Free(_));
    match t {
        Nil => true,
        Sum(ps) => ps.iter().all(lc),
        Inp(n, p) => name(n) && lc(&open(p, 0, Atom::fresh("x"))),
        Out(n, m, p) | If(_, n, m, p) => name(n) && name(m) && lc(p),
        Par(p, q) => lc(p) && lc(q),
        Res(p) => lc(&open(p, 0, Atom::fresh("x"))),
        Rep(p) => lc(p),
        Bare(_, n, p) => n.iter().all(name) && lc(p),
        Call(ns) => ns.iter().all(name),
    }
}

fn lc_at(t: &Term, i: u32) -> bool {
    let name = |n: &Name| !matches!(n, Name::Bound(j) if *j >= i);
    match t {
        Nil => true,
        Sum(ps) => ps.iter().all(|p| lc_at(p, i)),
        Inp(n, p) => name(n) && lc_at(p, i + 1),
        Out(n, m, p) | If(_, n, m, p) => name(n) && name(m) && lc_at(p, i),
        Par(p, q) => lc_at(p, i) && lc_at(q, i),
        Res(p) => lc_at(p, i + 1),
        Rep(p) => lc_at(p, i),
        Bare(_, n, p) => n.iter().all(name) && lc_at(p, i),
        Call(ns) => ns.iter().all(name),
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn opening_agrees(p in loose::<Process>(3), i in 0..3_u32, x in locally_closed::<Atom>()) {
        prop_assert_eq!(term(&p.open_at(i, x)), open(&term(&p), i, x));
    }

    #[test]
    fn closing_agrees(p in loose::<Process>(3), i in 0..3_u32, x in locally_closed::<Atom>()) {
        prop_assert_eq!(term(&p.close_at(i, x)), close(&term(&p), i, x));
    }

    // By hand, only a periodic sum can be seen whole.
    #[test]
    fn local_closure_agrees(p in loose::<Process>(2).families(Families::Periodic), i in 0..3_u32) {
        let t = term(&p);
        prop_assert_eq!(p.lc_at(i), lc_at(&t, i));
        prop_assert_eq!((p.lc(), p.lc_cofinite()), (lc(&t), lc(&t)));
    }
}
