//! The occurs check, on the graph of which solution mentions which metavariable.

use std::ops::Range;

use super::table::Id;

/// The edges of all solutions lie in one list, in the order of solving, which a rollback reverses.
#[derive(Clone, Debug, Default)]
pub(super) struct Uses {
    edges: Vec<Edge>,
    vertices: Vec<Vertex>,
    /// A vertex with this mark was reached from above by the present search, and with the next from below.
    mark: u64,
    /// The search's edges to follow, kept for their room.
    down: Vec<Range<u32>>,
    up: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
struct Edge {
    user: u32,
    used: u32,
    /// The edge to the same metavariable that came before this one.
    earlier: u32,
}

#[derive(Clone, Debug)]
struct Vertex {
    /// The edges of its solution.
    uses: Range<u32>,
    /// The last edge to it.
    last_user: u32,
    mark: u64,
}

const NONE: u32 = u32::MAX;

impl Uses {
    #[inline]
    pub(super) fn add_metavariable(&mut self) {
        self.vertices.push(Vertex { uses: 0..0, last_user: NONE, mark: 0 });
    }

    pub(super) fn keep_metavariables(&mut self, count: usize) {
        self.vertices.truncate(count);
    }

    /// The metavariables in the solution of `user`.
    pub(super) fn of(&self, user: Id) -> impl Iterator<Item = Id> {
        self.vertices[user].uses.clone().map(|edge| self.edges[edge as usize].used as Id)
    }

    #[inline]
    pub(super) fn add(&mut self, user: Id, uses: &[Id]) {
        let (start, end) = (self.edges.len(), self.edges.len() + uses.len());
        assert!(
            end < NONE as usize,
            "the solutions of a unifier mention fewer than 2^32 metavariables"
        );
        self.vertices[user].uses = start as u32..end as u32;
        for (&used, edge) in uses.iter().zip(start as u32..) {
            let earlier = std::mem::replace(&mut self.vertices[used].last_user, edge);
            self.edges.push(Edge { user: user as u32, used: used as u32, earlier });
        }
    }

    /// Undoes the last [`add`](Self::add), which was for `user`.
    #[inline]
    pub(super) fn remove_last(&mut self, user: Id) {
        let start = std::mem::take(&mut self.vertices[user].uses).start;
        for edge in self.edges.drain(start as usize..).rev() {
            self.vertices[edge.used as Id].last_user = edge.earlier;
        }
    }

    /// Whether the solutions lead from one of `sources` to `target`.
    ///
    /// It searches from both ends in turn, and stops when either is exhausted. So a chain of n
    /// solutions costs n log n at most, in whatever order its links are made.
    #[inline]
    pub(super) fn lead(&mut self, sources: &[Id], target: Id) -> bool {
        sources.contains(&target)
            || self.vertices[target].last_user != NONE && self.search(sources, target)
    }

    fn search(&mut self, sources: &[Id], target: Id) -> bool {
        self.mark += 2;
        let Self { edges, vertices, down, up, .. } = self;
        let (from_above, from_below) = (self.mark, self.mark + 1);
        down.clear();
        up.clear();
        for &source in sources {
            vertices[source].mark = from_above;
            down.push(vertices[source].uses.clone());
        }
        vertices[target].mark = from_below;
        up.push(vertices[target].last_user);
        loop {
            let Some(mut next) = std::iter::from_fn(|| down.pop()).find(|it| !it.is_empty()) else {
                return false;
            };
            let below = &mut vertices[edges[next.start as usize].used as Id];
            next.start += 1;
            down.push(next);
            match std::mem::replace(&mut below.mark, from_above) {
                mark if mark == from_below => return true,
                mark if mark != from_above => down.push(below.uses.clone()),
                _ => {}
            }
            let Some(next) = std::iter::from_fn(|| up.pop()).find(|&it| it != NONE) else {
                return false;
            };
            up.push(edges[next as usize].earlier);
            let above = &mut vertices[edges[next as usize].user as Id];
            match std::mem::replace(&mut above.mark, from_below) {
                mark if mark == from_above => return true,
                mark if mark != from_below => up.push(above.last_user),
                _ => {}
            }
        }
    }
}
