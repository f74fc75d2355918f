//! From the items of a file to a model.
//!
//! A call passes the global names of its definition and of all that this calls, which are known only
//! at the end of the file. So the tokens are read twice.

use std::sync::Arc;

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use ln_runtime::prelude::*;

use super::error::Fault;
use super::lex::{Kind, Token};
use super::parse::{Callees, Item, Parser};
use crate::model::{Definition, Model};
use crate::names::Atoms;
use crate::process::{Callee, Signature};

const MAX_GLOBALS: usize = 1_000;

type Items<'t> = IndexMap<&'t str, Item<'t>, RandomState>;

pub(super) fn model(tokens: &[Token]) -> Result<Model, Fault> {
    let (items, _) = separate(Parser::new(tokens, None).items()?)?;
    let callees = callees(&items)?;
    let (items, main) = separate(Parser::new(tokens, Some(&callees)).items()?)?;
    let no_main = || Fault::nowhere("no main process: write one process that is not a definition");
    let mut model = Model::from(main.ok_or_else(no_main)?.body);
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

fn callees<'t>(items: &Items<'t>) -> Result<Callees<'t>, Fault> {
    let mut callers = vec![Vec::new(); items.len()];
    for (caller, item) in items.values().enumerate() {
        let called = item.mentions.calls.iter().filter_map(|name| items.get_index_of(name));
        called.for_each(|called| callers[called].push(caller));
    }
    let mut globals = vec![Atoms::default(); items.len()];
    for (index, item) in items.values().enumerate() {
        for &global in &item.mentions.globals {
            let mut pending = vec![index];
            while let Some(index) = pending.pop() {
                if globals[index].insert(global) {
                    pending.extend(&callers[index]);
                }
                if globals[index].len() > MAX_GLOBALS {
                    let message = format!(
                        "this definition and those it calls use more than the limit of {MAX_GLOBALS} global names"
                    );
                    return Err(Fault::at(items[index].offset, message));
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
