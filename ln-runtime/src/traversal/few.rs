//! The arguments of a walk, which are seldom many enough to deserve an allocation.

const MOST: usize = 8;

/// Room for them.
pub(crate) struct Few<T> {
    /// The items, padded with copies.
    inline: Option<[T; MOST]>,
    heap: Vec<T>,
}

impl<T: Copy> Few<T> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { inline: None, heap: Vec::new() }
    }

    /// Keeps `convert` of each item.
    #[inline]
    pub(crate) fn map<'a, A>(&mut self, items: &'a [A], convert: impl Fn(&'a A) -> T) -> &[T] {
        let Some(first) = items.first() else { return &[] };
        let all = self.filled(convert(first), items.len());
        let mut at = 1;
        while at < items.len() {
            all[at] = convert(&items[at]);
            at += 1;
        }
        all
    }

    #[inline]
    fn filled(&mut self, item: T, count: usize) -> &mut [T] {
        if count <= MOST {
            return &mut self.inline.insert([item; MOST])[..count];
        }
        self.heap = vec![item; count];
        &mut self.heap
    }
}
