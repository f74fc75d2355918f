//! A small ML: functions of several arguments, `match`, `let*` and mutual `letrec`.
//!
//! One step past `system_f`: a binder binds as many names as its pattern has, and types are inferred.

mod infer;
#[cfg(test)]
mod tests;

use ln_runtime::Env;
use ln_runtime::prelude::*;

use crate::infer::type_of;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst)]
#[cfg_attr(test, derive(Generate, ln_runtime::Subterms))]
enum Expr {
    #[var]
    Var(Name),
    Int(i64),
    Sub(Node<Expr>, Node<Expr>),
    Data(String, Vec<Expr>),
    Fun(Vec<Hint>, #[binder(of = 0)] Node<Expr>),
    Call(Node<Expr>, Vec<Expr>),
    Match(Node<Expr>, Vec<Arm>),
    /// In a `Telescope`, each definition sees the names before it.
    LetStar(Bind<Telescope<(Hint, Embed<Expr>)>, Node<Expr>>),
    LetRec {
        names: Vec<Hint>,
        #[binder(of = names)]
        definitions: Node<Vec<Expr>>,
        #[binder(of = names)]
        body: Node<Expr>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst)]
#[cfg_attr(test, derive(Generate, ln_runtime::Subterms))]
struct Arm {
    pattern: Pat,
    #[binder(of = pattern)]
    body: Expr,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst, Pattern)]
#[cfg_attr(test, derive(Generate, ln_runtime::Subterms))]
enum Pat {
    Wildcard,
    Var(Hint),
    Data(String, Vec<Pat>),
    /// Matches the value of an expression, which sees none of the pattern's own names.
    Equals(Embed<Expr>),
}

fn var(x: Atom) -> Expr {
    Expr::Var(x.into())
}

fn data(constructor: &str, fields: &[Expr]) -> Expr {
    Expr::Data(constructor.into(), fields.into())
}

fn call(function: Expr, arguments: &[Expr]) -> Expr {
    Expr::Call(function.into(), arguments.into())
}

fn fun(parameters: &[Atom], body: Expr) -> Expr {
    let hints = parameters.iter().map(|&x| x.into()).collect();
    Expr::Fun(hints, Node::new(body).close_many(parameters))
}

/// `atoms` has one atom for each `Pat::Var`, from left to right.
fn arm(pattern: Pat, atoms: &[Atom], body: Expr) -> Arm {
    let (pattern, body) = pattern.close_scope(atoms, &body);
    Arm { pattern, body }
}

fn let_star(bindings: &[(Atom, Expr)], body: Expr) -> Expr {
    Expr::LetStar(Bind::telescope(bindings.to_vec(), body.into()))
}

fn let_rec(bindings: &[(Atom, Expr)], body: Expr) -> Expr {
    let (atoms, definitions): (Vec<Atom>, Vec<Expr>) = bindings.iter().cloned().unzip();
    let (definitions, body) = (Node::new(definitions), Node::new(body)).close_many(&atoms);
    Expr::LetRec { names: atoms.into_iter().map(Hint::from).collect(), definitions, body }
}

/// Call by value, by substitution.
fn eval(expr: &Expr) -> Result<Expr, String> {
    let eval_all = |exprs: &[Expr]| exprs.iter().map(eval).collect::<Result<Vec<_>, _>>();
    grow_stack(|| match expr {
        Expr::Var(x) => Err(format!("{x} is not in scope")),
        Expr::Int(_) | Expr::Fun(..) => Ok(expr.clone()),
        Expr::Sub(left, right) => match (eval(left)?, eval(right)?) {
            (Expr::Int(m), Expr::Int(n)) => Ok(Expr::Int(m.checked_sub(n).ok_or("overflow")?)),
            _ => Err("only numbers can be subtracted".into()),
        },
        Expr::Data(constructor, fields) => Ok(Expr::Data(constructor.clone(), eval_all(fields)?)),
        Expr::Call(function, arguments) => match eval(function)? {
            Expr::Fun(parameters, body) if parameters.len() == arguments.len() => {
                eval(&body.instantiate_many(&eval_all(arguments)?))
            }
            _ => Err(format!("expected a function of {} argument(s)", arguments.len())),
        },
        Expr::Match(scrutinee, arms) => {
            let value = eval(scrutinee)?;
            for Arm { pattern, body } in arms {
                let mut parts = Vec::new();
                if matches(pattern, &value, &mut parts)? {
                    return eval(&body.instantiate_many(&parts));
                }
            }
            Err("no arm matches".into())
        }
        Expr::LetStar(scope) => {
            let mut env = Env::new();
            for (_, Embed(definition)) in scope.pattern() {
                env = env.with(eval(&env.instantiate(definition, Expr::clone))?);
            }
            eval(&env.instantiate(scope.closed_body(), Expr::clone))
        }
        // Each name stands for the same `letrec`, with that name's definition as its body.
        Expr::LetRec { names, definitions, body } => {
            let unfold = |definition: &Expr| Expr::LetRec {
                names: names.clone(),
                definitions: definitions.clone(),
                body: definition.clone().into(),
            };
            eval(&body.instantiate_many(&definitions.iter().map(unfold).collect::<Vec<_>>()))
        }
    })
}

/// Adds to `parts` what each name of the pattern stands for.
fn matches(pattern: &Pat, value: &Expr, parts: &mut Vec<Expr>) -> Result<bool, String> {
    match (pattern, value) {
        (Pat::Wildcard, _) => {}
        (Pat::Var(_), _) => parts.push(value.clone()),
        (Pat::Equals(expected), _) => return Ok(eval(expected)? == *value),
        (Pat::Data(wanted, patterns), Expr::Data(found, fields))
            if wanted == found && patterns.len() == fields.len() =>
        {
            for (pattern, field) in patterns.iter().zip(fields) {
                if !matches(pattern, field, parts)? {
                    return Ok(false);
                }
            }
        }
        (Pat::Data(..), _) => return Ok(false),
    }
    Ok(true)
}

/// ```text
/// letrec even = fun(n) match n { 0 => True,  m => odd(m - 1) }
///        odd  = fun(n) match n { 0 => False, m => even(m - 1) }
/// in let* n = number; n = even(n) in n
/// ```
fn is_even(number: i64) -> Expr {
    let [even, odd, n, m] = ["even", "odd", "n", "m"].map(Atom::named);
    let parity = |at_zero, other| {
        let one_less = Expr::Sub(var(m).into(), Expr::Int(1).into());
        let arms = vec![
            arm(Pat::Equals(Embed(Expr::Int(0))), &[], data(at_zero, &[])),
            arm(Pat::Var(m.into()), &[m], call(var(other), &[one_less])),
        ];
        fun(&[n], Expr::Match(var(n).into(), arms))
    };
    let body = let_star(&[(n, Expr::Int(number)), (n, call(var(even), &[var(n)]))], var(n));
    let_rec(&[(even, parity("True", odd)), (odd, parity("False", even))], body)
}

/// `letrec map = fun(f, xs) match xs { Nil => Nil, Cons(x, xs) => Cons(f(x), map(f, xs)) } in map`
fn map() -> Expr {
    let [map, f, x, xs] = ["map", "f", "x", "xs"].map(Atom::named);
    let cons = Pat::Data("Cons".into(), vec![Pat::Var(x.into()), Pat::Var(xs.into())]);
    let mapped = data("Cons", &[call(var(f), &[var(x)]), call(var(map), &[var(f), var(xs)])]);
    let nil = arm(Pat::Data("Nil".into(), Vec::new()), &[], data("Nil", &[]));
    let body = Expr::Match(var(xs).into(), vec![nil, arm(cons, &[x, xs], mapped)]);
    let_rec(&[(map, fun(&[f, xs], body))], var(map))
}

fn main() -> Result<(), String> {
    println!("map : {}", type_of(&map())?);
    for (number, program) in [0, 7, 10, 1001].map(|number| (number, is_even(number))) {
        println!("even({number}) : {} = {:?}", type_of(&program)?, eval(&program)?);
    }
    Ok(())
}
