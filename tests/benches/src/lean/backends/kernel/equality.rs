//! `==`, in time linear in the graph.

use foldhash::HashSet;

use super::UNREMEMBERED;
use super::term::{Kind, Term};

impl PartialEq for Term {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Comparison { met: 0, pairs: None }.terms(self, other)
    }
}

impl Eq for Term {}

struct Comparison {
    met: u32,
    pairs: Option<HashSet<(usize, usize)>>,
}

impl Comparison {
    #[inline(always)]
    fn terms(&mut self, a: &Term, b: &Term) -> bool {
        a.address() == b.address() || a.digest() == b.digest() && self.kinds(a, b)
    }

    fn kinds(&mut self, a: &Term, b: &Term) -> bool {
        match (a.kind(), b.kind()) {
            (Kind::Bound(x), Kind::Bound(y)) | (Kind::Free(x), Kind::Free(y)) => x == y,
            (Kind::Sort(x), Kind::Sort(y)) => x == y,
            (Kind::Const(x, xs), Kind::Const(y, ys)) => x == y && xs == ys,
            (Kind::Literal(x), Kind::Literal(y)) => x == y,
            _ if self.was_met(a, b) => true,
            (Kind::App(f, x), Kind::App(g, y)) => self.terms(x, y) && self.terms(f, g),
            (Kind::Binder(p, _, _, s, x), Kind::Binder(q, _, _, t, y)) => {
                p == q && self.terms(s, t) && self.terms(x, y)
            }
            (Kind::Let(_, s, v, x), Kind::Let(_, t, w, y)) => {
                self.terms(s, t) && self.terms(v, w) && self.terms(x, y)
            }
            (Kind::Proj(s, i, x), Kind::Proj(t, j, y)) => (s, i) == (t, j) && self.terms(x, y),
            _ => false,
        }
    }

    /// A pair that was met before is equal, or the comparison would have ended.
    fn was_met(&mut self, a: &Term, b: &Term) -> bool {
        if self.met < UNREMEMBERED {
            self.met += 1;
            return false;
        }
        a.is_shared()
            && b.is_shared()
            && !self.pairs.get_or_insert_default().insert((a.address(), b.address()))
    }
}
