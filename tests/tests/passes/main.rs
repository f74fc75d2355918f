//! Contexts, environments, walks over subterms, unification and rules.

mod context;
mod counted;
mod env;
mod forms;
