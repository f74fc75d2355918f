//! Type inference with let-polymorphism.
//!
//! A [`Unifier`] solves the unknown types, and its scopes are the levels that say which of them a
//! definition may generalise. An [`Env`] has the type of each name, so no expression is opened.

use std::fmt;

use ln_runtime::prelude::*;
use ln_runtime::{Env, MetaScope, Subterms, Unifier, UnifyError};

use crate::{Arm, Expr, Pat};

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
pub enum Type {
    /// An unknown if it is free, and a quantified variable if a `Scheme` binds it.
    #[meta]
    Var(Name<Type>),
    Data(String, Node<Vec<Type>>),
    Fun(Node<Vec<Type>>, Node<Type>),
}

/// To generalise is to close over unknowns, and to instantiate is to open with new ones.
type Scheme = Bind<Vec<Hint<Type>>, Type>;

fn data(name: &str, arguments: &[&Type]) -> Type {
    Type::Data(name.into(), Node::new(arguments.iter().copied().cloned().collect()))
}

fn monomorphic(types: &[Type]) -> impl Iterator<Item = Scheme> {
    types.iter().map(|of| Bind::many(&[], of.clone()))
}

/// The most general type of a program.
pub fn type_of(program: &Expr) -> Result<Type, String> {
    let mut inference = Inference { unifier: Unifier::new(), level: MetaScope::now() };
    let found = inference.infer(program, &Env::new())?;
    Ok(inference.unifier.fill(&found))
}

struct Inference {
    unifier: Unifier<Type>,
    /// The scope of new unknowns. Each definition has a larger one than what is around it.
    level: MetaScope,
}

impl Inference {
    fn infer(&mut self, expr: &Expr, env: &Env<Scheme>) -> Result<Type, String> {
        grow_stack(|| match expr {
            Expr::Var(x) => {
                let scheme = env.get(*x).ok_or_else(|| format!("{x} is not in scope"))?;
                let unknowns = Vec::from_iter(scheme.pattern().iter().map(|_| self.atom()));
                Ok(scheme.open_with(&unknowns).1)
            }
            Expr::Int(_) => Ok(data("Int", &[])),
            Expr::Sub(left, right) => {
                let int = data("Int", &[]);
                self.check(left, env, &int)?;
                self.check(right, env, &int).map(|()| int)
            }
            Expr::Data(constructor, fields) => {
                let (types, result) = self.signature(constructor, fields.len())?;
                fields.iter().zip(&types).try_for_each(|(field, of)| self.check(field, env, of))?;
                Ok(result)
            }
            Expr::Fun(parameters, body) => {
                let types = self.unknowns(parameters.len());
                let result =
                    self.infer(body, &env.with_pattern(parameters, monomorphic(&types)))?;
                Ok(Type::Fun(types.into(), result.into()))
            }
            Expr::Call(function, arguments) => {
                let (types, result) = (self.unknowns(arguments.len()), self.unknown());
                self.check(function, env, &Type::Fun(types.clone().into(), result.clone().into()))?;
                arguments.iter().zip(&types).try_for_each(|(it, of)| self.check(it, env, of))?;
                Ok(result)
            }
            Expr::Match(scrutinee, arms) => {
                let (matched, result) = (self.infer(scrutinee, env)?, self.unknown());
                for Arm { pattern, body } in arms {
                    let mut types = Vec::new();
                    self.pattern(pattern, env, &matched, &mut types)?;
                    self.check(body, &env.with_pattern(pattern, monomorphic(&types)), &result)?;
                }
                Ok(result)
            }
            Expr::LetStar(scope) => {
                let mut env = env.clone();
                for (_, Embed(definition)) in scope.pattern() {
                    env =
                        env.with_all(self.generalise(|it| Ok(vec![it.infer(definition, &env)?]))?);
                }
                self.infer(scope.closed_body(), &env)
            }
            // The definitions see each other at one type, and only the body at many.
            Expr::LetRec { names, definitions, body } => {
                let schemes = self.generalise(|it| {
                    let types = it.unknowns(names.len());
                    let env = env.with_pattern(names, monomorphic(&types));
                    definitions.iter().zip(&types).try_for_each(|(d, of)| it.check(d, &env, of))?;
                    Ok(types)
                })?;
                self.infer(body, &env.with_pattern(names, schemes))
            }
        })
    }

    /// Adds to `types` the type of each name of the pattern.
    fn pattern(
        &mut self,
        pattern: &Pat,
        env: &Env<Scheme>,
        matched: &Type,
        types: &mut Vec<Type>,
    ) -> Result<(), String> {
        match pattern {
            Pat::Wildcard => {}
            Pat::Var(_) => types.push(matched.clone()),
            Pat::Equals(expected) => self.check(expected, env, matched)?,
            Pat::Data(constructor, patterns) => {
                let (fields, result) = self.signature(constructor, patterns.len())?;
                self.unify(matched, &result)?;
                for (pattern, field) in patterns.iter().zip(&fields) {
                    grow_stack(|| self.pattern(pattern, env, field, types))?;
                }
            }
        }
        Ok(())
    }

    /// Runs `infer` one level in, and quantifies over the unknowns that stay there. One that has met
    /// a type from outside has had its scope shrunk, so the environment needs no search.
    fn generalise(
        &mut self,
        infer: impl FnOnce(&mut Self) -> Result<Vec<Type>, String>,
    ) -> Result<Vec<Scheme>, String> {
        let outer = std::mem::replace(&mut self.level, MetaScope::now());
        let types = infer(self);
        self.level = outer;
        Ok(types?.iter().map(|of| self.unifier.generalise(of, &self.level)).collect())
    }

    /// The types of a constructor's fields and of its result.
    fn signature(&mut self, constructor: &str, count: usize) -> Result<(Vec<Type>, Type), String> {
        let (a, b) = (self.unknown(), self.unknown());
        let (list, pair) = (data("List", &[&a]), data("Pair", &[&a, &b]));
        match (constructor, count) {
            ("True" | "False", 0) => Ok((Vec::new(), data("Bool", &[]))),
            ("Nil", 0) => Ok((Vec::new(), list)),
            ("Cons", 2) => Ok((vec![a, list.clone()], list)),
            ("Pair", 2) => Ok((vec![a, b], pair)),
            _ => Err(format!("there is no constructor {constructor} with {count} field(s)")),
        }
    }

    fn check(&mut self, expr: &Expr, env: &Env<Scheme>, wanted: &Type) -> Result<(), String> {
        let found = self.infer(expr, env)?;
        self.unify(wanted, &found)
    }

    fn unify(&mut self, wanted: &Type, found: &Type) -> Result<(), String> {
        self.unifier.unify(wanted, found).map_err(|error| {
            let [wanted, found] = show([wanted, found].map(|it| self.unifier.fill(it)));
            let is_cyclic = matches!(error, UnifyError::Occurs { .. });
            let reason = if is_cyclic { ": a type cannot contain itself" } else { "" };
            format!("expected {wanted}, found {found}{reason}")
        })
    }

    fn atom(&mut self) -> Atom<Type> {
        self.unifier.fresh("t", &self.level)
    }

    fn unknown(&mut self) -> Type {
        Type::Var(self.atom().into())
    }

    fn unknowns(&mut self, count: usize) -> Vec<Type> {
        (0..count).map(|_| self.unknown()).collect()
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&show([self.clone()])[0])
    }
}

/// Types that are shown together agree on the names of their unknowns.
fn show<const N: usize>(types: [Type; N]) -> [String; N] {
    Namer::new().print(|names| types.each_ref().map(|it| print(it, names)))
}

fn print(of: &Type, names: &mut NameScope) -> String {
    let mut list = |types: &[Type]| {
        grow_stack(|| Vec::from_iter(types.iter().map(|it| print(it, names))).join(", "))
    };
    match of {
        Type::Var(a) => names.name(*a),
        Type::Data(name, arguments) if arguments.is_empty() => name.clone(),
        Type::Data(name, arguments) => format!("{name}({})", list(arguments)),
        Type::Fun(from, to) => format!("fun({}) -> {}", list(from), list(std::slice::from_ref(to))),
    }
}
