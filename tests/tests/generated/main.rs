//! Every small term, terms that pass a predicate, and the mistakes that those find.

mod all_terms;
