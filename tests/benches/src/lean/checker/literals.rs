//! Natural numbers and strings, which the kernel knows by name.

use std::sync::Arc;

use num_bigint::BigUint;

use super::spine::apply;
use super::{Checked, Checker, Rejection};
use crate::lean::backends::{Backend, LevelShape, Shape};
use crate::lean::export::Literal;

/// Lean's bound on exponents.
const MAX_EXPONENT: u32 = 1 << 24;

type Operation = fn(BigUint, BigUint) -> Option<Outcome>;

enum Outcome {
    Number(BigUint),
    Truth(bool),
}

fn operation(name: &str) -> Option<Operation> {
    use Outcome::{Number, Truth};
    fn exponent(number: &BigUint) -> Option<u32> {
        u32::try_from(number).ok().filter(|&small| small <= MAX_EXPONENT)
    }
    Some(match name.strip_prefix("Nat.")? {
        "add" => |a, b| Some(Number(a + b)),
        "sub" => |a, b| Some(Number(if a < b { BigUint::ZERO } else { a - b })),
        "mul" => |a, b| Some(Number(a * b)),
        "div" => |a, b| Some(Number(if b == BigUint::ZERO { b } else { a / b })),
        "mod" => |a, b| Some(Number(if b == BigUint::ZERO { a } else { a % b })),
        "gcd" => |a, b| Some(Number(gcd(a, b))),
        "pow" => |a, b| Some(Number(a.pow(exponent(&b)?))),
        "land" => |a, b| Some(Number(a & b)),
        "lor" => |a, b| Some(Number(a | b)),
        "xor" => |a, b| Some(Number(a ^ b)),
        "shiftLeft" => |a, b| Some(Number(a << exponent(&b)?)),
        "shiftRight" => |a, b| Some(Number(a >> u64::try_from(&b).ok()?)),
        "beq" => |a, b| Some(Truth(a == b)),
        "ble" => |a, b| Some(Truth(a <= b)),
        _ => return None,
    })
}

fn gcd(mut a: BigUint, mut b: BigUint) -> BigUint {
    while b != BigUint::ZERO {
        (b, a) = (a % &b, b);
    }
    a
}

fn literal<B: Backend>(number: BigUint) -> B::Term {
    B::term(Shape::Literal(Arc::new(Literal::Nat(number))))
}

impl<B: Backend> Checker<'_, B> {
    pub(super) fn builtin(&self, spelling: &str) -> Checked<B::Term> {
        self.builtin_at(spelling, Box::new([]))
    }

    fn builtin_at(&self, spelling: &str, levels: Box<[B::Level]>) -> Checked<B::Term> {
        let name =
            self.env.find(spelling).ok_or(Rejection("a literal needs a missing constant"))?;
        Ok(B::term(Shape::Const(name, levels)))
    }

    fn spelling(&self, term: &B::Term) -> Option<&str> {
        match B::view(term) {
            Shape::Const(name, []) => Some(self.env.spelling(name)),
            _ => None,
        }
    }

    /// The value of an operation on numbers. As in Lean, only terms with no variables are tried.
    pub(super) fn compute(&mut self, term: &B::Term) -> Checked<Option<B::Term>> {
        let Shape::App(function, last) = B::view(term) else { return Ok(None) };
        if self.spelling(function) == Some("Nat.succ") && !B::has_vars(term) {
            return Ok(self.evaluate(last)?.map(|number| literal::<B>(number + 1u32)));
        }
        if let Shape::App(function, first) = B::view(function)
            && let Some(operation) = self.spelling(function).and_then(operation)
            && !B::has_vars(term)
            && let Some(first) = self.evaluate(first)?
            && let Some(last) = self.evaluate(last)?
            && let Some(outcome) = operation(first, last)
        {
            return Ok(Some(match outcome {
                Outcome::Number(number) => literal::<B>(number),
                Outcome::Truth(true) => self.builtin("Bool.true")?,
                Outcome::Truth(false) => self.builtin("Bool.false")?,
            }));
        }
        Ok(None)
    }

    fn evaluate(&mut self, term: &B::Term) -> Checked<Option<BigUint>> {
        let normal = self.whnf(term)?;
        Ok(self.number(&normal))
    }

    pub(super) fn number(&self, term: &B::Term) -> Option<BigUint> {
        match B::view(term) {
            Shape::Literal(Literal::Nat(number)) => Some(number.clone()),
            _ => (self.spelling(term)? == "Nat.zero").then_some(BigUint::ZERO),
        }
    }

    pub(super) fn predecessor(&self, term: &B::Term) -> Option<B::Term> {
        match B::view(term) {
            Shape::Literal(Literal::Nat(number)) if *number != BigUint::ZERO => {
                Some(literal::<B>(number - 1u32))
            }
            Shape::App(function, of) if self.spelling(function)? == "Nat.succ" => Some(of.clone()),
            _ => None,
        }
    }

    pub(super) fn is_true(&self, term: &B::Term) -> bool {
        self.spelling(term) == Some("Bool.true")
    }

    pub(super) fn number_as_constructor(&self, number: &BigUint) -> Checked<B::Term> {
        if *number == BigUint::ZERO {
            return self.builtin("Nat.zero");
        }
        Ok(B::term(Shape::App(self.builtin("Nat.succ")?, literal::<B>(number - 1u32))))
    }

    pub(super) fn string_as_constructor(&mut self, text: &str) -> Checked<B::Term> {
        let (char_type, of_number) = (self.builtin("Char")?, self.builtin("Char.ofNat")?);
        let of_chars = |spelling| -> Checked<_> {
            let function = self.builtin_at(spelling, Box::new([B::level(LevelShape::Zero)]))?;
            Ok(B::term(Shape::App(function, char_type.clone())))
        };
        let cons = of_chars("List.cons")?;
        let list = text.chars().rfold(of_chars("List.nil")?, |rest, first| {
            let code = literal::<B>(u32::from(first).into());
            apply::<B>(cons.clone(), &[B::term(Shape::App(of_number.clone(), code)), rest])
        });
        // Strings were lists of characters before they became arrays of bytes.
        let of_list = self.builtin("String.ofList").or_else(|_| self.builtin("String.mk"))?;
        self.whnf(&B::term(Shape::App(of_list, list)))
    }
}
