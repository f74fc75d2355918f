//! Generated terms with awkward hints, printed as Rust: rustc must accept them, and compute the
//! values that an evaluator on indices does.

use std::cell::RefCell;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::rc::Rc;

use ln_runtime::Or;
use ln_runtime::prelude::*;
use ln_runtime::testing::locally_closed;
use proptest::prelude::Strategy;
use proptest::sample::select;

/// The sort of functions. Rust has one name space for them and for numbers.
struct Fun;

#[derive(Debug, PermType, LocallyNameless, Pattern, Generate)]
struct Param(#[ln(strategy = awkward())] Hint);

#[derive(Debug, PermType, LocallyNameless, Pattern, Generate)]
struct FunName(#[ln(strategy = awkward())] Hint<Fun>);

type Scope<P> = Bind<P, Node<Term>>;

#[derive(Debug, PermType, LocallyNameless, Generate)]
enum Term {
    Var(Name),
    Global(#[ln(strategy = select(&GLOBALS[..]).prop_map(String::from))] String),
    Mix(Node<Term>, Node<Term>),
    Apply(Scope<[Param; 2]>, [Node<Term>; 2]),
    Define(Scope<Param>, Scope<FunName>),
    Call(Name<Fun>, Node<Term>),
    Lets(Scope<Telescope<(Param, Embed<Term>)>>),
    /// An alternative matches if its flag says whether the first number is even.
    Match([Node<Term>; 2], Scope<Or<(bool, [Param; 2])>>),
}

const GLOBALS: [&str; 3] = ["pi", "x1", "a_"];

fn awkward<S: 'static>() -> impl Strategy<Value = Hint<S>> {
    let spellings =
        &["x", "x", "X", "x1", "a'", "a_", "+", "", "_", "fn", "self", "1", "mix", "pi", "λ y"];
    select(&spellings[..]).prop_map(Hint::new_of)
}

fn identifier(spelling: &str) -> String {
    let letter = |c: char| if c.is_ascii_alphanumeric() { c.to_ascii_lowercase() } else { '_' };
    match spelling.chars().map(letter).collect::<String>() {
        word if word == "fn" => format!("r#{word}"),
        word if word.starts_with(char::is_numeric) => format!("n{word}"),
        word => word,
    }
}

fn show(term: &Term, scope: &mut NameScope) -> String {
    match term {
        Term::Var(name) => scope.name(*name),
        Term::Global(name) => format!("{}()", scope.global(name)),
        Term::Mix(a, b) => {
            format!("{}({}, {})", scope.global("mix"), show(a, scope), show(b, scope))
        }
        Term::Apply(function, [a, b]) => {
            format!("({})({}, {})", closure(function, scope), show(a, scope), show(b, scope))
        }
        Term::Define(function, rest) => {
            let (function, f) = (closure(function, scope), scope.binders(rest.pattern()));
            let rest = scope.under(&f, |scope| show(rest.closed_body(), scope));
            format!("{{ let {} = {function}; {rest} }}", f[0])
        }
        Term::Call(f, a) => format!("{}({})", scope.name(*f), show(a, scope)),
        Term::Lets(lets) => {
            let xs = scope.binders(lets.pattern());
            let lines = scope.entries(lets.pattern(), &xs, |scope, (_, value), own| {
                format!("let {}: u64 = {}; ", own[0], show(value, scope))
            });
            let body = scope.under(&xs, |scope| show(lets.closed_body(), scope));
            format!("{{ {}{body} }}", lines.concat())
        }
        Term::Match([a, b], arm) => {
            let (a, b, xs) = (show(a, scope), show(b, scope), scope.binders(arm.pattern()));
            let sides = arm.pattern().alternatives_with(&xs);
            let sides = sides.map(|((even, _), xs)| format!("({even}, {}, {})", xs[0], xs[1]));
            let sides = sides.collect::<Vec<_>>().join(" | ");
            let body = scope.under(&xs, |scope| show(arm.closed_body(), scope));
            format!("match crate::flag({a}, {b}) {{ {sides} => {body}, _ => 0 }}")
        }
    }
}

fn closure(function: &Scope<impl Pattern + LocallyNameless>, scope: &mut NameScope) -> String {
    let xs = scope.binders(function.pattern());
    let parameters: Vec<_> = xs.iter().map(|x| format!("{x}: u64")).collect();
    let body = scope.under(&xs, |scope| show(function.closed_body(), scope));
    format!("|{}| {body}", parameters.join(", "))
}

/// A block that defines the free variables of `term`, and then computes it.
fn program(term: &Term, scope: &mut NameScope) -> String {
    let mut text = String::from("{ ");
    for x in term.free_atoms() {
        write!(text, "let {}: u64 = {}; ", scope.name(x), seed(&x)).unwrap();
    }
    for f in term.free_atoms_of::<Fun>() {
        write!(text, "let {} = |n| crate::mix(n, {}); ", scope.name(f), seed(&f)).unwrap();
    }
    text + &show(term, scope) + " }"
}

/// The number that a global or a free atom stands for.
fn seed(name: &impl std::fmt::Debug) -> u64 {
    format!("{name:?}").bytes().map(u64::from).fold(0, mix)
}

fn mix(a: u64, b: u64) -> u64 {
    (a * 31 + b * 17 + 1) % 1_000_003
}

const PRELUDE: &str = "
#![allow(unused, non_snake_case)]
#![deny(unused_variables)]
fn mix(a: u64, b: u64) -> u64 { (a * 31 + b * 17 + 1) % 1_000_003 }
fn flag(a: u64, b: u64) -> (bool, u64, u64) { (a % 2 == 0, a, b) }
";

/// A number is a function that ignores its argument.
type Value<'a> = Rc<dyn Fn(u64) -> u64 + 'a>;

fn with<'a>(stack: &[Value<'a>], numbers: &[u64]) -> Vec<Value<'a>> {
    let values = numbers.iter().map(|&number| Rc::new(move |_| number) as Value);
    stack.iter().cloned().chain(values).collect()
}

fn eval<'a>(term: &'a Term, stack: &[Value<'a>]) -> u64 {
    let bound = |index: u32| &stack[stack.len() - 1 - index as usize];
    match term {
        Term::Var(Name::Free(x)) => seed(x),
        Term::Var(Name::Bound(index)) => bound(*index)(0),
        Term::Global(name) => seed(name),
        Term::Mix(a, b) => mix(eval(a, stack), eval(b, stack)),
        Term::Apply(function, [a, b]) => {
            eval(function.closed_body(), &with(stack, &[eval(a, stack), eval(b, stack)]))
        }
        Term::Define(function, rest) => {
            let captured = stack.to_vec();
            let f: Value = Rc::new(move |n| eval(function.closed_body(), &with(&captured, &[n])));
            eval(rest.closed_body(), &[stack, &[f]].concat())
        }
        Term::Call(Name::Free(f), a) => mix(eval(a, stack), seed(f)),
        Term::Call(Name::Bound(index), a) => bound(*index)(eval(a, stack)),
        Term::Lets(lets) => {
            let entries = lets.pattern().iter();
            let stack = entries
                .fold(stack.to_vec(), |stack, (_, value)| with(&stack, &[eval(value, &stack)]));
            eval(lets.closed_body(), &stack)
        }
        Term::Match([a, b], arm) => {
            let (a, b) = (eval(a, stack), eval(b, stack));
            let side = arm.pattern().alternatives().find(|((even, _), _)| *even == (a % 2 == 0));
            side.map_or(0, |(_, positions)| {
                let values = if positions == [0, 1] { [a, b] } else { [b, a] };
                eval(arm.closed_body(), &with(stack, &values))
            })
        }
    }
}

/// Gives the free atoms awkward spellings too.
fn respell(term: &Term) -> Term {
    let swapped =
        term.swap(Atom::named("a"), Atom::named("a'")).swap(Atom::named("b"), Atom::named("fn"));
    swapped.swap(Atom::named_of::<Fun>("a"), Atom::named_of("mix"))
}

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}:\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn rustc_computes_the_same_values() {
    let rust = Namer::new().mangle(|word, _| identifier(word)).reserve(["self"]).wildcard("_");
    let namers = [
        rust.clone().distinct_in_patterns(),
        rust.clone().distinct_in_patterns().vary(|word, n| format!("{word}{}", "'".repeat(n))),
        rust.no_shadowing(),
    ];
    let terms = RefCell::new(Vec::new());
    ln_tests::check(240, locally_closed::<Term>().size(30), |term| {
        terms.borrow_mut().push(respell(&term));
        Ok(())
    });
    let terms = terms.into_inner();
    let programs = terms.iter().zip(namers.iter().cycle());
    let programs: Vec<_> =
        programs.map(|(term, namer)| namer.print(|scope| program(term, scope))).collect();
    for telling in [") | (", "r#fn", "self1", "mix1", "pi1", "_: u64"] {
        assert!(programs.iter().any(|text| text.contains(telling)), "no program has {telling}");
    }

    let mut source = PRELUDE.to_owned();
    for name in GLOBALS {
        writeln!(source, "fn {name}() -> u64 {{ {} }}", seed(&name)).unwrap();
    }
    for (number, program) in programs.iter().enumerate() {
        writeln!(source, "fn case{number}() -> u64 {program}").unwrap();
    }
    let cases: String = (0..programs.len()).map(|number| format!("case{number}(), ")).collect();
    writeln!(source, "fn main() {{ for n in [{cases}] {{ println!(\"{{n}}\"); }} }}").unwrap();

    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let file = folder.join("printed.rs");
    let binary = file.with_extension(std::env::consts::EXE_EXTENSION);
    std::fs::write(&file, source).unwrap();
    let rustc = std::env::var_os("RUSTC").unwrap_or("rustc".into());
    run(Command::new(rustc).arg("--edition=2024").arg(&file).arg("-o").arg(&binary));

    let output = run(&mut Command::new(binary));
    assert_eq!(output.lines().count(), terms.len());
    for ((term, program), value) in terms.iter().zip(&programs).zip(output.lines()) {
        assert_eq!(value, eval(term, &[]).to_string(), "{term:?}\nis printed as\n{program}");
    }
}
