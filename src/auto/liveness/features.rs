//! What an abstraction tells apart: the values of locations and small variables, and the truth of atoms.

use super::context::{Context, Oracle, is_cell, is_closed, opposite};
use super::moves::{Branch, Move, has_primes, tidied};
use crate::logic::{Notation, Op, Term, Type, well_definedness};

/// With the case of any other value, they must fit the bits of a mask.
const MAX_VALUES: usize = 62;
/// A variable is followed value by value from 0 up to a first value this small.
const MAX_COUNTER: i64 = 4;
const MAX_RANGE: i64 = 16;
const MAX_DERIVED_ATOMS: usize = 12;

/// Of its cases, just one holds in any state that satisfies the invariants.
#[derive(PartialEq)]
pub struct Feature {
    pub cases: Vec<Term>,
    /// Whether the last case only says that no other holds.
    pub has_rest: bool,
}

impl Feature {
    pub fn is_location(&self) -> bool {
        self.cases.first().is_some_and(is_location)
    }
}

/// `at_l`
pub fn is_location(atom: &Term) -> bool {
    matches!(atom.view(), (Op::Equal, [_, value]) if matches!(value.notation(), Notation::Label { .. }))
}

/// Each takes in those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Detail {
    /// The atoms of the goal and of the guards.
    Guards,
    /// The constants that their variables start with or are given, and whether a step raises or lowers them.
    Values,
    /// What the atoms come to one step earlier, and every value of a small range.
    Preconditions,
    /// The same for two steps, and atoms that are not well defined everywhere.
    Full,
}

impl Detail {
    pub const ALL: [Detail; 4] = [Detail::Guards, Detail::Values, Detail::Preconditions, Detail::Full];
}

pub struct Sources<'a> {
    pub goal: &'a Term,
    pub first: &'a [Term],
    pub invariants: &'a [Term],
    pub moves: &'a [Move],
}

/// The atoms of a formula that are about one state and no bound variable.
pub fn atoms_of(formula: &Term, found: &mut Vec<Term>) {
    match formula.view() {
        (Op::Not | Op::And | Op::Or | Op::Implies | Op::Iff | Op::Temporal(_), parts) => {
            parts.iter().for_each(|part| atoms_of(part, found));
        }
        (op, parts) => {
            if let (Op::Exists(_), [body]) = (op, parts) {
                atoms_of(body, found);
            }
            let is_new = !found.contains(formula) && !found.contains(&opposite(formula));
            if formula.loose() == 0 && !is_closed(formula) && !has_primes(formula) && is_new {
                found.push(formula.clone());
            }
        }
    }
}

/// Those of the goal come first.
pub fn features(sources: &Sources, detail: Detail, known: &Context, oracle: &Oracle) -> Vec<Feature> {
    let branches = || sources.moves.iter().flat_map(|it| &it.branches);
    let mut atoms = Vec::new();
    atoms_of(sources.goal, &mut atoms);
    let of_goal = atoms.len();
    for branch in branches() {
        branch.guard.iter().for_each(|guard| add(guard, branch, &mut atoms));
    }
    sources.moves.iter().flat_map(|it| &it.fairness).for_each(|it| atoms_of(&it.enabled, &mut atoms));
    for round in [Detail::Preconditions, Detail::Full].into_iter().filter(|it| detail >= *it) {
        let (earlier, limit) = (atoms.clone(), atoms.len() + MAX_DERIVED_ATOMS);
        for (atom, branch) in earlier.iter().flat_map(|atom| branches().map(move |it| (atom, it))) {
            add(&tidied(&branch.after(atom)), branch, &mut atoms);
        }
        atoms.truncate(limit);
        if round == Detail::Preconditions {
            add_ranges(sources.invariants, &mut atoms);
        }
    }
    for cell in cells(&atoms) {
        let is_listed = atoms.iter().any(|it| as_value(it).is_some_and(|(subject, _)| *subject == cell));
        if is_listed || detail >= Detail::Values {
            add_values(&cell, sources, detail, &mut atoms);
        }
    }
    let (of_goal, others) = atoms.split_at(of_goal);
    let is_defined = |atom: &&Term| detail == Detail::Full || known.entails(&well_definedness(atom), oracle);
    let mut features = grouped(of_goal.iter().chain(others.iter().filter(is_defined)).collect());
    for feature in &mut features {
        let rest = feature.cases.last().cloned();
        feature.cases.retain(|case| known.admits(case, oracle));
        feature.has_rest &= feature.cases.last() == rest.as_ref();
    }
    features.retain(|it| it.cases.len() > 1);
    features
}

/// Adds the atoms of `formula` that have none of the branch's parameters.
fn add(formula: &Term, branch: &Branch, atoms: &mut Vec<Term>) {
    atoms_of(formula, atoms);
    atoms.retain(|atom| !branch.parameters.iter().any(|it| atom.contains(it)));
}

/// The variables and array elements that the atoms compare.
fn cells(atoms: &[Term]) -> Vec<Term> {
    let mut cells = Vec::new();
    let mut pending: Vec<_> = atoms.iter().rev().collect();
    while let Some(term) = pending.pop() {
        if !is_cell(term) {
            pending.extend(term.args().iter().rev());
        } else if [Type::INT, Type::BOOL].contains(&term.ty()) && term.loose() == 0 && !cells.contains(term) {
            cells.push(term.clone());
        }
    }
    cells
}

fn add_values(cell: &Term, sources: &Sources, detail: Detail, atoms: &mut Vec<Term>) {
    let mut first = Context::default();
    sources.first.iter().for_each(|it| first.assume(it));
    let first = first.reduced(cell);
    let mut values = vec![first.clone()];
    if detail >= Detail::Values {
        values.extend((0..small(&first).filter(|it| *it <= MAX_COUNTER).unwrap_or(0)).map(Term::num));
    }
    for branch in sources.moves.iter().flat_map(|it| &it.branches) {
        let value = tidied(&branch.after(cell));
        let compared = |left: &Term, right: &Term| {
            Term::binary(Op::Less, left, right).or(&Term::binary(Op::Less, right, left))
        };
        let is_linear =
            value.subterms().all(|it| it.args().is_empty() || matches!(it.op(), Op::Add | Op::Sub));
        match value.view() {
            _ if detail < Detail::Values || value == *cell || is_closed(&value) => {}
            (Op::Add | Op::Sub, [old, amount]) if old == cell => {
                add(&compared(amount, &Term::num(0)), branch, atoms)
            }
            _ if is_linear && cell.ty() == Type::INT => add(&compared(cell, &value), branch, atoms),
            _ => {}
        }
        values.push(value);
    }
    for atom in values.iter().map(|value| cell.equals(value)).filter(|it| as_value(it).is_some()) {
        atoms_of(&atom, atoms);
    }
}

fn add_ranges(invariants: &[Term], atoms: &mut Vec<Term>) {
    let cells = cells(atoms);
    for fact in invariants.iter().flat_map(|it| it.operands(&Op::And)) {
        if let (Op::In, [cell, range]) = fact.view()
            && let (Op::Interval, [low, high]) = range.view()
            && let Some((low, high)) = small(low).zip(small(high))
            && high - low < MAX_RANGE
            && cells.contains(cell)
        {
            (low..=high).for_each(|value| atoms_of(&cell.equals(&Term::num(value)), atoms));
        }
    }
}

pub fn small(term: &Term) -> Option<i64> {
    i32::try_from(term.as_num()?).ok().map(i64::from)
}

fn as_value(atom: &Term) -> Option<(&Term, &Term)> {
    let (Op::Equal, [cell, value]) = atom.view() else { return None };
    (is_cell(cell) && matches!(value.op(), Op::Num(_) | Op::BoolTrue | Op::BoolFalse))
        .then_some((cell, value))
}

/// One feature for the values of each cell, and one for each other atom.
fn grouped(mut atoms: Vec<&Term>) -> Vec<Feature> {
    let mut features = Vec::new();
    while let Some(first) = atoms.first().copied() {
        let Some((cell, _)) = as_value(first) else {
            features.push(Feature { cases: vec![atoms.remove(0).clone(), opposite(first)], has_rest: true });
            continue;
        };
        let is_of_cell = |it: &mut &Term| as_value(it).is_some_and(|(other, _)| other == cell);
        let mut cases: Vec<Term> = atoms.extract_if(.., is_of_cell).take(MAX_VALUES).cloned().collect();
        if cell.ty() == Type::BOOL {
            let cases = [Op::BoolTrue, Op::BoolFalse].map(|it| cell.equals(&Term::constant(it))).into();
            features.push(Feature { cases, has_rest: false });
        } else {
            cases.sort_by_key(|it| as_value(it).and_then(|(_, value)| value.as_num().cloned()));
            cases.push(Term::all(cases.iter().map(opposite)));
            features.push(Feature { cases, has_rest: true });
        }
    }
    features
}
