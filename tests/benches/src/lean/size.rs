//! The size of terms, as a graph and as trees.

use foldhash::HashMap;

use super::backends::{Backend, Shape};

/// Levels are not counted.
pub struct Size {
    /// Distinct nodes.
    pub nodes: usize,
    /// Nodes if nothing were shared, which may be more than an integer holds.
    pub paths: f64,
}

impl Size {
    pub fn of<B: Backend>(roots: &[B::Term]) -> Self {
        let mut known = HashMap::default();
        let paths = roots.iter().map(|root| paths::<B>(root, &mut known)).sum();
        Self { nodes: known.len(), paths }
    }
}

fn paths<B: Backend>(term: &B::Term, known: &mut HashMap<usize, f64>) -> f64 {
    if let Some(&count) = known.get(&B::address(term)) {
        return count;
    }
    let children: &[_] = match B::view(term) {
        Shape::App(first, second) | Shape::Binder(.., first, second) => &[first, second],
        Shape::Let(_, ty, value, body) => &[ty, value, body],
        Shape::Proj(.., of) => &[of],
        _ => &[],
    };
    let count = 1.0 + children.iter().map(|child| paths::<B>(child, known)).sum::<f64>();
    known.insert(B::address(term), count);
    count
}
