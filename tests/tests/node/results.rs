//! A walk's results are right, and are freed, wherever they lie: on the thread's shelf or in the nodes.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use ln_runtime::prelude::*;
use ln_runtime::{Mapper, Substituter, Visitor};

thread_local! {
    /// How many more visits, mappings and drops of a `Fuse` go well.
    static LEFT: Cell<[i32; 3]> = const { Cell::new([-1; 3]) };
}

/// Its token counts how many are alive.
struct Fuse(Arc<()>);

fn burn(kind: usize) {
    let mut left = LEFT.get();
    left[kind] -= 1;
    LEFT.set(left);
    assert!(left[kind] != -1, "the fuse has burnt down");
}

impl PermType for Fuse {
    fn visit_names<V: Visitor>(&self, _: &mut V, _: u32) {
        burn(0);
    }

    fn map_names<M: Mapper>(&self, _: &mut M, _: u32) -> Self {
        burn(1);
        Self(self.0.clone())
    }
}

impl LocallyNameless for Fuse {
    fn lc_cofinite(&self) -> bool {
        true
    }
}

impl<V: ln_runtime::Variable> Subst<V> for Fuse {
    fn subst_names(&self, _: &mut Substituter<'_, V>, _: u32) -> Self {
        Self(self.0.clone())
    }
}

impl Drop for Fuse {
    fn drop(&mut self) {
        burn(2);
    }
}

/// Runs its action in the middle of a walk.
struct Nested(fn());

impl PermType for Nested {
    fn visit_names<V: Visitor>(&self, _: &mut V, _: u32) {}

    fn map_names<M: Mapper>(&self, _: &mut M, _: u32) -> Self {
        self.0();
        Self(self.0)
    }
}

#[derive(PermType, LocallyNameless, Subst)]
enum Plain {
    #[var]
    Var(Name),
    Pair(Node<Self>, Node<Self>, Option<Fuse>),
}

/// A type with a lifetime has no shelf.
#[derive(PermType, LocallyNameless, Subst)]
enum Borrowed<'a> {
    #[var]
    Var(Name),
    Pair(Node<Self>, Node<Self>, Option<Fuse>),
    Text(&'a str),
}

macro_rules! tests {
    ($module:ident, $term:ty) => {
        mod $module {
            use super::*;

            type Term = $term;

            fn tower(name: Name, height: u32, token: Option<&Arc<()>>) -> Node<Term> {
                (0..height).fold(Node::new(Term::Var(name)), |half, _| {
                    Term::Pair(half.clone(), half, token.cloned().map(Fuse)).into()
                })
            }

            fn rightmost(mut term: &Term) -> Name {
                loop {
                    match term {
                        Term::Pair(_, right, _) => term = right,
                        Term::Var(name) => return *name,
                        #[allow(unreachable_patterns, reason = "one of the types has more")]
                        _ => unreachable!(),
                    }
                }
            }

            /// Runs `test` alone, and inside a walk that has results of the same type.
            fn alone_and_nested(test: fn()) {
                test();
                let (x, y) = (Atom::named("x"), Atom::named("y"));
                let graph = tower(x.into(), 200, None);
                let (before, _, after) = (graph.clone(), Nested(test), graph).swap(x, y);
                assert_eq!([rightmost(&before), rightmost(&after)], [y.into(); 2]);
            }

            #[test]
            fn a_node_that_gets_the_address_of_a_freed_one_does_not_get_its_result() {
                struct Temporary(Name);

                impl PermType for Temporary {
                    fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
                        self.0.visit_names(visitor, depth);
                    }

                    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
                        Self(rightmost(&tower(self.0, 8, None).map_names(mapper, depth)))
                    }
                }

                impl LocallyNameless for Temporary {
                    fn lc_cofinite(&self) -> bool {
                        self.0.lc_cofinite()
                    }
                }

                alone_and_nested(|| {
                    let x = Atom::named("x");
                    let list = Vec::from_iter((0..200).map(|k| Temporary(Name::Bound(1 - k % 2))));
                    let expected = [Name::Bound(1), x.into()].repeat(100);
                    assert_eq!(Vec::from_iter(list.open(x).iter().map(|it| it.0)), expected);
                });
            }

            #[test]
            fn a_panic_in_any_visit_leaks_nothing() {
                alone_and_nested(|| {
                    let (x, mut panics) = (Atom::named("x"), 0);
                    for visits in 0..60 {
                        let token = Arc::new(());
                        let graph = tower(x.into(), 20, Some(&token));
                        LEFT.set([visits, -1, -1]);
                        // Each result holds the node that it is the result for.
                        let subst = || drop(Subst::<Term>::subst(&graph, x, &graph));
                        panics += u32::from(catch_unwind(AssertUnwindSafe(subst)).is_err());
                        LEFT.set([-1; 3]);
                        drop(graph);
                        assert_eq!(Arc::strong_count(&token), 1, "after {visits} visits");
                    }
                    assert!((20..60).contains(&panics), "{panics}");
                });
            }

            #[test]
            fn a_drop_that_panics_after_the_walk_has_does_not_abort() {
                let (x, token) = (Atom::named("x"), Arc::new(()));
                let value = (tower(x.into(), 20, Some(&token)), Fuse(token.clone()));
                LEFT.set([-1; 3]);
                drop(value.close(x));
                let all_but_the_last = -2 - LEFT.get()[1];
                LEFT.set([-1, all_but_the_last, 11]);
                let outcome = catch_unwind(AssertUnwindSafe(|| drop(value.close(x))));
                assert!(outcome.is_err() && LEFT.replace([-1; 3])[2] < 0);
            }

            #[test]
            fn a_walk_that_is_taken_to_another_thread_keeps_a_graph_small() {
                #[derive(PermType, LocallyNameless)]
                struct Elsewhere(Node<Term>);

                impl Subst<Term> for Elsewhere {
                    fn subst_names(&self, by: &mut Substituter<'_, Term>, depth: u32) -> Self {
                        std::thread::scope(|scope| {
                            Self(scope.spawn(|| self.0.subst_names(by, depth)).join().unwrap())
                        })
                    }
                }

                let (x, y, token) = (Atom::named("x"), Atom::named("y"), Arc::new(()));
                let graph = tower(x.into(), 200, Some(&token));
                let (y, renamed) = (Term::Var(y.into()), [y.into(); 2]);
                let value = (Elsewhere(graph.clone()), graph.clone());
                let (there, here) = Subst::<Term>::subst(&value, x, &y);
                assert_eq!([rightmost(&there.0), rightmost(&here)], renamed);
                drop((there, here));
                let (here, there) = Subst::<Term>::subst(&(graph, value.0), x, &y);
                assert_eq!([rightmost(&there.0), rightmost(&here)], renamed);
                drop((there, here));
                assert_eq!(Arc::strong_count(&token), 201);
            }
        }
    };
}

tests!(plain, Plain);
tests!(borrowed, Borrowed<'static>);
