//! Matching with or-patterns on terms with spelled variables. It uses nothing of the library.

use std::collections::HashMap;

use proptest::prelude::*;
use proptest::sample::select;

/// A capital letter is a variable of a second sort.
const VARIABLES: [&str; 4] = ["x", "y", "z", "T"];

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Var(String),
    Mix(Box<Term>, Box<Term>),
    Match(Box<Term>, Pat, Box<Term>),
}

/// A pattern takes a number apart.
#[derive(Clone, Debug, PartialEq)]
pub enum Pat {
    Var(String),
    /// Matches if the number and the term's value do not add up to a multiple of 3.
    Guard(Box<Term>),
    /// Each part matches a number of its own, and sees the earlier parts if the flag is set.
    Parts(bool, Vec<Pat>),
    Or(Vec<Pat>),
}

pub type Values = HashMap<String, u64>;

pub fn mix(a: u64, b: u64) -> u64 {
    (a * 31 + b * 17 + 1) % 1_000_003
}

pub fn free_values() -> Values {
    VARIABLES.into_iter().map(String::from).zip(100..).collect()
}

impl Term {
    /// Counts in `late` the matches of an alternative that is not the first.
    pub fn eval(&self, values: &Values, late: &mut u32) -> u64 {
        match self {
            Self::Var(x) => values[x],
            Self::Mix(a, b) => mix(a.eval(values, late), b.eval(values, late)),
            Self::Match(subject, pat, body) => {
                let number = subject.eval(values, late);
                let Some(found) = pat.matches(number, values, late) else { return number + 1 };
                body.eval(&values.clone().into_iter().chain(found).collect(), late)
            }
        }
    }
}

impl Pat {
    fn matches(&self, number: u64, values: &Values, late: &mut u32) -> Option<Values> {
        match self {
            Self::Var(x) => Some([(x.clone(), number)].into()),
            Self::Guard(term) => {
                (!(term.eval(values, late) + number).is_multiple_of(3)).then(Values::new)
            }
            Self::Parts(sees_earlier, parts) => {
                let (mut found, mut values) = (Values::new(), values.clone());
                for (part, i) in parts.iter().zip(0..) {
                    found.extend(part.matches(mix(number, i), &values, late)?);
                    values.extend(found.clone().into_iter().filter(|_| *sees_earlier));
                }
                Some(found)
            }
            Self::Or(sides) => sides.iter().enumerate().find_map(|(i, side)| {
                side.matches(number, values, late).inspect(|_| *late += u32::from(i > 0))
            }),
        }
    }
}

pub fn terms() -> impl Strategy<Value = Term> {
    proptest::collection::vec(select(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11][..]), 400)
        .prop_map(|dice| Dice(dice).arm(2))
}

struct Dice(Vec<usize>);

impl Dice {
    fn roll(&mut self, sides: usize) -> usize {
        self.0.pop().unwrap_or(0) % sides
    }

    fn term(&mut self, depth: u32) -> Box<Term> {
        Box::new(match self.roll(4) {
            1 | 2 if depth > 0 => Term::Mix(self.term(depth - 1), self.term(depth - 1)),
            3 if depth > 0 => self.arm(depth - 1),
            _ => Term::Var(VARIABLES[self.roll(4)].into()),
        })
    }

    fn arm(&mut self, depth: u32) -> Term {
        let names = VARIABLES.into_iter().filter(|_| self.roll(4) > 0).collect();
        Term::Match(self.term(0), self.pat(names, depth + 1), self.term(depth))
    }

    /// A pattern that binds just `names`, in any order.
    fn pat(&mut self, mut names: Vec<&str>, depth: u32) -> Pat {
        if depth > 0 && self.roll(2) == 1 {
            let sides = 2 + self.roll(2);
            return Pat::Or((0..sides).map(|_| self.pat(names.clone(), depth - 1)).collect());
        }
        let mut parts = Vec::new();
        while !names.is_empty() {
            let name = names.remove(self.roll(names.len()));
            parts.push(match self.roll(3) {
                1 if depth > 0 => {
                    let names = names.pop().into_iter().chain([name]).collect();
                    self.pat(names, depth - 1)
                }
                _ => Pat::Var(name.into()),
            });
            if self.roll(3) == 1 {
                parts.push(Pat::Guard(self.term(depth.min(1))));
            }
        }
        Pat::Parts(self.roll(3) > 0, parts)
    }
}
