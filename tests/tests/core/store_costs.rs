//! What a stored graph costs to read, check and compare is what it holds, and not what it stands for.

use std::borrow::Cow;
use std::cell::Cell;

use ln_runtime::prelude::*;
use ln_runtime::{AnyHint, Graph, Or, ScopeError, Scopes, Sort, Telescope};
use ln_tests::work::{Step, within};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// A [`Step`] that is stored, and also counts when a pattern's names are sought.
#[derive(Clone, PartialEq, PermType, LocallyNameless, Serialize, Deserialize)]
struct Toll(#[serde(skip, default = "a_step")] Step, ());

const TOLL: Toll = Toll(Step, ());

fn a_step() -> Step {
    Step
}

impl Pattern for Toll {
    fn visit_hints<F: FnMut(AnyHint)>(&self, _: &mut F) {
        assert!(self.0.lc_cofinite());
    }

    fn map_scopes(&self, _: &mut Scopes<'_>) -> Self {
        TOLL
    }
}

#[derive(Clone, PartialEq, PermType, LocallyNameless, Pattern, Serialize, Deserialize)]
enum Shape {
    Name(Hint),
    TyName(Hint<Ty>),
    Wildcards(Vec<Toll>),
    WildcardsInTurn(Telescope<Toll>),
    Pair(Toll, Node<Self>, Node<Self>),
    Nested(Toll, Telescope<Node<Self>>),
    Either(Or<Node<Self>>),
}

#[derive(PartialEq, PermType, LocallyNameless, Serialize, Deserialize)]
enum Term {
    Var(Name),
    TyVar(Name<Ty>),
    All(Vec<Self>),
    App(Toll, Node<Self>, Node<Self>),
    Lam(Hint, #[binder] Node<Self>),
    TyLam(Hint<Ty>, #[binder] Node<Self>),
    Match(Node<Shape>, #[binder(of = 0)] Node<Self>),
}

#[derive(Clone, PartialEq)]
struct Ty;

// Below, an even number stands for the sort of terms, and an odd one for that of types.

fn var(sort: u32, index: u32) -> Term {
    match sort % 2 {
        0 => Term::Var(Name::Bound(index)),
        _ => Term::TyVar(Name::Bound(index)),
    }
}

fn lam(sort: u32, body: Node<Term>) -> Node<Term> {
    match sort % 2 {
        0 => Term::Lam(Hint::default(), body).into(),
        _ => Term::TyLam(Hint::default(), body).into(),
    }
}

fn name(sort: u32) -> Node<Shape> {
    match sort % 2 {
        0 => Shape::Name(Hint::default()).into(),
        _ => Shape::TyName(Hint::default()).into(),
    }
}

fn app(left: Node<Term>, right: Node<Term>) -> Node<Term> {
    Term::App(TOLL, left, right).into()
}

fn pair(left: Node<Shape>, right: Node<Shape>) -> Node<Shape> {
    Shape::Pair(TOLL, left, right).into()
}

fn stored<T: Serialize + DeserializeOwned>(value: &T) -> T {
    postcard::from_bytes::<Graph<T>>(&postcard::to_allocvec(&Graph(value)).unwrap()).unwrap().0
}

/// The verdict on a term that was stored. Reading and checking may pass so many tolls.
fn verdict(term: &Node<Term>, tolls: usize) -> Result<(), ScopeError> {
    let verdict = Cell::new(None);
    within(tolls, || verdict.set(Some(stored(term).validate_scopes())));
    verdict.get().unwrap()
}

/// A type where a term is bound.
fn wrong_sort(index: u32) -> Result<(), ScopeError> {
    Err(ScopeError::WrongSort { index, found: Sort::of::<Ty>(), declared: Sort::of::<()>() })
}

/// Each level puts the one below under a pattern twice as long, and beside that. So the `leaf` lies at 2ⁿ depths.
/// Gives the term and the next pattern.
fn at_all_depths(levels: u32, first: Node<Shape>, leaf: Term) -> (Node<Term>, Node<Shape>) {
    (0..levels).fold((leaf.into(), first), |(term, shape), _| {
        (app(term.clone(), Term::Match(shape.clone(), term).into()), pair(shape.clone(), shape))
    })
}

#[test]
fn another_sort_elsewhere_does_not_make_a_graph_costly() {
    let term = || {
        let (term, shape) = at_all_depths(28, name(0), var(0, (1 << 28) - 1));
        Node::new(Term::Match(shape, term))
    };
    // The first leaves no room for long lists in the second.
    assert_eq!(verdict(&app(lam(1, var(1, 0).into()), app(term(), term())), 4000), Ok(()));
}

#[test]
fn a_binder_is_not_taken_for_an_earlier_one_at_its_depth() {
    let uses = Node::new(Term::All([0, 1, 2, 69, 70].map(|k| var(k, k)).into()));
    for (outer, changed) in (0..64).flat_map(|outer| [(outer, 1), (outer, 69)]) {
        let wrong =
            (0..=70).fold(uses.clone(), |body, k| lam(if k == changed { 0 } else { k }, body));
        let right = (0..3).fold(wrong, |rest, _| app(closed(71, uses.clone()), rest));
        assert_eq!(verdict(&closed(outer, right), 1000), wrong_sort(changed), "under {outer}");
    }
}

const LINKS: u32 = 15_000;

/// Each link is shared, and has one more loose index than the one below. The highest is of the sort `last`.
fn chain(last: u32) -> Node<Term> {
    let link = |below: Node<Term>, k| app(app(below.clone(), below), var(k, k).into());
    (0..LINKS).fold(Node::new(var(last, LINKS)), link)
}

#[test]
fn a_chain_of_many_indices_is_entered_once_in_each_scope() {
    let twice = |chain: Node<Term>| {
        (0..=LINKS).fold(app(chain.clone(), lam(1, lam(0, chain))), |body, k| lam(k, body))
    };
    assert_eq!(verdict(&twice(chain(0)), 20 * LINKS as usize), Ok(()));
    assert_eq!(verdict(&twice(chain(1)), 20 * LINKS as usize), wrong_sort(LINKS));
}

#[test]
fn a_node_with_one_loose_index_is_not_entered_again_however_many_its_children_have() {
    let almost_closed = (0..LINKS).fold(chain(0), |body, k| lam(k, body));
    // The variable at the end makes the reach of the whole greater than that of any one binder.
    let almost_closed = app(almost_closed, var(1, 1).into());
    let level = |inner, _| lam(1, lam(0, app(almost_closed.clone(), inner)));
    let term = (0..1000).fold(Node::new(var(0, 0)), level);
    assert_eq!(verdict(&term, 20 * LINKS as usize), Ok(()));
}

#[test]
fn a_large_term_of_many_variables_is_not_entered_at_each_use() {
    let vars = Node::new(Term::All((0..2000).map(|k| var(k, k)).collect()));
    let large = (0..3000).fold(vars.clone(), |below, _| app(below, vars.clone()));
    let level = |inner, _| lam(1, lam(0, app(large.clone(), inner)));
    let uses = (0..1000).fold(Node::new(var(0, 0)), level);
    let term = (0..2000).fold(uses, |body, k| lam(k, body));
    assert_eq!(verdict(&term, 60_000), Ok(()));
}

/// These binders around a term, where index 0 is the first.
fn closed(count: u32, term: Node<Term>) -> Node<Term> {
    (0..count).fold(term, |body, k| lam(k, body))
}

#[test]
fn many_arms_may_fall_through_to_one_large_term() {
    let vars = Node::new(Term::All((0..1000).map(|k| var(k, k + 2)).collect()));
    let large = (0..10_000).fold(vars, |below, _| app(below.clone(), below));
    let arm = |_| Term::Match(pair(name(0), name(1)), large.clone());
    // A step for each variable at each arm would pass the limit.
    let term = closed(1000, Term::All((0..40_000).map(arm).collect()).into());
    assert_eq!(verdict(&term, 2_000_000), Ok(()));
}

#[test]
fn binders_that_a_shared_term_does_not_use_may_be_of_any_sorts() {
    let under_all_sorts = |first: Term| {
        let vars = Term::All((1..1000).map(|k| var(k, k + 200)).chain([first]).collect());
        let large = (0..2000).fold(Node::new(vars), |below, _| app(below.clone(), below));
        closed(1000, (0..200).fold(large, |below, _| app(lam(0, below.clone()), lam(1, below))))
    };
    assert_eq!(verdict(&under_all_sorts(var(0, 200)), 30_000), Ok(()));
    assert_eq!(verdict(&under_all_sorts(var(1, 200)), 30_000), wrong_sort(200));
    // This is wrong only on the paths that end in a binder of terms, and the first path is one.
    assert_eq!(verdict(&under_all_sorts(var(1, 0)), 30_000), wrong_sort(0));
}

#[test]
fn too_many_binders_are_found_wherever_a_shared_node_is_first_met() {
    let shape = (0..30).fold(name(0), |shape, _| pair(shape.clone(), shape));
    let inner = Node::new(Term::Match(shape.clone(), var(0, 0).into()));
    let deep = Node::new(Term::Match(shape, inner.clone()));
    assert_eq!(verdict(&inner, 1000), Ok(()));
    for term in [app(inner.clone(), deep.clone()), app(deep, inner)] {
        assert_eq!(verdict(&term, 1000), Err(ScopeError::TooManyBinders));
    }
}

#[test]
fn thousands_of_nested_scopes_may_each_use_all_variables() {
    // Interning `Λa. λx. f … a x` at each level gives this: the spine of one level is the head of the next.
    let spines = (0..5000).scan(Node::new(Term::All(Vec::new())), |spine, k| {
        *spine = app(app(spine.clone(), var(0, 2 * k).into()), var(1, 2 * k + 1).into());
        Some(spine.clone())
    });
    let spines = Vec::from_iter(spines);
    for join in [app, |spine, inner| app(inner, spine)] {
        let level = |inner, spine: &Node<Term>| lam(1, lam(0, join(spine.clone(), inner)));
        let term = spines.iter().rev().fold(Node::new(var(0, 0)), level);
        assert_eq!(verdict(&term, 200_000), Ok(()));
    }
}

#[test]
fn scopes_of_the_same_sorts_count_as_one() {
    const LEVELS: u32 = 12_000;
    let leaf = Node::new(Term::All((0..LEVELS).map(|k| var(k, k)).collect()));
    let term = (0..LEVELS).fold(leaf, |below, k| app(lam(k, below.clone()), lam(k, below)));
    assert_eq!(verdict(&term, 10 * LEVELS as usize), Ok(()));
}

#[test]
fn a_crafted_file_is_refused_as_too_costly() {
    // The index is right at each of its depths, but only a list of them all could show that.
    let crafted = |levels| {
        let (term, shape) =
            at_all_depths(levels, pair(name(0), name(1)), var(1, (2 << levels) - 2));
        Node::new(Term::Match(shape, term))
    };
    assert_eq!(verdict(&crafted(12), 1000), Ok(()));
    assert_eq!(verdict(&crafted(28), 200_000), Err(ScopeError::TooCostly));
}

#[test]
fn the_way_into_a_deep_pattern_counts_towards_the_limit() {
    // An index into the last of these patterns goes through each of the others.
    let shapes = (1..4000).scan(name(0), |shape, k| {
        *shape = pair(shape.clone(), name(k));
        Some(shape.clone())
    });
    let mut arms = Vec::from_iter(shapes.map(|shape| (shape, Node::new(Term::All(Vec::new())))));
    arms.last_mut().unwrap().1 = Term::All((0..9500).map(|_| var(0, 3999)).collect()).into();
    let term = Node::new(Term::All(arms.into_iter().map(|it| Term::Match(it.0, it.1)).collect()));
    assert_eq!(stored(&term).validate_scopes(), Err(ScopeError::TooCostly));
}

#[test]
fn scopes_inside_a_pattern_do_not_count_it_again() {
    const NAMES: u32 = 1000;
    let arm = |sort| {
        let nest = |inner, k| Shape::Nested(TOLL, Telescope(vec![inner, name(k)])).into();
        Node::new(Term::Match((1..NAMES).fold(name(0), nest), var(sort, NAMES - 1).into()))
    };
    assert_eq!(verdict(&arm(0), 10 * NAMES as usize), Ok(()));
    assert_eq!(verdict(&arm(1), 10 * NAMES as usize), wrong_sort(NAMES - 1));
}

#[test]
fn a_shared_node_of_many_wildcards_is_passed_once() {
    is_passed_once(Shape::Wildcards(vec![TOLL; 1000]).into());
    is_passed_once(Shape::WildcardsInTurn(Telescope(vec![TOLL; 1000])).into());
}

fn is_passed_once(wide: Node<Shape>) {
    let arms = (0..1000).map(|_| Term::Match(pair(wide.clone(), name(1)), var(1, 0).into()));
    let term = lam(0, Term::All(arms.collect()).into());
    assert_eq!(verdict(&term, 100_000), Ok(()));
    let (ours, theirs) = (stored(&term), stored(&term));
    within(10_000, || assert!(ours == theirs));
}

/// Two values, each with a hundred uses of one node, are compared.
fn is_compared_once<T: PermType + PartialEq>(bulk: impl Fn() -> T) {
    let uses = || vec![Node::new((Step, bulk())); 100];
    let (ours, theirs) = (uses(), uses());
    within(1, || assert!(ours == theirs));
}

#[test]
fn a_shared_node_with_a_long_text_is_compared_once() {
    let text = "long".repeat(1000);
    is_compared_once(|| text.clone());
    is_compared_once(|| text.as_str());
    is_compared_once(|| Cow::from(&text));
}

#[test]
fn a_shared_or_pattern_of_many_names_is_compared_once() {
    let wide = Node::new(vec![Hint::<()>::default(); 1000]);
    let or = Or::new([(wide.clone(), wide.fresh_atoms_any())]).unwrap();
    is_compared_once(|| or.clone());
}

#[test]
fn or_patterns_do_not_each_go_through_a_shared_alternative() {
    let nothing = Node::new(Shape::Wildcards(Vec::new()));
    let padded = |names| (0..300).fold(names, |inner, _| pair(inner, nothing.clone()));
    let both = padded(pair(name(0), name(1)));
    let first = padded(pair(pair(both.clone(), name(1)), both));
    let second = padded(pair(pair(name(1), name(1)), pair(pair(name(0), name(1)), name(0))));
    let atoms = first.fresh_atoms_any();
    let reordered = [4, 1, 3, 2, 0].map(|position| atoms[position]).into();
    let or = Or::new([(first, atoms), (second, reordered)]).unwrap();
    let all = vec![or; 300];
    within(20_000, || assert!(stored(&all) == all));
}

#[test]
fn an_error_in_an_or_pattern_does_not_go_through_a_shared_node_for_each_name() {
    let nothing = Node::new(Shape::Wildcards(Vec::new()));
    let padded = (0..500).fold(name(0), |inner, _| pair(inner, nothing.clone()));
    let wide = (0..9).fold(padded.clone(), |half, _| pair(half.clone(), half));
    // 512 alternatives of one name, and two of 512.
    for (shape, alternatives) in [(padded, 512), (wide, 2)] {
        let positions = Vec::from_iter(0..shape.binder_count());
        let mut sides = vec![(shape, positions); alternatives];
        sides[alternatives - 1].1[0] = 999;
        let text = serde_json::to_string(&Graph(&sides)).unwrap();
        within(20_000, || {
            let error = serde_json::from_str::<Graph<Or<Node<Shape>>>>(&text).err().unwrap();
            assert!(
                error.to_string().contains("at position 999, which the first lacks"),
                "{error}"
            );
        });
    }
}
