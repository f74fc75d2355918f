//! Results that a walk over subterms keeps in a node, for as long as it holds the receipt.

use super::Node;

/// A receipt. Dropping it takes the result out of the node, also during a panic.
pub(crate) struct Noted<'w> {
    node: Box<dyn Forget + 'w>,
    address: usize,
    /// `None` if the result is the node itself.
    key: Option<(u64, u32)>,
}

trait Forget {
    fn forget(&self, key: (u64, u32));

    fn owners(&self) -> usize;
}

impl<T> Forget for Node<T> {
    fn forget(&self, key: (u64, u32)) {
        let mut results = self.notes().results();
        let result = results.remove(&key);
        if results.is_empty() {
            results.shrink_to_fit();
        }
        drop((results, result));
    }

    fn owners(&self) -> usize {
        triomphe::Arc::strong_count(&self.0)
    }
}

impl Noted<'_> {
    pub(crate) fn address(&self) -> usize {
        self.address
    }

    /// Whether anything but this receipt holds the node.
    pub(crate) fn is_reachable(&self) -> bool {
        self.node.owners() > 1
    }
}

impl Drop for Noted<'_> {
    fn drop(&mut self) {
        self.key.inspect(|&key| self.node.forget(key));
    }
}

impl<T> Node<T> {
    /// Keeps `result` under `key`. `None` stands for this node itself.
    pub(crate) fn note<'w>(&self, key: u64, result: Option<Self>) -> Noted<'w>
    where
        T: 'w,
    {
        let key = result.is_some().then_some((key, 0));
        key.map(|key| self.notes().results().insert(key, result));
        Noted { node: Box::new(self.clone()), address: self.address(), key }
    }

    pub(crate) fn noted(&self, receipt: &Noted<'_>) -> Option<Self> {
        self.0.notes.get()?.results().get(&receipt.key?)?.clone()
    }
}
