//! The walk that rebuilds a term and keeps its sharing.

use foldhash::HashMap;

use super::UNREMEMBERED;
use super::term::{Kind, Term};

/// Replaces the leaves for which `leaf` gives a term, and skips what `may_change` denies. Both are
/// told the number of binders above.
pub fn replace(
    term: &Term,
    may_change: impl Fn(&Term, u32) -> bool,
    leaf: impl Fn(&Term, u32) -> Option<Term>,
) -> Term {
    Walk::<_, _, true> { may_change, leaf, met: 0, results: None }.run(term)
}

/// The same where depth does not matter, so that one result serves at every depth.
pub fn everywhere(
    term: &Term,
    may_change: impl Fn(&Term) -> bool,
    leaf: impl Fn(&Term) -> Option<Term>,
) -> Term {
    let (may_change, leaf) = (|term: &Term, _| may_change(term), |term: &Term, _| leaf(term));
    Walk::<_, _, false> { may_change, leaf, met: 0, results: None }.run(term)
}

struct Walk<M, L, const COUNTS_DEPTH: bool> {
    may_change: M,
    leaf: L,
    met: u32,
    results: Option<HashMap<(usize, u32), Option<Term>>>,
}

impl<M, L, const COUNTS_DEPTH: bool> Walk<M, L, COUNTS_DEPTH>
where
    M: Fn(&Term, u32) -> bool,
    L: Fn(&Term, u32) -> Option<Term>,
{
    fn run(mut self, term: &Term) -> Term {
        self.visit(term, 0).unwrap_or_else(|| term.clone())
    }

    /// `None` if nothing changes, which spares the reference counts.
    #[inline(always)]
    fn visit(&mut self, term: &Term, depth: u32) -> Option<Term> {
        if (self.may_change)(term, depth) { self.enter(term, depth) } else { None }
    }

    fn enter(&mut self, term: &Term, depth: u32) -> Option<Term> {
        // These cost less than a look in the table.
        if matches!(term.kind(), Kind::Bound(_) | Kind::Free(_)) {
            return (self.leaf)(term, depth);
        }
        self.met = self.met.saturating_add(1);
        let remembers = self.met > UNREMEMBERED && term.is_shared();
        let key = (term.address(), depth);
        if remembers && let Some(known) = self.results.as_ref().and_then(|all| all.get(&key)) {
            return known.clone();
        }
        let result = match term.kind() {
            Kind::Sort(_) | Kind::Const(..) => (self.leaf)(term, depth),
            _ => term.map(|child, binders| {
                self.visit(child, if COUNTS_DEPTH { depth + binders } else { 0 })
            }),
        };
        if remembers {
            self.results.get_or_insert_default().insert(key, result.clone());
        }
        result
    }
}
