//! What a node remembers of comparisons and hashes changes their cost, and never their answer.

use std::cmp::Ordering;

use ln_runtime::Comparison;
use ln_runtime::prelude::*;
use ln_tests::hash_of;
use ln_tests::work::{Step, steps, within};

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, PermType)]
#[ln(bound = "T: Clone")]
enum Wrapped<T> {
    Leaf(#[ln(skip)] T),
    Next(Node<Self>),
}

/// Two owners of a node that is large enough to remember things.
fn shared<T: Clone>(leaf: T) -> [Node<Wrapped<T>>; 2] {
    let node = (0..40).fold(Node::new(Wrapped::Leaf(leaf)), |t, _| Node::new(Wrapped::Next(t)));
    [node.clone(), node]
}

/// Its three comparisons all differ.
#[derive(Clone, Debug)]
struct Float(f64);

impl PartialEq for Float {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for Float {}

#[expect(clippy::non_canonical_partial_ord_impl, reason = "that is what is tested")]
impl PartialOrd for Float {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.0.round().partial_cmp(&other.0.round())
    }
}

impl Ord for Float {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

#[test]
fn one_trait_does_not_answer_for_another() {
    for (x, y) in [(0.0, -0.0), (f64::NAN, f64::NAN), (0.1, 0.2)] {
        let (x, y) = (Float(x), Float(y));
        let ([a, _a], [b, _b]) = (shared(x.clone()), shared(y.clone()));
        for question in [0, 1, 2, 1, 0, 2, 0] {
            match question {
                0 => assert_eq!(a == b, x == y),
                1 => assert_eq!(a.cmp(&b), x.cmp(&y)),
                _ => assert_eq!(a.partial_cmp(&b), x.partial_cmp(&y)),
            }
        }
    }
}

/// Equal to itself and to the next number, and so neither transitive nor symmetric.
#[derive(Clone, Debug)]
struct Near(u8);

impl PartialEq for Near {
    fn eq(&self, other: &Self) -> bool {
        other.0 == self.0 || other.0 == self.0 + 1
    }
}

#[test]
fn nothing_is_inferred_from_an_equality() {
    let nodes = [0, 1, 2].map(|k| shared(Near(k)));
    for (left, right) in [(0, 2), (0, 1), (1, 0), (1, 2), (0, 2), (2, 1), (0, 1), (2, 0)] {
        assert_eq!(nodes[left][0] == nodes[right][0], right == left + 1, "{left} == {right}");
    }
}

#[derive(PartialEq, Eq, Hash, PermType)]
enum Graph {
    Leaf(u8),
    Pair(Step, Node<Graph>, Node<Graph>),
    Skipped(Step, #[ln(skip_names)] Node<Graph>, #[ln(skip_names)] Node<Graph>),
}

type Join = fn(Step, Node<Graph>, Node<Graph>) -> Graph;

fn leaf(value: u8) -> Node<Graph> {
    Graph::Leaf(value).into()
}

#[test]
fn a_graph_is_compared_and_hashed_once_even_through_skipped_fields() {
    for join in [Graph::Pair as Join, Graph::Skipped] {
        let doubling = |value| (0..20).fold(leaf(value), |t, _| join(Step, t.clone(), t).into());
        let many_uses = |value| {
            let chain = (0..300).fold(leaf(value), |t, _| join(Step, t, leaf(0)).into());
            (0..300).fold(leaf(0), |t, _| join(Step, t, Node::clone(&chain)).into())
        };
        for make in [&doubling as &dyn Fn(u8) -> Node<Graph>, &many_uses] {
            let (a, b, other) = (make(1), make(1), make(2));
            assert!(steps(|| assert!(a == b && a != other)) < 1500);
            assert!(steps(|| assert_eq!(hash_of(&a), hash_of(&b))) < 1500);
            assert_ne!(hash_of(&a), hash_of(&other));
        }
    }
}

#[test]
fn graphs_that_share_differently_are_compared_pair_by_pair() {
    let pair =
        |a: &Node<Graph>, b: &Node<Graph>| Node::new(Graph::Pair(Step, a.clone(), b.clone()));
    // Five copies of each level, so that a node meets several others in turn.
    let woven = |levels, stride: usize| {
        (0..levels).fold([0; 5].map(leaf), |below, _| {
            std::array::from_fn(|k| pair(&below[k * stride % 5], &below[(k * stride + 1) % 5]))
        })
    };
    // A level has 25 pairs, and a match is noted once it has cost 64 steps.
    for levels in [20, 200, 2000] {
        let (a, b) = (woven(levels, 1), woven(levels, 2));
        within(25 * 64 * levels, || assert!(a[0] == b[0]));
    }
}

#[test]
fn a_node_remembers_its_hash_and_so_differs_from_another_at_once() {
    let make = |end| (0..10).fold(leaf(end), |t, _| Graph::Pair(Step, t, leaf(0)).into());
    let (a, b) = (make(0), make(1));
    let ask = || (hash_of(&a) == hash_of(&b), a == b);
    assert_eq!((steps(ask), steps(ask)), (20, 0));
}

#[test]
fn lists_whose_items_share_are_compared_in_linear_time() {
    let next = |t: &Node<Graph>| Some(Graph::Pair(Step, t.clone(), leaf(0)).into());
    for n in [400, 4000] {
        let tails = || std::iter::successors(Some(leaf(0)), next).take(n).collect::<Vec<_>>();
        let (a, b) = (tails(), tails());
        let users =
            |of: &[Node<Graph>]| [&of[n - 1]].repeat(n).into_iter().map(next).collect::<Vec<_>>();
        assert!(steps(|| assert!(a == b)) < 64 * n);
        let (a, b) = (users(&tails()), users(&tails()));
        assert!(steps(|| assert!(a == b)) < 66 * n);
    }
}

#[test]
fn a_wide_node_is_compared_once_though_its_children_are_known_to_match() {
    #[derive(PartialEq, PermType)]
    struct Wide(Vec<(Step, Node<Wide>)>);

    let over = |below: &Node<Wide>, width| Node::new(Wide(vec![(Step, below.clone()); width]));
    let make = || {
        let chain = (0..100).fold(Node::new(Wide(vec![])), |below, _| over(&below, 1));
        Node::new(Wide(vec![(Step, chain.clone()), (Step, over(&over(&chain, 500), 500))]))
    };
    let (a, b) = (make(), make());
    assert!(steps(|| assert!(a == b)) < 2 * (100 + 500 + 500));
}

#[test]
fn the_hashes_of_a_node_and_its_child_do_not_cancel_out() {
    let hash = |n: u64| hash_of(&Node::new((n, Node::new(n))));
    assert_ne!(hash(1), hash(2));
}

#[test]
fn a_guess_ends_with_the_comparison_that_made_it() {
    let graph = |from| {
        let family = Countable::from_fn([], move |k| k >= from);
        let [shared, _] = shared(family);
        Node::new(Wrapped::Next(shared))
    };
    let (early, late) = (graph(100), graph(200));
    let [ours, theirs] = [&early, &late].map(|it| Countable::periodic(vec![], vec![it.clone()]));
    assert_eq!(ours.compare_up_to(&theirs, 8), Comparison::AgreeSoFar);
    assert!(early != late);
}

#[test]
fn a_node_is_displayed_as_its_value() {
    assert_eq!(format!("{:>3}", Node::new(7_u8)), "  7");
}

#[test]
fn pretty_debug_indents_the_top_of_a_deep_term() {
    let next = |t, _| Node::new(Wrapped::Next(t));
    let deep = (0..20_000).fold(Node::new(Wrapped::Leaf(())), next);
    let text = format!("{deep:#?}");
    assert_eq!((text.matches("Next(").count(), text.lines().count()), (20_000, 2 * 128 + 1));
    let shallow = next(Node::new(Wrapped::Leaf(())), 0);
    assert_eq!(format!("{shallow:#?}"), "Next(\n    Leaf(\n        (),\n    ),\n)");
}
