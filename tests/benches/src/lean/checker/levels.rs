//! Compares universe levels for all values of their parameters.

use crate::lean::backends::{Backend, LevelShape};

pub fn are_equal<B: Backend>(a: &B::Level, b: &B::Level) -> bool {
    a == b || {
        let (mut left, mut right) = (Vec::new(), Vec::new());
        flatten::<B>(a, &[], 0, &mut left);
        flatten::<B>(b, &[], 0, &mut right);
        is_at_most(&left, &right) && is_at_most(&right, &left)
    }
}

pub fn all_equal<B: Backend>(a: &[B::Level], b: &[B::Level]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| are_equal::<B>(a, b))
}

pub fn is_zero<B: Backend>(level: &B::Level) -> bool {
    match B::view_level(level) {
        LevelShape::Zero => true,
        LevelShape::Succ(_) | LevelShape::Param(_) => false,
        LevelShape::Max(left, right) => is_zero::<B>(left) && is_zero::<B>(right),
        LevelShape::IMax(_, right) => is_zero::<B>(right),
    }
}

/// A level is the maximum of such parts. Each is `param + offset`, or zero if a guard is zero.
struct Part<P> {
    guards: Vec<P>,
    param: Option<P>,
    offset: u32,
}

fn flatten<B: Backend>(
    level: &B::Level,
    guards: &[B::Param],
    offset: u32,
    parts: &mut Vec<Part<B::Param>>,
) {
    match B::view_level(level) {
        LevelShape::Zero => parts.push(Part { guards: guards.to_vec(), param: None, offset }),
        LevelShape::Param(param) => {
            parts.push(Part { guards: guards.to_vec(), param: None, offset });
            parts.push(Part { guards: [guards, &[param]].concat(), param: Some(param), offset });
        }
        LevelShape::Succ(level) => flatten::<B>(level, guards, offset + 1, parts),
        LevelShape::Max(left, right) => {
            flatten::<B>(left, guards, offset, parts);
            flatten::<B>(right, guards, offset, parts);
        }
        LevelShape::IMax(left, right) => {
            // `left` counts wherever some part of `right` is positive.
            let mut conditions = Vec::new();
            flatten::<B>(right, guards, 0, &mut conditions);
            conditions.retain(|part| part.param.is_some() || part.offset > 0);
            let weakest = conditions.iter().position(|part| part.guards.len() == guards.len());
            for part in weakest.map_or(&conditions[..], |at| &conditions[at..=at]) {
                flatten::<B>(left, &part.guards, offset, parts);
            }
            flatten::<B>(right, guards, offset, parts);
        }
    }
}

fn is_at_most<P: Eq>(left: &[Part<P>], right: &[Part<P>]) -> bool {
    let covers = |high: &Part<P>, low: &Part<P>| {
        high.guards.iter().all(|guard| low.guards.contains(guard))
            && match low.param {
                Some(_) => high.param == low.param && low.offset <= high.offset,
                // A parameter guards its own part, so it is at least one there.
                None => low.offset <= high.offset + u32::from(high.param.is_some()),
            }
    };
    let mut positive = left.iter().filter(|low| low.param.is_some() || low.offset > 0);
    positive.all(|low| right.iter().any(|high| covers(high, low)))
}
