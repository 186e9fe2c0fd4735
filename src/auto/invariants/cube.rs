//! Cubes: sets of states that a conjunction of literals describes. An invariant says that one is never reached.

use super::program::{Locations, Program, members};
use super::sum::{Comparison, struck};
use crate::logic::{Op, Term, Type};

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Literal {
    /// A process, or a member of a family, is at one of these locations.
    At(Term, Locations),
    Holds(Term),
}

/// The states in which all the literals hold, for some values of the indices.
#[derive(Clone, Default, PartialEq, Eq, Hash, Debug)]
pub struct Cube {
    pub indices: Vec<Term>,
    pub literals: Vec<Literal>,
}

impl Literal {
    pub fn term(&self) -> &Term {
        let (Literal::At(term, _) | Literal::Holds(term)) = self;
        term
    }

    pub fn substituted(&self, pairs: &[(Term, Term)]) -> Literal {
        match self {
            Literal::At(place, locations) => Literal::At(place.substituted(pairs), *locations),
            Literal::Holds(formula) => Literal::Holds(formula.substituted(pairs)),
        }
    }

    pub fn negated(&self, program: &Program) -> Literal {
        match self {
            Literal::At(place, locations) => Literal::At(
                place.clone(),
                program.control_of(place).map_or(0, |it| it.everywhere()) & !locations,
            ),
            Literal::Holds(formula) => Literal::Holds(match (Comparison::of(formula), formula.view()) {
                (Some(comparison), _) => comparison.negated().formula(),
                (_, (Op::Not, [atom])) => atom.clone(),
                _ => struck(formula),
            }),
        }
    }

    pub fn implies(&self, other: &Literal) -> bool {
        match (self, other) {
            (Literal::At(place, own), Literal::At(same, wider)) => place == same && own & !wider == 0,
            _ => self == other,
        }
    }

    pub fn excludes(&self, other: &Literal) -> bool {
        match (self, other) {
            (Literal::At(place, own), Literal::At(same, others)) => place == same && own & others == 0,
            (Literal::Holds(own), Literal::Holds(other)) => {
                let denies = |a: &Term, b: &Term| *a.op() == Op::Not && a.args()[0] == *b;
                denies(own, other) || denies(other, own)
            }
            _ => false,
        }
    }

    pub fn formula(&self, program: &Program) -> Term {
        match self {
            Literal::At(place, locations) => {
                let labels = program.control_of(place).map_or(&[][..], |it| &it.labels);
                Term::any(members(*locations).filter_map(|it| Some(place.equals(labels.get(it)?))))
            }
            Literal::Holds(formula) => match formula.view() {
                (Op::Not, [atom])
                    if let (Op::Equal, [flag, value]) = atom.view()
                        && *value.op() == Op::BoolTrue =>
                {
                    flag.equals(&Term::constant(Op::BoolFalse))
                }
                _ => formula.clone(),
            },
        }
    }

    /// Whether it is shorter to say where the process is not.
    pub fn is_wide(&self, program: &Program) -> bool {
        let Literal::At(place, locations) = self else { return false };
        program.control_of(place).is_some_and(|it| 2 * locations.count_ones() as usize > it.labels.len())
    }
}

impl Cube {
    pub fn of(literals: impl IntoIterator<Item = Literal>) -> Cube {
        Cube { indices: Vec::new(), literals: literals.into_iter().collect() }
    }

    /// With one more literal, unless that plainly leaves no state.
    pub fn and(mut self, literal: Literal) -> Option<Cube> {
        if self.literals.iter().any(|it| it.excludes(&literal)) {
            return None;
        }
        match (self.literals.iter_mut().find(|it| it.term() == literal.term()), &literal) {
            (Some(Literal::At(_, known)), Literal::At(_, locations)) => *known &= locations,
            (Some(_), _) => {}
            (None, _) => self.literals.push(literal),
        }
        Some(self)
    }

    /// Whether the literal only says what the indices range over: `i ∈ S` or `i ≠ j`.
    pub fn is_about_indices(&self, literal: &Literal, program: &Program) -> bool {
        let is_index = |it: &Term| self.indices.contains(it);
        match literal.term().view() {
            (Op::In, [index, set]) => is_index(index) && program.is_constant(set),
            (Op::Not, [atom]) => *atom.op() == Op::Equal && atom.args().iter().all(is_index),
            _ => false,
        }
    }

    /// The cube of these literals, with the ranges that this one gives to their indices.
    pub fn narrowed_to(&self, literals: Vec<Literal>, program: &Program) -> Cube {
        let (indices, dropped): (Vec<Term>, Vec<Term>) = self
            .indices
            .iter()
            .cloned()
            .partition(|index| literals.iter().any(|it| it.term().contains(index)));
        let is_kept = |literal: &&Literal| {
            self.is_about_indices(literal, program) && !dropped.iter().any(|it| literal.term().contains(it))
        };
        Cube { indices, literals: self.literals.iter().filter(is_kept).cloned().chain(literals).collect() }
    }

    /// The literals under each way to give the indices one of these values.
    pub fn instances(&self, values: &[Term]) -> Vec<Vec<Literal>> {
        let mut choices: Vec<Vec<(Term, Term)>> = vec![Vec::new()];
        for index in &self.indices {
            let fitting = || values.iter().filter(|it| it.ty() == index.ty());
            let extended = |chosen: Vec<_>| {
                fitting().map(move |it| [&chosen[..], &[(index.clone(), it.clone())]].concat())
            };
            choices = choices.into_iter().flat_map(extended).take(MAX_INSTANCES).collect();
        }
        let instance = |pairs: &Vec<_>| {
            let literals = self
                .literals
                .iter()
                .map(|it| if pairs.is_empty() { it.clone() } else { it.substituted(pairs) });
            let literals: Vec<Literal> = literals.collect();
            (!literals.iter().any(is_self_denial)).then_some(literals)
        };
        choices.iter().filter_map(instance).collect()
    }

    /// Whether every state of `other` is plainly one of these.
    pub fn covers(&self, other: &Cube) -> bool {
        let follows = |literal: &Literal| other.literals.iter().any(|it| it.implies(literal));
        if self.indices.is_empty() {
            return self.literals.iter().all(follows);
        }
        self.instances(&other.indices).iter().any(|literals| literals.iter().all(follows))
    }

    /// The indices, and whatever else an array is read at.
    pub fn positions(&self) -> Vec<Term> {
        let reads =
            self.literals.iter().flat_map(|it| it.term().subterms()).filter(|it| *it.op() == Op::Apply);
        let read_at =
            reads.filter_map(|it| it.args().get(1)).filter(|it| it.loose() == 0 && it.ty() != Type::BOOL);
        super::program::distinct(self.indices.iter().chain(read_at).cloned())
    }

    pub fn formula(&self, program: &Program) -> Term {
        let literal = |it: &Literal| match it.is_wide(program) {
            true => it.negated(program).formula(program).negated(),
            false => it.formula(program),
        };
        Term::bind(Op::Exists, &self.indices, &Term::all(self.literals.iter().map(literal)))
    }

    /// That no state is in it, as `locations ⇒ consequence`.
    pub fn denial(&self, program: &Program) -> Term {
        let (mut ranges, mut places, mut rest) = (Vec::new(), Vec::new(), Vec::new());
        for literal in &self.literals {
            match literal {
                _ if self.is_about_indices(literal, program) => ranges.push(literal.formula(program)),
                Literal::At(..) if !literal.is_wide(program) => places.push(literal.formula(program)),
                _ => rest.push(literal),
            }
        }
        ranges.sort_by_key(|it| (*it.op() == Op::Not, it.to_string()));
        // With nothing else to conclude from, a wide set of locations still reads best as a condition.
        if places.is_empty()
            && rest.len() > 1
            && let Some(at) = rest.iter().position(|it| it.is_wide(program))
        {
            places.push(rest.remove(at).formula(program));
        }
        let consequence = Term::any(rest.iter().map(|it| it.negated(program).formula(program)));
        let body = match (places.is_empty(), rest.is_empty()) {
            (true, _) => consequence,
            (false, true) => Term::all(places).negated(),
            (false, false) => Term::all(places).implies(&consequence),
        };
        let body = if ranges.is_empty() { body } else { Term::all(ranges).implies(&body) };
        Term::bind(Op::Forall, &self.indices, &body)
    }
}

const MAX_INSTANCES: usize = 125;

/// `a ≠ a`
fn is_self_denial(literal: &Literal) -> bool {
    matches!(literal.term().view(), (Op::Not, [atom]) if matches!(atom.view(), (Op::Equal, [a, b]) if a == b))
}
