//! Rewrite rules: matching a left side, and building a right side.

use std::cell::OnceCell;
use std::error::Error;
use std::fmt;

use foldhash::HashMap;

use super::metavariable::{Argument, arguments, attempt_instantiate, unknown, variables};
use super::pass::{Direction, expect_closed, look};
use super::reuse::Sharing;
use super::walk::{Handler, Walk, or_copy};
use super::zip::Zipped;
use super::{Descent, Holds, Metavariable};
use crate::atoms::{AnyAtom, AnyHint, AnyName, Sort};
use crate::binding::Context;
use crate::operations::{FreshAtoms, PermType, copy, loose_indices};
use crate::traversal::{Fault, grow_stack};

/// A rewrite rule, given as two terms with [metavariables](Metavariable).
///
/// An unknown on the left matches any term that uses, of the rule's own binders, only its
/// arguments. So side conditions on freshness need no code: in eta below, `?f` has no argument `x`.
///
/// ```
/// use ln_runtime::prelude::*;
/// use ln_runtime::{Rule, Subterms};
///
/// struct Unknown;
///
/// #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
/// # #[derive(Generate)]
/// enum Term {
///     #[var] Var(Name),
///     #[meta] Hole(Name<Unknown>, Vec<Term>),
///     Lam(Hint, #[binder] Node<Term>),
///     App(Node<Term>, Node<Term>),
/// }
///
/// let var = |x| Term::Var(Atom::named(x).into());
/// let lam = |x, body: Term| Term::Lam(Hint::new(x), Node::new(body).close(Atom::named(x)));
/// let app = |f: Term, a: Term| Term::App(f.into(), a.into());
/// let hole = |m, arguments| Term::Hole(Atom::named_of(m).into(), arguments);
///
/// // (\x. ?b[x]) ?a  ->  ?b[?a]
/// let redex = app(lam("x", hole("b", vec![var("x")])), hole("a", vec![]));
/// let beta = Rule::new(redex, hole("b", vec![hole("a", vec![])]))?;
/// // \x. ?f x  ->  ?f
/// let eta = Rule::new(lam("x", app(hole("f", vec![]), var("x"))), hole("f", vec![]))?;
///
/// let term = lam("y", app(lam("z", app(var("g"), var("z"))), var("y")));
/// assert_eq!(term.rewrite(|t| beta.apply(t).or_else(|| eta.apply(t))), var("g"));
/// assert_eq!(eta.apply(&lam("y", app(var("y"), var("y")))), None);
/// # // One sweep always ends, and the hole keeps eta away from the binder.
/// # ln_runtime::testing::assert_hygienic(
/// #     |term: &Term| term.transform(|t| beta.apply(t).or_else(|| eta.apply(t))),
/// #     |x, body| Term::Lam(x.into(), Node::new(hole("k", vec![body])).close(x)),
/// # );
/// # Ok::<(), ln_runtime::RuleError>(())
/// ```
///
/// An unknown that occurs twice on the left matches equal terms. All else must be `==`, the parts of
/// other types too. A binder on the right that is spelled like one on the left takes the spelling
/// of the binder that this one matched.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule<T> {
    left: T,
    right: T,
}

/// Why two terms make no [`Rule`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RuleError {
    /// A side is not locally closed.
    NotClosed,
    /// The right side has this unknown, and the left does not.
    UnknownOnRight(AnyAtom),
    /// On the left, the arguments of this unknown are not distinct variables that are bound there.
    NotAPattern(AnyAtom),
    /// This unknown is used with different numbers or sorts of arguments.
    Arguments(AnyAtom),
}

impl<T: Holds<T> + Metavariable + PartialEq> Rule<T> {
    /// The rule that rewrites `left` to `right`.
    ///
    /// # Errors
    /// If a match would not determine the right side. [`RuleError`] lists the ways.
    ///
    /// # Panics
    /// If a side holds a generated [`Countable`](crate::Countable).
    #[track_caller]
    pub fn new(left: T, right: T) -> Result<Self, RuleError> {
        if !left.lc() || !right.lc() {
            return Err(RuleError::NotClosed);
        }
        let mut sorts: HashMap<AnyAtom, Vec<Sort>> = HashMap::default();
        for (side, is_left) in [(&left, true), (&right, false)] {
            for (meta, arguments) in unknowns(side) {
                if is_left && !is_pattern(&arguments) {
                    return Err(RuleError::NotAPattern(meta));
                }
                if !is_left && !sorts.contains_key(&meta) {
                    return Err(RuleError::UnknownOnRight(meta));
                }
                let own: Vec<_> = arguments.iter().map(|argument| argument.sort).collect();
                if *sorts.entry(meta).or_insert_with(|| own.clone()) != own {
                    return Err(RuleError::Arguments(meta));
                }
            }
        }
        Ok(Self { left, right })
    }

    /// What `term` rewrites to, if the left side matches it as a whole. Metavariables in `term` are
    /// constants.
    ///
    /// # Panics
    /// If `term` is not locally closed, and where [`Subst`](trait@crate::Subst) does.
    #[must_use]
    #[track_caller]
    pub fn apply(&self, term: &T) -> Option<T> {
        expect_closed(term);
        self.apply_under(term, 0)
    }

    /// [`apply`](Self::apply), for a term that lies in `context`. So does the result.
    ///
    /// A named or numbered atom is a global, and stays free even if the context holds it. A fresh one
    /// that the context holds is that binder's variable, so a rule may be made from opened pieces.
    ///
    /// A matched piece is opened only if it lies under a binder of the rule, on either side, or is an
    /// argument of an unknown. So in a tree of [`Node`](crate::Node)s, a rule with no binders costs
    /// its own size, and `==` for an unknown that it repeats on the left.
    ///
    /// # Panics
    /// If the rule matches a term with an index that reaches past the context, and where
    /// [`Subst`](trait@crate::Subst) does.
    #[must_use]
    #[track_caller]
    pub fn apply_in(&self, term: &T, context: &mut Context) -> Option<T> {
        Some(context.close_fresh(&self.apply_under(term, context.0.len() as u32)?))
    }

    /// The binders around `term` get atoms that nothing else can hold, so it needs only their number.
    #[track_caller]
    fn apply_under(&self, term: &T, binders: u32) -> Option<T> {
        let context = &mut Context::new();
        // Most terms fail on their shape, and then no part of them is opened.
        if !has_shape(&self.left, term) {
            return None;
        }
        let outer = FreshAtoms::new(binders);
        let mut found = Match { outer, pieces: Vec::new(), hints: Vec::new(), fault: None };
        if !found.extend(&self.left, term, context) && found.fault.is_none() {
            return None;
        }
        if !term.lc_at(binders) {
            let outermost = loose_indices(term, None).pop().unwrap_or(binders);
            Fault::index_past(outermost, "a context", binders as usize).raise();
        }
        Fault::raise_if(&found.fault);
        let mut walk = Walk::new(found, context, Sharing::SameDepth);
        let new = walk.term(&self.right);
        let has_opened = walk.finish().pieces.iter().any(|(_, piece)| piece.is_opened());
        let result = or_copy(new, &self.right);
        Some(if has_opened { outer.close(&result) } else { result })
    }
}

/// Each occurrence of an unknown, with its arguments.
#[track_caller]
fn unknowns<T: Holds<T> + Metavariable>(side: &T) -> Vec<(AnyAtom, Vec<Argument>)> {
    let mut all = Vec::new();
    look(side, &mut Context::new(), Direction::Down, &mut |term: &T, _| {
        all.extend(unknown(term).map(|meta| (meta, arguments(term))));
        Descent::Enter
    });
    all
}

fn is_pattern(arguments: &[Argument]) -> bool {
    arguments.iter().enumerate().all(|(at, argument)| {
        matches!(argument.name, Some(AnyName::Bound(..)))
            && arguments[..at].iter().all(|earlier| earlier.name != argument.name)
    })
}

fn has_shape<T: Holds<T> + Metavariable + PartialEq>(left: &T, term: &T) -> bool {
    unknown(left).is_some()
        || Zipped::new((left, term), false)
            .is_ok_and(|zipped| zipped.children().all(|(a, b)| grow_stack(|| has_shape(a, b))))
}

/// What one unknown has matched.
///
/// Indices into the context are right only under no other binder. Anywhere else they must be atoms,
/// but opening costs the way down to each, so it waits until it is needed.
enum Piece<'t, T> {
    /// A part of the term that lies under no binder of the rule, and its opened form.
    Stored(&'t T, OnceCell<T>),
    /// A term under one binder for each argument, with no other loose index.
    Opened(T),
}

impl<T: PermType> Piece<'_, T> {
    fn opened(&self, outer: FreshAtoms) -> &T {
        match self {
            Self::Stored(stored, opened) => opened.get_or_init(|| outer.open(*stored)),
            Self::Opened(body) => body,
        }
    }

    fn is_opened(&self) -> bool {
        !matches!(self, Self::Stored(_, opened) if opened.get().is_none())
    }
}

/// What the left side has matched.
struct Match<'t, T> {
    /// The atoms for the binders around the term.
    outer: FreshAtoms,
    pieces: Vec<(AnyAtom, Piece<'t, T>)>,
    /// Each hint of the left side, and the one that it met.
    hints: Vec<(AnyHint, AnyHint)>,
    /// Why a piece could not be opened.
    fault: Option<Fault>,
}

impl<'t, T: Holds<T> + Metavariable + PartialEq> Match<'t, T> {
    /// `context` holds the binders of the rule alone.
    fn extend(&mut self, left: &'t T, term: &'t T, context: &mut Context) -> bool {
        let Some(meta) = unknown(left) else {
            return Zipped::new((left, term), false).is_ok_and(|zipped| {
                self.hints.extend(zipped.hints());
                zipped.all(context, |left, term, context| self.extend(left, term, context))
            });
        };
        let Some(piece) = self.cut(left, term, context) else { return false };
        match (self.piece(meta), &piece) {
            (Some(Piece::Stored(earlier, _)), Piece::Stored(stored, _)) => earlier == stored,
            (Some(earlier), _) => earlier.opened(self.outer) == piece.opened(self.outer),
            (None, _) => {
                self.pieces.push((meta, piece));
                true
            }
        }
    }

    /// What the unknown `left` stands for, unless `term` uses a binder that is not an argument.
    fn cut(&mut self, left: &T, term: &'t T, context: &Context) -> Option<Piece<'t, T>> {
        let own = context.len() as u32;
        if own == 0 {
            return Some(Piece::Stored(term, OnceCell::new()));
        }
        let (term, allowed) = (self.outer.open_under(term, own), loose_indices(left, None));
        let is_barred = |index: &u32| *index < own && !allowed.contains(index);
        if allowed.len() < own as usize && loose_indices(&term, None).iter().any(is_barred) {
            return None;
        }
        let opened = || Ok((context.attempt_open(left)?, context.attempt_open(&term)?));
        let (left, term) = opened().map_err(|fault| self.fault = Some(fault)).ok()?;
        let parameters = variables(&left).expect("`new` admits only patterns");
        Some(Piece::Opened(term.close_many(&parameters)))
    }
}

impl<'t, T> Match<'t, T> {
    fn piece(&self, meta: AnyAtom) -> Option<&Piece<'t, T>> {
        self.pieces.iter().find(|(other, _)| *other == meta).map(|(_, piece)| piece)
    }
}

/// Builds the right side. It does not enter what was matched, whose unknowns are not the rule's.
impl<T: Holds<T> + Metavariable> Handler<T> for Match<'_, T> {
    fn term<'w>(walk: &mut Walk<'w, Self>, term: &T) -> Option<T>
    where
        T: 'w,
    {
        let new = term.__walk_parts(walk);
        let Some(meta) = unknown(term) else { return new };
        let (term, outer) = (new.as_ref().unwrap_or(term), walk.handler.outer);
        let applied = match walk.handler.piece(meta)? {
            _ if walk.stopped => return None,
            _ if walk.depth() > 0 => walk.open(term)?,
            Piece::Stored(stored, _) => return Some(copy(*stored)),
            // The arguments may hold stored pieces.
            Piece::Opened(_) => outer.open(term),
        };
        let body = walk.handler.piece(meta)?.opened(outer);
        let instance =
            attempt_instantiate(&applied, body).map_err(|fault| walk.fail(fault)).ok()?;
        Some(walk.context.close(&instance))
    }

    fn hint(&mut self, hint: AnyHint) -> Option<AnyHint> {
        let is_alike = |own: AnyHint| own.symbol() == hint.symbol() && own.sort() == hint.sort();
        self.hints.iter().find(|(own, _)| is_alike(*own)).map(|&(_, met)| met)
    }
}

impl fmt::Display for RuleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotClosed => f.write_str("a side of the rule is not locally closed"),
            Self::UnknownOnRight(meta) => {
                write!(f, "the right side has the unknown `{meta}`, which the left side lacks")
            }
            Self::NotAPattern(meta) => write!(
                f,
                "on the left side, the arguments of `{meta}` must be distinct variables that are bound there"
            ),
            Self::Arguments(meta) => {
                write!(f, "`{meta}` is used with arguments that differ in number or sort")
            }
        }
    }
}

impl Error for RuleError {}
