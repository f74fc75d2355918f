//! A dependently typed core language, shaped like Pikelet's, over ln-runtime.

use ln_runtime::prelude::*;
use ln_runtime::{Context, Subterms};

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms, Pattern)]
pub enum Literal {
    Bool(bool),
    Number(u64),
    Text(String),
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms, Pattern)]
pub struct Label(pub String);

#[derive(Clone, Copy, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
pub struct Level(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
pub struct LevelShift(pub u32);

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms, Pattern)]
pub enum Pattern {
    Ann(RcPattern, Embed<RcTerm>),
    Binder(Hint),
    Literal(Literal),
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms, Pattern)]
pub struct RcPattern(Node<Pattern>);

type Function<T> = Bind<(Hint, Embed<T>), T>;
type Fields<T> = Bind<Telescope<(Label, Hint, Embed<T>)>, ()>;
type Arm<T> = Bind<RcPattern, T>;

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
pub enum Term {
    #[var]
    Var(Name),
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
    Let(Bind<Telescope<(Hint, Embed<RcTerm>)>, RcTerm>),
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
pub struct RcTerm(Node<Term>);

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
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

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
pub struct RcValue(Node<Value>);

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
pub enum Head {
    Var(Name),
    Import(String),
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
pub enum Neutral {
    Head(Head),
    Proj(RcValue, Label, LevelShift),
    Case(RcValue, Vec<Arm<RcValue>>),
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
pub struct RcNeutral(Node<Neutral>);

macro_rules! pointers {
    ($($pointer:ident $target:ident),*) => {$(
        impl From<$target> for $pointer {
            fn from(value: $target) -> Self { Self(Node::new(value)) }
        }
    )*};
}

pointers!(RcPattern Pattern, RcTerm Term, RcValue Value, RcNeutral Neutral);

pub fn fresh(spelling: &str) -> Atom {
    Hint::new(spelling).fresh()
}

pub fn var(atom: &Atom) -> RcTerm {
    Term::Var((*atom).into()).into()
}

pub fn binder(atom: &Atom) -> RcPattern {
    Pattern::Binder((*atom).into()).into()
}

pub fn embed(term: RcTerm) -> Embed<RcTerm> {
    Embed(term)
}

pub fn pi(atom: &Atom, ty: RcTerm, body: RcTerm) -> RcTerm {
    Term::Pi(Bind::annotated(*atom, ty, body)).into()
}

pub fn lam(atom: &Atom, ty: RcTerm, body: RcTerm) -> RcTerm {
    Term::Lam(Bind::annotated(*atom, ty, body)).into()
}

pub fn arm(pattern: RcPattern, atoms: &[Atom], body: RcTerm) -> Arm<RcTerm> {
    Bind::new(pattern, atoms, body)
}

pub fn record_type(fields: Vec<(Label, Atom, RcTerm)>) -> RcTerm {
    let atoms: Vec<_> = fields.iter().map(|field| field.1).collect();
    let fields = fields.into_iter().map(|(label, atom, ty)| (label, atom.into(), Embed(ty)));
    Term::RecordType(Bind::new(fields.collect(), &atoms, ())).into()
}

pub fn let_in(definitions: Vec<(Atom, RcTerm)>, body: RcTerm) -> RcTerm {
    Term::Let(Bind::telescope(definitions, body)).into()
}

impl RcTerm {
    pub fn substitute(&self, pairs: &[(Atom, RcTerm)]) -> Self {
        let pairs: Vec<_> = pairs.iter().map(|(atom, term)| (*atom, &term.0)).collect();
        Subst::<Term>::subst_many(self, &pairs)
    }

    pub fn free_count(&self) -> usize {
        self.free_atoms().len()
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self == other
    }
}

pub fn same(left: &RcValue, right: &RcValue) -> bool {
    left == right
}

pub fn shift_term(term: &RcTerm, by: u32) -> RcTerm {
    let shifted = term.0.transform_in(&mut Context::new(), |term, _| match term {
        Term::Universe(Level(level)) => Some(Term::Universe(Level(level + by))),
        _ => None,
    });
    RcTerm(shifted)
}

pub fn shift_value(value: &RcValue, by: u32) -> RcValue {
    let shifted = value.0.transform_in(&mut Context::new(), |value, _| match value {
        Value::Universe(Level(level)) => Some(Value::Universe(Level(level + by))),
        _ => None,
    });
    RcValue(shifted)
}

fn map_function<A: LocallyNameless, B: LocallyNameless>(
    function: &Function<A>,
    map: fn(&A) -> B,
) -> Function<B> {
    let (atom, ty, body) = function.unbind_annotated();
    Bind::annotated(atom, map(&ty), map(&body))
}

fn map_fields<A: LocallyNameless, B: LocallyNameless>(
    fields: &Fields<A>,
    map: fn(&A) -> B,
) -> Fields<B> {
    let (atoms, fields, ()) = fields.unbind();
    let fields = fields.into_iter().map(|(label, hint, Embed(ty))| (label, hint, Embed(map(&ty))));
    Bind::new(fields.collect(), &atoms, ())
}

fn map_arm<A: LocallyNameless, B: LocallyNameless>(arm: &Arm<A>, map: fn(&A) -> B) -> Arm<B> {
    let (atoms, pattern, body) = arm.unbind();
    Bind::new(pattern, &atoms, map(&body))
}

fn stuck(neutral: Neutral) -> RcValue {
    Value::Neutral(neutral.into(), Vec::new()).into()
}

fn matches(pattern: &RcPattern, value: &RcValue) -> Option<Vec<Node<Term>>> {
    match (&*pattern.0, &*value.0) {
        (Pattern::Ann(pattern, _), _) => matches(pattern, value),
        (Pattern::Binder(_), _) => Some(vec![quote(value).0]),
        (Pattern::Literal(wanted), Value::Literal(found)) if wanted == found => Some(Vec::new()),
        (Pattern::Literal(_), _) => None,
    }
}

pub fn normalize(term: &RcTerm) -> RcValue {
    match &*term.0 {
        Term::Var(name) => stuck(Neutral::Head(Head::Var(*name))),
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
                normalize(&map_function(function, quote).instantiate::<Term>(&argument.0))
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
                Some(arm.instantiate_many::<Term, _>(&matches(arm.pattern(), &of)?))
            });
            normalize(&taken.expect("an arm that matches"))
        }
        Term::Let(definitions) => {
            let (definitions, body) = definitions.unbind_telescope();
            let mut values = Vec::new();
            for (atom, term) in definitions {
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
                Neutral::Head(Head::Var(name)) => Term::Var(*name),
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
