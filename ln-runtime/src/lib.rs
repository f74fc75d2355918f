//! Variable binding for your own syntax trees: derive, mark the binders, and get capture-avoiding
//! substitution and alpha-equivalence.
//!
//! ```
//! use ln_runtime::prelude::*;
//!
//! #[derive(Clone, Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst)]
//! # #[derive(Generate, ln_runtime::Subterms)]
//! enum Term {
//!     #[var]
//!     Var(Name),
//!     Lam(#[binder] Node<Term>),
//!     App(Node<Term>, Node<Term>),
//! }
//!
//! // To build a binder, close its body over an atom.
//! fn lam(x: Atom, body: Term) -> Term {
//!     Term::Lam(Node::new(body).close(x))
//! }
//!
//! fn normalise(term: &Term) -> Term {
//!     match term {
//!         Term::Var(_) => term.clone(),
//!         // To work under a binder, open it with a fresh atom, and close it again.
//!         Term::Lam(body) => {
//!             let (x, body) = body.unbind();
//!             lam(x, normalise(&body))
//!         }
//!         Term::App(function, argument) => match normalise(function) {
//!             // To remove a binder, put a value for its variable.
//!             Term::Lam(body) => normalise(&body.instantiate(argument)),
//!             stuck => Term::App(stuck.into(), normalise(argument).into()),
//!         },
//!     }
//! }
//!
//! // (\x. \y. x) y reduces to \z. y. Alpha-equivalence is the ordinary `==`.
//! let var = |atom| Term::Var(Name::Free(atom));
//! let [x, y, z] = ["x", "y", "z"].map(Atom::named);
//! let redex = Term::App(lam(x, lam(y, var(x))).into(), var(y).into());
//! assert_eq!(normalise(&redex), lam(z, var(y)));
//! # use ln_runtime::testing::{Config, Hygiene, locally_closed, proptest::strategy::Strategy};
//! # let too_small_to_loop = |term: &Term| ln_runtime::Subterms::subterms(term).count() < 9;
//! # let terms = locally_closed().size(8).prop_filter("it must end", too_small_to_loop);
//! # Hygiene::of(normalise).binder(lam, lam).law_on(terms).assert(&Config::default());
//! ```
//!
//! # The dozen calls
//!
//! An ordinary language needs about twelve calls. An *atom* is the identity of a free variable.
//!
//! | to | call |
//! |---|---|
//! | make a variable | [`Atom::named`], [`Atom::fresh`] |
//! | build a binder, look under it, remove it | [`LocallyNameless::close`], [`LocallyNameless::unbind`], [`Subst::instantiate`] |
//! | replace a free variable, list them, ask for one | [`Subst::subst`], [`PermType::free_atoms`], [`Atom::occurs_in`] |
//! | write only the cases of a pass that matter | [`Subterms::transform`], [`Subterms::map_children`] |
//! | print | [`Namer::print`] |
//! | test your type, and test a pass for capture | `axiom_tests!` and `testing::assert_hygienic`, under the [feature](#features) `testing` |
//!
//! # How it works
//!
//! The representation is *locally nameless*. A free variable is an [`Atom`], and a bound one is an
//! index that points at its binder. A [`Name`] is either. Since bound variables have no atoms, there
//! is nothing to capture and nothing to rename.
//!
//! An index finds its binder by counting, so it is right only under the binders where it was made.
//! So **open a binder before you move a piece of its body**. A term with no index
//! that points outside it is *locally closed*. If you substitute any other term, the call panics.
//!
//! The theory is de Vries and Koutavas's *Locally Nameless Permutation Types*.
//!
//! # Two choices
//!
//! Declare a binder with `#[binder]` if you want plain fields to match on. Use [`Bind`] if you want
//! the compiler to remind you to open the body, or if the binder must be a value of its own.
//!
//! A function that leaves binders closed must track the binders around it. A parser keeps their atoms
//! in a [`Context`], an evaluator keeps their values in an [`Env`], and a printer keeps their
//! spellings in a [`NameScope`].
//!
//! # Where to look
//!
//! Import what is not in the [`prelude`] from the crate root.
//!
//! | to | use |
//! |---|---|
//! | mark binders and skip fields | the attributes of [`derive@PermType`] |
//! | be fast, and safe at any depth | [`Node`], [`grow_stack`] |
//! | keep spellings and spans | [`Hint`], [`Ignore`], and `#[var]` [on a struct's field](derive@Subst) |
//! | bind many names: match arms, `let*`, `letrec` | [`trait@Pattern`], [`Embed`], [`Telescope`], [`Or`] |
//! | search or change a tree | [`trait@Subterms`] |
//! | go through thousands of nested binders | [`Context`], [`Context::opened`] |
//! | infer types, or rewrite by rules | [`Unifier`], [`Rule`] |
//! | use another crate's container | its [feature](#features), or [`container!`] |
//! | share equal terms, or memoise up to renaming | [`Interner`], [`PermType::canonical`] |
//! | hold infinitely many terms or atoms | [`Countable`], [`AtomSet`] |
//! | rename variables, or fold over them | [`Perm`], [`Mapper`], [`Visitor`] |
//!
//! # Sorts
//!
//! A language with several kinds of variable gives each a *sort*, which is any `'static` type:
//! `Name<Ty>`, `Atom<Ty>`, `Hint<Ty>`. [`Atom::named`] makes an atom of the default sort `()`, and
//! [`Atom::named_of`] one of any other. Other calls that make atoms have an `_of` form too. Where sorts
//! can be mixed, they also have an `_any` form, which works with [`AnyAtom`].
//!
//! ```
//! use ln_runtime::prelude::*;
//!
//! #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
//! enum Ty { #[var] Var(Name<Ty>), Int }
//!
//! #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
//! enum Term { #[var] Var(Name), Default(Ty) }
//!
//! let a = Atom::named_of::<Ty>("a");
//! assert_eq!(Term::Default(Ty::Var(a.into())).subst(a, &Ty::Int), Term::Default(Ty::Int));
//! ```
//!
//! # Features
//!
//! All are off by default.
//!
//! | feature | adds |
//! |---|---|
//! | `testing` | the module `testing`, `#[derive(Generate)]` and `axiom_tests!`. It brings in proptest, so put it in `[dev-dependencies]` |
//! | `serde` | `Serialize` and `Deserialize` for the types that go in a tree, `Graph` to keep shared nodes shared, and `map_as_pairs` for maps keyed by atoms |
//! | `smallvec`, `thin-vec`, `indexmap`, `imbl`, `either` | that crate's containers, as fields and as patterns |
//! | `num-bigint`, `smol_str`, `ordered-float` | that crate's values, as data. Wrap any other foreign value in [`Opaque`] |
//!
//! A free fresh atom cannot be stored: see [`PermType::name_fresh_atoms`]. Reading does not check
//! scopes, so call [`validate_scopes`](trait@LocallyNameless#method.validate_scopes) on what you load.

#![cfg_attr(docsrs, feature(doc_cfg))]

// The derives name this crate by its path, here as elsewhere.
extern crate self as ln_runtime;

// The layers, from the bottom up. Each one's `mod.rs` lists what it makes public.
mod atoms;

mod traversal;

mod operations;

mod node;

mod binding;

mod infinite;

mod terms;

mod instances;
mod print;
#[cfg(feature = "serde")]
mod store;
#[cfg(feature = "testing")]
pub mod testing;

#[cfg(test)]
mod layers;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use ln_macros::{LocallyNameless, NameFree, Pattern, PermType, Subst, Subterms};

pub use crate::atoms::*;
pub use crate::binding::*;
pub use crate::infinite::*;
pub use crate::instances::*;
pub use crate::node::*;
pub use crate::operations::*;
pub use crate::print::*;
#[cfg(feature = "serde")]
pub use crate::store::*;
pub use crate::terms::*;
#[cfg(feature = "testing")]
#[doc(inline)]
pub use crate::testing::Generate;
pub use crate::traversal::*;

/// What a language needs: `use ln_runtime::prelude::*;`.
pub mod prelude {
    #[cfg(feature = "testing")]
    #[doc(no_inline)]
    pub use crate::Generate;
    #[doc(no_inline)]
    pub use crate::{
        AnyAtom, Atom, AtomSet, Bind, Countable, Embed, Hint, Ignore, LocallyNameless, Name,
        NameFree, NameScope, Namer, Node, Pattern, Perm, PermType, Subst, Support, Swap, Telescope,
        grow_stack,
    };
}
