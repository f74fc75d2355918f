//! The laws of substitution.
//!
//! A substituted term makes a generated family into a new one, so results are compared by `agree`.

use std::any::type_name;
use std::cell::OnceCell;
use std::fmt::Debug;
use std::rc::Rc;

use super::common::new_atom;
use crate::testing::checking::{Case, Stop, Subject, Verdict, agree, catch, equal};
use crate::testing::choices::Tape;
use crate::testing::values::Shape;
use crate::testing::{Generate, Generator, Law};
use crate::traversal::NOT_A_VARIABLE;
use crate::{AnyAtom, Atom, Perm, PermType, Sort, Subst, Support, Variable};

/// How many small values are searched for a variable.
const TRIES_FOR_A_VARIABLE: u64 = 10_000;

type Trial<V> = fn(&mut Inputs<'_, V>) -> Verdict;

/// The laws of `axiom_tests!(T: Subst<V>)`.
pub fn subst_laws<T, V>() -> Vec<Law<'static>>
where
    T: Generate + Subst<V> + PartialEq + Debug,
    V: Generate + Variable + Subst<V> + PartialEq + Debug,
{
    subst_law_list::<T, V>(&[
        ("subst_var", "x[x := u] = u", subst_var),
        ("subst_fresh", "if x # t then t[x := u] = t", subst_fresh::<T, V>),
        (
            "subst_rename",
            "if lc_i(t) then t[x := y][y := y] = ({i ▷ y}{i ◁ x}t)[y := y]",
            subst_rename::<T, V>,
        ),
        ("subst_equivariant", "p • t[x := u] = (p • t)[p • x := p • u]", subst_equivariant::<T, V>),
        (
            "subst_supp",
            "if supp(t) is finite then supp(t[x := u]) is supp(t) with supp(u) in place of x, \
             less what the replaced variables carried",
            subst_supp::<T, V>,
        ),
        (
            "subst_lc",
            "lc_i(t[x := u]) iff lc_i(t), but for what the replaced variables carried",
            subst_lc::<T, V>,
        ),
        ("subst_open", "if x ≠ y then ({i ▷ y}t)[x := u] = {i ▷ y}(t[x := u])", subst_open::<T, V>),
        (
            "subst_intro",
            "if x, y are new then instantiate(t, u) = ({0 ▷ x}t)[x := u], \
             and instantiate_many(t, [v, u]) = ({1 ▷ y}{0 ▷ x}t)[x := u][y := v]",
            subst_intro::<T, V>,
        ),
        (
            "subst_compose",
            "if x ≠ y and x # v then t[x := u][y := v] = t[y := v][x := u[y := v]]",
            subst_compose::<T, V>,
        ),
        (
            "subst_simultaneous",
            "if z is new then t[x := u, y := v] = t[y := z][x := u][z := v]",
            subst_simultaneous::<T, V>,
        ),
    ])
}

/// Laws from their names, statements and trials.
pub(super) fn subst_law_list<T, V: 'static>(
    laws: &[(&'static str, &'static str, Trial<V>)],
) -> Vec<Law<'static>> {
    let found = Rc::new((OnceCell::new(), OnceCell::new()));
    let law = |&(name, statement, trial): &(_, _, Trial<V>)| {
        let found = found.clone();
        Law::new::<T>(name, statement, move |case| {
            trial(&mut Inputs { case, variable: &found.0, carry_names: &found.1 })
        })
    };
    laws.iter().map(law).collect()
}

/// A case that can also make variables and values of `V`.
pub(super) struct Inputs<'a, V> {
    pub(super) case: &'a mut Case,
    variable: &'a OnceCell<Option<V>>,
    carry_names: &'a OnceCell<bool>,
}

impl<V: Subject + Variable> Inputs<'_, V> {
    fn atom(&mut self, name: &str) -> Verdict<Atom<V::Sort>> {
        self.atom_where(name, |_| true)
    }

    pub(super) fn atom_where(
        &mut self,
        name: &str,
        premise: impl Fn(AnyAtom) -> bool,
    ) -> Verdict<Atom<V::Sort>> {
        Ok(Atom::from_raw(self.case.atom_where(name, Sort::of::<V::Sort>(), premise)?.raw))
    }

    pub(super) fn new_atom(spelling: &str) -> Atom<V::Sort> {
        Atom::from_raw(new_atom(spelling, Sort::of::<V::Sort>()).raw)
    }

    /// `Variable` has no constructor, so this finds any variable and renames it.
    fn var(&self, atom: Atom<V::Sort>) -> Verdict<V> {
        let atom_of = |value: &V| value.as_name()?.downcast::<V::Sort>()?.atom();
        let found =
            self.variable.get_or_init(|| small_values(2).find(|value| atom_of(value).is_some()));
        let renamed =
            found.as_ref().and_then(|it| Some(it.permute(&Perm::swap(atom_of(it)?, atom))));
        renamed.ok_or_else(|| {
            Stop::Broken(format!("no generated value of `{}` is a variable", type_name::<V>()))
        })
    }

    /// Whether a variable may hold further names, as in its type. They go when it is replaced.
    fn variables_carry_names(&self) -> bool {
        *self.carry_names.get_or_init(|| {
            let carries = |value: V| {
                let own = value.as_name().and_then(|name| name.downcast::<V::Sort>()?.atom());
                own.is_some_and(|own| value.support() != Support::from_iter([own]))
            };
            small_values(6).any(carries)
        })
    }

    /// A locally closed value. It is often a variable, which can replace any name.
    pub(super) fn value(&mut self, name: &str) -> Verdict<V> {
        if self.case.tape().pick(4) > 0 {
            return self.case.under(name, 0);
        }
        let atom = self.case.unnamed_atom(Sort::of::<V::Sort>(), &|_| true)?;
        let variable = self.var(Atom::from_raw(atom.raw))?;
        Ok(self.case.note(name, variable))
    }

    /// Any t, x and u.
    pub(super) fn any<T: Subject>(&mut self) -> Verdict<(T, Atom<V::Sort>, V)> {
        Ok((self.case.term("t")?, self.atom("x")?, self.value("u")?))
    }
}

/// Values to search for a variable. They are the same whatever the law's seed.
fn small_values<V: Generate>(size: u32) -> impl Iterator<Item = V> {
    let shape = Shape { size, ..Shape::default() };
    (0..TRIES_FOR_A_VARIABLE)
        .filter_map(move |seed| Generator::new(Tape::random(seed)).root(shape, 0))
}

/// The result of a substitution, unless it is refused as it must be: a name such as the target of
/// an assignment can become nothing but another name.
pub(super) fn defined<T>(substitute: impl FnOnce() -> T) -> Verdict<T> {
    catch(substitute).map_err(|panic| {
        if panic.message.starts_with(NOT_A_VARIABLE) { Stop::Unmet } else { panic.into() }
    })
}

fn subst_var<V: Subject + Variable + Subst<V>>(inputs: &mut Inputs<'_, V>) -> Verdict {
    let (x, u) = (inputs.atom("x")?, inputs.value("u")?);
    agree(&inputs.var(x)?.subst(x, &u), &u)
}

fn subst_fresh<T: Subject + Subst<V>, V: Subject + Variable>(
    inputs: &mut Inputs<'_, V>,
) -> Verdict {
    inputs.case.keep_support_finite();
    let t: T = inputs.case.term("t")?;
    let support = t.support();
    let (x, u) = (inputs.atom_where("x", |x| !support.contains(x))?, inputs.value("u")?);
    equal(&t.subst(x, &u), &t)
}

fn subst_rename<T: Subject + Subst<V>, V: Subject + Variable>(
    inputs: &mut Inputs<'_, V>,
) -> Verdict {
    let t: T = inputs.case.term("t")?;
    let (i, _) = inputs.case.index_where("i", |i| t.lc_at(i))?;
    let (x, y) = (inputs.atom("x")?, inputs.atom("y")?);
    let variable = inputs.var(y)?;
    // A variable may hold skipped data, which substitution replaces and opening keeps.
    let levelled = |t: T| t.subst(y, &variable);
    agree(&levelled(t.subst(x, &variable)), &levelled(t.close_at(i, x).open_at(i, y)))
}

fn subst_equivariant<T: Subject + Subst<V>, V: Subject + Variable>(
    inputs: &mut Inputs<'_, V>,
) -> Verdict {
    let ((t, x, u), p) = (inputs.any::<T>()?, inputs.case.perm("p")?);
    let result = defined(|| t.subst(x, &u))?;
    agree(&result.permute(&p), &t.permute(&p).subst(x.permute(&p), &u.permute(&p)))
}

fn subst_supp<T: Subject + Subst<V>, V: Subject + Variable>(inputs: &mut Inputs<'_, V>) -> Verdict {
    inputs.case.keep_support_finite();
    let (t, x, u) = inputs.any::<T>()?;
    let before = t.support();
    let others = before.atoms().ok_or(Stop::Unmet)?.iter().copied().filter(|&atom| atom != x);
    let added = if before.contains(x) { u.support() } else { Support::default() };
    let (found, most) =
        (defined(|| t.subst(x, &u))?.support(), others.collect::<Support>().union(&added));
    let only_lost = found != most && found.is_subset(&most) && added.is_subset(&found);
    if only_lost && before.contains(x) && inputs.variables_carry_names() {
        return Ok(());
    }
    equal(&found, &most)
}

fn subst_lc<T: Subject + Subst<V>, V: Subject + Variable>(inputs: &mut Inputs<'_, V>) -> Verdict {
    let ((t, x, u), (i, _)) = (inputs.any::<T>()?, inputs.case.index("i")?);
    let (after, before) = (defined(|| t.subst(x, &u))?.lc_at(i), t.lc_at(i));
    if after && !before && x.occurs_in(&t) && inputs.variables_carry_names() {
        return Ok(());
    }
    equal(&after, &before)
}

fn subst_open<T: Subject + Subst<V>, V: Subject + Variable>(inputs: &mut Inputs<'_, V>) -> Verdict {
    let ((t, x, u), (i, sort)) = (inputs.any::<T>()?, inputs.case.index("i")?);
    let y = inputs.case.atom_where("y", sort, |y| y != x)?;
    let result = defined(|| t.subst(x, &u))?;
    agree(&t.open_at(i, y).subst(x, &u), &result.open_at(i, y))
}

fn subst_intro<T: Subject + Subst<V>, V: Subject + Variable>(
    inputs: &mut Inputs<'_, V>,
) -> Verdict {
    (0..2).for_each(|index| inputs.case.reserve(index, Sort::of::<V::Sort>()));
    let t: T = inputs.case.term("t")?;
    let (u, v) = (inputs.value("u")?, inputs.value("v")?);
    let [x, y] = ["x", "y"].map(Inputs::<V>::new_atom);
    let one = defined(|| t.open_at(0, x).subst(x, &u))?;
    agree(&Subst::<V>::instantiate(&t, &u), &one)?;
    let both = defined(|| one.open_at(1, y).subst(y, &v))?;
    agree(&Subst::<V>::instantiate_many(&t, &[v, u]), &both)
}

fn subst_compose<T: Subject + Subst<V>, V: Subject + Variable + Subst<V>>(
    inputs: &mut Inputs<'_, V>,
) -> Verdict {
    let (t, u) = (inputs.case.term::<T>("t")?, inputs.value("u")?);
    inputs.case.keep_support_finite();
    let v = inputs.value("v")?;
    let support = v.support();
    let x = inputs.atom_where("x", |x| !support.contains(x))?;
    let y = inputs.atom_where("y", |y| y != x)?;
    agree(
        &defined(|| t.subst(x, &u).subst(y, &v))?,
        &defined(|| t.subst(y, &v).subst(x, &u.subst(y, &v)))?,
    )
}

fn subst_simultaneous<T: Subject + Subst<V>, V: Subject + Variable>(
    inputs: &mut Inputs<'_, V>,
) -> Verdict {
    let (t, x, u) = inputs.any::<T>()?;
    let (y, v, z) = (inputs.atom("y")?, inputs.value("v")?, Inputs::<V>::new_atom("z"));
    let renamed = t.subst(y, &inputs.var(z)?);
    let in_turn = defined(|| renamed.subst(x, &u).subst(z, &v))?;
    agree(&Subst::<V>::subst_many(&t, &[(x, u), (y, v)]), &in_turn)
}
