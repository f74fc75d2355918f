//! `derive(Generate)` works out its bounds, and minds neither lints nor the names around it.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::marker::PhantomData;
use std::rc::Rc;

use ln_runtime::prelude::*;
use ln_runtime::testing::Config;
use ln_runtime::{Function, axioms};

macro_rules! holds {
    ($($test:ident: [$($laws:tt)*];)*) => {$(
        #[test]
        fn $test() {
            for law in axioms!($($laws)*) {
                law.assert(&Config::default().cases(16));
            }
        }
    )*};
}

holds! {
    parameter: [Tree<Name>];
    parameter_that_is_not_send: [Tree<Rc<str>>];
    sort_parameter: [Sorted<NoTraits>];
    pattern_parameter: [Scope<Vec<Hint>, Name>];
    associated_type: [Phased<Parsed>];
    lifetime_and_constant: [Borrowed<'static, 2>];
    families: [Choice<Name>];
    keys_and_functions: [Tables<Atom, Name, u8>: PermType];
    written_bounds: [Bounded<Far<Name>>];
    patterns_under_patterns: [Chain];
    hygiene: [hostile::Term];
}

#[derive(Debug, PartialEq, PermType, LocallyNameless, Generate)]
enum Tree<T> {
    Fork(Node<Forest<T>>),
    Lam(#[binder] Box<Self>),
    Leaf(T),
}

#[derive(Debug, PartialEq, PermType, LocallyNameless, Generate)]
struct Forest<T>(Tree<T>, Vec<Tree<T>>);

#[derive(Debug, PartialEq)]
struct NoTraits;

#[derive(Debug, PartialEq, PermType, LocallyNameless, Generate)]
struct Sorted<S>(Hint<S>, #[binder] Vec<Name<S>>, PhantomData<S>);

#[derive(Debug, PartialEq, PermType, LocallyNameless, Generate)]
struct Scope<P, T>(#[binder(of = 1)] T, Telescope<P>, Bind<P, T>);

trait Phase {
    type Note: std::fmt::Debug + PartialEq;
}

#[derive(Debug, PartialEq)]
struct Parsed;

impl Phase for Parsed {
    type Note = Option<Name>;
}

#[derive(Debug, PartialEq, PermType, LocallyNameless, Generate)]
struct Phased<P: Phase>(P::Note, Vec<Phased<P>>);

#[derive(Debug, PartialEq, PermType, LocallyNameless, Generate)]
struct Borrowed<'a, const N: usize>(&'a str, &'a [u8], #[binder(count = N)] [Name; N]);

#[derive(Debug, PartialEq, PermType, LocallyNameless, Generate)]
enum Choice<T> {
    Sum(Countable<Choice<T>>),
    One(T),
}

#[derive(Debug, PartialEq, PermType, Generate)]
struct Tables<K: Eq + std::hash::Hash, T, N> {
    sorted: BTreeMap<K, T>,
    hashed: (HashMap<K, T>, HashSet<K>),
    function: Function<K, T>,
    ignored: Ignore<N>,
    #[ln(skip)]
    skipped: Option<N>,
}

#[derive(Debug, PartialEq, PermType, LocallyNameless, Generate)]
#[ln(bound = "T: LocallyNameless + PartialEq")]
struct Bounded<T>(T);

/// It cannot see the family, so it has to say what that needs.
#[derive(Debug, PartialEq, PermType, LocallyNameless, Generate)]
#[ln(bound(Generate = "T: Generate + Send + Sync"))]
struct Far<T>(Choice<T>);

#[derive(Debug, PartialEq, PermType, LocallyNameless, Generate)]
struct Chain {
    #[binder(of = inner)]
    body: Vec<Name>,
    #[binder(of = outer)]
    inner: Vec<(Hint, Embed<Name>)>,
    outer: Vec<Hint>,
}

#[no_implicit_prelude]
#[allow(dead_code, non_camel_case_types)]
mod hostile {
    use ::ln_runtime as renamed;

    struct Option;
    struct Some;
    struct Generator;
    struct usize;

    #[derive(
        ::core::fmt::Debug,
        ::core::cmp::PartialEq,
        renamed::PermType,
        renamed::LocallyNameless,
        renamed::Generate,
    )]
    #[ln(crate = renamed)]
    pub enum Term {
        Unit,
        Var { r#type: renamed::Name, generator: u8 },
        Lam(#[binder] renamed::Node<Term>),
    }

    renamed::axiom_tests!(Term: PermType, cases = 8);
}
