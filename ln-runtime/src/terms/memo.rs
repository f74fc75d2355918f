//! How a walk over subterms treats a shared node once.

use super::walk::Walk;
use crate::atoms::take_serials;
use crate::node::{Node, Noted};
use crate::operations::LocallyNameless;
use crate::traversal::grow_stack;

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
}

/// The depth in the key of a result that holds anywhere.
const ANYWHERE: u32 = u32::MAX;

impl Results<'_> {
    pub(super) fn new(sharing: Sharing, outside: usize) -> Self {
        Self { sharing, outside, walk: None, noted: Vec::new() }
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
        let remembers = node.is_worth_noting() && self.results.sharing != Sharing::Unfold;
        let keys = remembers.then(|| self.keys());
        if let Some(earlier) = keys.and_then(|keys| keys.iter().find_map(|&key| node.noted(key))) {
            return earlier;
        }
        let new = grow_stack(|| step(self)).map(Node::new);
        if let Some([anywhere, here]) = keys {
            let is_closed = node.lc() && new.as_ref().is_none_or(Node::lc);
            let noted = node.note(if is_closed { anywhere } else { here }, new.clone());
            self.results.noted.push(noted);
        }
        new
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
