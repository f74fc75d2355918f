//! Or-patterns.

use crate::operations::copy;
use crate::testing::{Generate, Generator};
use crate::{AnyAtom, Or, Pattern};

/// Each alternative binds the names of the first, in an order of its own. Each but the first
/// counts one towards the size.
impl<P: Generate + Pattern> Generate for Or<P> {
    fn generate(generator: &mut Generator) -> Option<Self> {
        let first: P = generator.value()?;
        let names = first.fresh_atoms_any();
        let candidates: Vec<P> = generator.value()?;
        let wants_more = !candidates.is_empty();
        let mut alternatives = vec![(first, names.clone())];
        for pattern in candidates {
            match deal(generator, &names, &pattern) {
                Some(atoms) => alternatives.push((pattern, atoms)),
                // A listing meets the value without this candidate on another run.
                None if generator.is_listing() => return None,
                None => {}
            }
        }
        // Two patterns of many names seldom fit by chance, and these have the orders worth testing.
        if wants_more && alternatives.len() == 1 {
            let twin = copy(&alternatives[0].0);
            alternatives.extend(deal(generator, &names, &twin).map(|atoms| (twin, atoms)));
        }
        Self::new(alternatives).ok()
    }
}

/// One of `names` for each hint, if the pattern has just as many hints of each sort.
fn deal(
    generator: &mut Generator,
    names: &[AnyAtom],
    pattern: &impl Pattern,
) -> Option<Vec<AnyAtom>> {
    (pattern.binder_count() == names.len()).then_some(())?;
    let mut left = names.to_vec();
    let atoms = pattern.fresh_atoms_any().into_iter().map(|hint| {
        let fitting: Vec<_> = (0..left.len()).filter(|&at| left[at].sort == hint.sort).collect();
        (!fitting.is_empty()).then(|| left.remove(generator.select(&fitting)))
    });
    atoms.collect()
}
