//! Containers that are not collected from a list, products and sums.

use std::cmp::Reverse;
use std::marker::PhantomData;
use std::ops::Bound;
use std::rc::Rc;
use std::sync::Arc;

use super::collections::collect;
use super::shorthand::generate;
use crate::__private::{Foreign, Hints, Order};
use crate::node::Node;
use crate::operations::{PermType, copy};
use crate::testing::{Generate, Generator};

/// A value under `count` names, at the sorts of `hints` if there are any.
pub fn under_hints<T: Generate>(
    generator: &mut Generator,
    count: usize,
    hints: &Hints,
) -> Option<T> {
    if hints.0.is_empty() { generator.under(count) } else { generator.under_pattern(hints) }
}

/// A foreign container, made as its description says.
pub struct Via<C, Tag>(pub C, PhantomData<Tag>);

/// How many entries are added, one by one, to a list that a foreign container refuses.
const MOST_ADDED: usize = 8;

impl<C, Tag: 'static> Generate for Via<C, Tag>
where
    C: Foreign<Tag, Key: Generate + PermType, Item: Generate + PermType> + 'static,
{
    fn generate(generator: &mut Generator) -> Option<Self> {
        let mut entries: Vec<(C::Key, C::Item)> = match C::ORDER {
            _ if size_of::<C::Key>() > 0 => generator.entries()?,
            // The items of a set are its keys.
            Order::Arbitrary(_) => generator.entries()?.into_iter().map(|(it, ())| it).collect(),
            _ => collect(generator)?,
        };
        // It may have a greatest length, or a least one.
        let build = |entries: &[_]| Some(Self(C::build(entries.iter().map(copy))?, PhantomData));
        if generator.is_listing() {
            return build(&entries);
        }
        if let Some(built) = (0..=entries.len()).rev().find_map(|length| build(&entries[..length]))
        {
            return Some(built);
        }
        for _ in 0..MOST_ADDED {
            entries.push(generator.value()?);
            if let Some(built) = build(&entries) {
                return Some(built);
            }
        }
        None
    }
}

generate! {
    // A `'static` slice has no owner, so its items are leaked.
    [T: Generate] &'static [T] => |g| collect::<T, Vec<T>>(g)?.leak();
    [T: Generate, const N: usize] [T; N]
        => |g| (0..N).map(|_| g.value()).collect::<Option<Vec<T>>>()?.try_into().ok()?;

    [T: Generate] Box<T> => |g| Self::new(g.value()?);
    [T: Generate] Reverse<T> => |g| Self(g.value()?);
    [T: Generate] Rc<T> => |g| Self::new(g.value()?);
    [T: Generate] Arc<T> => |g| Self::new(g.value()?);
    [T: Generate + PermType] Node<T> => |g| Self::new(g.value()?);

    [T: Generate] Option<T> => |g| g.one_of(&[|_| Some(None), |g| g.value().map(Some)])?;
    [T: Generate, E: Generate] Result<T, E>
        => |g| g.one_of(&[|g| g.value().map(Ok), |g| g.value().map(Err)])?;
    [T: Generate] Bound<T> => |g| g.one_of(&[
        |_| Some(Self::Unbounded),
        |g| g.value().map(Self::Included),
        |g| g.value().map(Self::Excluded),
    ])?;
}

#[cfg(feature = "either")]
generate! {
    [L: Generate, R: Generate] either::Either<L, R>
        => |g| g.one_of(&[|g| g.value().map(Self::Left), |g| g.value().map(Self::Right)])?;
}

macro_rules! tuples {
    () => {};
    ($first:ident $($param:ident)*) => {
        generate! {
            [$first: Generate, $($param: Generate),*] ($first, $($param,)*)
                => |g| (g.value()?, $(g.value::<$param>()?,)*);
        }
        tuples!($($param)*);
    };
}

tuples!(L K J I H G F E D C B A);
