//! Deep terms, on a thread with 2 MiB of stack.
//!
//! These run twice. Unoptimised, they have the largest frames, and a million of those would fill
//! gigabytes. The package in `million` runs them optimised, at full depth.

// A copy, since a node made in `ln_tests` would be dropped by that crate's unoptimised code.
#[path = "../../src/lambda.rs"]
mod lambda;

use std::cmp::Ordering;
use std::fmt::Write;

use ln_runtime::prelude::*;
use ln_runtime::{Context, Graph, Interner, Substituter, Subterms, Variable};
use ln_tests::{hash_of, on_small_stack};

use self::lambda::{Term, app, binder, index, lam, var};

const DEEP: u32 = if cfg!(debug_assertions) { 30_000 } else { 1_000_000 };

/// `build` puts a name at the bottom of a deep term, under `binders` binders.
fn survives_everything(binders: u32, build: impl Fn(Node<Term>) -> Node<Term> + Sync) {
    on_small_stack(|| {
        let (x, y) = (Atom::named("x"), Atom::named("y"));
        let (with_x, with_y, closed) = (build(var(x)), build(var(y)), build(index(binders)));
        assert!(with_x.swap(x, y) == with_y);
        assert!(with_x.close(x) == closed);
        assert!(closed.open(y) == with_y);
        assert!(with_x.subst(x, &var(y)) == with_y);
        assert!(closed.instantiate(&var(x)) == with_x);
        assert!(with_x.close_many(&[y, x]).open_many(&[x, y]) == with_y);
        assert!(with_x.canonical(|_| false).0.free_atoms() == [Atom::named("_0")]);
        assert!(with_x.lc() && !closed.lc() && closed.lc_at(1));
        assert!(x.occurs_in(&with_x) && y.is_fresh_for(&with_x) && with_x.support().contains(x));
        assert_eq!(with_x.cmp(&with_y), x.cmp(&y));
        assert_eq!(with_x.partial_cmp(&closed), Some(Ordering::Less));
        assert_ne!(hash_of(&with_x), hash_of(&with_y));
        assert!(Node::ptr_eq(&Interner::new().intern_node(&with_x.clone()), &with_x));
        let mut text = String::new();
        write!(text, "{with_x:?}").unwrap();
        assert!(text.len() > DEEP as usize && text.contains("Free(x)"));
    });
}

#[test]
fn an_application_spine() {
    let identity = binder(index(0));
    survives_everything(0, |bottom| {
        (0..DEEP).fold(bottom, |spine, _| app(spine, identity.clone()))
    });
}

#[test]
fn nested_binders() {
    survives_everything(DEEP, |bottom| (0..DEEP).fold(bottom, |body, _| binder(body)));
}

#[derive(PermType, LocallyNameless, Subst, Subterms)]
enum Boxed {
    #[var]
    Var(Name),
    Lam(#[binder] Box<Boxed>),
    List(Vec<Boxed>),
}

/// Takes the term apart in a loop, since Rust's own `drop` would recurse.
fn bottom_of(mut term: Boxed) -> Name {
    loop {
        term = match term {
            Boxed::Var(name) => return name,
            Boxed::Lam(body) => *body,
            Boxed::List(mut items) => items.pop().unwrap(),
        };
    }
}

#[test]
fn our_operations_are_as_safe_over_box_and_vec() {
    on_small_stack(|| {
        let (x, y) = (Atom::named("x"), Atom::named("y"));
        let wrap = |term, level| {
            if level < DEEP / 2 { Boxed::Lam(Box::new(term)) } else { Boxed::List(vec![term]) }
        };
        let term = (0..DEEP).fold(Boxed::Var(x.into()), wrap);
        assert!(term.lc() && term.free_atoms() == [x]);
        let mut count = 0;
        term.subterms_in(&mut Context::new(), |_: &Boxed, _| count += 1);
        assert_eq!(count, DEEP + 1);
        assert_eq!(bottom_of(term.swap(x, y)), y.into());
        assert_eq!(bottom_of(term.subst(x, &Boxed::Var(y.into()))), y.into());
        assert_eq!(bottom_of(Boxed::Var(y.into()).subst(y, &term)), x.into());
        let closed = term.close(x);
        assert_eq!(bottom_of(closed.open(y)), y.into());
        assert_eq!([closed, term].map(bottom_of), [Name::Bound(DEEP / 2), x.into()]);
    });
}

#[test]
fn walks_over_subterms() {
    #[derive(PartialEq, PermType, LocallyNameless, Subterms)]
    enum Tower {
        End(u8),
        Use(Name, Node<Tower>),
        Lam(#[binder] Node<Tower>),
    }
    on_small_stack(|| {
        let storey = |below: Tower, _| Tower::Lam(Tower::Use(Name::Bound(0), below.into()).into());
        let [old, new] = [0, 1].map(|end| (0..DEEP / 2).fold(Tower::End(end), storey));
        let step = |term: &Tower| matches!(term, Tower::End(0)).then_some(Tower::End(1));
        assert!(old.transform(step) == new);
        assert!(old.rewrite_in(&mut Context::new(), |term, _| step(term)) == new);
        assert_eq!(old.subterms().count(), DEEP as usize + 1);
    });
}

/// A node with notes is not kept for reuse, and so is dropped in another way.
#[test]
fn a_long_chain_of_nodes_with_notes_is_dropped() {
    on_small_stack(|| {
        let graph = (0..DEEP.min(100_000)).fold(index(0), |half, _| app(half.clone(), half));
        let doubled = app(graph.clone(), graph.clone());
        assert_ne!(hash_of(&doubled), hash_of(&graph));
    });
}

#[test]
fn a_long_chain_of_ignored_nodes_is_dropped() {
    #[derive(Clone, PermType)]
    struct Step(Ignore<Option<Node<Step>>>);

    on_small_stack(|| {
        let last = (0..DEEP).fold(None, |origin, _| Some(Node::new(Step(Ignore(origin)))));
        assert!(last.is_some_and(|step| step.0.is_some()));
    });
}

thread_local!(static NAMES_MAPPED: std::cell::Cell<u64> = const { std::cell::Cell::new(0) });

/// Counts how often a rebuilding walk passes it: a measure of work that needs no clock.
#[derive(Debug, PartialEq)]
struct Meter;

impl PermType for Meter {
    fn visit_names<V: ln_runtime::Visitor>(&self, _: &mut V, _: u32) {}

    fn map_names<M: ln_runtime::Mapper>(&self, _: &mut M, _: u32) -> Self {
        NAMES_MAPPED.set(NAMES_MAPPED.get() + 1);
        Self
    }
}

impl LocallyNameless for Meter {
    fn lc_cofinite(&self) -> bool {
        true
    }
}

/// `\x. uses, rest`.
#[derive(Debug, PartialEq, PermType, LocallyNameless)]
struct Level(Meter, #[binder] Vec<Name>, #[binder] Option<Node<Level>>);

const LEVELS: u64 = DEEP as u64 / 10;

#[test]
fn going_under_binders_one_at_a_time_is_linear() {
    // Enough free atoms at the bottom to fill every node's mask.
    let globals = (0..64).map(|k| Name::Free(Atom::nth(k))).collect();
    let bottom = Node::new(Level(Meter, globals, None));
    let level = |rest| Node::new(Level(Meter, vec![Name::Bound(0), Name::Bound(1)], Some(rest)));
    let term = (0..LEVELS).fold(bottom, |rest, _| level(rest)).open(Atom::named("outer"));

    NAMES_MAPPED.set(0);
    let (mut opened, mut rest) = (Vec::new(), Some(term.clone()));
    while let Some(node) = rest {
        let (atom, (uses, inner)) = (node.1.clone(), node.2.clone()).unbind();
        opened.push((atom, uses));
        rest = inner;
    }
    let rebuilt = opened.into_iter().rfold(None, |rest, (atom, uses)| {
        Some(Node::new(Level(Meter, uses.close(atom), rest.close(atom))))
    });
    // Each step down and each step up rebuilds the one level that uses the variable.
    assert_eq!(NAMES_MAPPED.get(), 2 * LEVELS - 2);
    assert!(rebuilt == Some(term));
}

#[test]
fn the_many_forms_pass_each_node_once() {
    let atoms: Vec<_> = (0..LEVELS).map(|_| Atom::fresh("x")).collect();
    let bottom = Node::new(Level(Meter, atoms.iter().map(|&atom| atom.into()).collect(), None));
    let term = (1..LEVELS).fold(bottom, |rest, _| Node::new(Level(Meter, vec![], Some(rest))));
    NAMES_MAPPED.set(0);
    assert!(term.close_many(&atoms).open_many(&atoms) == term);
    assert_eq!(NAMES_MAPPED.get(), 2 * LEVELS);
}

#[test]
fn binders_built_one_at_a_time_equal_those_built_from_indices() {
    let by_closing = (0..LEVELS).fold(var(Atom::named("free")), |rest, _| {
        let x = Atom::fresh("x");
        lam(x, app(var(x), rest))
    });
    let by_indices =
        (0..LEVELS).fold(var(Atom::named("free")), |rest, _| binder(app(index(0), rest)));
    assert!(by_closing == by_indices);
}

#[test]
fn large_values_make_large_frames() {
    #[derive(PartialEq, PermType, LocallyNameless, Subst)]
    #[expect(clippy::large_enum_variant, reason = "the size is the point")]
    enum Bulky {
        #[var]
        Var(Name),
        Not(Node<Bulky>),
        Data(#[ln(skip)] [u8; 4096]),
    }
    on_small_stack(|| {
        let (x, y) = (Atom::named("x"), Atom::named("y"));
        let nest = |atom: Atom| {
            (0..2_000).fold(Node::new(Bulky::Var(atom.into())), |t, _| Node::new(Bulky::Not(t)))
        };
        assert!(nest(x).close(x).open(y) == nest(y));
        assert!(nest(x).subst(x, &Bulky::Var(y.into())) == nest(y));
    });
}

#[test]
fn a_deep_graph_is_stored_read_and_interned() {
    #[derive(
        PartialEq, Eq, Hash, PermType, LocallyNameless, serde::Serialize, serde::Deserialize,
    )]
    enum Chain {
        Var(Name),
        Link(Hint, #[binder] Node<Chain>, #[binder] Node<Chain>),
    }
    on_small_stack(|| {
        let link =
            |below: Node<Chain>, _| Chain::Link(Hint::default(), below.clone(), below).into();
        let chain = (0..DEEP).fold(Node::new(Chain::Var(Name::Bound(DEEP - 1))), link);
        let text = serde_json::to_string(&Graph(&chain)).unwrap();
        let Graph(read) = serde_json::from_str::<Graph<Node<Chain>>>(&text).unwrap();
        assert!(
            read.validate_scopes().is_ok() && read == chain && hash_of(&read) == hash_of(&chain)
        );
        let bytes = postcard::to_allocvec(&Graph(&read)).unwrap();
        let Graph(again) = postcard::from_bytes::<Graph<Node<Chain>>>(&bytes).unwrap();
        assert!(Interner::new().intern_all(&again) == chain);
    });
}

#[test]
fn a_list_checks_the_stack_for_a_substitution_that_steps_past_its_nodes() {
    #[derive(PermType, LocallyNameless)]
    struct Item(Node<Tree>);

    impl<V: Variable> Subst<V> for Item {
        fn subst_names(&self, by: &mut Substituter<'_, V>, depth: u32) -> Self {
            Self(Node::new(Tree::subst_names(&self.0, by, depth)))
        }
    }

    #[derive(PermType, LocallyNameless, Subst)]
    enum Tree {
        #[var]
        Var(Name),
        List(Vec<Item>),
    }

    on_small_stack(|| {
        let x = Atom::named("x");
        let deep = (0..DEEP).fold(Tree::Var(x.into()), |it, _| Tree::List(vec![Item(it.into())]));
        assert!(!deep.subst(x, &Tree::List(Vec::new())).has_free_atoms());
    });
}

#[test]
fn a_list_checks_the_stack_for_a_pattern_that_steps_past_its_nodes() {
    #[derive(PermType)]
    struct Item(Node<Tree>);

    #[derive(PermType, Pattern)]
    struct Tree(Hint, Vec<Item>);

    impl Pattern for Item {
        fn visit_hints<F: FnMut(ln_runtime::AnyHint)>(&self, visit: &mut F) {
            Tree::visit_hints(&self.0, visit);
        }

        fn map_scopes(&self, scopes: &mut ln_runtime::Scopes<'_>) -> Self {
            Self(Tree::map_scopes(&self.0, scopes).into())
        }

        fn binder_count(&self) -> usize {
            Tree::binder_count(&self.0)
        }
    }

    on_small_stack(|| {
        let over = |below: Tree, _| Tree(Hint::default(), vec![Item(below.into())]);
        let deep = (1..DEEP).fold(Tree(Hint::default(), Vec::new()), over);
        assert_eq!(deep.binder_count(), DEEP as usize);
    });
}
