//! A language whose nodes count how often they are read and rebuilt, and programs that scale badly.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use ln_runtime::prelude::*;
use ln_runtime::{AnyName, Context, InfiniteAtoms, Subterms, Visitor};
use ln_tests::assert_panics;

thread_local! {
    static READ: Cell<usize> = const { Cell::new(0) };
    static REBUILT: Cell<usize> = const { Cell::new(0) };
}

/// An empty container of `T`, which counts each walk, comparison, hash and copy.
///
/// It is a container because the walk over subterms runs no other code of a field.
#[derive(Debug)]
pub struct Counter<T>(PhantomData<T>);

pub type Tick = Counter<Term>;

#[expect(non_upper_case_globals, reason = "it is used as a unit struct is")]
pub const Tick: Tick = Counter(PhantomData);

impl<T> Counter<T> {
    pub fn new() -> Self {
        Self(PhantomData)
    }

    fn read(&self) {
        READ.set(READ.get() + 1);
    }

    fn rebuilt() -> Self {
        REBUILT.set(REBUILT.get() + 1);
        Self(PhantomData)
    }
}

ln_runtime::container! {
    pub Counted<T> for Counter<T>;
    items = |counter| {
        counter.read();
        std::iter::empty::<&T>()
    };
    build = |_| Some(Counter::rebuilt());
}

impl<T> Clone for Counter<T> {
    fn clone(&self) -> Self {
        Self::rebuilt()
    }
}

impl<T> PartialEq for Counter<T> {
    fn eq(&self, _: &Self) -> bool {
        self.read();
        true
    }
}

impl<T> Eq for Counter<T> {}

impl<T> Hash for Counter<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {
        self.read();
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst, Subterms)]
pub enum Term {
    #[var]
    Var(Name),
    Num(usize),
    App(#[ln(via = Counted)] Tick, Node<Term>, Node<Term>),
    Let(#[ln(via = Counted)] Tick, Hint, Node<Term>, #[binder] Node<Term>),
}

pub fn app(function: impl Into<Node<Term>>, argument: impl Into<Node<Term>>) -> Term {
    Term::App(Tick, function.into(), argument.into())
}

pub fn index(index: usize) -> Term {
    Term::Var(Name::Bound(index as u32))
}

/// `let v0 = 0 in ... let vi = v(i-1) v(i/2) in ... vn`.
pub fn far_uses(n: usize) -> Term {
    let value = |i| if i == 0 { Term::Num(0) } else { app(index(0), index(i - 1 - i / 2)) };
    let define = |body: Term, i| Term::Let(Tick, Hint::default(), value(i).into(), body.into());
    (0..=n).rev().fold(index(0), define)
}

/// How many nodes `work` rebuilds, and how many it reads.
pub fn work_of(work: impl FnOnce()) -> [usize; 2] {
    let before = [REBUILT.get(), READ.get()];
    work();
    [REBUILT.get() - before[0], READ.get() - before[1]]
}

/// Asserts that at ten times the size, `work` rebuilds at most twelve times as many nodes, and reads
/// at most twelve times as many.
#[track_caller]
pub fn assert_linear(work: impl Fn(usize)) {
    let [small, large] = [200, 2000].map(|n| work_of(|| work(n)));
    assert!(small != [0, 0], "the work met no node that counts");
    for (what, (small, large)) in ["rebuilt", "read"].into_iter().zip(small.into_iter().zip(large))
    {
        assert!(large <= 12 * small, "{what} {small} nodes, then {large}");
    }
}

/// Checks that `assert_linear` lets `pass` go over a term once, but not once for every 50 nodes.
/// It gets two equal terms that share nothing.
#[track_caller]
fn assert_counted(what: &str, pass: impl Fn(&Term, &Term)) {
    let repeat = |n, times| {
        let (term, twin) = (far_uses(n), far_uses(n));
        (0..times).for_each(|_| pass(&term, &twin));
    };
    assert_linear(|n| repeat(n, 1));
    assert_panics!(assert_linear(|n| repeat(n, n / 50)), what);
}

#[test]
fn a_quadratic_visit_of_names_is_caught() {
    struct Idle;
    impl Visitor for Idle {
        fn name(&mut self, _: AnyName, _: u32) {}

        fn infinite(&mut self, _: &InfiniteAtoms, _: u32) {}
    }
    assert_counted("read", |term, _| term.visit_names(&mut Idle, 0));
}

#[test]
fn a_quadratic_walk_over_subterms_is_caught() {
    assert_counted("read", |term, _| term.subterms_in(&mut Context::new(), |_: &Term, _| {}));
}

#[test]
fn quadratic_comparing_is_caught() {
    assert_counted("read", |term, twin| assert!(term == twin));
}

#[test]
fn quadratic_rebuilding_is_caught() {
    let erase = |term: &Term, _: &mut Context| match term {
        Term::Var(_) => Some(Term::Num(1)),
        _ => None,
    };
    assert_counted("rebuilt", |term, _| drop(term.transform_in(&mut Context::new(), erase)));
}

#[test]
fn work_that_counts_nothing_is_refused() {
    assert_panics!(assert_linear(|n| drop(index(n))), "no node that counts");
}
