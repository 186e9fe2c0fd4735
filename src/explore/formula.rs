//! A formula of LTL or CTL* over atomic propositions, whatever language it was written in.

/// Its operands are given by their places earlier in the [`Formula`].
#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Constant(bool),
    /// By its place among the atoms.
    Atom(usize),
    Not(usize),
    And(usize, usize),
    Or(usize, usize),
    Implies(usize, usize),
    Iff(usize, usize),
    Next(usize),
    Always(usize),
    Eventually(usize),
    Until(usize, usize),
    Unless(usize, usize),
    Release(usize, usize),
    Previous(usize),
    WeakPrevious(usize),
    Since(usize, usize),
    BackTo(usize, usize),
    AllPaths(usize),
    SomePath(usize),
}

/// Built from the atoms up, so that parts can be shared. The last part is the whole.
#[derive(Clone, Debug)]
pub struct Formula<Atom> {
    pub(super) parts: Vec<Operator>,
    pub(super) atoms: Vec<Atom>,
}

impl<Atom> Default for Formula<Atom> {
    fn default() -> Self {
        Formula { parts: Vec::new(), atoms: Vec::new() }
    }
}

impl<Atom: PartialEq> Formula<Atom> {
    /// Returns the part's place.
    pub fn add(&mut self, part: Operator) -> usize {
        self.parts.push(part);
        self.parts.len() - 1
    }

    pub fn add_atom(&mut self, atom: Atom) -> usize {
        let number = self.atoms.iter().position(|known| *known == atom).unwrap_or_else(|| {
            self.atoms.push(atom);
            self.atoms.len() - 1
        });
        self.add(Operator::Atom(number))
    }
}
