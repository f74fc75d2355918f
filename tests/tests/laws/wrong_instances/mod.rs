//! The generated tests can fail: each deliberate mistake is caught by the laws that it breaks.

mod operations;
mod report;
mod traversal;

use std::cell::Cell;

use ln_runtime::testing::{Config, Failure, Law};
use ln_runtime::{axiom_tests, axioms};

use self::operations::Overriding;
use self::traversal::Term;

thread_local! {
    /// One instance with a switch compiles much faster than one for each mistake.
    static MISTAKE: Cell<Option<Mistake>> = const { Cell::new(None) };
}

fn makes(mistake: Mistake) -> bool {
    MISTAKE.get() == Some(mistake)
}

fn traversal() -> Vec<Law<'static>> {
    axioms!(Term).into_iter().chain(axioms!(Term: Subst)).collect()
}

fn operations() -> Vec<Law<'static>> {
    axioms!(Overriding).into_iter().chain(axioms!(Overriding: Subst<Term>)).collect()
}

fn failure(mistake: Mistake, laws: &[Law], name: &str, config: &Config) -> Failure {
    MISTAKE.set(Some(mistake));
    let law = laws.iter().find(|law| law.name() == name).expect("a law of that name");
    law.check(config).expect_err(&format!("`{name}` missed {mistake:?}"))
}

/// Each mistake, the instance that makes it, and laws that it breaks.
macro_rules! mistakes {
    ($($mistake:ident in $instance:ident: $($law:ident)+;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        enum Mistake { $($mistake),* }

        const BROKEN: &[&str] = &[$($(stringify!($law),)+)*];

        #[allow(non_snake_case)]
        mod caught {
            use super::*;
            $(#[test]
            fn $mistake() {
                for law in [$(stringify!($law)),+] {
                    for seed in 0..5 {
                        let config = Config::default().seed(seed);
                        let report = failure(Mistake::$mistake, &$instance(), law, &config);
                        assert!(!report.to_string().contains("met the premise"), "{report}");
                    }
                }
            })*
        }
    };
}

mistakes! {
    VisitMissesField in traversal: supp_swap lc_iff_lc_at open_id close_id;
    VisitKeepsDepth in traversal: lc_iff_lc_at lcat_open;
    MapMissesField in traversal: supp_swap lcat_open close_supp;
    MapKeepsDepth in traversal: lcat_open open_id;
    MapExchangesFields in traversal: perm_id perm_compose;
    CofiniteDoesNotOpen in traversal: lc_iff_lc_at;
    HashSeesSpelling in traversal: eq_hash;
    EqualityIsOneWay in traversal: eq_hash;
    SubstMissesField in traversal: subst_rename subst_supp subst_intro;
    SubstKeepsDepth in traversal: subst_intro;
    SubstOnlyRenames in traversal: subst_var;

    PermuteInverts in operations: perm_compose;
    SupportMissesName in operations: supp_swap close_id close_open;
    SupportAddsName in operations: supp_swap close_supp;
    SupportIsEverything in operations: supp_swap;
    OpenKeepsDepth in operations: lcat_open open_close close_open;
    OpenTakesLaterIndices in operations: close_open technical_open_id technical_open_close;
    OpenPutsFixedAtom in operations: open_equivariant open_supp;
    OpenPanics in operations: open_id;
    CloseKeepsDepth in operations: open_close close_open;
    CloseMissesNumberedAtoms in operations: close_equivariant close_supp;
    CloseShiftsIndices in operations: close_id;
    LcAtOneTooKind in operations: lc_iff_lc_at open_id open_close;
    LcAtOneTooStrict in operations: lcat_open;
    LcAtMindsSpelling in operations: lc_at_equivariant lc_equivariant;
    LcIsAlwaysTrue in operations: lc_iff_lc_at;
    SubstTakesAnyAtom in operations: subst_fresh;
    SubstMissesNumberedAtoms in operations: subst_equivariant;
    SubstLeavesIndex in operations: subst_lc subst_open;
    SubstStopsAtFirstChange in operations: subst_compose;
    SubstManyGoesInTurn in operations: subst_simultaneous;
    InstantiateManyReverses in operations: subst_intro;
}

/// With no mistake switched on, the hand-written instances pass.
mod sound {
    use super::*;

    axiom_tests!(Term);
    axiom_tests!(Term: Subst);
    axiom_tests!(mod overriding for Overriding);
    axiom_tests!(mod into_overriding for Overriding: Subst<Term>);

    #[test]
    #[should_panic = "the law `close_supp` fails"]
    fn until_one_is() {
        MISTAKE.set(Some(Mistake::MapMissesField));
        close_supp();
    }
}

#[test]
fn every_law_fails_for_some_mistake() {
    let names: Vec<_> = traversal().iter().map(Law::name).collect();
    assert_eq!(names.len(), 28);
    for name in names {
        assert!(BROKEN.contains(&name), "no mistake breaks `{name}`");
    }
}
