//! The language of `ours.rs`, over moniker. It derives no substitution and no walk over subterms, so
//! those are written by hand, as in its examples.

use std::rc::Rc;

use moniker::{Binder, BoundPattern, BoundTerm, Embed, FreeVar, Nest, Scope, Var};

type Atom = FreeVar<String>;

#[derive(Clone, Debug, PartialEq, BoundTerm, BoundPattern)]
pub enum Literal {
    Bool(bool),
    Number(u64),
    Text(String),
}

#[derive(Clone, Debug, PartialEq, BoundTerm, BoundPattern)]
pub struct Label(pub String);

#[derive(Clone, Copy, Debug, PartialEq, BoundTerm)]
pub struct Level(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, BoundTerm)]
pub struct LevelShift(pub u32);

#[derive(Clone, Debug, PartialEq, BoundPattern)]
pub enum Pattern {
    Ann(RcPattern, Embed<RcTerm>),
    Binder(Binder<String>),
    Literal(Literal),
}

#[derive(Clone, Debug, PartialEq, BoundPattern)]
pub struct RcPattern(Rc<Pattern>);

type Function<T> = Scope<(Binder<String>, Embed<T>), T>;
type Fields<T> = Scope<Nest<(Label, Binder<String>, Embed<T>)>, ()>;
type Arm<T> = Scope<RcPattern, T>;

#[derive(Clone, Debug, PartialEq, BoundTerm)]
pub enum Term {
    Var(Var<String>),
    Ann(RcTerm, RcTerm),
    Universe(Level),
    Literal(Literal),
    Import(String),
    Pi(Function<RcTerm>),
    Lam(Function<RcTerm>),
    App(RcTerm, RcTerm),
    RecordType(Fields<RcTerm>),
    Record(Vec<(Label, RcTerm)>),
    Proj(RcTerm, Label, LevelShift),
    Case(RcTerm, Vec<Arm<RcTerm>>),
    Array(Vec<RcTerm>),
    Let(Scope<Nest<(Binder<String>, Embed<RcTerm>)>, RcTerm>),
}

#[derive(Clone, Debug, PartialEq, BoundTerm)]
pub struct RcTerm(Rc<Term>);

#[derive(Clone, Debug, PartialEq, BoundTerm)]
pub enum Value {
    Universe(Level),
    Literal(Literal),
    Pi(Function<RcValue>),
    Lam(Function<RcValue>),
    RecordType(Fields<RcValue>),
    Record(Vec<(Label, RcValue)>),
    Array(Vec<RcValue>),
    Neutral(RcNeutral, Vec<RcValue>),
}

#[derive(Clone, Debug, PartialEq, BoundTerm)]
pub struct RcValue(Rc<Value>);

#[derive(Clone, Debug, PartialEq, BoundTerm)]
pub enum Head {
    Var(Var<String>),
    Import(String),
}

#[derive(Clone, Debug, PartialEq, BoundTerm)]
pub enum Neutral {
    Head(Head),
    Proj(RcValue, Label, LevelShift),
    Case(RcValue, Vec<Arm<RcValue>>),
}

#[derive(Clone, Debug, PartialEq, BoundTerm)]
pub struct RcNeutral(Rc<Neutral>);

macro_rules! pointers {
    ($($pointer:ident $target:ident),*) => {$(
        impl From<$target> for $pointer {
            fn from(value: $target) -> Self { Self(Rc::new(value)) }
        }
    )*};
}

pointers!(RcPattern Pattern, RcTerm Term, RcValue Value, RcNeutral Neutral);

pub fn fresh(spelling: &str) -> Atom {
    FreeVar::fresh_named(spelling)
}

pub fn var(atom: &Atom) -> RcTerm {
    Term::Var(Var::Free(atom.clone())).into()
}

pub fn binder(atom: &Atom) -> RcPattern {
    Pattern::Binder(Binder(atom.clone())).into()
}

pub fn embed(term: RcTerm) -> Embed<RcTerm> {
    Embed(term)
}

pub fn pi(atom: &Atom, ty: RcTerm, body: RcTerm) -> RcTerm {
    Term::Pi(Scope::new((Binder(atom.clone()), Embed(ty)), body)).into()
}

pub fn lam(atom: &Atom, ty: RcTerm, body: RcTerm) -> RcTerm {
    Term::Lam(Scope::new((Binder(atom.clone()), Embed(ty)), body)).into()
}

pub fn arm(pattern: RcPattern, _: &[Atom], body: RcTerm) -> Arm<RcTerm> {
    Scope::new(pattern, body)
}

pub fn record_type(fields: Vec<(Label, Atom, RcTerm)>) -> RcTerm {
    let fields = fields.into_iter().map(|(label, atom, ty)| (label, Binder(atom), Embed(ty)));
    Term::RecordType(Scope::new(Nest::new(fields.collect()), ())).into()
}

pub fn let_in(definitions: Vec<(Atom, RcTerm)>, body: RcTerm) -> RcTerm {
    let definitions = definitions.into_iter().map(|(atom, term)| (Binder(atom), Embed(term)));
    Term::Let(Scope::new(Nest::new(definitions.collect()), body)).into()
}

// These go under binders without opening them.

fn in_function<T>(function: &Function<T>, map: &dyn Fn(&T) -> T) -> Function<T> {
    let (binder, Embed(ty)) = &function.unsafe_pattern;
    Scope {
        unsafe_pattern: (binder.clone(), Embed(map(ty))),
        unsafe_body: map(&function.unsafe_body),
    }
}

fn in_fields<T>(fields: &Fields<T>, map: &dyn Fn(&T) -> T) -> Fields<T> {
    let fields = fields.unsafe_pattern.unsafe_patterns.iter();
    let fields =
        fields.map(|(label, binder, Embed(ty))| (label.clone(), binder.clone(), Embed(map(ty))));
    Scope { unsafe_pattern: Nest { unsafe_patterns: fields.collect() }, unsafe_body: () }
}

fn in_pattern(pattern: &RcPattern, map: &dyn Fn(&RcTerm) -> RcTerm) -> RcPattern {
    match &*pattern.0 {
        Pattern::Ann(inner, Embed(ty)) => {
            Pattern::Ann(in_pattern(inner, map), Embed(map(ty))).into()
        }
        _ => pattern.clone(),
    }
}

fn in_arms<T>(arms: &[Arm<T>], map: &dyn Fn(&T) -> T) -> Vec<Arm<T>> {
    arms.iter()
        .map(|arm| Scope {
            unsafe_pattern: arm.unsafe_pattern.clone(),
            unsafe_body: map(&arm.unsafe_body),
        })
        .collect()
}

impl RcTerm {
    fn map_children(&self, map: &dyn Fn(&Self) -> Self) -> Self {
        Self::from(match &*self.0 {
            Term::Var(_) | Term::Universe(_) | Term::Literal(_) | Term::Import(_) => {
                return self.clone();
            }
            Term::Ann(term, ty) => Term::Ann(map(term), map(ty)),
            Term::Pi(function) => Term::Pi(in_function(function, map)),
            Term::Lam(function) => Term::Lam(in_function(function, map)),
            Term::App(function, argument) => Term::App(map(function), map(argument)),
            Term::RecordType(fields) => Term::RecordType(in_fields(fields, map)),
            Term::Record(fields) => {
                Term::Record(fields.iter().map(|(label, it)| (label.clone(), map(it))).collect())
            }
            Term::Proj(of, label, shift) => Term::Proj(map(of), label.clone(), *shift),
            Term::Case(of, arms) => {
                let mut arms = in_arms(arms, map);
                for arm in &mut arms {
                    arm.unsafe_pattern = in_pattern(&arm.unsafe_pattern, map);
                }
                Term::Case(map(of), arms)
            }
            Term::Array(items) => Term::Array(items.iter().map(map).collect()),
            Term::Let(scope) => {
                let definitions = scope.unsafe_pattern.unsafe_patterns.iter();
                let unsafe_patterns = definitions
                    .map(|(binder, Embed(it))| (binder.clone(), Embed(map(it))))
                    .collect();
                Term::Let(Scope {
                    unsafe_pattern: Nest { unsafe_patterns },
                    unsafe_body: map(&scope.unsafe_body),
                })
            }
        })
    }

    pub fn substitute(&self, pairs: &[(Atom, RcTerm)]) -> Self {
        match &*self.0 {
            Term::Var(Var::Free(atom)) => {
                pairs.iter().find(|it| it.0 == *atom).map_or(self, |it| &it.1).clone()
            }
            _ => self.map_children(&|child| child.substitute(pairs)),
        }
    }

    pub fn free_count(&self) -> usize {
        self.free_vars().len()
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.term_eq(other)
    }
}

pub fn same(left: &RcValue, right: &RcValue) -> bool {
    left.term_eq(right)
}

pub fn shift_term(term: &RcTerm, by: u32) -> RcTerm {
    match &*term.0 {
        Term::Universe(Level(level)) => Term::Universe(Level(level + by)).into(),
        _ => term.map_children(&|child| shift_term(child, by)),
    }
}

pub fn shift_value(value: &RcValue, by: u32) -> RcValue {
    let map = &|child: &RcValue| shift_value(child, by);
    RcValue::from(match &*value.0 {
        Value::Universe(Level(level)) => Value::Universe(Level(level + by)),
        Value::Literal(_) => return value.clone(),
        Value::Pi(function) => Value::Pi(in_function(function, map)),
        Value::Lam(function) => Value::Lam(in_function(function, map)),
        Value::RecordType(fields) => Value::RecordType(in_fields(fields, map)),
        Value::Record(fields) => {
            Value::Record(fields.iter().map(|(label, it)| (label.clone(), map(it))).collect())
        }
        Value::Array(items) => Value::Array(items.iter().map(map).collect()),
        Value::Neutral(head, spine) => {
            let head = match &*head.0 {
                Neutral::Head(_) => head.clone(),
                Neutral::Proj(of, label, shift) => {
                    Neutral::Proj(map(of), label.clone(), *shift).into()
                }
                Neutral::Case(of, arms) => Neutral::Case(map(of), in_arms(arms, map)).into(),
            };
            Value::Neutral(head, spine.iter().map(map).collect())
        }
    })
}

fn map_function<A: BoundTerm<String> + Clone, B: BoundTerm<String>>(
    function: &Function<A>,
    map: fn(&A) -> B,
) -> Function<B> {
    let ((binder, Embed(ty)), body) = function.clone().unbind();
    Scope::new((binder, Embed(map(&ty))), map(&body))
}

fn map_fields<A: BoundTerm<String> + Clone, B: BoundTerm<String>>(
    fields: &Fields<A>,
    map: fn(&A) -> B,
) -> Fields<B> {
    let (fields, ()) = fields.clone().unbind();
    let fields = fields
        .unnest()
        .into_iter()
        .map(|(label, binder, Embed(ty))| (label, binder, Embed(map(&ty))));
    Scope::new(Nest::new(fields.collect()), ())
}

fn map_arm<A: BoundTerm<String> + Clone, B: BoundTerm<String>>(
    arm: &Arm<A>,
    map: fn(&A) -> B,
) -> Arm<B> {
    let (pattern, body) = arm.clone().unbind();
    Scope::new(pattern, map(&body))
}

fn stuck(neutral: Neutral) -> RcValue {
    Value::Neutral(neutral.into(), Vec::new()).into()
}

fn matches(pattern: &RcPattern, value: &RcValue) -> Option<Vec<(Atom, RcTerm)>> {
    match (&*pattern.0, &*value.0) {
        (Pattern::Ann(pattern, _), _) => matches(pattern, value),
        (Pattern::Binder(Binder(atom)), _) => Some(vec![(atom.clone(), quote(value))]),
        (Pattern::Literal(wanted), Value::Literal(found)) if wanted == found => Some(Vec::new()),
        (Pattern::Literal(_), _) => None,
    }
}

pub fn normalize(term: &RcTerm) -> RcValue {
    match &*term.0 {
        Term::Var(name) => stuck(Neutral::Head(Head::Var(name.clone()))),
        Term::Import(name) => stuck(Neutral::Head(Head::Import(name.clone()))),
        Term::Ann(term, _) => normalize(term),
        Term::Universe(level) => Value::Universe(*level).into(),
        Term::Literal(literal) => Value::Literal(literal.clone()).into(),
        Term::Pi(function) => Value::Pi(map_function(function, normalize)).into(),
        Term::Lam(function) => Value::Lam(map_function(function, normalize)).into(),
        Term::RecordType(fields) => Value::RecordType(map_fields(fields, normalize)).into(),
        Term::Record(fields) => {
            Value::Record(fields.iter().map(|(label, it)| (label.clone(), normalize(it))).collect())
                .into()
        }
        Term::Array(items) => Value::Array(items.iter().map(normalize).collect()).into(),
        Term::App(function, argument) => match &*normalize(function).0 {
            Value::Lam(function) => {
                let ((Binder(atom), _), body) = function.clone().unbind();
                normalize(&quote(&body).substitute(&[(atom, argument.clone())]))
            }
            Value::Neutral(head, spine) => {
                let mut spine = spine.clone();
                spine.push(normalize(argument));
                Value::Neutral(head.clone(), spine).into()
            }
            _ => panic!("only a function can be applied"),
        },
        Term::Proj(of, label, shift) => {
            let of = normalize(of);
            match &*of.0 {
                Value::Record(fields) => {
                    fields.iter().find(|it| it.0 == *label).expect("the field").1.clone()
                }
                _ => stuck(Neutral::Proj(of, label.clone(), *shift)),
            }
        }
        Term::Case(of, arms) => {
            let of = normalize(of);
            if let Value::Neutral(..) = *of.0 {
                return stuck(Neutral::Case(
                    of,
                    arms.iter().map(|arm| map_arm(arm, normalize)).collect(),
                ));
            }
            let taken = arms.iter().find_map(|arm| {
                let (pattern, body) = arm.clone().unbind();
                Some(body.substitute(&matches(&pattern, &of)?))
            });
            normalize(&taken.expect("an arm that matches"))
        }
        Term::Let(definitions) => {
            let (definitions, body) = definitions.clone().unbind();
            let mut values = Vec::new();
            for (Binder(atom), Embed(term)) in definitions.unnest() {
                values.push((atom, term.substitute(&values)));
            }
            normalize(&body.substitute(&values))
        }
    }
}

pub fn quote(value: &RcValue) -> RcTerm {
    RcTerm::from(match &*value.0 {
        Value::Universe(level) => Term::Universe(*level),
        Value::Literal(literal) => Term::Literal(literal.clone()),
        Value::Pi(function) => Term::Pi(map_function(function, quote)),
        Value::Lam(function) => Term::Lam(map_function(function, quote)),
        Value::RecordType(fields) => Term::RecordType(map_fields(fields, quote)),
        Value::Record(fields) => {
            Term::Record(fields.iter().map(|(label, it)| (label.clone(), quote(it))).collect())
        }
        Value::Array(items) => Term::Array(items.iter().map(quote).collect()),
        Value::Neutral(head, spine) => {
            let head = match &*head.0 {
                Neutral::Head(Head::Var(name)) => Term::Var(name.clone()),
                Neutral::Head(Head::Import(name)) => Term::Import(name.clone()),
                Neutral::Proj(of, label, shift) => Term::Proj(quote(of), label.clone(), *shift),
                Neutral::Case(of, arms) => {
                    Term::Case(quote(of), arms.iter().map(|arm| map_arm(arm, quote)).collect())
                }
            };
            spine.iter().fold(head, |function, it| Term::App(function.into(), quote(it)))
        }
    })
}
