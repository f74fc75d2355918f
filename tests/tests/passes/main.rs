//! Contexts, environments, walks over subterms, unification and rules.

mod context;
mod counted;
mod env;
mod env_histories;
mod forms;
mod lambda;
mod rules;
mod subterms;
mod unify;
mod unify_oracle;
mod wrong_instances;
