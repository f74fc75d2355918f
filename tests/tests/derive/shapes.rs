//! Every shape of item.

use std::cell::Cell;
use std::convert::Infallible;
use std::rc::Rc;
use std::sync::Arc;

use ln_runtime::prelude::*;

use crate::{check_at, check_subst_at};

macro_rules! derived {
    ($($item:item)*) => { $(#[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)] $item)* };
}

#[test]
fn structs_named_tuple_unit_and_empty() {
    derived! {
        struct Named { plain: u8, #[binder] body: Name }
        struct Tuple(u8, #[binder(count = 3)] Name);
        struct Unit;
        struct NoFields {}
        struct NoParts();
    }
    check_subst_at(1, |body| Named { plain: 7, body });
    check_subst_at(3, |name| Tuple(7, name));
    check_subst_at(0, |name| (name, Unit, NoFields {}, NoParts()));
}

#[test]
fn enums_with_every_kind_of_variant_or_none() {
    derived! {
        enum Never {}
        #[repr(u8)]
        enum Shape { Unit = 4, Tuple(Name), Named { #[binder] body: Name }, Empty {}, Bare() }
    }
    check_subst_at(0, Shape::Tuple);
    check_subst_at(1, |body| Shape::Named { body });
    check_subst_at(0, |name| (name, Shape::Unit, Shape::Empty {}, Shape::Bare(), None::<Never>));
}

#[test]
fn uninhabited_fields() {
    #[allow(dead_code)]
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    enum Extensible {
        Here(Name),
        Gone(Infallible, Name),
    }
    check_subst_at(0, Extensible::Here);
}

#[test]
fn self_and_mutual_recursion() {
    derived! {
        enum Expr { #[var] Var(Name), Lam(#[binder] Box<Self>), Block(Vec<Stmt>) }
        enum Stmt { Eval(Node<Expr>), Local(#[binder] Rc<Self>) }
    }
    let build = |inner| {
        Expr::Lam(Box::new(Expr::Block(vec![Stmt::Local(Rc::new(Stmt::Eval(Node::new(inner))))])))
    };
    check_at(2, |name| build(Expr::Var(name)));
    assert_eq!(
        build(Expr::Var(Name::Bound(2))).instantiate(&Expr::Block(vec![])),
        build(Expr::Block(vec![]))
    );
}

#[test]
fn newtypes_around_pointers() {
    derived! {
        struct Handle(Arc<Kind>);
        enum Kind { #[var] Var(Name), Lam(#[binder] Handle), Zero }
    }
    let build = |inner| Handle(Arc::new(Kind::Lam(Handle(Arc::new(inner)))));
    check_at(1, |name| build(Kind::Var(name)));
    assert_eq!(
        build(Kind::Var(Name::Bound(1))).instantiate(&Arc::new(Kind::Zero)),
        build(Kind::Zero)
    );
}

#[test]
fn raw_identifiers() {
    derived! {
        #[allow(non_camel_case_types)]
        enum r#enum { r#fn { r#in: Vec<Hint>, #[binder(of = r#in)] r#type: Name, r#plain: Hint, #[binder(of = plain)] r#do: () } }
    }
    check_subst_at(2, |name| r#enum::r#fn {
        r#in: vec![Hint::default(); 2],
        r#type: name,
        plain: Hint::default(),
        r#do: (),
    });
}

#[test]
fn cfg_on_fields_and_variants() {
    derived! {
        enum Gated {
            #[cfg(any())]
            Off(Missing),
            On { #[cfg(any())] off: Missing, #[cfg_attr(all(), binder)] #[cfg_attr(any(), ln(skip))] on: Name },
        }
    }
    check_subst_at(1, |on| Gated::On { on });
}

#[test]
fn items_made_by_macros() {
    macro_rules! language {
        ($name:ident, $variable:ty, $pointer:ident, $count:literal, $field:ident, $(#[$mark:meta])?) => {
            #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
            enum $name {
                $(#[$mark])? Var($variable),
                Lam { $field: Hint, #[binder(of = $field)] one: (), #[binder(count = $count)] body: $pointer<$name> },
            }
        };
    }
    language!(Made, Name, Node, 2, hint, #[var]);
    check_subst_at(2, |name| Made::Lam {
        hint: Hint::default(),
        one: (),
        body: Node::new(Made::Var(name)),
    });
}

#[test]
fn types_with_drop_are_dropped_once_each() {
    derived! {
        struct Guard(Name, Ignore<Rc<Cell<u32>>>);
    }
    impl Drop for Guard {
        fn drop(&mut self) {
            self.1.set(self.1.get() + 1);
        }
    }
    let (x, drops) = (Atom::named("x"), Rc::new(Cell::new(0)));
    assert_eq!(Guard(x.into(), Ignore(drops.clone())).close(x).0, Name::Bound(0));
    assert_eq!(drops.get(), 2);
}

#[test]
fn skipped_fields_are_cloned_and_compared() {
    #[derive(Clone, Debug, PartialEq)]
    struct Foreign(Name);
    derived! {
        struct Carrier(#[ln(skip)] Foreign, Name);
    }
    check_subst_at(0, |name| Carrier(Foreign(Atom::named("x").into()), name));
}

#[test]
fn a_variable_may_carry_a_span() {
    derived! {
        enum Term { #[var] Var { span: Ignore<u32>, name: Name }, Zero }
    }
    let x = Atom::named("x");
    assert_eq!(Term::Var { span: Ignore(3), name: x.into() }.subst(x, &Term::Zero), Term::Zero);
}

#[test]
fn deprecated_parts_raise_no_warning() {
    #[derive(PermType, LocallyNameless, Subst)]
    enum Old {
        #[deprecated]
        #[allow(dead_code)]
        Gone(Name),
        Here(Name),
    }
    assert!(!Old::Here(Name::Bound(0)).lc());
}

#[test]
fn a_span_beside_a_variable_may_have_an_alias() {
    type Span = Ignore<u32>;
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    enum Term {
        #[var]
        Var(Span, Name),
        Zero,
    }
    let x = Atom::named("x");
    assert_eq!(Term::Var(Ignore(3), x.into()).subst(x, &Term::Zero), Term::Zero);
}

#[test]
fn allowed_lints_reach_the_impls() {
    #[deprecated]
    type Old = u8;
    derived! {
        #[allow(deprecated)]
        struct OnItem(Old, Name);
        enum OnParts { #[expect(deprecated, reason = "a test")] Variant(Old, Name) }
        struct OnField(#[allow(deprecated)] Old, Name);
        #[allow(non_camel_case_types, non_upper_case_globals)]
        struct Lower<t, const n: usize>([t; n]);
    }
    check_subst_at(0, |name| (OnItem(1, name), OnParts::Variant(2, name), OnField(3, name)));
    check_subst_at(0, |name| Lower([name]));
}

#[test]
fn a_count_is_any_constant_expression() {
    const fn sum<const A: usize, const B: usize>() -> usize {
        A + B
    }
    derived! {
        enum Counted<const N: usize> {
            Sum(#[binder(count = 1 + N)] Name),
            Call(#[binder(count = sum::<1, 3>())] Name),
            Block(#[binder(count = if Self::WIDE { 5 } else { 0 },)] Name),
        }
    }
    impl<const N: usize> Counted<N> {
        const WIDE: bool = N > 1;
    }
    check_subst_at(3, Counted::<2>::Sum);
    check_subst_at(4, Counted::<2>::Call);
    check_subst_at(5, Counted::<2>::Block);
}

#[test]
fn labels_are_keys_by_a_derive_or_a_wrapper() {
    use std::collections::BTreeMap;
    use std::net::Ipv4Addr;

    use ln_runtime::Opaque;

    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, PermType, NameFree)]
    enum Label<T> {
        Path(T, Vec<Self>),
        Host(#[ln(skip)] Ipv4Addr),
    }
    let label = || Label::Path(1, vec![Label::Host(Ipv4Addr::LOCALHOST)]);
    check_subst_at(0, |name| BTreeMap::from([(label(), name)]));
    check_subst_at(0, |name| BTreeMap::from([(Opaque(Ipv4Addr::LOCALHOST), name)]));
}
