//! The generated tests hold for every instance that the library ships.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::convert::Infallible;
use std::marker::PhantomData;
use std::num::NonZero;
use std::ops::{Range, RangeInclusive};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use ln_runtime::prelude::*;
use ln_runtime::testing::{Config, Law};
use ln_runtime::{Function, axioms};

#[derive(
    Debug, PartialEq, Eq, PartialOrd, Ord, Hash, PermType, LocallyNameless, Subst, Generate,
)]
enum Term {
    #[var]
    Var(Name),
    Ty(Name<Ty>),
    Lam(#[binder] Node<Term>),
    App(Node<Term>, Node<Term>),
}

struct Ty;

type Entry = (Hint, Embed<Term>, Option<Hint<Ty>>);

fn assert_all(laws: Vec<Law>) {
    laws.iter().for_each(|law| law.assert(&Config::default().cases(48).size(10)));
}

macro_rules! with_all_laws {
    ($($test:ident: $type:ty;)*) => {$(
        #[test]
        fn $test() {
            assert_all(axioms!($type));
            assert_all(axioms!($type: Subst<Term>));
        }
    )*};
}

macro_rules! with_the_laws_of_permutation {
    ($($test:ident: $type:ty;)*) => {$(
        #[test]
        fn $test() {
            assert_all(axioms!($type: PermType));
        }
    )*};
}

// The laws are compiled anew for each type, so related instances share a tuple. It breaks a law if
// any of its parts does.
with_all_laws! {
    name: Name;
    sorted_name: Name<Ty>;
    hints_and_ignored_data: (Hint, Hint<Ty>, Ignore<String>, Ignore<Name>, PhantomData<str>);
    pointers: (Node<Term>, Box<Term>, Rc<Term>, Arc<Term>);
    sequences: (Vec<Term>, VecDeque<Term>, LinkedList<Term>);
    slices: (Box<[Term]>, Rc<[Term]>, Arc<[Term]>, [Term; 2], [Term; 0]);
    sums: (Option<Term>, Result<Term, Name<Ty>>, Result<Infallible, Term>, Option<Infallible>);
    maps_without_names_in_keys:
        (BTreeMap<u8, Term>, HashMap<String, Term>, BTreeSet<u8>, HashSet<String>);
    short_tuples: (Tuple1, Tuple2, Tuple3, Tuple4, Tuple5, Tuple6);
    long_tuples: (Tuple7, Tuple8, Tuple9, Tuple10, Tuple11, Tuple12);
    integers: ((u8, u16, u32, u64, u128, usize), (i8, i16, i32, i64, i128, isize));
    unsigned_non_zero:
        (NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<u128>, NonZero<usize>);
    signed_non_zero:
        (NonZero<i8>, NonZero<i16>, NonZero<i32>, NonZero<i64>, NonZero<i128>, NonZero<isize>);
    texts: (String, &'static str, Cow<'static, str>, Box<str>, Rc<str>, Arc<str>, PathBuf, char);
    other_data:
        (f32, f64, bool, (), Ordering, Duration, Range<u8>, RangeInclusive<u8>, &'static [u8]);
    embed: Embed<Term>;
    telescope: Telescope<Entry>;
    nested_telescope: Telescope<Telescope<Entry>>;
    bind: Bind<Hint, Bind<Telescope<Entry>, Term>>;
    owning_patterns: Bind<(Vec<Entry>, VecDeque<Hint>, LinkedList<Hint>, Box<Entry>), Term>;
    shared_patterns: Bind<(Node<Entry>, Rc<Entry>, Arc<Entry>, Rc<[Hint]>, Arc<[Hint]>), Term>;
    other_patterns: Bind<(BTreeMap<u8, Entry>, Result<Hint, u8>, [Hint; 2], Box<[Hint]>), Term>;
    family: Countable<Term>;
    sorted_family: Countable<Name<Ty>>;
    family_under_binders: Bind<Vec<Hint>, Node<Countable<Term>>>;
    nested_family: Countable<Bind<Hint, Countable<Term>>>;
}

with_the_laws_of_permutation! {
    atom: Atom;
    sorted_atoms: (Atom<Ty>, Atom, AnyAtom);
    permutation: Perm;
    permutation_of_two_sorts: (Atom<Ty>, Atom, Perm);
    atom_set: AtomSet;
    sorted_atom_set: AtomSet<Ty>;
    function: Function<Atom, Vec<Atom>>;
    function_of_terms: Function<(Term, AtomSet), Function<Atom<Ty>, Term>>;
    sorted_set: BTreeSet<Term>;
    sorted_map: BTreeMap<Atom, Term>;
    hash_set: HashSet<Term>;
    hash_map: HashMap<Atom, Term>;
    set_of_infinite_sets: BTreeSet<AtomSet>;
    family_of_sets: Countable<(BTreeSet<Atom>, AtomSet, Perm)>;
}

type Tuple1 = (Name,);
type Tuple2 = (Name, Name);
type Tuple3 = (Name, Name, Name);
type Tuple4 = (Name, Name, Name, Name);
type Tuple5 = (Name, Name, Name, Name, Name);
type Tuple6 = (Name, Name, Name, Name, Name, Name);
type Tuple7 = (Name, Name, Name, Name, Name, Name, Name);
type Tuple8 = (Name, Name, Name, Name, Name, Name, Name, Name);
type Tuple9 = (Name, Name, Name, Name, Name, Name, Name, Name, Name);
type Tuple10 = (Name, Name, Name, Name, Name, Name, Name, Name, Name, Name);
type Tuple11 = (Name, Name, Name, Name, Name, Name, Name, Name, Name, Name, Name);
type Tuple12 = (Name, Name, Name, Name, Name, Name, Name, Name, Name, Name, Name, Name);
