//! Format 2: each shared node is written once, and read back shared.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use ln_runtime::prelude::*;
use ln_runtime::testing::locally_closed;
use ln_runtime::{AnyHint, Graph, Or, ScopeError, Scopes, Telescope};
use ln_tests::work::{Step, steps};
use ln_tests::{check, hash_of};
use proptest::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[derive(
    Clone, Debug, PartialEq, Hash, PermType, LocallyNameless, Generate, Serialize, Deserialize,
)]
enum Term {
    Var(Name),
    App(Node<Term>, Node<Term>),
    Lam(Hint, Node<Ty>, Ignore<(u8, u8)>, #[binder] Node<Term>),
    TyLam(Hint<Ty>, #[binder] Node<Term>),
    List(Node<Vec<Term>>),
}

#[derive(
    Clone, Debug, PartialEq, Hash, PermType, LocallyNameless, Generate, Serialize, Deserialize,
)]
enum Ty {
    Int,
    Arrow(Node<Ty>, Node<Ty>),
    Var(Name<Ty>),
    Of(Node<Term>),
}

fn twice(half: Node<Term>) -> Node<Term> {
    Term::App(half.clone(), half).into()
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(&Graph(value)).unwrap()
}

fn bytes(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(&Graph(value)).unwrap()
}

/// The value as it reads back from both formats. Writing that again must give the same bytes, which
/// shows that it has the same sharing, hints and spans.
fn reread<T: Serialize + DeserializeOwned>(value: &T) -> [T; 2] {
    let (text, binary) = (json(value), bytes(value));
    let read: [Graph<T>; 2] =
        [serde_json::from_str(&text).unwrap(), postcard::from_bytes(&binary).unwrap()];
    read.map(|Graph(read)| {
        assert!(json(&read) == text && bytes(&read) == binary);
        read
    })
}

fn error_of<T: DeserializeOwned>(root: &str) -> String {
    let text = format!(r#"{{"ln-runtime Graph, format 2":{root}}}"#);
    serde_json::from_str::<Graph<T>>(&text).err().expect(root).to_string()
}

/// The files were written from `docs/serde.md` and postcard's wire format.
#[test]
fn the_format_is_pinned() {
    let (text, binary) = (
        include_str!("../../data/format-v2.json"),
        include_bytes!("../../data/format-v2.postcard"),
    );
    let int = Node::new(Ty::Int);
    let (ty, body) = (Ty::Arrow(int.clone(), int), twice(Term::Var(Name::Bound(0)).into()));
    let lam = Node::new(Term::Lam(Hint::new("x"), ty.into(), Ignore((3, 9)), body));
    let terms = vec![twice(lam.clone()), lam, Term::Var(Atom::named("g").into()).into()];
    assert_eq!((json(&terms), bytes(&terms)), (text.trim_end().into(), binary.into()));
    for read in reread(&terms) {
        assert!(read == terms && matches!(&*read[0], Term::App(f, _) if Node::ptr_eq(f, &read[1])));
    }
}

#[test]
fn any_term_reads_back_and_other_owners_do_not_change_its_bytes() {
    check(100, (locally_closed::<Term>(), locally_closed::<Ty>()), |(term, ty)| {
        let value = (term.clone(), Node::new(ty), Node::new(term));
        let (text, owners) = (json(&value), value.clone());
        prop_assert_eq!(json(&owners), text);
        prop_assert_eq!(reread(&value), [owners.clone(), owners]);
        Ok(())
    });
}

/// 2^200 paths, each under binders of other sorts, through nodes of three types.
fn huge(leaf: Term) -> Node<Term> {
    let level = |below: Node<Term>, _| {
        let lam = Term::Lam(Hint::new("x"), Ty::Int.into(), Ignore((0, 0)), below.clone());
        let list = Node::new(vec![lam, Term::TyLam(Hint::new_of("a"), below)]);
        Term::App(Term::List(list.clone()).into(), Term::List(list).into()).into()
    };
    let body = (0..200).fold(Node::new(leaf), level);
    Term::Lam(Hint::new("root"), Ty::Of(body.close(Atom::nth(0))).into(), Ignore((0, 0)), body)
        .into()
}

#[test]
fn a_small_file_stands_for_a_huge_tree() {
    let graph = huge(Term::Var(Atom::named("g").into()));
    assert!(bytes(&graph).len() < 10_000);
    for read in reread(&graph) {
        assert!(read == graph && hash_of(&read) == hash_of(&graph));
        assert_eq!(read.validate_scopes(), Ok(()));
    }
}

#[test]
fn a_shared_pattern_costs_what_its_graph_holds() {
    #[derive(PartialEq, PermType, LocallyNameless, Pattern, Serialize, Deserialize)]
    enum Shape {
        Any,
        Name(Hint),
        Both(Node<Shape>, Node<Shape>),
    }
    type Arm = Bind<Node<Shape>, Name>;

    let doubled =
        |leaf| (0..200).fold(Node::new(leaf), |p, _| Shape::Both(Node::clone(&p), p).into());
    let x = Atom::named("x");
    let pattern = Node::new(Shape::Both(doubled(Shape::Any), Shape::Name(x.into()).into()));
    let arm = (Node::new(Box::new(Arm::new(pattern, &[x], x.into()))),);
    for (read,) in reread(&arm) {
        assert!(read == arm.0 && read.validate_scopes().is_ok());
        assert_eq!(read.open_with(&[x]).1, x.into());
    }

    // No depth can hold 2^200 names.
    let arm = Arm::from_closed(doubled(Shape::Name(x.into())), Name::Bound(0));
    assert_eq!(arm.validate_scopes(), Err(ScopeError::TooManyBinders));
    let root =
        serde_json::to_value(Graph(&arm)).unwrap().as_object().unwrap().values().next().cloned();
    let error = error_of::<Node<Arm>>(&format!(r#"{{"nodes": [500, [{}]]}}"#, root.unwrap()));
    assert!(error.contains("2^31 binders or more"), "{error}");

    // An or-pattern is refused before its names are listed.
    #[derive(Serialize)]
    struct Alternative {
        pattern: Node<Shape>,
        positions: [u8; 1],
    }
    let stored = [Alternative { pattern: arm.pattern().clone(), positions: [0] }];
    let text = serde_json::to_string(&Graph(&stored)).unwrap();
    let error = serde_json::from_str::<Graph<Or<Node<Shape>>>>(&text).err().unwrap().to_string();
    assert!(error.contains("but 1 position(s)"), "{error}");
}

#[test]
fn the_sorts_of_a_shared_pattern_are_checked_without_listing_its_names() {
    /// It counts how often its name is asked for.
    #[derive(PermType, LocallyNameless)]
    struct Typed(Hint<Ty>);

    thread_local!(static ASKED: Cell<u32> = const { Cell::new(0) });

    impl Pattern for Typed {
        fn visit_hints<F: FnMut(AnyHint)>(&self, visit: &mut F) {
            assert!(ASKED.replace(ASKED.get() + 1) < 1_000, "the names are being listed");
            self.0.visit_hints(visit);
        }

        fn map_scopes(&self, scopes: &mut Scopes<'_>) -> Self {
            Self(self.0.map_scopes(scopes))
        }
    }

    #[derive(PermType, LocallyNameless, Pattern)]
    enum Shape {
        Three(Hint, Hint, Typed),
        Pair(Node<Shape>, Option<Node<Shape>>),
        List(Vec<Node<Shape>>),
        Nested(Telescope<Node<Shape>>),
    }

    let double = |half: Node<Shape>, level: u32| {
        Node::new(match level % 3 {
            0 => Shape::Pair(half.clone(), Some(half)),
            1 => Shape::List(vec![half.clone(), half]),
            _ => Shape::Nested(Telescope(vec![half.clone(), half])),
        })
    };
    let three = Shape::Three(Hint::new("x"), Hint::new("y"), Typed(Hint::new_of("a")));
    let (pattern, names) = ((0..29).fold(Node::new(three), double), 3_u32 << 29);
    for index in [0, 1, 2, 3, 1_000_000, 1 << 29, names - 3, names - 2, names - 1] {
        ASKED.set(0);
        let as_term = Bind::from_closed(pattern.clone(), Name::<()>::Bound(index));
        let as_type = Bind::from_closed(pattern.clone(), Name::<Ty>::Bound(index));
        // The last name has index 0, and each third from there is a type.
        assert_eq!(as_term.validate_scopes().is_ok(), index % 3 != 0, "{index}");
        assert_eq!(as_type.validate_scopes().is_ok(), index % 3 == 0, "{index}");
    }
    // A node with nothing but hints.
    ASKED.set(0);
    let wide = Node::new(Vec::from_iter((0..100).map(|_| Typed(Hint::new_of("a")))));
    let uses = Bind::from_closed(vec![wide; 100], Name::<Ty>::Bound(9_999));
    assert_eq!(uses.validate_scopes(), Ok(()));

    let past = Bind::from_closed(pattern, Name::<()>::Bound(names));
    assert_eq!(past.validate_scopes(), Err(ScopeError::Dangling { index: names, binders: names }));
}

#[test]
fn scopes_are_checked_at_each_place_of_a_shared_node() {
    let validated = |index| {
        let Term::Lam(hint, _, span, body) = Term::clone(&huge(Term::Var(Name::Bound(index))))
        else {
            unreachable!()
        };
        Term::Lam(hint, Ty::Int.into(), span, body).validate_scopes()
    };
    assert_eq!(validated(200), Ok(()));
    assert_eq!(validated(201), Err(ScopeError::Dangling { index: 201, binders: 201 }));
    for index in [0, 77, 199] {
        assert!(
            matches!(validated(index), Err(ScopeError::WrongSort { index: found, .. }) if found == index)
        );
    }
}

#[test]
fn a_node_that_is_shared_within_one_scope_is_checked_once() {
    #[derive(PermType, LocallyNameless)]
    enum Sorted {
        Var(Name),
        Pair(Step, Node<Self>, Node<Self>),
        Lam(Hint, #[binder] Node<Self>),
        TyLam(Hint<Ty>, #[binder] Node<Self>),
    }
    let var = |index| Node::new(Sorted::Var(Name::Bound(index)));
    let body = (0..1000).fold(var(0), |below, index| {
        let half = Node::new(Sorted::Pair(Step, below, var(index)));
        Sorted::Pair(Step, half.clone(), half).into()
    });
    let under = |binders| {
        let inner = (0..binders).fold(body.clone(), |it, _| Sorted::Lam(Hint::new("x"), it).into());
        Sorted::TyLam(Hint::new_of::<Ty>("t"), inner)
    };
    let (sound, unsound) = (under(1000), under(999));
    assert!(steps(|| assert_eq!(sound.validate_scopes(), Ok(()))) <= 4100);
    assert!(matches!(unsound.validate_scopes(), Err(ScopeError::WrongSort { index: 999, .. })));
}

#[test]
fn a_tree_over_atoms_keeps_its_sharing() {
    #[derive(PermType, Serialize)]
    #[serde(bound = "A: Serialize")]
    enum Over<A> {
        Leaf(A),
        Fork(Node<Self>, Node<Self>),
    }
    let leaf = Node::new(Over::Leaf(BTreeSet::from([Atom::named("a")])));
    let graph = (0..16).fold(leaf, |half, _| Over::Fork(half.clone(), half).into());
    assert!(bytes(&graph).len() < 200);
}

#[test]
fn a_deep_term_does_not_nest_in_the_file() {
    let level = |below, k| match k % 2 {
        0 => Term::TyLam(Hint::default(), below).into(),
        _ => {
            Term::Lam(Hint::default(), Ty::Of(below).into(), Ignore((0, 0)), twice(index())).into()
        }
    };
    fn index() -> Node<Term> {
        Term::Var(Name::Bound(0)).into()
    }
    let deep = (0..3000).fold(index(), level);
    assert!(reread(&deep).iter().all(|read| *read == deep));
}

#[test]
fn a_generic_tree_is_shared_and_a_borrowing_one_still_reads() {
    #[derive(Debug, PartialEq, PermType, Serialize, Deserialize)]
    #[serde(bound(deserialize = "L: Deserialize<'de> + PermType, A: Deserialize<'de> + Clone"))]
    enum Generic<L, A: 'static> {
        Leaf(L, Ignore<A>),
        Fork(Node<Self>, Node<(Option<Self>, u8)>),
    }
    let fork = |half: Node<Generic<String, u8>>, _| {
        let Generic::Fork(left, right) = &*half else { unreachable!() };
        let copy = Generic::Fork(left.clone(), right.clone());
        Generic::Fork(half, (Some(copy), 0).into()).into()
    };
    let first = Generic::Fork(Generic::Leaf("leaf".into(), Ignore(7)).into(), (None, 0).into());
    let graph = (0..200).fold(Node::new(first), fork);
    assert!(reread(&graph).iter().all(|read| *read == graph));

    #[derive(Debug, PartialEq, PermType, Serialize, Deserialize)]
    struct Borrowing<'a>(&'a str, Node<Term>, #[serde(borrow)] Vec<Node<Borrowing<'a>>>);
    let term = huge(Term::Var(Name::Bound(0)));
    let leaf = Node::new(Borrowing("leaf", term.clone(), Vec::new()));
    let tree = Borrowing("root", term, vec![leaf.clone(), leaf]);
    let text = json(&tree);
    assert_eq!(json(&serde_json::from_str::<Graph<Borrowing<'_>>>(&text).unwrap().0), text);
}

#[test]
fn a_bad_reference_is_named() {
    let var = r#"{"Var":{"bound":0}}"#;
    let app = |n| format!(r#"{{"App":[{{"node":0}},{{"node":{n}}}]}}"#);
    for number in [1, 2, 3, u64::MAX] {
        let error =
            error_of::<Node<Term>>(&format!(r#"{{"nodes":[0,[{var},{},{var}]]}}"#, app(number)));
        assert!(error.contains(&format!("node {number}, which has not come yet")), "{error}");
    }
    let mixed = error_of::<(Node<Ty>, Node<Term>)>(r#"[{"nodes":[0,["Int"]]},{"node":0}]"#);
    assert!(mixed.contains("node 0, which is of another type"), "{mixed}");
    assert!(error_of::<Node<Ty>>(r#"{"nodes":[0,[]]}"#).contains("at least one node"));
}

#[test]
fn the_formats_are_not_taken_for_each_other() {
    let term = twice(Term::Var(Name::Bound(0)).into());
    let as_first = serde_json::from_str::<Node<Term>>(&json(&term)).unwrap_err();
    assert!(as_first.to_string().contains("Graph, format 2"), "{as_first}");
    let as_second = serde_json::from_str::<Graph<Term>>(&serde_json::to_string(&term).unwrap());
    assert!(as_second.unwrap_err().to_string().contains("not written as a `Graph`"));
    assert!(postcard::from_bytes::<Term>(&bytes(&term)).is_err());
    assert!(postcard::from_bytes::<Graph<Term>>(&postcard::to_allocvec(&term).unwrap()).is_err());
}

#[test]
fn a_failed_or_nested_call_leaves_nothing_behind() {
    struct Bomb;
    impl<'de> Deserialize<'de> for Bomb {
        fn deserialize<D: serde::Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
            panic!("in a read")
        }
    }
    let int = Node::new(Ty::Int);
    let nested = (int.clone(), Graph((int.clone(), int.clone())), int.clone());
    for (first, Graph((inner, same)), last) in reread(&nested) {
        assert!(Node::ptr_eq(&first, &last) && Node::ptr_eq(&inner, &same));
        assert!(!Node::ptr_eq(&first, &inner));
    }
    assert!(
        serde_json::to_string(&Graph((&int, Node::new(Name::Free(Atom::fresh("x")))))).is_err()
    );
    error_of::<(Node<Ty>, u8)>(r#"[{"nodes":[0,["Int"]]},"no number"]"#);
    let explodes = || error_of::<(Node<Ty>, Bomb)>(r#"[{"nodes":[0,["Int"]]},0]"#);
    assert!(catch_unwind(AssertUnwindSafe(explodes)).is_err());

    assert!(error_of::<Node<Ty>>(r#"{"node":0}"#).contains("has not come yet"));
    assert_eq!(serde_json::to_string(&int).unwrap(), r#""Int""#);
    assert_eq!(serde_json::from_str::<Node<Ty>>(r#""Int""#).unwrap(), int);
}
