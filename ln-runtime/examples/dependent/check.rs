//! Type checking and conversion.

use std::collections::HashMap;

use ln_runtime::Subterms;
use ln_runtime::prelude::*;

use crate::{Expr, Term, var};

/// The type of each variable. Binders are opened with fresh atoms, so none is ever shadowed.
#[derive(Default)]
pub struct Context(pub HashMap<Name, Expr>);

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
                let (parameters, body) = scope.unbind_telescope();
                for &(x, ref of) in &parameters {
                    self.check(of, &universe)?;
                    self.0.insert(x.into(), of.clone());
                }
                match **term {
                    Term::Pi(_) => self.check(&body, &universe).map(|()| universe),
                    _ => Ok(Term::Pi(Bind::telescope(parameters, self.infer(&body)?)).into()),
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

/// Whether two well-typed terms are equal up to reduction. If their heads agree, `zip` pairs their
/// children, opened with the same atoms.
pub fn convertible(left: &Expr, right: &Expr) -> bool {
    let (left, right) = (weak_head(left), weak_head(right));
    let agree = |(left, right): (Term, Term)| convertible(&left.into(), &right.into());
    left == right || left.zip(&right).is_some_and(|mut pairs| pairs.all(agree))
}
