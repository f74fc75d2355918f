//! Type checking and conversion.

use std::collections::HashMap;

use ln_runtime::prelude::*;

use crate::{Expr, Scope, Term, var};

/// The type of each variable. Binders are opened with fresh atoms, so none is ever shadowed.
#[derive(Default)]
pub struct Context(HashMap<Name, Expr>);

impl Context {
    pub fn check(&mut self, term: &Expr, wanted: &Expr) -> Result<(), String> {
        let found = self.infer(term)?;
        if convertible(&found, wanted) {
            Ok(())
        } else {
            Err(format!("expected {wanted}, found {found}"))
        }
    }

    pub fn infer(&mut self, term: &Expr) -> Result<Expr, String> {
        let (universe, nat) = (Node::new(Term::Type), Node::new(Term::Nat));
        match &**term {
            Term::Var(x) => self.0.get(x).cloned().ok_or_else(|| format!("{x} is not in scope")),
            Term::Type | Term::Nat => Ok(universe),
            Term::Zero => Ok(nat),
            Term::Succ(n) => self.check(n, &nat).map(|()| nat),
            Term::Pi(scope) | Term::Lam(scope) => {
                let (atoms, parameters, body) = scope.unbind();
                for (&x, (_, Embed(of))) in atoms.iter().zip(&parameters) {
                    self.check(of, &universe)?;
                    self.0.insert(x.into(), of.clone());
                }
                match **term {
                    Term::Pi(_) => self.check(&body, &universe).map(|()| universe),
                    _ => Ok(Term::Pi(Bind::new(parameters, &atoms, self.infer(&body)?)).into()),
                }
            }
            Term::App(function, arguments) => match &*weak_head(&self.infer(function)?) {
                Term::Pi(scope) if scope.pattern().len() == arguments.len() => {
                    let (parameters, result) = scope.instantiate_with(arguments);
                    for (argument, (_, of)) in arguments.iter().zip(&parameters) {
                        self.check(argument, of)?;
                    }
                    Ok(result)
                }
                found => Err(format!("cannot apply {found} to {} argument(s)", arguments.len())),
            },
            Term::Induction { target, motive, base, step } => {
                let ((n, claim), result) = (motive.unbind_one(), Atom::fresh("result"));
                self.check(target, &nat)?;
                self.0.insert(n.into(), nat);
                self.check(&claim, &universe)?;
                self.0.insert(result.into(), claim);
                self.check(base, &motive.instantiate(&Term::Zero))?;
                self.check(
                    &step.open_many(&[n, result]),
                    &motive.instantiate(&Term::Succ(var(n))),
                )?;
                Ok(motive.instantiate(target))
            }
        }
    }
}

/// Reduces a well-typed term until its outermost form is known.
fn weak_head(term: &Expr) -> Expr {
    match &**term {
        Term::App(function, arguments) => {
            let function = weak_head(function);
            match &*function {
                Term::Lam(scope) => weak_head(&scope.instantiate_many(arguments)),
                _ => Term::App(function, arguments.clone()).into(),
            }
        }
        Term::Induction { target, motive, base, step } => {
            let on = |target: &Expr| {
                let (motive, base, step) = (motive.clone(), base.clone(), step.clone());
                Node::new(Term::Induction { target: target.clone(), motive, base, step })
            };
            let target = weak_head(target);
            match &*target {
                Term::Zero => weak_head(base),
                Term::Succ(n) => weak_head(&step.instantiate_many(&[n, &on(n)])),
                _ => on(&target),
            }
        }
        _ => term.clone(),
    }
}

/// Whether two well-typed terms are equal up to reduction.
pub fn convertible(left: &Expr, right: &Expr) -> bool {
    match (&*weak_head(left), &*weak_head(right)) {
        (left, right) if left == right => true,
        (Term::Pi(s), Term::Pi(t)) | (Term::Lam(s), Term::Lam(t)) => convertible_scopes(s, t),
        (Term::Succ(m), Term::Succ(n)) => convertible(m, n),
        (Term::App(f, xs), Term::App(g, ys)) => {
            convertible(f, g)
                && xs.len() == ys.len()
                && xs.iter().zip(ys).all(|(x, y)| convertible(x, y))
        }
        (
            Term::Induction { target: m, motive: p, base: a, step: s },
            Term::Induction { target: n, motive: q, base: b, step: t },
        ) => {
            let atoms = ["n", "result"].map(Atom::fresh);
            convertible(m, n)
                && p.unbind2(q).is_ok_and(|(_, (_, p), (_, q))| convertible(&p, &q))
                && convertible(a, b)
                && convertible(&s.open_many(&atoms), &t.open_many(&atoms))
        }
        _ => false,
    }
}

/// `unbind2` opens both with the same atoms, and refuses telescopes of different lengths.
fn convertible_scopes(left: &Scope, right: &Scope) -> bool {
    left.unbind2(right).is_ok_and(|(_, (xs, s), (ys, t))| {
        xs.iter().zip(&ys).all(|((_, x), (_, y))| convertible(x, y)) && convertible(&s, &t)
    })
}
