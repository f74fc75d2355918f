//! Contexts, environments, walks over subterms, unification and rules.

mod context;
mod counted;
mod env;
mod env_histories;
mod forms;
mod generalise;
mod graphs;
mod helpers;
mod lambda;
mod maps;
mod patterns;
mod rules;
mod shadowing;
mod subterms;
mod subterms_costs;
mod unify;
mod unify_costs;
mod unify_oracle;
mod unify_services;
mod wrong_instances;
