//! The laws of the walks over subterms.

use std::fmt::Debug;

use super::common::{TreeSubject, laws};
use super::sharing::graph_agrees;
use crate::operations::copy;
use crate::testing::checking::{Case, Verdict, equal, require};
use crate::testing::{Generate, Law};
use crate::{Context, PermType, Subterms};

/// The laws of `axiom_tests!(T: Subterms)`.
pub fn subterms_laws<T>() -> Vec<Law<'static>>
where
    T: Generate + Subterms<Term = T> + PartialEq + Debug,
{
    laws! { [T]
        subterms_closed: "if lc(t) then each of subterms(t) is locally closed",
        transform_id: "transform(t, id) = t, and it meets as many terms as subterms(t) has",
        children_agree: "map_children meets children(t), up to the choice of fresh atoms",
        transform_unfolds: "transform(t, f) = f(map_children(t, transform(_, f))) = transform_in(t, f), \
                            and each walk gives the same on a graph grown from t as on its tree",
        rewrite_ends: "f applies to none of subterms(rewrite(t, f))",
        zip_eq: "t = u iff zip(t, u) gives pairs, and those are equal",
    }
}

fn closed<T: TreeSubject>(case: &mut Case, name: &str) -> Verdict<T> {
    case.keep_families_periodic();
    case.under(name, 0)
}

fn is_leaf<T: TreeSubject>(term: &T) -> bool {
    term.children().len() == 0
}

fn subterms_closed<T: TreeSubject>(case: &mut Case) -> Verdict {
    let t: T = closed(case, "t")?;
    t.subterms().try_for_each(|part| require(part.lc(), || format!("{part:?} is not")))
}

fn transform_id<T: TreeSubject>(case: &mut Case) -> Verdict {
    let (t, mut met) = (closed::<T>(case, "t")?, 0);
    let rebuilt = t.transform(|part| {
        met += 1;
        Some(copy(part))
    });
    equal(&rebuilt, &t)?;
    equal(&met, &t.subterms().count())
}

fn children_agree<T: TreeSubject>(case: &mut Case) -> Verdict {
    let (t, mut met) = (closed::<T>(case, "t")?, Vec::new());
    let kept = t.map_children(|child| {
        met.push(copy(child));
        None
    });
    let free = t.support();
    let renamed = |terms: Vec<T>| terms.canonical(|atom| free.contains(atom)).0;
    equal(&renamed(met), &renamed(t.children().collect()))?;
    equal(&kept, &t)
}

/// Each step permutes all that lies below it once more, so the result shows where it was applied.
fn transform_unfolds<T: TreeSubject>(case: &mut Case) -> Verdict {
    fn by_hand<T: TreeSubject>(term: &T, f: &impl Fn(&T) -> T) -> T {
        f(&term.map_children(|child| Some(by_hand(child, f))))
    }
    let (t, p) = (closed::<T>(case, "t")?, case.perm("p")?);
    let f = |term: &T| term.permute(&p);
    let transformed = t.transform(|term| Some(f(term)));
    equal(&transformed, &by_hand(&t, &f))?;
    let through = |term: &T, context: &mut Context| Some(context.close(&f(&context.open(term))));
    equal(&transformed, &t.transform_in(&mut Context::new(), through))?;
    graph_agrees(&t)
}

/// Each leaf becomes one leaf of `u`.
fn rewrite_ends<T: TreeSubject>(case: &mut Case) -> Verdict {
    let (t, u) = (closed::<T>(case, "t")?, closed::<T>(case, "u")?);
    let leaf = u.subterms().find(is_leaf).unwrap_or(u);
    let f = |term: &T| (is_leaf(term) && *term != leaf).then(|| copy(&leaf));
    let result = t.rewrite(f);
    result
        .subterms()
        .try_for_each(|part| require(f(&part).is_none(), || format!("it does to {part:?}")))
}

fn zip_eq<T: TreeSubject>(case: &mut Case) -> Verdict {
    fn zips<T: TreeSubject>(t: &T, u: &T) -> bool {
        t.zip(u).is_some_and(|mut pairs| pairs.all(|(t, u)| zips(&t, &u)))
    }
    let (t, u) = (closed::<T>(case, "t")?, closed::<T>(case, "u")?);
    [t.permute(&case.perm("p")?), copy(&t), u]
        .iter()
        .try_for_each(|u| equal(&zips(&t, u), &(t == *u)))
}
