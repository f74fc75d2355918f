//! Hygiene of a user's pass: it cannot tell a bound variable from a free one.
//!
//! A free variable is an atom, which means the same wherever a pass moves it. So what a pass does to
//! a term with free variables is the oracle for what it must do once they are bound.

use std::fmt::{self, Debug};

use proptest::strategy::Strategy;

use crate::operations::{Occurrences, copy};
use crate::testing::checking::{Case, Verdict, assume, differ, require};
use crate::testing::{Config, Generate, Law};
use crate::{AnyAtom, Atom, AtomKind, LocallyNameless, PermType, Sort, Support};

/// Checks that `pass` captures no variable and loses none: on generated terms t, that
/// pass(λx. t) = λx. pass(t).
///
/// `binder` builds the λ. It may be any binder that the pass leaves alone. This finds a piece that was
/// moved, kept or compared without being opened, which neither `lc` nor the laws can see.
///
/// ```should_panic
/// use ln_runtime::prelude::*;
/// use ln_runtime::testing::assert_hygienic;
/// use ln_runtime::{Context, Subterms};
///
/// #[derive(Debug, PartialEq, PermType, LocallyNameless, Subterms, Generate)]
/// enum Expr { Var(Name), Fun(#[binder] Node<Expr>), Lazy(Node<Expr>) }
///
/// // `lazy e` becomes `fun _ => e`.
/// fn delay(expr: &Expr) -> Option<Expr> {
///     let Expr::Lazy(inner) = expr else { return None };
///     Some(Expr::Fun(inner.clone()))
/// }
///
/// let fun = |x, body: Expr| Expr::Fun(Node::new(body).close(x));
/// assert_hygienic(|expr: &Expr| expr.transform(delay), fun);
///
/// // This one puts a stored piece under a new binder, and so fails.
/// assert_hygienic(|expr: &Expr| expr.transform_in(&mut Context::new(), |expr, _| delay(expr)), fun);
/// ```
///
/// It tries some 10,000 terms, on each of which the pass must end. It cannot see a slip in a case that
/// none of them reaches, as for a redex of four or five constructors: there, give it
/// [inputs](Hygiene::law_on) of that shape. Nor does it see one that touches no variable from outside
/// the term, as when a pass exchanges two bare lambdas.
///
/// For other settings, or to get the failure as a value, use [`Law::hygiene`]. For other result types,
/// sorts and inputs, use [`Hygiene`].
///
/// # Panics
/// With a shrunk term and both results, if they differ or the pass panics.
#[track_caller]
pub fn assert_hygienic<T>(pass: impl Fn(&T) -> T, binder: impl Fn(Atom, T) -> T)
where
    T: Generate + LocallyNameless + PartialEq + Debug,
{
    Law::hygiene(pass, binder).assert(&Config::default());
}

impl<'a> Law<'a> {
    /// The law that [`assert_hygienic`] checks.
    #[must_use]
    pub fn hygiene<T>(pass: impl Fn(&T) -> T + 'a, binder: impl Fn(Atom, T) -> T + 'a) -> Self
    where
        T: Generate + LocallyNameless + PartialEq + Debug,
    {
        let binder = std::rc::Rc::new(binder);
        let again = binder.clone();
        Hygiene::of(pass).binder(move |x, t| binder(x, t), move |x, t| again(x, t)).law()
    }
}

/// [`assert_hygienic`] for any function from `A` to `B`: a translation, a type checker, a count.
///
/// | to check | write |
/// |---|---|
/// | a function whose result has variables | [`Hygiene::of(pass)`](Self::of) |
/// | one whose result has none | [`Hygiene::without_names(pass)`](Self::without_names) |
/// | one that makes metavariables | [`with_fresh_atoms()`](Self::with_fresh_atoms) |
/// | the variables of one sort, or of several | one [`binder`](Self::binder) for each sort |
/// | on generated terms | [`law()`](Self::law) |
/// | on terms from a strategy, such as [`satisfying`](crate::testing::Terms::satisfying) | [`law_on(strategy)`](Self::law_on) |
///
/// ```
/// use ln_runtime::prelude::*;
/// use ln_runtime::testing::{Config, Hygiene};
///
/// #[derive(Debug, PartialEq, PermType, LocallyNameless, Generate)]
/// enum Expr { Var(Name), Fun(#[binder] Node<Expr>), Call(Node<Expr>, Node<Expr>) }
///
/// fn unused_parameters(expr: &Expr) -> usize {
///     match expr {
///         Expr::Var(_) => 0,
///         Expr::Fun(body) => {
///             let (x, body) = body.unbind();
///             usize::from(!x.occurs_in(&body)) + unused_parameters(&body)
///         }
///         Expr::Call(function, argument) => unused_parameters(function) + unused_parameters(argument),
///     }
/// }
///
/// // Each variable that gets bound is used, so the count stays.
/// Hygiene::without_names(unused_parameters)
///     .binder(|x: Atom, body| Expr::Fun(Node::new(body).close(x)), |_, count| count)
///     .law()
///     .assert(&Config::default());
/// ```
#[must_use]
pub struct Hygiene<'a, A, B> {
    pass: Box<dyn Fn(&A) -> B + 'a>,
    binders: Vec<SortBinder<'a, A, B>>,
    /// The traits of a result that has variables.
    names: Option<Names<B>>,
    makes_atoms: bool,
    subject: &'static str,
}

struct Names<B> {
    is_closed: fn(&B) -> bool,
    atoms: fn(&B) -> Support,
    /// Renames the atoms outside a set to a canonical choice.
    canonical: fn(&B, &Support) -> B,
}

/// How to bind a variable of one sort, before the pass and after it.
struct SortBinder<'a, A, B> {
    sort: Sort,
    before: Box<dyn Fn(AnyAtom, A) -> A + 'a>,
    after: Box<dyn Fn(AnyAtom, B) -> B + 'a>,
}

const STATEMENT: &str =
    "if x is free in t and of a sort that has a binder, pass(λx. t) = λx. pass(t)";

const ADVICE: &str = "Usually the pass has moved, kept or compared a piece of the term without \
    opening it, or has read a name in the wrong context. Otherwise it does not leave this binder \
    alone. If it panicked at a check of its own, it cannot take every term: give `law_on` the terms \
    that it is meant for.";

/// A slip shows only where the pass finds its redex, with a free variable in the right place. In a
/// language of a dozen variants, a redex of three constructors takes thousands of terms.
const EFFORT: u32 = 20;

impl<'a, A: LocallyNameless + Debug + 'a, B: PartialEq + Debug + 'a> Hygiene<'a, A, B> {
    /// For a function whose result has variables: a term of any tree, or a `Result` of one.
    pub fn of<F: Fn(&A) -> B + 'a>(pass: F) -> Self
    where
        B: LocallyNameless,
    {
        let names = Names {
            is_closed: B::lc,
            atoms: |result| Occurrences::of(result).finite,
            canonical: |result, kept| result.canonical(|atom| kept.lists(atom)).0,
        };
        Self { names: Some(names), ..Self::without_names(pass) }
    }

    /// For a function whose result has no variables, such as a simple type, a count or a value.
    pub fn without_names<F: Fn(&A) -> B + 'a>(pass: F) -> Self {
        let subject = std::any::type_name::<F>();
        Self { pass: Box::new(pass), binders: Vec::new(), names: None, makes_atoms: false, subject }
    }

    /// Lets the result hold new fresh atoms, such as metavariables. Without this, one counts as a
    /// variable that was opened and never closed.
    pub fn with_fresh_atoms(self) -> Self {
        Self { makes_atoms: true, ..self }
    }

    /// Says how to bind a variable of sort `S`. `before` puts a binder around an input, and `after`
    /// says what that makes of the result: the same binder, its translation, an arrow type, or one more.
    ///
    /// Only variables that occur in the input get bound.
    pub fn binder<S: 'static>(
        mut self,
        before: impl Fn(Atom<S>, A) -> A + 'a,
        after: impl Fn(Atom<S>, B) -> B + 'a,
    ) -> Self {
        let typed = |atom: AnyAtom| Atom::from_raw(atom.raw);
        self.binders.push(SortBinder {
            sort: Sort::of::<S>(),
            before: Box::new(move |x, t| before(typed(x), t)),
            after: Box::new(move |x, t| after(typed(x), t)),
        });
        self
    }

    /// The law, on generated terms that are locally closed.
    #[must_use]
    pub fn law(self) -> Law<'a>
    where
        A: Generate,
    {
        self.law_with(EFFORT, |case| {
            // A pass over subterms cannot enter any other family.
            case.keep_families_periodic();
            case.under("t", 0)
        })
    }

    /// The law, on terms from `inputs`.
    ///
    /// They need free variables, so start from [`locally_closed`](crate::testing::locally_closed), and
    /// not from `closed`. The law fails if fewer than one in ten has any.
    #[must_use]
    pub fn law_on(self, inputs: impl Strategy<Value = A> + 'a) -> Law<'a> {
        self.law_with(1, move |case| case.sample("t", &inputs))
    }

    fn law_with(self, effort: u32, input: impl Fn(&mut Case) -> Verdict<A> + 'a) -> Law<'a> {
        let subject = self.subject;
        let law = Law::new::<A>("hygiene", STATEMENT, move |case| self.trial(&input(case)?, case));
        law.about(subject, ADVICE, effort)
    }

    /// Binds each variable alone, and then all of them, in both orders.
    fn trial(&self, t: &A, case: &mut Case) -> Verdict {
        let occurrences = Occurrences::of(t).finite;
        let bindings = occurrences.listed().iter().flat_map(|&atom| {
            self.binders.iter().filter(move |it| it.sort == atom.sort).map(move |it| (atom, it))
        });
        let mut bindings: Vec<_> = bindings.collect();
        assume(!bindings.is_empty())?;
        bindings.chunks(1).try_for_each(|one| self.compare(t, one, case))?;
        bindings.dedup_by_key(|(atom, _)| *atom);
        if bindings.len() > 1 {
            self.compare(t, &bindings, case)?;
            bindings.reverse();
            self.compare(t, &bindings, case)?;
        }
        Ok(())
    }

    fn compare(
        &self,
        t: &A,
        bindings: &[(AnyAtom, &SortBinder<'a, A, B>)],
        case: &mut Case,
    ) -> Verdict {
        let notes = case.notes.len();
        let bound = bindings.iter().rfold(copy(t), |t, (x, binder)| (binder.before)(*x, t));
        case.add_note("x", &Vec::from_iter(bindings.iter().map(|(x, _)| x)));
        case.add_note("λx. t", &bound);
        let inside = self.result_of(t)?;
        let right = bindings.iter().rfold(inside, |t, (x, binder)| (binder.after)(*x, t));
        let (found, right) = (self.comparable((self.pass)(&bound), t), self.comparable(right, t));
        require(!differ(&found, &right), || {
            format!("pass(λx. t) = {found:?}\nλx. pass(t) = {right:?}")
        })?;
        case.notes.truncate(notes);
        Ok(())
    }

    /// The result for `t`. A binder around it would hide what is wrong with its own variables.
    fn result_of(&self, t: &A) -> Verdict<B> {
        let result = (self.pass)(t);
        let Some(names) = &self.names else { return Ok(result) };
        require((names.is_closed)(&result), || {
            format!("pass(t) has an index with no binder: {result:?}")
        })?;
        let leaks =
            !self.makes_atoms && (names.atoms)(&result).listed().iter().any(|&it| is_new(it, t));
        require(!leaks, || {
            let cure = "close it, or if it is a metavariable, use `Hygiene::with_fresh_atoms`";
            format!("pass(t) has a new fresh atom: {result:?}\n{cure}")
        })?;
        Ok(result)
    }

    /// Each call of a pass makes other fresh atoms.
    fn comparable(&self, result: B, t: &A) -> B {
        let Some(names) = self.names.as_ref().filter(|_| self.makes_atoms) else { return result };
        let atoms = (names.atoms)(&result);
        let kept = atoms.listed().iter().copied().filter(|&atom| !is_new(atom, t));
        (names.canonical)(&result, &kept.collect())
    }
}

fn is_new(atom: AnyAtom, input: &impl PermType) -> bool {
    atom.kind() == AtomKind::Fresh && !atom.occurs_in(input)
}

impl<A, B> Debug for Hygiene<'_, A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Hygiene({})", self.subject)
    }
}
