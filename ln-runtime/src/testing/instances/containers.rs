//! Sequences, pointers, sets, maps, products and sums.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::rc::Rc;
use std::sync::Arc;

use super::generate;
use crate::node::Node;
use crate::operations::PermType;
use crate::testing::{Generate, Generator};

fn items<T: Generate, C: FromIterator<T>>(generator: &mut Generator) -> Option<C> {
    Some(generator.list(Generator::value)?.into_iter().collect())
}

generate! {
    [T: Generate] Vec<T> => |g| items::<T, _>(g)?;
    [T: Generate] VecDeque<T> => |g| items::<T, _>(g)?;
    [T: Generate] LinkedList<T> => |g| items::<T, _>(g)?;
    [T: Generate] Box<[T]> => |g| items::<T, _>(g)?;
    [T: Generate] Rc<[T]> => |g| items::<T, _>(g)?;
    [T: Generate] Arc<[T]> => |g| items::<T, _>(g)?;
    // Nothing else can own the items.
    [T: Generate] &'static [T] => |g| items::<T, Vec<T>>(g)?.leak();
    [T: Generate + Ord] BTreeSet<T> => |g| items::<T, _>(g)?;
    [K: Generate + Ord, T: Generate] BTreeMap<K, T> => |g| items::<(K, T), _>(g)?;
    [T: Generate + Eq + Hash, S: BuildHasher + Default + 'static] HashSet<T, S>
        => |g| items::<T, _>(g)?;
    [K: Generate + Eq + Hash, T: Generate, S: BuildHasher + Default + 'static] HashMap<K, T, S>
        => |g| items::<(K, T), _>(g)?;
    [T: Generate, const N: usize] [T; N]
        => |g| (0..N).map(|_| g.value()).collect::<Option<Vec<T>>>()?.try_into().ok()?;

    [T: Generate] Box<T> => |g| Self::new(g.value()?);
    [T: Generate] Rc<T> => |g| Self::new(g.value()?);
    [T: Generate] Arc<T> => |g| Self::new(g.value()?);
    [T: Generate + PermType] Node<T> => |g| Self::new(g.value()?);

    [T: Generate] Option<T> => |g| g.one_of(&[|_| Some(None), |g| g.value().map(Some)])?;
    [T: Generate, E: Generate] Result<T, E>
        => |g| g.one_of(&[|g| g.value().map(Ok), |g| g.value().map(Err)])?;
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
