//! Formulas as unions of cubes (disjunctive normal form), and the states from which a step leads into a cube.

use super::cube::{Cube, Literal};
use super::program::{Command, Program, as_array_type};
use super::sum::{Comparison, Relation, struck};
use crate::logic::{Int, Op, Term, Type};

/// Past so many cubes, what is left of a formula stays whole, as one literal.
const MAX_CUBES: usize = 200;

/// The states where `formula` holds for some values of `indices`.
pub fn cubes(program: &Program, indices: &[Term], formula: &Term) -> Vec<Cube> {
    let mut normaliser = Normaliser { program, indices: indices.to_vec(), splits: 0 };
    let found = normaliser.conjoin(vec![Cube::default()], formula, true);
    let found =
        found.into_iter().flat_map(|it| tidied(program, Cube { indices: normaliser.indices.clone(), ..it }));
    super::program::distinct(found)
}

/// The states from which `command` can lead into `cube`.
pub fn preimage(program: &Program, command: &Command, cube: &Cube) -> Vec<Cube> {
    let misses = |literal: &Literal| {
        let Literal::At(place, locations) = literal else { return false };
        command
            .after(place)
            .as_num()
            .and_then(|it| u32::try_from(it).ok())
            .is_some_and(|it| locations.unbounded_shr(it) & 1 == 0)
    };
    if cube.literals.iter().any(misses) {
        return Vec::new();
    }
    let after = cube.literals.iter().map(|it| command.after(&it.formula(program)));
    let indices = [&cube.indices[..], &command.parameters].concat();
    cubes(program, &indices, &Term::all(command.guard.iter().cloned().chain(after)))
}

/// Without the indices that an equation settles or that are not used, and with the usual names for the rest.
fn tidied(program: &Program, mut cube: Cube) -> Vec<Cube> {
    cube.indices.retain(|index| cube.literals.iter().any(|it| it.term().contains(index)));
    let rewritten = |pairs: &[(Term, Term)]| {
        Term::all(cube.literals.iter().map(|it| it.formula(program))).substituted(pairs)
    };
    let value = |index: &Term| cube.literals.iter().find_map(|it| solved(it.term(), index));
    if let Some(pair) = cube.indices.iter().rev().find_map(|index| Some((index.clone(), value(index)?))) {
        return cubes(program, &cube.indices, &rewritten(&[pair]));
    }
    let names: Vec<Term> =
        cube.indices.iter().enumerate().map(|(at, it)| program.index(at, it.ty())).collect();
    if names == cube.indices {
        return vec![cube];
    }
    let pairs: Vec<_> = cube.indices.iter().cloned().zip(names.iter().cloned()).collect();
    cubes(program, &names, &rewritten(&pairs))
}

/// The value that this equation gives to `unknown`.
fn solved(equation: &Term, unknown: &Term) -> Option<Term> {
    let (Op::Equal, [left, right]) = equation.view() else { return None };
    let value = match Comparison::of(equation) {
        Some(Comparison { mut sum, relation: Relation::Equal }) => {
            let times = sum.parts.remove(unknown).filter(|it| it.is_one() || *it == Int::NEG_ONE)?;
            sum.times(&-times).term()
        }
        _ if left == unknown => right.clone(),
        _ if right == unknown => left.clone(),
        _ => return None,
    };
    (!value.contains(unknown)).then_some(value)
}

struct Normaliser<'a> {
    program: &'a Program,
    indices: Vec<Term>,
    splits: usize,
}

impl Normaliser<'_> {
    /// The parts of `known` where `formula` has this truth value.
    fn conjoin(&mut self, known: Vec<Cube>, formula: &Term, value: bool) -> Vec<Cube> {
        if known.is_empty() {
            return known;
        }
        if let Some(literal) = self.location(formula) {
            return self.with(known, if value { literal } else { literal.negated(self.program) });
        }
        let may_split = known.len() < MAX_CUBES && self.splits < 4 * MAX_CUBES;
        match (formula.view(), value) {
            ((Op::True, _), true) | ((Op::False, _), false) => known,
            ((Op::True | Op::False, _), _) => Vec::new(),
            ((Op::Not, [inner]), _) => self.conjoin(known, inner, !value),
            ((Op::And, [left, right]), true) | ((Op::Or | Op::Implies, [left, right]), false) => {
                let known = self.conjoin(known, left, *formula.op() != Op::Or);
                self.conjoin(known, right, value)
            }
            ((Op::And | Op::Or | Op::Implies, [left, right]), _) if may_split => {
                self.splits += 1;
                let mut either = self.conjoin(known.clone(), left, *formula.op() == Op::Or);
                if either != known {
                    either.extend(self.conjoin(known, right, value));
                }
                either
            }
            ((Op::Iff, [left, right]), _) if may_split => {
                self.conjoin(known, &left.and(right).or(&left.negated().and(&right.negated())), value)
            }
            ((Op::Exists(ty), [body]), true) | ((Op::Forall(ty), [body]), false) => {
                let index = Term::var(format!("index#{}", self.indices.len()).as_str(), *ty);
                self.indices.push(index.clone());
                self.conjoin(known, &body.instantiated(&[index]), value)
            }
            _ => match may_split.then(|| self.unfolded(formula, value)).flatten() {
                Some(meaning) => self.conjoin(known, &meaning, value),
                None => self.atom(known, formula, value),
            },
        }
    }

    fn atom(&mut self, known: Vec<Cube>, formula: &Term, value: bool) -> Vec<Cube> {
        let literal = match Comparison::of(formula) {
            Some(comparison) => if value { comparison } else { comparison.negated() }.formula(),
            None if value => formula.clone(),
            None => struck(formula),
        };
        match literal.op() {
            Op::True | Op::False => self.conjoin(known, &literal, true),
            _ => self.with(known, Literal::Holds(literal)),
        }
    }

    fn with(&self, known: Vec<Cube>, literal: Literal) -> Vec<Cube> {
        match (&literal, literal.term()) {
            (Literal::At(_, 0), _) => Vec::new(),
            (Literal::At(..), _) if matches!(literal.negated(self.program), Literal::At(_, 0)) => known,
            _ => known.into_iter().filter_map(|it| it.and(literal.clone())).collect(),
        }
    }

    /// `at_l1 ∨ at_l2 ∨ …`, about one process.
    fn location(&self, formula: &Term) -> Option<Literal> {
        match formula.view() {
            (Op::Equal, [place, label]) => {
                let (control, number) = (self.program.control_of(place)?, label.as_num()?);
                let is_settled =
                    place.args().iter().all(|it| it.subterms().all(|part| self.cases(part).is_none()));
                let number = usize::try_from(number).ok().filter(|it| *it < control.labels.len());
                is_settled.then(|| Literal::At(place.clone(), number.map_or(0, |it| 1 << it)))
            }
            (Op::Or, [left, right]) => match (self.location(left)?, self.location(right)?) {
                (Literal::At(place, some), Literal::At(same, others)) if place == same => {
                    Some(Literal::At(place, some | others))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// The atom in simpler terms. Of an array's type it gives only a sufficient condition, and only to be denied.
    fn unfolded(&self, atom: &Term, value: bool) -> Option<Term> {
        if matches!(atom.op(), Op::Forall(_) | Op::Exists(_)) {
            return None;
        }
        let mut parts = atom.subterms().filter(|it| it.loose() == 0);
        if let Some((part, (condition, then, otherwise))) = parts.find_map(|it| Some((it, self.cases(it)?))) {
            let with = |meaning: Term| atom.substituted(&[(part.clone(), meaning)]);
            // Nothing is known of an element outside the array, so the atom may then have either value.
            let otherwise = otherwise.map_or(Term::truth(value), with);
            return Some(condition.and(&with(then)).or(&condition.negated().and(&otherwise)));
        }
        if let Some((array, domain, range)) = as_array_type(atom).filter(|_| !value) {
            return match (as_update(array), as_filled(array)) {
                (Some((before, index, element)), _) => Some(Term::all([
                    index.is_in(domain),
                    element.is_in(range),
                    before.is_in(&atom.args()[1]),
                ])),
                (_, Some((indices, element))) if indices == domain => Some(element.is_in(range)),
                _ => None,
            };
        }
        let at_most = |low: &Term, high: &Term| Term::binary(Op::LessEq, low, high);
        Some(match atom.view() {
            (Op::In, [_, set]) if set.is_universe() => Term::truth(true),
            (Op::In, [member, _]) if value && self.indices.contains(member) => return None,
            (Op::In, [member, set]) => match set.view() {
                (Op::Naturals, _) => at_most(&Term::num(0), member),
                (Op::Naturals1, _) => at_most(&Term::num(1), member),
                (Op::Interval, [low, high]) => at_most(low, member).and(&at_most(member, high)),
                (Op::Listed, listed) => Term::any(listed.iter().map(|it| member.equals(it))),
                (Op::Empty(_), _) => Term::truth(false),
                (Op::Union, [left, right]) => member.is_in(left).or(&member.is_in(right)),
                (Op::Inter, [left, right]) => member.is_in(left).and(&member.is_in(right)),
                (Op::Minus, [left, right]) => member.is_in(left).and(&member.is_in(right).negated()),
                _ => return None,
            },
            (Op::Equal, [left, right]) if left == right => Term::truth(true),
            (Op::Equal, [left, right]) if left.ty() == Type::BOOL => match (left.view(), right.op()) {
                ((Op::BoolFalse, _), Op::BoolTrue) => Term::truth(false),
                ((Op::BoolOf, [condition]), Op::BoolTrue) => condition.clone(),
                (_, Op::BoolTrue) => return None,
                _ => is_true(left).equals(&is_true(right)),
            },
            _ => return None,
        })
    }

    /// For a term that is one thing or another: the condition, and its values where that holds and where not.
    fn cases(&self, term: &Term) -> Option<(Term, Term, Option<Term>)> {
        if let Some(condition) = term.indicated() {
            return Some((condition.clone(), Term::num(1), Some(Term::num(0))));
        }
        let (Op::Apply, [array, read]) = term.view() else { return None };
        if let Some((before, index, element)) = as_update(array) {
            return Some((read.equals(index), element.clone(), Some(Term::binary(Op::Apply, before, read))));
        }
        as_filled(array).map(|(indices, element)| (read.is_in(indices), element.clone(), None))
    }
}

fn is_true(flag: &Term) -> Term {
    flag.equals(&Term::constant(Op::BoolTrue))
}

/// `f`, `i` and `e` of `f` overridden with `{i ↦ e}`.
pub fn as_update(array: &Term) -> Option<(&Term, &Term, &Term)> {
    let (Op::Override, [before, change]) = array.view() else { return None };
    let (Op::Listed, [pair]) = change.view() else { return None };
    let (Op::Pair, [index, element]) = pair.view() else { return None };
    Some((before, index, element))
}

/// `D` and `e` of `D × {e}`.
pub fn as_filled(array: &Term) -> Option<(&Term, &Term)> {
    let (Op::Product, [indices, only]) = array.view() else { return None };
    let (Op::Listed, [element]) = only.view() else { return None };
    Some((indices, element))
}
