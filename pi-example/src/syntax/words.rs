//! What a whole text tells about its words. None is reserved, so their meaning depends on it.

use foldhash::HashSet;

use super::cursor::Cursor;
use super::lex::{Kind, Token};

#[derive(Default)]
pub(super) struct Words<'t> {
    defined: HashSet<&'t str>,
    /// The words that end in a prime.
    primed: HashSet<&'t str>,
}

impl<'t> Words<'t> {
    pub(super) fn of(tokens: &'t [Token<'t>]) -> Self {
        let (mut words, mut in_match) = (Self::default(), false);
        for (position, token) in tokens.iter().enumerate() {
            if let Kind::Word(word) = &token.kind {
                let is_defined = !in_match && Cursor::new(&tokens[position..]).at_heading();
                words.defined.extend(is_defined.then_some(&**word));
                words.primed.extend(word.ends_with('\'').then_some(&**word));
            }
            in_match = token.kind == Kind::Sign("[");
        }
        words
    }

    pub(super) fn defining(mut self, names: impl Iterator<Item = &'t str>) -> Self {
        self.defined.extend(names);
        self
    }

    pub(super) fn is_defined(&self, word: &str) -> bool {
        self.defined.contains(word)
    }

    /// `word` with one more prime, if the text has that word.
    pub(super) fn primed(&self, word: &str) -> Option<&'t str> {
        self.primed.get(format!("{word}'").as_str()).copied()
    }
}
