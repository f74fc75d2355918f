//! How a walk over subterms treats a shared node once.

use std::num::NonZeroU64;

use super::walk::Walk;
use crate::atoms::take_serials;
use crate::node::{Node, Noted};
use crate::operations::LocallyNameless;
use crate::traversal::{Reach, grow_stack};

/// When the result at a node with loose indices serves again. At any other node it always does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sharing {
    /// Nothing is remembered: the walk sees each occurrence.
    Unfold,
    /// Under the same binders. A user's closure may keep facts about their atoms.
    SameBinders,
    /// Under as many binders, for a step that cannot tell one fresh atom from another.
    SameDepth,
}

/// The results of one walk. They lie in the nodes, and go when this is dropped.
pub(super) struct Results<'w> {
    sharing: Sharing,
    /// The length of the context at the start.
    outside: usize,
    /// The walk's number, once it needs one.
    walk: Option<u64>,
    noted: Vec<Noted<'w>>,
    above: Above,
    /// The nodes passed so far, without those below a noted one.
    unnoted: u64,
}

/// What lies above a node, where that makes its count of owners mislead.
#[derive(Clone, Copy, Default)]
struct Above {
    /// The parent is a copy, made by opening with the atoms born since this. A child without those
    /// is no copy, and has the original parent as one more owner.
    copy: Option<NonZeroU64>,
    /// A shared node with loose indices, which the walk enters again under other binders.
    returns: bool,
    /// A result of `rewrite`, which is mostly made of parts that are finished. The next result is
    /// likely to hold them too.
    again: bool,
}

/// A node that may be met again, but is not known to be shared, is noted if it took this many nodes.
const DOUBTFUL_WORK: u64 = 64;

/// The same, inside a result of `rewrite`.
const REPEATED_WORK: u64 = 8;

/// The depth in the key of a result that holds anywhere.
const ANYWHERE: u32 = u32::MAX;

impl Above {
    /// What lies above the children of `node`, and how many nodes it must take to be worth noting.
    #[inline]
    fn judge<T: LocallyNameless>(self, node: &Node<T>) -> (Self, u64) {
        let lacks = |birth: NonZeroU64| {
            Reach::born_since(birth.get()).misses(Node::summary(node), u32::MAX)
        };
        let has_original = self.copy.is_some_and(lacks);
        let is_shared = Node::owners(node) > 1 + usize::from(has_original);
        let is_closed = Node::summary(node).closed_at(0) == Some(true);
        let returns = has_original || self.returns && self.copy.is_none();
        let least_work = match (is_shared, is_closed && returns) {
            (true, _) => 0,
            _ if self.again => REPEATED_WORK,
            (false, true) => DOUBTFUL_WORK,
            (false, false) => u64::MAX,
        };
        let copy = if has_original { None } else { self.copy };
        (Self { copy, returns: !is_closed && (is_shared || self.returns), ..self }, least_work)
    }
}

/// Not inlined, to keep the frames of a deep walk small.
#[inline(never)]
fn to_node<T: LocallyNameless>(value: T) -> Node<T> {
    Node::new(value)
}

impl Results<'_> {
    pub(super) fn new(sharing: Sharing, outside: usize) -> Self {
        Self {
            sharing,
            outside,
            walk: None,
            noted: Vec::new(),
            above: Above::default(),
            unnoted: 0,
        }
    }
}

impl<'w, H> Walk<'w, H> {
    /// The node for `step` of the value in `node`, or what the walk made of this node before.
    #[inline]
    pub(super) fn node<T: LocallyNameless + 'w>(
        &mut self,
        node: &Node<T>,
        step: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<Node<T>> {
        let (above, before) = (self.results.above, self.results.unnoted);
        let mut least_work = u64::MAX;
        if Node::summary(node).is_large() && self.results.sharing != Sharing::Unfold {
            let (below, work) = above.judge(node);
            if work < u64::MAX
                && let Some(earlier) = self.recall(node)
            {
                return earlier;
            }
            (self.results.above, least_work) = (below, work);
        }
        let new = grow_stack(|| step(self).map(to_node));
        let is_copy = std::mem::replace(&mut self.results.above, above).copy.is_some();
        // A note in a copy, or for these binders alone, saves nothing when the parent is met again.
        if self.results.unnoted - before >= least_work && self.note(node, new.as_ref()) && !is_copy
        {
            self.results.unnoted = before;
        }
        self.results.unnoted += 1;
        new
    }

    /// Runs `step` on a copy that was opened with the atoms from `level` inwards.
    #[inline(always)]
    pub(super) fn in_copy<R>(&mut self, level: usize, step: impl FnOnce(&mut Self) -> R) -> R {
        let births = self.context.0.entries()[level..].iter().map(|entry| entry.atom.raw.birth());
        // `rewrite` walks the closure's results too, whose nodes have no originals.
        let copy = births
            .min()
            .and_then(NonZeroU64::new)
            .filter(|_| self.results.sharing == Sharing::SameBinders);
        let outer = std::mem::replace(&mut self.results.above.copy, copy);
        let result = step(self);
        self.results.above.copy = outer;
        result
    }

    /// Runs `step` on a result of `rewrite`.
    #[inline(always)]
    pub(super) fn again<R>(&mut self, step: impl FnOnce(&mut Self) -> R) -> R {
        let outer = std::mem::replace(&mut self.results.above.again, true);
        let result = step(self);
        self.results.above.again = outer;
        result
    }

    #[inline(never)]
    fn recall<T>(&mut self, node: &Node<T>) -> Option<Option<Node<T>>> {
        self.keys().iter().find_map(|&key| node.noted(key))
    }

    /// Keeps the result, and says whether it serves under other binders too.
    #[inline(never)]
    fn note<T: LocallyNameless + 'w>(&mut self, node: &Node<T>, new: Option<&Node<T>>) -> bool {
        let [anywhere, here] = self.keys();
        let is_closed = node.lc() && new.is_none_or(Node::lc);
        let (key, Results { noted, sharing, .. }) =
            (if is_closed { anywhere } else { here }, &mut self.results);
        if *sharing == Sharing::SameDepth {
            // A long rewrite leaves many terms behind. A parent comes after its children, and goes first.
            if noted.len() + 2 > noted.capacity() {
                noted.reverse();
                noted.retain(Noted::is_reachable);
                noted.reverse();
                noted.reserve(noted.len() + 2);
            }
            noted.extend(new.map(|finished| finished.note(key, None)));
        }
        noted.push(node.note(key, new.cloned()));
        is_closed || *sharing == Sharing::SameDepth
    }

    /// The keys of a result that holds anywhere, and of one that holds only here.
    fn keys(&mut self) -> [(u64, u32); 2] {
        let Results { sharing, outside, walk, .. } = &mut self.results;
        let walk = *walk.get_or_insert_with(|| take_serials(1));
        let binders = self.context.0.entries();
        // The walk made the innermost atom itself, so no other walk has its number.
        let place = match binders.last() {
            Some(last) if *sharing == Sharing::SameBinders && binders.len() > *outside => {
                last.atom.raw.birth()
            }
            _ => walk,
        };
        [(walk, ANYWHERE), (place, binders.len() as u32)]
    }
}
