//! Variables as compilers write them: inside a struct with a span, or with their types.

use std::rc::Rc;

use ln_runtime::prelude::*;
use ln_runtime::testing::Config;
use ln_runtime::{Variable, axioms};

macro_rules! spanned {
    ($($module:ident: $holder:ty, $inner:ty;)*) => {$(
        mod $module {
            use super::*;

            #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
            struct Expr {
                span: u32,
                #[var]
                kind: $holder,
            }

            #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
            enum Kind {
                #[var]
                Var(Name),
                Num(i64),
                Lam(#[binder] $inner),
            }

            #[test]
            #[allow(clippy::useless_conversion)]
            fn an_expression_is_substituted_whole_and_a_kind_keeps_the_span() {
                let at = |span, kind: Kind| Expr { span, kind: kind.into() };
                let lam = |body: Expr| at(1, Kind::Lam(body.into()));
                let x = Atom::named("x");
                let (term, value) = (lam(at(2, Kind::Var(x.into()))), at(10, Kind::Num(7)));

                assert_eq!(term.subst(x, &value), lam(at(10, Kind::Num(7))));
                assert_eq!(term.close(x).instantiate(&Node::new(value)), lam(at(10, Kind::Num(7))));
                assert_eq!(term.subst(x, &Kind::Num(7)), lam(at(2, Kind::Num(7))));
                assert_eq!(at(2, Kind::Var(x.into())).as_name(), Some(x.into()));
                assert_eq!(term.as_name(), None);
            }
        }
    )*};
}

spanned! {
    inline: Kind, Node<Expr>;
    in_a_node: Node<Kind>, Expr;
    in_a_box: Box<Kind>, Expr;
    in_an_rc: Rc<Kind>, Expr;
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Generate)]
enum Ty {
    #[var]
    Var(Name<Ty>),
    Int,
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Generate)]
struct Typed {
    span: Ignore<u8>,
    #[var]
    kind: Node<Kind>,
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Generate)]
enum Kind {
    #[var]
    Var(Ty, Name, Vec<Ty>),
    Unit,
    Lam(Hint, #[binder] Typed),
    TyLam(Hint<Ty>, #[binder] Typed),
    App(Typed, Typed),
}

#[test]
fn the_type_of_a_variable_is_walked_and_goes_with_it() {
    let (x, a) = (Atom::named("x"), Atom::named_of::<Ty>("a"));
    let var = |ty: Ty| Kind::Var(ty.clone(), x.into(), vec![ty]);
    let term = var(Ty::Var(a.into()));
    assert_eq!(term.free_atoms_of::<Ty>(), [a]);
    assert_eq!(term.close(a), var(Ty::Var(Name::Bound(0))));
    assert_eq!(term.subst(a, &Ty::Int), var(Ty::Int));
    assert_eq!(term.subst(x, &Kind::Unit), Kind::Unit);
    assert_eq!(term.as_name(), Some(x.into()));
}

#[test]
fn the_laws_of_substitution_hold() {
    for law in axioms!(Typed: Subst) {
        law.assert(&Config::default().cases(128).size(10));
    }
}

#[test]
fn a_mark_on_the_field_says_which_is_the_name() {
    struct Module;
    type Local = Name;
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    enum Term {
        Var(Name<Module>, #[var] Local),
        Zero,
    }
    let x = Atom::named("x");
    assert_eq!(Term::Var(Atom::named_of("m").into(), x.into()).subst(x, &Term::Zero), Term::Zero);
}

#[test]
#[allow(clippy::items_after_statements)]
fn the_struct_may_be_generic_or_borrow() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct Noted<A>(A, #[var] Box<Shape<A>>);
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    enum Shape<A> {
        #[var]
        Var(Name),
        Paren(Noted<A>),
    }
    let var = |note, name| Noted(note, Box::new(Shape::Var(name)));
    let paren = |inner| Noted(0, Box::new(Shape::Paren(inner)));
    let x = Name::Free(Atom::named("x"));
    assert_eq!(paren(var(1, Name::Bound(0))).instantiate(&var(2, x)), paren(var(2, x)));

    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct Quoted<'a>(&'a str, #[var] Text<'a>);
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    #[subst(Quoted<'a>)]
    enum Text<'a> {
        #[var]
        Var(Name),
        Paren(Node<Quoted<'a>>),
    }
    let source = String::from("ab");
    let var = |text, name| Quoted(text, Text::Var(name));
    let paren = |inner| Quoted("", Text::Paren(Node::new(inner)));
    let term = paren(var(&source[..1], Name::Bound(0)));
    assert_eq!(term.instantiate(&var(&source[1..], x)), paren(var("b", x)));
}
