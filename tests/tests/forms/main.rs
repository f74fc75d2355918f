//! Each binding form against an independent implementation on named terms.

mod encode;
mod generate;
mod lambda;
mod named;
mod named_lambda;
mod namer;
mod namer_settings;
mod or;
mod or_named;
mod printing;
mod property;
mod rust_source;
mod scopes;
mod syntax;
mod terms;

ln_runtime::axiom_tests!(mod axioms for syntax::Term, cases = 100);
ln_runtime::axiom_tests!(mod substitution for syntax::Term: Subst, cases = 100);
