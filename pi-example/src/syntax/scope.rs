//! What the names in a text mean.
//!
//! To close each binder over its body would rebuild a wide body once for each binder around it. A
//! `Context` gives each name its index as it is read.

use ln_runtime::prelude::*;

use super::lex::Kind;
use super::parse::{Parsed, Parser};
use crate::process::Process;
use crate::series::Series;

impl<'t> Parser<'t, '_> {
    pub(super) fn is_bound(&self, word: &str) -> bool {
        self.scope.get(word).is_some_and(|atoms| !atoms.is_empty())
    }

    pub(super) fn name(&mut self) -> Parsed<Name> {
        self.atom().map(|atom| self.context.name(atom))
    }

    pub(super) fn atom(&mut self) -> Parsed<Atom> {
        let atom = match self.input.peek(0) {
            Kind::Numbered(k) => self.global(Atom::nth(*k)),
            Kind::Word(word) => self.resolve(word),
            _ => return Err(self.input.expected("a name")),
        };
        self.input.skip();
        Ok(atom)
    }

    pub(super) fn resolve(&mut self, word: &str) -> Atom {
        let Some((atom, is_used)) = self.scope.get_mut(word).and_then(|atoms| atoms.last_mut())
        else {
            return self.global(Atom::named(word));
        };
        *is_used = true;
        *atom
    }

    fn global(&mut self, atom: Atom) -> Atom {
        self.mentions.globals.push(atom);
        atom
    }

    /// Reads the body of a binder of `words`. It comes back closed over their atoms.
    pub(super) fn under(
        &mut self,
        words: &[&'t str],
        body: fn(&mut Self) -> Parsed,
    ) -> Parsed<(Vec<Atom>, Process)> {
        let (atoms, outside) = (fresh_atoms(words), self.context.len());
        self.context.extend(atoms.iter().copied());
        let body = self.meaning(words, &atoms, body)?;
        self.context.truncate(outside);
        Ok((atoms, body))
    }

    /// Reads a body in which each of `words` is a fresh atom that stays free.
    pub(super) fn with_parameters(
        &mut self,
        words: &[&'t str],
        body: fn(&mut Self) -> Parsed,
    ) -> Parsed<(Vec<Atom>, Process)> {
        let atoms = fresh_atoms(words);
        self.meaning(words, &atoms, body).map(|body| (atoms, body))
    }

    fn meaning(
        &mut self,
        words: &[&'t str],
        atoms: &[Atom],
        body: fn(&mut Self) -> Parsed,
    ) -> Parsed {
        for (word, &atom) in words.iter().zip(atoms) {
            self.scope.entry(word).or_default().push((atom, false));
        }
        let start = (self.input, self.passed);
        let body = body(self)?;
        let ended = words.iter().filter_map(|word| self.scope.get_mut(word)?.pop());
        let used = ended.filter(|&(_, is_used)| is_used).count();
        self.rebuild(start, used.min(1))?;
        Ok(self.callees.map_or(Process::Nil, |_| body))
    }

    /// A generator makes locally closed branches, so the sum is built from atoms and then closed.
    pub(super) fn infinite_sum(&self, series: &Series) -> Process {
        match self.callees {
            None => Process::Nil,
            Some(_) if series.lc() => series.sum(),
            Some(_) => self.context.close(&self.context.open(series).sum()),
        }
    }
}

fn fresh_atoms(words: &[&str]) -> Vec<Atom> {
    words.iter().map(|word| Atom::fresh(word)).collect()
}
