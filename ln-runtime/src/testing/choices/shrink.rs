//! The search for simpler choices.

use super::tree::Choices;

/// A binary search over 128 bits backs off no more often than this.
const MOST_COMPLICATIONS: u32 = 128;
/// Not every strategy says when it has finished shrinking.
const MOST_STEPS: usize = 1024;

/// Offers edits of the best choices so far, part by part, until a whole round brings nothing.
#[derive(Clone, Debug)]
pub(crate) struct Shrinker {
    best: Choices,
    /// The part that is being edited, as a position in [`Choices::all`].
    position: usize,
    /// Its edits that are yet to be tried, the boldest last.
    edits: Vec<Edit>,
    /// How many more parts to try before giving up.
    patience: usize,
}

#[derive(Clone, Copy, Debug)]
enum Edit {
    Clear,
    /// Puts the descendant at this position in its place.
    Hoist(usize),
    Remove(usize),
    Lower {
        pick: usize,
        to: u32,
    },
    /// Exchanges two picks in all parts of its kind: atoms that must stay equal move together.
    Exchange(u32, u32),
    Simplify {
        complications: u32,
    },
}

impl Shrinker {
    pub(crate) fn new(best: Choices) -> Self {
        let mut shrinker = Self { best, position: 0, edits: Vec::new(), patience: 0 };
        shrinker.restart();
        shrinker
    }

    pub(crate) fn best(&self) -> &Choices {
        &self.best
    }

    /// Whether `choices`, as they were recorded, are simpler than the best.
    pub(crate) fn prefers(&self, choices: &Choices) -> bool {
        choices.weight() < self.best.weight()
    }

    pub(crate) fn accept(&mut self, choices: Choices) {
        self.best = choices;
        self.restart();
    }

    pub(crate) fn candidate(&mut self) -> Option<Choices> {
        loop {
            if let Some(edit) = self.edits.pop() {
                return Some(self.apply(edit));
            }
            self.patience = self.patience.checked_sub(1)?;
            self.move_to(self.position + 1);
        }
    }

    fn restart(&mut self) {
        self.patience = self.best.all().len() - 1;
        self.move_to(self.position);
    }

    fn move_to(&mut self, position: usize) {
        let all = self.best.all();
        self.position = position % all.len();
        self.edits = edits(all[self.position]);
        self.edits.reverse();
    }

    fn apply(&self, edit: Edit) -> Choices {
        let target = self.best.all()[self.position];
        self.best.edited(|position, part| match edit {
            Edit::Exchange(a, b) if part.kind == target.kind => {
                for pick in part.picks.iter_mut().filter(|pick| [a, b].contains(pick)) {
                    *pick = a + b - *pick;
                }
            }
            _ if position != self.position => {}
            Edit::Clear => *part = Choices::none(part.kind),
            Edit::Hoist(descendant) => *part = target.all()[descendant].clone(),
            Edit::Remove(child) => drop(part.parts.remove(child)),
            Edit::Lower { pick, to } => part.picks[pick] = to,
            Edit::Exchange(..) => {}
            Edit::Simplify { complications } => {
                part.sample.get_or_insert_default().steps.push(complications);
            }
        })
    }
}

fn edits(part: &Choices) -> Vec<Edit> {
    if let Some(sample) = &part.sample {
        let goes_on = !sample.is_simplest && sample.steps.len() < MOST_STEPS;
        let tries = if goes_on { 0..MOST_COMPLICATIONS } else { 0..0 };
        return tries.map(|complications| Edit::Simplify { complications }).collect();
    }
    let mut edits = Vec::new();
    if !part.parts.is_empty() {
        edits.push(Edit::Clear);
    }
    let descendants = part.all().into_iter().enumerate().skip(1);
    edits.extend(descendants.filter(|(_, it)| it.kind == part.kind).map(|(at, _)| Edit::Hoist(at)));
    if part.parts.len() > 1 {
        edits.extend((0..part.parts.len()).map(Edit::Remove));
    }
    for (pick, &from) in part.picks.iter().enumerate() {
        edits.extend((0..from).map(|to| Edit::Lower { pick, to }));
    }
    if let (&[from], []) = (&part.picks[..], &part.parts[..]) {
        edits.extend((0..from).map(|to| Edit::Exchange(from, to)));
    }
    edits
}
