//! Processes: Fig. 4 of the paper.

use std::sync::Arc;

use ln_runtime::prelude::*;

/// A process. `==` is alpha-equivalence, and `Display` writes text that reads back as an equal
/// process.
///
/// The first seven variants are the paper's. The functions below build them from atoms.
///
/// ```
/// use ln_runtime::prelude::*;
/// use pi_example::Process;
///
/// let [c, x, y] = ["c", "x", "y"].map(Atom::named);
/// let echo = |x| Process::input(c, x, Process::output(x, x, Process::Nil));
/// assert_eq!(echo(x), echo(y));
/// assert_eq!(echo(x).swap(c, x).to_string(), "x?x.x!x.nil");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash, PermType, LocallyNameless)]
#[cfg_attr(test, derive(Generate))]
#[non_exhaustive]
pub enum Process {
    /// `nil` does nothing.
    Nil,
    /// A choice among countably many processes. `P + Q` is the sum of `P`, `Q`, `nil`, `nil`, …
    Sum(Countable<Process>),
    /// `c?x.P` receives a name on `c`.
    Input(Name, Hint, #[binder] Node<Process>),
    /// `c!n.P` sends `n` on `c`.
    Output(Name, Name, Node<Process>),
    /// `P | Q` runs both side by side.
    Par(Node<Process>, Node<Process>),
    /// `new n.P` makes `n` private to `P`.
    New(Hint, #[binder] Node<Process>),
    /// `*P` runs any number of copies of `P`.
    Rep(Node<Process>),
    /// `[a=b]P` is `P` if the names are the same, and does nothing otherwise.
    Match(Name, Name, Node<Process>),
    /// `[a!=b]P` is `P` if the names differ, and does nothing otherwise.
    Mismatch(Name, Name, Node<Process>),
    /// A call of a definition. Its arguments are followed by the definition's global names, so that
    /// a permutation reaches those too.
    Call(Callee, Vec<Name>),
    /// `τ.P` takes an internal step.
    Tau(Node<Process>),
    /// `c!.P` sends a message with no name on `c`.
    Signal(Name, Node<Process>),
    /// `c?.P` receives a message with no name on `c`.
    Wait(Name, Node<Process>),
}

impl Process {
    /// `channel?variable.body`
    #[must_use]
    pub fn input(channel: Atom, variable: Atom, body: impl Into<Node<Self>>) -> Self {
        Self::Input(channel.into(), variable.into(), body.into().close(variable))
    }

    /// `channel!object.next`
    #[must_use]
    pub fn output(channel: Atom, object: Atom, next: impl Into<Node<Self>>) -> Self {
        Self::Output(channel.into(), object.into(), next.into())
    }

    /// `left | right`
    #[must_use]
    pub fn par(left: impl Into<Node<Self>>, right: impl Into<Node<Self>>) -> Self {
        Self::Par(left.into(), right.into())
    }

    /// `new name.body`
    #[must_use]
    pub fn restrict(name: Atom, body: impl Into<Node<Self>>) -> Self {
        Self::New(name.into(), body.into().close(name))
    }

    /// The finite sum of these branches.
    #[must_use]
    pub fn choice(branches: Vec<Self>) -> Self {
        Self::Sum(Countable::periodic(branches, vec![Self::Nil]))
    }

    /// `new a, b, ….body`, closed in one pass.
    pub(crate) fn restrict_all(
        atoms: impl IntoIterator<Item = Atom>,
        body: &Node<Self>,
    ) -> Node<Self> {
        Self::restrict_as(&Vec::from_iter(atoms.into_iter().map(|atom| (atom.into(), atom))), body)
    }

    /// The same, with other spellings than the atoms' own.
    pub(crate) fn restrict_as(names: &[(Hint, Atom)], body: &Node<Self>) -> Node<Self> {
        let atoms: Vec<_> = names.iter().map(|&(_, atom)| atom).collect();
        let wrap = |body, &(hint, _): &(Hint, _)| Node::new(Self::New(hint, body));
        names.iter().rfold(body.close_many(&atoms), wrap)
    }

    /// Opens the restriction `New(hint, body)` and those directly under it, in one pass. Gives their
    /// fresh atoms, outermost first.
    pub(crate) fn unrestrict(hint: Hint, body: &Node<Self>) -> (Vec<Atom>, Node<Self>) {
        let (atoms, body) = Self::restrictions(hint, body);
        let opened = body.open_many(&atoms);
        (atoms, opened)
    }

    /// The same atoms, and the body as it is stored.
    pub(crate) fn restrictions(hint: Hint, mut body: &Node<Self>) -> (Vec<Atom>, &Node<Self>) {
        let mut atoms = vec![hint.fresh()];
        while let Self::New(hint, inner) = &**body {
            atoms.push(hint.fresh());
            body = inner;
        }
        (atoms, body)
    }

    /// `first | (second | …)`, or `nil` for no parts.
    pub(crate) fn par_all(parts: &[Node<Self>]) -> Node<Self> {
        let join = |right, left| Self::par(left, right).into();
        parts.iter().cloned().rev().reduce(join).unwrap_or_else(|| Self::Nil.into())
    }
}

/// The definition that a [`Process::Call`] calls. It comes from reading a
/// [`Model`](crate::Model).
#[derive(Clone, Debug, PartialEq, Eq, Hash, PermType, LocallyNameless)]
pub struct Callee(#[ln(skip)] pub(crate) Arc<Signature>);

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Signature {
    pub(crate) name: String,
    /// Its place among the definitions of its model.
    pub(crate) index: usize,
    pub(crate) arity: usize,
    /// What a call passes after its arguments, unless it says otherwise. They serve only to read
    /// and print calls, so permutations leave them alone.
    pub(crate) globals: Vec<Atom>,
}

impl std::hash::Hash for Signature {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl Callee {
    /// The name of the definition.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.0.name
    }
}
