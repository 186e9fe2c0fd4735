//! One model that is worth running: not the smallest, in which most sets are empty. Sizes are tried for
//! the carrier sets. For each, definitions are propagated, and each connected component of the
//! constraint graph is enumerated on its own, with soft constraints added greedily. A component that is too
//! tangled for that goes to the search for counterexamples.

mod stated;
mod tangled;
mod wishes;

pub use stated::LARGEST_CARRIER;
pub use wishes::Taste;

use super::listed::Listed;
use super::problem::{Aim, Problem};
use crate::logic::eval::{ElementNames, Evaluator, Limits, Valuation, Value};
use crate::logic::{Symbol, Term, Type};
use stated::{definition, enumeration, stated_size, tabulated};
use std::collections::{BTreeMap, BTreeSet};
use tangled::Tangle;

const OTHER_SIZES: [u32; 6] = [3, 4, 1, 5, 6, 8];
/// How many elements every carrier set gains in the last attempts.
const GROWTH: [u32; 4] = [1, 2, 4, 10];
const MOST_ATTEMPTS: usize = 40;
const LARGEST_GUESS: u32 = 256;
const STEPS: u64 = 400_000;

pub struct Typical<'a> {
    /// The formulas may call elements by these names, and the valuation will.
    pub elements: &'a ElementNames,
    /// Those that the user gave.
    pub sizes: Sizes,
    /// How many of the first formulas are the user's equations, which must evaluate to true.
    pub settings: usize,
    pub taste: Taste,
}

pub struct Found {
    pub valuation: Valuation,
    /// The constants and carrier sets for which there may be other values.
    pub chosen: BTreeSet<Symbol>,
}

/// Why there was no model with the sizes that were tried first.
pub enum Unsolved {
    /// One of the user's equations is false, or has no value.
    Setting(Term),
    False(Term, Valuation),
    /// These constants can have no values.
    Impossible(Vec<Term>),
    NotFound(Vec<Term>),
}

pub type Sizes = BTreeMap<Symbol, u32>;

struct Search<'a> {
    problem: &'a Problem,
    taste: Taste,
    constants: Vec<Term>,
    elements: &'a ElementNames,
    sizes: Sizes,
    /// The settings come first.
    facts: &'a [Term],
    settings: &'a [Term],
}

#[derive(Clone, Copy, PartialEq)]
enum Rigour {
    Strict,
    /// One constant at a time, never going back: for where they are too many to solve together.
    Piecemeal,
    /// With SAT where enumeration finds nothing.
    Thorough,
    /// Leave out the axioms that cannot be solved, and hope that they are not false.
    Lenient,
}

impl Aim for Typical<'_> {
    type Found = Result<Found, Unsolved>;

    fn search(self, problem: &Problem) -> Self::Found {
        let Typical { elements, sizes, settings, taste } = self;
        let facts: Vec<Term> = problem.formulas().cloned().collect();
        let (constants, settings) = (problem.variables(), facts.get(..settings).unwrap_or(&facts));
        Search { problem, taste, constants, elements, sizes, facts: &facts, settings }.solve()
    }
}

impl Search<'_> {
    fn solve(&self) -> Result<Found, Unsolved> {
        let usual = self.usual_sizes();
        let free: Vec<Symbol> = usual.keys().copied().filter(|it| !self.is_fixed(*it)).collect();
        let found = match self.taste {
            Taste::Usual => self.any_sizes(&usual, &free),
            Taste::Varied(_) => self.attempt(&usual, Rigour::Strict),
        };
        found.map(|mut found| {
            found.chosen.extend(free);
            found
        })
    }

    fn any_sizes(&self, usual: &Sizes, free: &[Symbol]) -> Result<Found, Unsolved> {
        let numerals =
            self.facts.iter().flat_map(Term::subterms).filter_map(|it| u32::try_from(it.as_num()?).ok());
        let numerals: BTreeSet<u32> = numerals.filter(|it| (7..=LARGEST_GUESS).contains(it)).collect();
        let mut attempts = vec![usual.clone()];
        for size in OTHER_SIZES.into_iter().chain(numerals) {
            for carriers in std::iter::once(free).chain(free.chunks(1)) {
                let mut sizes = usual.clone();
                sizes.extend(carriers.iter().map(|carrier| (*carrier, size)));
                if attempts.len() < MOST_ATTEMPTS && !attempts.contains(&sizes) {
                    attempts.push(sizes);
                }
            }
        }
        self.attempt(usual, Rigour::Strict).or_else(|failure| {
            let all_grown = |size: u32| {
                let grown = |(carrier, usual): (&Symbol, &u32)| {
                    (*carrier, if free.contains(carrier) { usual + size } else { *usual })
                };
                usual.iter().map(grown).collect::<Sizes>()
            };
            let grown = if free.is_empty() { Vec::new() } else { GROWTH.map(all_grown).into() };
            // What makes enumeration give up is seldom a size, and SAT then spares the other attempts.
            let is_tangled = matches!(failure, Unsolved::NotFound(_));
            let plans = [(usual, Rigour::Piecemeal)]
                .into_iter()
                .chain(is_tangled.then_some((usual, Rigour::Thorough)))
                .chain(attempts.iter().skip(1).map(|sizes| (sizes, Rigour::Strict)))
                .chain(grown.iter().map(|sizes| (sizes, Rigour::Thorough)));
            let mut plans = plans.chain([(usual, Rigour::Lenient)]);
            plans.find_map(|(sizes, rigour)| self.attempt(sizes, rigour).ok()).ok_or(failure)
        })
    }

    fn is_fixed(&self, carrier: Symbol) -> bool {
        self.sizes.contains_key(&carrier)
            || self.facts.iter().any(|fact| stated_size(carrier, fact).is_some())
    }

    fn usual_sizes(&self) -> Sizes {
        let size = |carrier: Symbol| {
            let constants = self.constants.iter().filter(|it| it.ty() == Type::given(carrier)).count();
            let named = self.settings.iter().flat_map(Term::names).filter_map(|it| self.elements.element(it));
            let named = named.filter(|(_, of)| *of == carrier);
            let enough =
                named.map(|(index, _)| index + 1).chain([constants as u32, self.problem.least_size(carrier)]);
            let enough = enough.fold(self.taste.size(), u32::max);
            let stated = self.facts.iter().find_map(|fact| stated_size(carrier, fact));
            self.sizes.get(&carrier).copied().or(stated).unwrap_or(enough)
        };
        self.problem.carriers.iter().map(|carrier| (*carrier, size(*carrier))).collect()
    }

    fn attempt(&self, sizes: &Sizes, rigour: Rigour) -> Result<Found, Unsolved> {
        let mut found = Found { valuation: Valuation::default(), chosen: BTreeSet::new() };
        let (facts, mut open) = (self.facts, self.constants.clone());
        for (carrier, size) in sizes {
            found.valuation.set_carrier(*carrier, *size);
            for index in 0..*size {
                found.valuation.set(self.elements.name(index, *carrier), Value::Element(index, *carrier));
            }
            let members = facts.iter().find_map(|fact| enumeration(*carrier, fact)).unwrap_or_default();
            let is_set = |member: &Term| self.settings.iter().any(|it| it.args().first() == Some(member));
            if members.len() == *size as usize && !members.iter().copied().any(is_set) {
                for (index, member) in members.iter().enumerate() {
                    assign(member, Value::Element(index as u32, *carrier), &mut open, &mut found.valuation);
                }
            }
        }
        loop {
            while let Some((constant, value)) =
                facts.iter().find_map(|it| definition(it, &open, &found.valuation))
            {
                assign(&constant, value, &mut open, &mut found.valuation);
            }
            self.refuse_false(&found.valuation, open.is_empty() && rigour != Rigour::Lenient)?;
            let Some(first) = open.first() else { return Ok(found) };
            let (mut group, mut ties) = tied_to(first, &open, facts);
            if rigour == Rigour::Piecemeal {
                let next = open.iter().find(|it| it.ty().element().is_none()).unwrap_or(first);
                let is_own = |fact: &&Term| {
                    fact.contains(next) && !open.iter().any(|it| it != next && fact.contains(it))
                };
                (group, ties) = (vec![next.clone()], facts.iter().filter(is_own).cloned().collect());
                if let Some(table) = tabulated(next, &ties, &found.valuation) {
                    found.chosen.extend(next.as_var());
                    assign(&group[0], table, &mut open, &mut found.valuation);
                    continue;
                }
            }
            let settled: Vec<Term> = self.constants.iter().filter(|it| !open.contains(it)).cloned().collect();
            let wishes = self.taste.wishes(&group, &settled, &ties);
            let (row, is_unique) = match solve_group(&group, ties.clone(), &wishes, &found.valuation, rigour)
            {
                Err(failure @ Unsolved::NotFound(_)) if rigour == Rigour::Thorough => {
                    let tangle = Tangle::new(&group, &ties, &found.valuation, self.elements);
                    (tangle.solve(&wishes).ok_or(failure)?, false)
                }
                solved => solved?,
            };
            let is_unique = is_unique && rigour != Rigour::Piecemeal;
            for (constant, value) in group.iter().zip(row) {
                if !is_unique {
                    found.chosen.extend(constant.as_var());
                }
                assign(constant, value, &mut open, &mut found.valuation);
            }
        }
    }

    fn refuse_false(&self, valuation: &Valuation, must_know: bool) -> Result<(), Unsolved> {
        let has_value = |name| valuation.get(name).is_some() || valuation.carrier(name).is_some();
        for (index, fact) in self.facts.iter().enumerate() {
            if !must_know && !fact.names().all(has_value) {
                continue;
            }
            match Evaluator::new(valuation, Limits::default()).truth(fact) {
                Ok(true) => {}
                _ if index < self.settings.len() => return Err(Unsolved::Setting(fact.clone())),
                Ok(false) => return Err(Unsolved::False(fact.clone(), valuation.clone())),
                Err(_) => {}
            }
        }
        Ok(())
    }
}

fn assign(constant: &Term, value: Value, open: &mut Vec<Term>, valuation: &mut Valuation) {
    open.retain(|it| it != constant);
    constant.as_var().into_iter().for_each(|name| _ = valuation.set(name, value.clone()));
}

/// The open constants that facts connect with `first`, and those facts.
fn tied_to(first: &Term, open: &[Term], facts: &[Term]) -> (Vec<Term>, Vec<Term>) {
    let (mut group, mut ties) = (vec![first.clone()], Vec::new());
    while let Some(fact) =
        facts.iter().find(|it| !ties.contains(*it) && group.iter().any(|name| it.contains(name)))
    {
        let others: Vec<Term> =
            open.iter().filter(|it| fact.contains(it) && !group.contains(it)).cloned().collect();
        group.extend(others);
        ties.push(fact.clone());
    }
    (group, ties)
}

/// Values for the group, and whether there are no others.
fn solve_group(
    group: &[Term],
    mut ties: Vec<Term>,
    wishes: &[Term],
    valuation: &Valuation,
    rigour: Rigour,
) -> Result<(Vec<Value>, bool), Unsolved> {
    let solve = |ties: &[Term]| Problem::new(group, &[], ties).find(Listed::first(valuation, STEPS));
    let mut found = solve(&ties);
    let is_unique = found.is_complete();
    if found.rows.is_empty() && !found.is_complete() && rigour == Rigour::Lenient {
        for tie in std::mem::take(&mut ties) {
            ties.push(tie);
            match solve(&ties) {
                better if !better.rows.is_empty() => found = better,
                _ => _ = ties.pop(),
            }
        }
    }
    let Some(mut row) = found.rows.pop() else {
        let group = group.to_vec();
        return Err(if is_unique { Unsolved::Impossible(group) } else { Unsolved::NotFound(group) });
    };
    if is_unique {
        return Ok((row, true));
    }
    for wish in wishes {
        ties.insert(0, wish.clone());
        match solve(&ties).rows.pop() {
            Some(better) => row = better,
            None => _ = ties.remove(0),
        }
    }
    Ok((row, false))
}
