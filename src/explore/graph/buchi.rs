//! From LTL to a generalised Büchi automaton, by the tableau construction (Gerth, Peled, Vardi and
//! Wolper, "Simple On-the-fly Automatic Verification of Linear Temporal Logic", 1995). Ours has its
//! acceptance conditions on the moves, not the states.
//!
//! A state is a set of formulas that must hold from now on. Unfolding them (`p U q` is `q`, or else
//! `p` and `○(p U q)`) gives its moves. A run is accepted if it puts off no `U` for ever.
//!
//! For the past, a state also remembers which of some formulas held one step ago. While a formula that
//! is still to hold may ask that, each move takes on either the remembered formula or its negation.

use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The most cases that unfolding a formula may split into, in all its states together.
const MAX_CASES: usize = 200_000;

#[derive(Clone, Copy, PartialEq, Eq, Debug, thiserror::Error)]
#[error("the formula's automaton is too large")]
pub struct TooLarge;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Literal {
    pub atom: usize,
    pub is_true: bool,
}

/// A formula in negation normal form, whose parts are given by their places in [`Formulas`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Ltl {
    Constant(bool),
    Literal(Literal),
    And(usize, usize),
    Or(usize, usize),
    Next(usize),
    Until(usize, usize),
    Release(usize, usize),
    /// A remembered formula had this truth one step ago.
    Before {
        memory: usize,
        was_true: bool,
        at_first: bool,
    },
}

#[derive(Default, Debug)]
pub struct Formulas {
    all: Vec<Ltl>,
    places: FxHashMap<Ltl, usize>,
    /// For each memory, the places of its formula's negation and of its formula.
    memories: Vec<[usize; 2]>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Move {
    /// What the present state must satisfy.
    pub literals: Vec<Literal>,
    pub to: usize,
    /// A bit for each `U` that is put off.
    pub postponed: u64,
}

/// It starts in state 0.
#[derive(Debug)]
pub struct Automaton {
    pub moves: Vec<Vec<Move>>,
    /// The state that asks nothing more.
    pub satisfied: Option<usize>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    formulas: Vec<usize>,
    /// A bit for each memory whose formula held one step ago. None at the first position.
    past: Option<u64>,
}

/// One way to satisfy a state, being worked out.
#[derive(Clone, Default)]
struct Case {
    pending: Vec<usize>,
    unfolded: BTreeSet<usize>,
    literals: BTreeSet<Literal>,
    next: BTreeSet<usize>,
    postponed: u64,
    past: Option<u64>,
    /// A bit for each memory whose formula's truth is settled, and for each that is true.
    settled: u64,
    present: u64,
}

impl Literal {
    pub(super) fn negated(self) -> Literal {
        Literal { is_true: !self.is_true, ..self }
    }
}

impl Formulas {
    pub fn add(&mut self, formula: Ltl) -> usize {
        *self.places.entry(formula).or_insert_with(|| {
            self.all.push(formula);
            self.all.len() - 1
        })
    }

    pub fn new_memory(&mut self) -> usize {
        self.memories.push([0; 2]);
        self.memories.len() - 1
    }

    /// `cases` are the places of the negation of the formula to remember, and of that formula.
    pub fn remember(&mut self, memory: usize, cases: [usize; 2]) {
        self.memories[memory] = cases;
    }

    /// For each formula, a bit for each memory on which it depends.
    fn memories_needed(&self) -> Vec<u64> {
        let mut needs = vec![0; self.all.len()];
        for _ in 0..=self.memories.len() {
            for (place, formula) in self.all.iter().enumerate() {
                needs[place] = match *formula {
                    Ltl::Constant(_) | Ltl::Literal(_) => 0,
                    Ltl::Next(p) => needs[p],
                    Ltl::And(p, q) | Ltl::Or(p, q) | Ltl::Until(p, q) | Ltl::Release(p, q) => {
                        needs[p] | needs[q]
                    }
                    Ltl::Before { memory, .. } => {
                        self.memories[memory].iter().fold(1 << memory, |bits, case| bits | needs[*case])
                    }
                };
            }
        }
        needs
    }

    /// The automaton that accepts the runs which satisfy the formula at this place.
    pub fn automaton(&self, formula: usize) -> Result<Automaton, TooLarge> {
        let untils: Vec<usize> =
            (0..self.all.len()).filter(|it| matches!(self.all[*it], Ltl::Until(..))).collect();
        if untils.len().max(self.memories.len()) > u64::BITS as usize {
            return Err(TooLarge);
        }
        let needs = self.memories_needed();
        let first = State { formulas: vec![formula], past: (needs[formula] == 0).then_some(0) };
        let (mut states, mut numbers) = (vec![first.clone()], FxHashMap::from_iter([(first, 0)]));
        let (mut moves, mut allowance) = (Vec::new(), MAX_CASES);
        while let Some(state) = states.get(moves.len()) {
            let mut cases =
                vec![Case { pending: state.formulas.clone(), past: state.past, ..Case::default() }];
            let mut found = BTreeSet::new();
            while let Some(case) = cases.pop() {
                allowance = allowance.checked_sub(1).ok_or(TooLarge)?;
                let Some(case) = self.unfold(case, &untils, &mut cases) else { continue };
                let needed = case.next.iter().fold(0, |bits, place| bits | needs[*place]);
                if needed & !case.settled != 0 {
                    cases.extend(self.settle(case, needed));
                    continue;
                }
                let next = State { formulas: self.essentials(&case.next), past: Some(case.present & needed) };
                let to = *numbers.entry(next).or_insert_with_key(|next| {
                    states.push(next.clone());
                    states.len() - 1
                });
                found.insert(Move {
                    literals: case.literals.into_iter().collect(),
                    to,
                    postponed: case.postponed,
                });
            }
            moves.push(found.into_iter().collect());
        }
        Ok(Automaton { moves, satisfied: states.iter().position(|it| it.formulas.is_empty()) })
    }

    /// The two ways to settle the first memory that is needed and open.
    fn settle(&self, case: Case, needed: u64) -> [Case; 2] {
        let memory = (needed & !case.settled).trailing_zeros() as usize;
        [0, 1].map(|truth| Case {
            pending: vec![self.memories[memory][truth]],
            settled: case.settled | 1 << memory,
            present: case.present | (truth as u64) << memory,
            ..case.clone()
        })
    }

    /// Takes the first way at each choice, and leaves the second in `others`. None on a contradiction.
    fn unfold(&self, mut case: Case, untils: &[usize], others: &mut Vec<Case>) -> Option<Case> {
        while let Some(place) = case.pending.pop() {
            if !case.unfolded.insert(place) {
                continue;
            }
            match self.all[place] {
                Ltl::Constant(value) => value.then_some(())?,
                Ltl::Literal(literal) => case.require(literal)?,
                Ltl::Before { memory, was_true, at_first } => {
                    case.past.map_or(at_first, |past| (past >> memory & 1 == 1) == was_true).then_some(())?
                }
                Ltl::And(left, right) => case.pending.extend([left, right]),
                Ltl::Next(inner) => _ = case.next.insert(inner),
                Ltl::Or(left, right) => {
                    others.extend(self.choose(&mut case, left, |other| other.pending.push(right)))
                }
                Ltl::Until(left, right) => others.extend(self.choose(&mut case, right, |other| {
                    other.pending.push(left);
                    other.next.insert(place);
                    other.postponed |= 1 << untils.partition_point(|it| *it < place);
                })),
                Ltl::Release(left, right) if self.all[left] == Ltl::Constant(false) => {
                    case.pending.push(right);
                    case.next.insert(place);
                }
                Ltl::Release(left, right) => {
                    case.pending.push(right);
                    others.extend(self.choose(&mut case, left, |other| _ = other.next.insert(place)));
                }
            }
        }
        Some(case)
    }

    /// Makes `case` satisfy `first`, and returns the alternative. That denies `first` if it is a
    /// literal, so that fewer moves are open at once.
    fn choose(&self, case: &mut Case, first: usize, otherwise: impl FnOnce(&mut Case)) -> Option<Case> {
        let mut other = case.clone();
        case.pending.push(first);
        otherwise(&mut other);
        if let Ltl::Literal(literal) = self.all[first] {
            other.require(literal.negated())?;
        }
        Some(other)
    }

    /// Without the formulas that an `R` among them unfolds to anyway.
    fn essentials(&self, formulas: &BTreeSet<usize>) -> Vec<usize> {
        let is_implied = |place: usize| {
            self.all[place] == Ltl::Constant(true)
                || formulas
                    .iter()
                    .any(|other| matches!(self.all[*other], Ltl::Release(_, right) if right == place))
        };
        formulas.iter().copied().filter(|place| !is_implied(*place)).collect()
    }
}

impl Case {
    fn require(&mut self, literal: Literal) -> Option<()> {
        (!self.literals.contains(&literal.negated())).then(|| _ = self.literals.insert(literal))
    }
}
