//! Several sorts in one language, and what happens when atoms or values do not fit a binder.

use ln_runtime::prelude::*;
use ln_runtime::{PatternMismatch, Sort};

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst)]
enum Type {
    #[var]
    Var(Name<Type>),
    Int,
    /// An array whose length is a term, so that each sort lies inside the other.
    Array(Node<Type>, Node<Term>),
    Forall(Hint<Type>, #[binder] Node<Type>),
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    Int(i32),
    Cast(Node<Term>, Type),
    Unpack(Package),
    Assign(Name, Node<Term>),
}

type Package = Bind<(Hint<Type>, Hint), Node<Term>>;

/// It has no variables of its own.
#[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
struct Module {
    name: String,
    items: Vec<(Option<Type>, Term)>,
}

fn var(x: &str) -> Term {
    Term::Var(Atom::named(x).into())
}

fn type_var(a: &str) -> Type {
    Type::Var(Atom::named_of(a).into())
}

fn cast(term: Term, to: Type) -> Term {
    Term::Cast(term.into(), to)
}

fn array(of: Type, length: Term) -> Type {
    Type::Array(of.into(), length.into())
}

fn forall(a: &str, body: Type) -> Type {
    Type::Forall(Hint::new_of(a), Node::new(body).close(Atom::named_of::<Type>(a)))
}

fn package(a: &str, x: &str, body: Term) -> Package {
    let (a, x) = (Atom::named_of::<Type>(a), Atom::named(x));
    Bind::new((a.into(), x.into()), &[AnyAtom::from(a), x.into()], body.into())
}

fn pair() -> Bind<Vec<Hint>, Term> {
    let atoms = ["x", "y"].map(Atom::named);
    Bind::new(atoms.map(Hint::from).into(), &atoms, var("x"))
}

#[test]
fn one_spelling_is_two_variables() {
    let (term, x, a) = (cast(var("x"), type_var("x")), Atom::named("x"), Atom::named_of("x"));
    assert_eq!((term.free_atoms(), term.free_atoms_of()), (vec![x], vec![a]));
    assert_eq!(term.subst(x, &Term::Int(1)), cast(Term::Int(1), type_var("x")));
    assert_eq!(term.subst(a, &Type::Int), cast(var("x"), Type::Int));
    assert_eq!(term.swap(x, Atom::named("y")), cast(var("y"), type_var("x")));
    assert_eq!(
        forall("x", array(type_var("x"), var("x"))),
        forall("b", array(type_var("b"), var("x")))
    );
    assert_eq!(package("x", "x", term), package("a", "y", cast(var("y"), type_var("a"))));
}

#[test]
fn a_binder_of_one_sort_captures_nothing_inside_a_value_of_the_other() {
    let unpack = |a, x, to| Term::Unpack(package(a, x, cast(var(x), to)));
    let value = array(type_var("a"), var("x"));
    let result = unpack("a", "x", type_var("b")).subst(Atom::named_of("b"), &value);
    assert_eq!(result, unpack("c", "y", value.clone()));
    assert_ne!(result, unpack("c", "x", value.clone()));
    assert_ne!(result, unpack("a", "y", value));
}

#[test]
fn substitution_passes_through_a_type_without_variables() {
    let module = |element: Type, length: Term| Module {
        name: "n".into(),
        items: vec![(None, length.clone()), (Some(array(element, length)), Term::Int(0))],
    };
    let general = module(type_var("a"), var("n"));
    let result =
        general.subst(Atom::named("n"), &Term::Int(3)).subst(Atom::named_of("a"), &Type::Int);
    assert_eq!(result, module(Type::Int, Term::Int(3)));
}

#[test]
fn a_mixed_pattern_is_opened_and_then_substituted_sort_by_sort() {
    let (atoms, _, body) = package("a", "x", cast(var("x"), type_var("a"))).unbind_any();
    let (a, x) = (atoms[0].downcast().unwrap(), atoms[1].downcast().unwrap());
    assert_eq!(*body.subst(a, &Type::Int).subst(x, &Term::Int(1)), cast(Term::Int(1), Type::Int));
}

#[test]
fn a_variable_renames_the_target_of_an_assignment() {
    let assign = |x| Term::Assign(Atom::named(x).into(), var(x).into());
    assert_eq!(assign("x").subst(Atom::named("x"), &var("y")), assign("y"));
}

#[test]
fn unbind2_opens_different_patterns_with_the_same_atoms() {
    let [p, q] = ["p", "q"].map(Atom::named);
    let other = Bind::new((Hint::from(p), Embed(var("p")), Hint::from(q)), &[p, q], Name::Free(q));
    let (atoms, (_, first), ((_, embedded, _), second)) = pair().unbind2(&other).unwrap();
    assert_ne!(atoms[0], atoms[1]);
    assert_eq!((first, second), (Term::Var(atoms[0].into()), atoms[1].into()));
    assert_eq!(*embedded, var("p"));

    let identity = |a| Bind::one(Atom::named_of::<Type>(a), type_var(a));
    let (atoms, (_, left), (_, right)) = identity("a").unbind2_of(&identity("b")).unwrap();
    assert_eq!([left, right], [Type::Var(atoms[0].into()), Type::Var(atoms[0].into())]);
}

#[test]
fn unbind2_says_how_the_patterns_differ() {
    let empty = Bind::new::<Atom>((), &[], ());
    let error = pair().unbind2(&empty).unwrap_err();
    assert_eq!(error, PatternMismatch::Count { left: 2, right: 0 });
    assert_eq!(error.to_string(), "one pattern binds 2 name(s) and the other 0");

    let error = pair().unbind2(&package("a", "x", Term::Int(0))).unwrap_err();
    let (left, right) = (Sort::of::<()>(), Sort::of::<Type>());
    assert_eq!(error, PatternMismatch::Sort { position: 0, left, right });
    assert_eq!(
        error.to_string(),
        "name 0 has sort `()` in one pattern and `core::sorts::Type` in the other"
    );
}

macro_rules! panics {
    ($($name:ident: $call:expr => $message:literal;)*) => {$(
        #[test]
        #[should_panic(expected = $message)]
        fn $name() {
            let _ = $call;
        }
    )*};
}

panics! {
    closing_with_too_few_atoms: Bind::new([Hint::new("x"); 2], &[Atom::named("x")], var("x"))
        => "the pattern binds 2 name(s), but was given 1 atom(s)";
    closing_an_empty_pattern_with_an_atom:
        Telescope::<Hint>::default().close_scope(&[Atom::named("x")], &var("x"))
        => "the pattern binds 0 name(s), but was given 1 atom(s)";
    opening_with_too_many_atoms: pair().open_with(&[Atom::named("x"); 3])
        => "the pattern binds 2 name(s), but was given 3 atom(s)";
    instantiating_with_too_few_values: pair().instantiate(&Term::Int(0))
        => "the pattern binds 2 name(s), but was given 1 value(s)";
    instantiating_with_too_many_values:
        Hint::new("x").instantiate_scope(&[Term::Int(0), Term::Int(1)], &var("x"))
        => "the pattern binds 1 name(s), but was given 2 value(s)";

    closing_with_an_atom_of_another_sort:
        Bind::new(Hint::new("x"), &[Atom::named_of::<Type>("x")], var("x"))
        => "binds `x` at sort `()`, but its atom has sort `core::sorts::Type`";
    opening_an_unused_name_with_an_atom_of_another_sort:
        package("a", "x", Term::Int(0)).open_with(&[Atom::named("x"); 2])
        => "binds `a` at sort `core::sorts::Type`, but its atom has sort `()`";
    instantiating_with_values_of_another_sort: pair().instantiate_many(&[Type::Int, Type::Int])
        => "binds `x` at sort `()`, but its value has sort `core::sorts::Type`";
    unbinding_a_mixed_pattern_at_one_sort: package("a", "x", Term::Int(0)).unbind()
        => "binds `a` at sort `core::sorts::Type`, not `()`: use the `_of` or `_any` form";
    opening_a_bare_body_at_another_sort: type_var("a").close(Atom::named_of::<Type>("a")).unbind()
        => "a bound variable of sort `core::sorts::Type` meets the atom";
    instantiating_a_bare_body_at_another_sort:
        Node::new(var("x")).close(Atom::named("x")).instantiate(&Type::Int)
        => "a bound variable of sort `()` meets a value for variables of sort `core::sorts::Type`";

    substituting_a_body_that_was_not_opened:
        var("y").subst(Atom::named("y"), &var("x").close(Atom::named("x")))
        => "the substituted value is not locally closed";
    assigning_to_a_number:
        Term::Assign(Atom::named("x").into(), var("y").into()).subst(Atom::named("x"), &Term::Int(0))
        => "`x` occurs outside the `#[var]` variant of `core::sorts::Term`";
}

#[test]
fn a_binder_of_any_sort_opens_with_its_own_spelling_or_a_given_atom() {
    let (a, b) = (Atom::named_of::<Type>("a"), Atom::named_of("b"));
    assert_eq!(Bind::one(a, type_var("a")).open_one(b), type_var("b"));
    assert_eq!(Bind::many(&[b, a], type_var("b")).open_with(&[a, b]).1, type_var("a"));

    let (fresh, body) = Hint::from(a).unbind(&type_var("a").close(a));
    assert!(fresh != a && fresh.to_string() == "a" && body == Type::Var(fresh.into()));
}

#[test]
fn fresh_atoms_are_named_apart_within_each_sort() {
    let atoms = ([Atom::fresh("x"), Atom::fresh("x"), Atom::fresh("x1")], Atom::named("x1"));
    let named = (["x", "x2", "x11"].map(Atom::named), Atom::named("x1"));
    let (of_type, numbered) = (Atom::fresh_of::<Type>("x"), Atom::nth(0));
    assert_eq!(
        (atoms, of_type, numbered).name_fresh_atoms(),
        (named, Atom::named_of("x"), numbered)
    );
}

#[test]
fn a_wrong_sort_inside_a_telescope_is_blamed_on_the_caller() {
    let entries = Telescope(vec![(Hint::new("x"), Embed(Name::<Type>::Bound(0))); 2]);
    let panic = ln_tests::panic_of(|| entries.unbind_scope(&()));
    assert_eq!((&*panic.file, panic.line), (file!(), line!() - 1));
    assert!(panic.message.contains("of sort `core::sorts::Type` meets the atom `x`"), "{panic:?}");
}
