//! The many ways to write a message and a restriction.

use ln_runtime::prelude::*;

use super::lex::Kind;
use super::parse::{Parsed, Parser};
use crate::process::Process;
use crate::series::Series;

impl<'t> Parser<'t, '_> {
    /// Takes `new a, b.`, `ν(a, b).`, `(νa, b)` or one of their kin, if it is next, and gives the
    /// names. Each after the first adds a level of nesting.
    pub(super) fn restricted(&mut self) -> Parsed<Option<Vec<&'t str>>> {
        let input = self.input;
        let is_called = |at| input.word(at).is_some_and(|word| self.words.is_defined(word));
        let is_keyword = |at| matches!(input.word(at), Some("new" | "ν"));
        let attached = |at| input.word(at)?.strip_prefix('ν').filter(|_| !is_keyword(at));
        // `ν(a).P` is an input on the channel ν, and `(νa)` may be a call.
        let is_listed = |end| {
            input.is_name(2)
                && if input.is(end, &["."]) {
                    end > 4
                } else {
                    !is_called(0) && !input.is(end, &["^*", "="])
                }
        };
        // `νx(P)` needs no dot, but `νx(y).P` is an input, and `νx(y)` may be a call.
        let has_body = |at| {
            let is_other = |end| input.is(end, &[".", "^*", "="]);
            input.is(at, &[".", ","])
                || input.is(at, &["("])
                    && !is_called(0)
                    && !input.past_list(at).is_some_and(is_other)
        };
        let (skipped, first, bracketed) =
            if input.at_bracketed_restriction() && !(is_called(1) && input.is(2, &[")"])) {
                (2, attached(1), true)
            } else if is_keyword(0) && input.past_list(1).is_some_and(is_listed) {
                (2, None, true)
            } else if input.is(0, &["$"]) || is_keyword(0) && input.is_name(1) && has_body(2) {
                (1, None, false)
            } else if attached(0).is_some() && has_body(1) {
                (1, attached(0), false)
            } else {
                return Ok(None);
            };
        (0..skipped).for_each(|_| self.input.skip());
        let mut words =
            vec![first.map_or_else(|| self.input.expect_word("a name to restrict"), Ok)?];
        while self.input.eat(",") {
            self.nest(1)?;
            words.push(self.input.expect_word("a name to restrict")?);
        }
        if !bracketed {
            if !self.input.is(0, &["("]) {
                self.input.expect(".")?;
            }
        } else if self.input.eat(")") {
            self.input.eat(".");
        } else {
            return Err(self.input.expected("`,` or `)`"));
        }
        Ok(Some(words))
    }

    /// An input or an output, and what follows it.
    pub(super) fn prefix(&mut self) -> Parsed {
        self.doubt_prefix();
        let start = self.input;
        let channel = self.channel()?;
        let is_input = self.input.eat("?") || self.input.is(0, &["("]);
        if !is_input && !self.input.eat("!") && !self.input.is(0, &["<"]) {
            return Err(self.input.expected("`<`"));
        }
        let brackets = [("(", ")"), ("<", ">")];
        let closing = brackets.into_iter().find(|(open, _)| self.input.eat(open)).map(|it| it.1);
        let close = |this: &mut Self| {
            this.refuse_several_names(start, is_input)?;
            closing.map_or(Ok(()), |sign| this.input.expect(sign))
        };

        let is_empty = match closing {
            Some(sign) => self.input.is(0, &[sign]),
            None => self.at_end_of_prefix(),
        };
        self.doubt_object();
        if is_empty {
            close(self)?;
            let build = if is_input { Process::Wait } else { Process::Signal };
            Ok(build(channel, self.continuation()?.into()))
        } else if is_input {
            let variable = self.input.expect_word("a name to bind")?;
            close(self)?;
            if self.input.eat("^*") {
                let last = self.in_sum(Self::continuation)?.into();
                return Ok(self.infinite_sum(&Series::Inputs(channel, Hint::new(variable), last)));
            }
            let (atoms, body) = self.under(&[variable], Self::continuation)?;
            Ok(Process::Input(channel, atoms[0].into(), body.into()))
        } else {
            let object = self.name()?;
            close(self)?;
            if self.input.eat("^*") {
                let last = self.in_sum(Self::continuation)?.into();
                return Ok(self.infinite_sum(&Series::Outputs(channel, object, last)));
            }
            Ok(Process::Output(channel, object, self.continuation()?.into()))
        }
    }

    fn at_end_of_prefix(&self) -> bool {
        self.input.is(0, &[".", "|", "+", ")", "}"])
            || self.input.at_heading()
            || matches!(self.input.peek(0), Kind::Break | Kind::End)
    }

    /// `c'<n>` is pifra's output on `c`, unless `c'` is itself a name here.
    fn channel(&mut self) -> Parsed<Name> {
        let word = self.input.word(0).filter(|_| self.input.is(1, &["'"]));
        let primed = word.and_then(|word| {
            self.words.primed(word).filter(|primed| self.is_bound(primed) || !self.is_bound(word))
        });
        let channel = match primed {
            Some(primed) => {
                self.input.skip();
                self.resolve(primed)
            }
            None => self.atom()?,
        };
        self.input.eat("'");
        Ok(self.context.name(channel))
    }
}
