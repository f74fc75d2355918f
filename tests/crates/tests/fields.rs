//! The types of other crates, and the rarer ones of std, as fields.

use std::borrow::Cow;
use std::cell::Cell;
use std::cmp::Reverse;
use std::ffi::{CStr, CString, OsStr, OsString};
use std::net::Ipv4Addr;
use std::num::{Saturating, Wrapping};
use std::ops::{Bound, RangeFrom, RangeFull, RangeTo, RangeToInclusive};
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::time::SystemTime;

use either::Either;
use indexmap::{IndexMap, IndexSet};
use ln_runtime::prelude::*;
use ln_runtime::testing::Config;
use ln_runtime::{Opaque, Subterms, axioms};
use num_bigint::{BigInt, BigUint, Sign};
use ordered_float::{NotNan, OrderedFloat};
use smallvec::SmallVec;
use smol_str::SmolStr;
use thin_vec::ThinVec;

/// The laws are compiled anew for each type, so one type holds all the instances.
#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms, Generate)]
enum Term {
    #[var]
    Var(Name),
    Lam(Pat, #[binder(of = 0)] Box<Term>),
    Small(SmallVec<[Node<Term>; 2]>),
    Thin(ThinVec<Term>),
    Indexed(IndexMap<SmolStr, Term>, IndexSet<u8>),
    Vector(imbl::Vector<Node<Term>>),
    Sorted(imbl::OrdMap<OrderedFloat<f64>, Term>, imbl::OrdSet<BigInt>),
    Hashed(imbl::HashMap<BigUint, Term>, imbl::HashSet<NotNan<f32>>),
    Either(Either<Box<Term>, Box<Term>>),
    Std(Cow<'static, [Node<Term>]>, Reverse<Name>, Bound<Name>),
    Data(Box<Data>),
}

#[derive(
    Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms, Pattern, Generate,
)]
struct Pat(
    SmallVec<[Hint; 1]>,
    Either<ThinVec<Hint>, imbl::Vector<Hint>>,
    imbl::OrdMap<SmolStr, Hint>,
);

#[derive(
    Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms, NameFree, Generate,
)]
enum Data {
    Numbers(Sign, Wrapping<u8>, Saturating<i8>, Cell<u32>, SystemTime, Opaque<String>),
    Ranges(RangeFrom<u8>, RangeTo<u8>, RangeToInclusive<u8>, RangeFull),
    Texts(OsString, CString, &'static Path, Cow<'static, OsStr>, Box<CStr>, Rc<Path>, Arc<Path>),
}

#[test]
fn the_laws_hold() {
    let keyed_by_atoms = axioms!((IndexMap<Atom, Atom>, IndexSet<Atom>, imbl::OrdSet<Atom>, imbl::HashSet<Atom>): PermType);
    for law in [axioms!(Term), axioms!(Term: Subst), axioms!(Term: Subterms), keyed_by_atoms]
        .iter()
        .flatten()
    {
        law.assert(&Config::default().cases(96).size(10));
    }
}

/// The laws would hold of a container that was passed over, too.
#[test]
fn each_operation_reaches_the_items() {
    let around: [fn(Term) -> Term; 9] = [
        |term| Term::Small([Node::new(term)].into_iter().collect()),
        |term| Term::Thin([term].into()),
        |term| Term::Indexed([("p".into(), term)].into(), [1].into()),
        |term| Term::Vector(imbl::vector![Node::new(term)]),
        |term| Term::Sorted(imbl::OrdMap::unit(0.5.into(), term), imbl::OrdSet::new()),
        |term| Term::Hashed(imbl::HashMap::unit(7_u8.into(), term), imbl::HashSet::new()),
        |term| Term::Either(Either::Left(term.into())),
        |term| Term::Either(Either::Right(term.into())),
        |term| {
            let name = Name::Free(Atom::named("other"));
            Term::Std(vec![Node::new(term)].into(), Reverse(name), Bound::Unbounded)
        },
    ];
    let (x, value) = (Atom::named("x"), Term::Thin(ThinVec::new()));
    for around in around {
        let term = around(Term::Var(x.into()));
        assert_eq!(term.free_atoms()[0], x);
        assert_eq!(term.close(x), around(Term::Var(Name::Bound(0))));
        assert_eq!(term.map_children(|_| Some(value.clone())), around(value.clone()));
        assert!(!term.close(x).lc_cofinite());
        assert_eq!(term.subst(x, &value), around(value.clone()));
    }
    let limits = |name: Name| (Reverse(name), Bound::Included(name), Bound::Excluded(name));
    assert_eq!(limits(x.into()).close(x), limits(Name::Bound(0)));
}

fn record(fields: [(&str, Atom); 3]) -> IndexMap<SmolStr, Name> {
    fields.map(|(label, atom)| (label.into(), atom.into())).into()
}

#[test]
fn the_order_of_insertion_is_kept_and_does_not_count() {
    let [a, b, c] = ["a", "b", "c"].map(Atom::fresh);
    let first = record([("p", a), ("q", b), ("r", c)]);
    let (equal, renamed) =
        (record([("r", c), ("p", a), ("q", b)]), record([("q", a), ("r", b), ("p", c)]));
    for other in [&equal, &renamed] {
        assert!(other.close(a).keys().eq(other.keys()));
        assert_eq!(other.canonical(|_| false).0, first.canonical(|_| false).0);
        let scheme = |ty: &IndexMap<_, _>| Bind::many(&ty.free_atoms(), ty.clone());
        assert_eq!(scheme(other), scheme(&first));
    }
}

#[test]
fn a_persistent_container_that_does_not_change_stays_shared() {
    let (x, y) = (Atom::named("x"), Atom::named("y"));
    let names: imbl::Vector<Name> = std::iter::repeat_n(x.into(), 200).collect();
    assert!(names.close(y).ptr_eq(&names) && !names.close(x).ptr_eq(&names));
}

#[test]
fn keys_and_items_may_be_parameters() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct Generic<K: Eq + std::hash::Hash, T, L>(IndexMap<K, T>, ThinVec<T>, Vec<(Opaque<L>, T)>);

    let build = |name: Name| {
        Generic([(1, name)].into(), [name].into(), vec![(Opaque(Ipv4Addr::LOCALHOST), name)])
    };
    let x = Atom::named("x");
    assert_eq!(build(Name::Bound(0)).instantiate(&Term::Var(x.into())), build(x.into()));
}
