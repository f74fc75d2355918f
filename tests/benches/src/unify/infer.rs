//! Hindley-Milner inference, with let-polymorphism by levels.

use super::{Engine, Head, View};

const CONSTANTS: [&str; 3] = ["Int", "Bool", "List"];

/// A variable is a position in a table, so that looking it up costs both engines next to nothing.
pub enum Expr {
    /// A primitive, or an earlier definition that has a type.
    Global(usize),
    /// Counted from the outermost binder.
    Local(usize),
    Int,
    Lambda(Box<Expr>),
    Apply(Box<Expr>, Box<Expr>),
    Let(Box<Expr>, Box<Expr>),
}

enum Local<E: Engine> {
    Parameter(E::Term),
    Defined(E::Scheme),
}

pub struct Inference<E: Engine> {
    engine: E,
    globals: Vec<E::Scheme>,
    locals: Vec<Local<E>>,
}

impl<E: Engine> Inference<E> {
    /// How many globals there are at the start.
    pub const PRIMITIVES: usize = 10;

    pub fn new() -> Self {
        let mut engine = E::new();
        let primitive = |number| engine.generalise(|it| Some(primitive(it, number)));
        let globals = (0..Self::PRIMITIVES).filter_map(primitive).collect();
        Self { engine, globals, locals: Vec::new() }
    }

    /// The number of the new global, if `definition` has a type.
    pub fn define(&mut self, definition: &Expr) -> Option<usize> {
        let Self { engine, globals, locals } = self;
        locals.clear();
        let scheme = engine.generalise(|it| infer(it, globals, locals, definition))?;
        globals.push(scheme);
        Some(globals.len() - 1)
    }

    pub fn forget_last(&mut self) {
        self.globals.pop();
    }

    /// The type of a global, with its variables numbered from the left.
    pub fn show(&mut self, global: usize) -> String {
        let term = self.engine.instantiate(&self.globals[global]);
        show(&mut self.engine, &term, &mut Vec::new())
    }
}

fn primitive<E: Engine>(engine: &mut E, number: usize) -> E::Term {
    let to = |from, to| E::binary(Head::Function, from, to);
    let (a, b) = (engine.unknown(), engine.unknown());
    let (a, b) = (|| a.clone(), || b.clone());
    let (int, bool) = (|| E::constant(0), || E::constant(1));
    let list = || E::binary(Head::Applied, E::constant(2), a());
    let pair = || E::binary(Head::Pair, a(), b());
    match number {
        0 => to(a(), to(b(), pair())),                            // pair
        1 => to(pair(), a()),                                     // first
        2 => to(pair(), b()),                                     // second
        3 => list(),                                              // nil
        4 => to(a(), to(list(), list())),                         // cons
        5 => to(to(a(), to(b(), b())), to(b(), to(list(), b()))), // fold
        6 => to(bool(), to(a(), to(a(), a()))),                   // if
        7 => to(a(), to(a(), bool())),                            // equal
        8 => to(int(), to(int(), int())),                         // add
        _ => to(to(a(), a()), a()),                               // fix
    }
}

fn infer<E: Engine>(
    engine: &mut E,
    globals: &[E::Scheme],
    locals: &mut Vec<Local<E>>,
    expr: &Expr,
) -> Option<E::Term> {
    Some(match expr {
        Expr::Global(number) => engine.instantiate(&globals[*number]),
        Expr::Local(number) => match &locals[*number] {
            Local::Parameter(term) => term.clone(),
            Local::Defined(scheme) => engine.instantiate(scheme),
        },
        Expr::Int => E::constant(0),
        Expr::Lambda(body) => {
            let from = engine.unknown();
            locals.push(Local::Parameter(from.clone()));
            let to = infer(engine, globals, locals, body)?;
            locals.pop();
            E::binary(Head::Function, from, to)
        }
        Expr::Apply(function, argument) => {
            let function = infer(engine, globals, locals, function)?;
            let argument = infer(engine, globals, locals, argument)?;
            if let View::Binary(Head::Function, from, to) = engine.view(&function) {
                engine.unify(&from, &argument)?;
                return Some(to);
            }
            let to = engine.unknown();
            engine.unify(&function, &E::binary(Head::Function, argument, to.clone()))?;
            to
        }
        Expr::Let(value, body) => {
            let scheme = engine.generalise(|it| infer(it, globals, locals, value))?;
            locals.push(Local::Defined(scheme));
            let found = infer(engine, globals, locals, body)?;
            locals.pop();
            found
        }
    })
}

fn show<E: Engine>(engine: &mut E, term: &E::Term, seen: &mut Vec<E::Unknown>) -> String {
    match engine.view(term) {
        View::Unknown(unknown) => {
            let number = seen.iter().position(|it| *it == unknown).unwrap_or_else(|| {
                seen.push(unknown);
                seen.len() - 1
            });
            format!("t{number}")
        }
        View::Constant(number) => CONSTANTS[number as usize].to_owned(),
        View::Binary(head, left, right) => {
            let between = match head {
                Head::Function => " -> ",
                Head::Pair => ", ",
                Head::Applied => " ",
            };
            format!("({}{between}{})", show(engine, &left, seen), show(engine, &right, seen))
        }
    }
}
