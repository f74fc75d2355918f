//! The generated tests hold for languages with each binding form.

use std::collections::BTreeSet;
use std::process::Command;

use ln_runtime::prelude::*;
use ln_runtime::testing::proptest::strategy::Just;
use ln_runtime::{axiom_tests, axioms};

#[derive(Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst, Generate)]
enum Lambda {
    #[var]
    Var(Name),
    Lam(#[binder] Node<Lambda>),
    App(Node<Lambda>, Node<Lambda>),
}

axiom_tests!(Lambda);
axiom_tests!(Lambda: Subst);
axiom_tests!(mod permuted for Lambda: PermType, cases = 1);

#[test]
fn there_is_one_test_for_each_law() {
    let listing = Command::new(std::env::current_exe().unwrap()).arg("--list").output().unwrap();
    let listing = String::from_utf8(listing.stdout).unwrap();
    for (module, laws) in [
        ("forms::terms::", axioms!(Term)),
        ("forms::terms_into_terms::", axioms!(Term: Subst)),
        ("forms::permuted::", axioms!(Lambda: PermType)),
    ] {
        let tests =
            listing.lines().filter_map(|it| it.strip_prefix(module)?.strip_suffix(": test"));
        assert_eq!(BTreeSet::from_iter(tests), laws.iter().map(|law| law.name()).collect());
    }
}

/// Two sorts, and every way to bind them.
#[derive(Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst, Generate)]
enum Term {
    App(Node<Term>, Box<Term>),
    Lam(Hint, Ty, #[binder] Node<Term>),
    TyLam(Hint<Ty>, #[binder] Node<Term>),
    Split(Node<Term>, #[binder(count = 2)] Node<Term>),
    Unpack(#[binder(of = 1)] Node<Term>, (Hint<Ty>, Hint)),
    Match(Node<Term>, Vec<Arm>),
    Lets(Bind<Telescope<(Hint, Embed<Term>)>, Node<Term>>),
    Letrec {
        names: Vec<(Hint, Embed<Ty>)>,
        #[binder(of = names)]
        definitions: Vec<Term>,
        #[binder(of = names)]
        body: Node<Term>,
    },
    #[var]
    Var(Name, Ignore<std::ops::Range<u32>>),
}

#[derive(Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst, Generate)]
enum Ty {
    Arrow(Node<Ty>, Node<Ty>),
    Forall(Bind<Hint<Ty>, Node<Ty>>),
    #[var]
    Var(Name<Ty>),
}

#[derive(Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst, Generate)]
struct Arm {
    pattern: Pat,
    #[binder(of = pattern)]
    body: Term,
}

#[derive(Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst, Pattern, Generate)]
enum Pat {
    Pair(Box<Pat>, Box<Pat>),
    Dependent(Box<Pat>, #[binder(of = 0)] Box<Pat>),
    Default(Hint, Embed<Node<Term>>),
    Type(Hint<Ty>),
    Var(Hint),
    Wildcard,
}

axiom_tests!(mod terms for Term, cases = 128);
axiom_tests!(mod terms_into_terms for Term: Subst, cases = 64);
axiom_tests!(mod types_into_terms for Term: Subst<Ty>, cases = 64);
axiom_tests!(mod terms_into_types for Ty: Subst<Term>, cases = 16);
axiom_tests!(mod patterns for Pat: LocallyNameless, cases = 64, seed = 1, size = 12,);
axiom_tests!(mod terms_into_arms for Arm: Subst<Term>, cases = 32);

/// A name outside the `#[var]` variant, which only a variable can replace, and variables that
/// hold data which `==` sees. It has no `Hash`.
#[derive(Debug, PartialEq, PermType, LocallyNameless, Subst, Generate)]
enum Imperative {
    #[var]
    Read(Name, #[ln(skip)] u8),
    Real(f64),
    Assign(Name, std::rc::Rc<Imperative>),
    Local(#[binder] Vec<Imperative>),
}

axiom_tests!(mod assignments for Imperative, cases = 64);
axiom_tests!(mod into_assignments for Imperative: Subst, cases = 128);

/// Families under binders and in one another, with binders of two sorts in their elements.
#[derive(Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst, Generate)]
enum Choice {
    Sum(Countable<Choice>),
    Lam(Hint, #[binder] Node<Choice>),
    TyLam(Hint<Ty>, #[binder] Node<Choice>),
    At(Node<Choice>, Ty),
    #[var]
    Var(Name),
}

axiom_tests!(mod families for Choice, cases = 128);
axiom_tests!(mod terms_into_families for Choice: Subst, cases = 64, size = 12);
axiom_tests!(mod types_into_families for Choice: Subst<Ty>, cases = 64, size = 12);

/// A family of the user's own, whose numbered atoms lie far apart.
#[derive(Debug, PartialEq, PermType, LocallyNameless, Generate)]
struct Sparse(#[ln(strategy = Just(multiples_of(777)))] Countable<Name>);

fn multiples_of(step: u64) -> Countable<Name> {
    let witness = move |n: u64| n.is_multiple_of(step).then_some(n / step);
    Countable::unbounded([], witness, move |k| Name::Free(Atom::nth(k * step)))
}

axiom_tests!(mod sparse for Sparse: PermType, cases = 8);
