//! From the items of a file to a model.
//!
//! A call passes the global names of its definition and of all that this calls, which are known only
//! at the end of the file. So the tokens are read twice.

use std::sync::Arc;

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use ln_runtime::prelude::*;

use super::cursor::Cursor;
use super::error::{Fault, is_line_end};
use super::lex::{Kind, Token};
use super::parse::{Callees, Item, Parser};
use super::words::Words;
use crate::model::{Definition, Model};
use crate::names::Atoms;
use crate::process::{Callee, Signature};

const MAX_GLOBALS: usize = 1_000;
/// Each call holds the global names of its definition, so a short text can make a vast process.
const MAX_PASSED: usize = 8_000_000;

type Items<'t> = IndexMap<&'t str, Item<'t>, RandomState>;

/// No word is reserved, so `def` and its kin are keywords only in a text that needs them to be.
pub(super) fn model(tokens: &[Token], text: &str) -> Result<Model, Fault> {
    by_lines(tokens, text).or_else(|fault| {
        let words = Words::of(tokens);
        let kept = || (0..tokens.len()).filter(|&at| !is_keyword(tokens, at, &words, text));
        if kept().count() == tokens.len() {
            return Err(fault);
        }
        by_lines(&Vec::from_iter(kept().map(|at| tokens[at].clone())), text)
    })
}

/// Whether the token `at` is a keyword before a definition, and not the name in `c!def`.
fn is_keyword(tokens: &[Token], at: usize, words: &Words, text: &str) -> bool {
    let from = |at| Cursor::new(&tokens[at..]);
    let is_object = || {
        let (before, this, next) = (&tokens[at - 1].span, &tokens[at].span, &tokens[at + 1].span);
        from(at - 1).is(0, &["!", "?"])
            && (before.end == this.start || text[this.end..next.start].contains(is_line_end))
    };
    matches!(from(at).word(0), Some(word @ ("agent" | "def" | "define")) if !words.is_defined(word))
        && from(at + 1).at_heading()
        && (at == 0 || !is_object())
}

/// Line ends mean nothing in a text that can be read without them. In any other, they part the main
/// process from a definition that would take it in.
fn by_lines(tokens: &[Token], text: &str) -> Result<Model, Fault> {
    link(tokens, text).or_else(|fault| {
        let break_after = |at: usize| {
            let gap = tokens[at].span.end..tokens.get(at + 1)?.span.start;
            let parts = text[gap.clone()].contains(is_line_end) && may_part(&tokens[at..]);
            parts.then_some(Token { kind: Kind::Break, span: gap })
        };
        let breaks = (0..tokens.len()).filter_map(break_after).count();
        if breaks == 0 {
            return Err(fault);
        }
        let mut broken = Vec::with_capacity(tokens.len() + breaks);
        for (at, token) in tokens.iter().enumerate() {
            broken.push(token.clone());
            broken.extend(break_after(at));
        }
        link(&broken, text)
    })
}

/// Whether the first token may end a process and the second start one, though they also read as one:
/// a name before `!P` or `(νx)P`, or the sign of `c!` or `c?` before any process.
fn may_part(tokens: &[Token]) -> bool {
    let (last, next) = (Cursor::new(tokens), Cursor::new(&tokens[1..]));
    if last.is(0, &["!", "?"]) {
        return next.is_name(0) || next.is(0, &["(", "[", "*", "!", "$"]);
    }
    last.is_name(0) && (next.is(0, &["!"]) || next.at_bracketed_restriction())
}

fn link(tokens: &[Token], text: &str) -> Result<Model, Fault> {
    let words = Words::of(tokens);
    let (items, main) = separate(Parser::new(tokens, &words, None).items()?)?;
    let callees = callees(&items, main.as_ref())?;
    drop((items, main));
    let mut parser = Parser::new(tokens, &words, Some(&callees));
    let (items, main) = separate(parser.items()?)?;
    let no_main = || {
        Fault::nowhere(match items.last() {
            Some((name, _)) => format!(
                "there are only definitions: add a main process, such as a call of `{name}`"
            ),
            None => "no main process: write one process that is not a definition".into(),
        })
    };
    let mut model = Model::from(main.ok_or_else(no_main)?.body);
    model.warnings = parser.warnings.within(text);
    model.written_parts = tokens.iter().filter(|token| token.kind == Kind::Sign("|")).count();
    for (name, Item { parameters, body, .. }) in items {
        let callee = callees[name].clone();
        let body = Node::new(body).close_many(&[&parameters[..], &callee.0.globals].concat());
        model.hides_channels |= !body.support().is_finite();
        model.definitions.insert(name.to_owned(), Definition { callee, body });
    }
    Ok(model)
}

/// The definitions, and the main process.
fn separate(items: Vec<Item<'_>>) -> Result<(Items<'_>, Option<Item<'_>>), Fault> {
    let (mut definitions, mut main) = (Items::default(), None);
    for item in items {
        let (offset, name) = (item.offset, item.name);
        let earlier = match name {
            Some(name) => definitions.insert(name, item),
            None => main.replace(item),
        };
        if earlier.is_some() {
            let second_main = || "a second main process: join the two with `|`, or name one".into();
            let duplicate = |name| format!("duplicate definition of `{name}`");
            return Err(Fault::at(offset, name.map_or_else(second_main, duplicate)));
        }
    }
    Ok((definitions, main))
}

fn callees<'t>(items: &Items<'t>, main: Option<&Item>) -> Result<Callees<'t>, Fault> {
    let mut callers = vec![Vec::new(); items.len()];
    for (caller, item) in items.values().enumerate() {
        let called = item.mentions.calls.iter().filter_map(|name| items.get_index_of(name));
        called.for_each(|called| callers[called].push(caller));
    }
    let mut calls = Vec::from_iter(callers.iter().map(Vec::len));
    let from_main = main.iter().flat_map(|main| &main.mentions.calls);
    from_main.filter_map(|name| items.get_index_of(name)).for_each(|called| calls[called] += 1);
    let mut passed = 0;
    let mut globals = vec![Atoms::default(); items.len()];
    for (index, item) in items.values().enumerate() {
        for &global in &item.mentions.globals {
            let mut pending = vec![index];
            while let Some(index) = pending.pop() {
                if globals[index].insert(global) {
                    pending.extend(&callers[index]);
                    passed += calls[index];
                }
                if passed > MAX_PASSED {
                    let message = format!(
                        "the calls of this definition and others pass more than the limit of {MAX_PASSED} global names in all"
                    );
                    return Err(Fault::limit(items[index].offset, message));
                }
                if globals[index].len() > MAX_GLOBALS {
                    let message = format!(
                        "this definition and those it calls use more than the limit of {MAX_GLOBALS} global names"
                    );
                    return Err(Fault::limit(items[index].offset, message));
                }
            }
        }
    }
    let callee = |(index, ((&name, item), globals)): (_, ((&&'t str, &Item), Atoms))| {
        let (arity, globals) = (item.parameters.len(), Vec::from_iter(globals));
        (name, Callee(Arc::new(Signature { name: name.to_owned(), index, arity, globals })))
    };
    Ok(items.iter().zip(globals).enumerate().map(callee).collect())
}
