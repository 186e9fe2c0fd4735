//! The symbolic state at a point of a program: a store and a path condition.
//!
//! As in static single assignment, each unknown value has a name of its own, such as `x#3`, and each
//! variable stands for an expression over those. Only a finished sequent gets names that a user can read.

use crate::logic::{Hypothesis, MAX_TERM_SIZE, Op, Sequent, Signature, Symbol, Term};
use crate::model::Clause;
use crate::model::spl::family::Member;
use crate::model::system::located;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::sync::Arc;

/// An expression past this size gets a name, lest `x := x + x` double it each time.
const LARGEST_VALUE: u32 = 40;

#[derive(Clone)]
struct Fact {
    hypothesis: Hypothesis,
    unknowns: Arc<[Term]>,
    /// A type or the like, worth showing only beside something else about its unknowns.
    is_background: bool,
}

#[derive(Clone, Default)]
pub struct SymbolicState {
    values: Vec<(Term, Term)>,
    facts: Vec<Fact>,
}

/// The source of names for unknown values.
#[derive(Default)]
pub struct FreshNames(usize);

impl FreshNames {
    pub fn next(&mut self, variable: &Term) -> Term {
        self.0 += 1;
        Term::var(
            format!("{}#{}", variable.as_var().map_or("", Symbol::as_str), self.0).as_str(),
            variable.ty(),
        )
    }
}

/// The variable of which this is an unknown value, and how late a one.
fn as_unknown(term: &Term) -> Option<(&'static str, usize)> {
    let (variable, number) = term.as_var()?.as_str().split_once('#')?;
    Some((variable, number.parse().ok()?))
}

fn unknowns_in(term: &Term) -> impl Iterator<Item = &Term> {
    // An invalid term may be of any size.
    term.subterms().take(MAX_TERM_SIZE as usize).filter(|it| as_unknown(it).is_some())
}

impl SymbolicState {
    /// `formula`, said of the present state.
    pub fn now(&self, formula: &Term) -> Term {
        located(&formula.substituted(&self.values))
    }

    pub fn set(&mut self, variable: &Term, value: Term) {
        match self.values.iter_mut().find(|(known, _)| known == variable) {
            Some((_, old)) => *old = value,
            None => self.values.push((variable.clone(), value)),
        }
    }

    /// As [`set`](Self::set), giving a large value a name.
    pub fn assign(&mut self, variable: &Term, value: Term, fresh: &mut FreshNames) {
        if value.size() <= LARGEST_VALUE {
            return self.set(variable, value);
        }
        self.havoc(variable, fresh);
        self.record(None, self.now(variable).equals(&value), false);
    }

    /// Gives the variable a value of which nothing is known.
    pub fn havoc(&mut self, variable: &Term, fresh: &mut FreshNames) {
        self.set(variable, fresh.next(variable));
    }

    /// Makes the name stand for itself: one value throughout, of which nothing is known yet.
    pub fn fix(&mut self, name: &Term) {
        self.values.retain(|(known, _)| known != name);
    }

    /// The value of the member's own element of `array`, as plainly as it is known.
    pub fn element(&self, array: &Term, member: &Member) -> Term {
        let whole = self.now(array);
        let element = member.element(&whole);
        let evident = match (whole.op(), whole.at(&[1]).map(Term::view)) {
            (Op::Override, Some((Op::Listed, [pair])))
                if *pair.op() == Op::Pair && pair.args()[0] == member.index =>
            {
                pair.args().last()
            }
            (Op::Product, Some((Op::Listed, [value]))) if whole.args()[0] == member.range => Some(value),
            _ => self.facts.iter().find_map(|fact| match fact.hypothesis.formula.view() {
                (Op::Equal, [known, value]) if *known == element => Some(value),
                _ => None,
            }),
        };
        evident.cloned().unwrap_or(element)
    }

    /// `value` is already about unknown values.
    pub fn assume_element(&mut self, array: &Term, member: &Member, value: &Term) {
        self.record(None, member.element(&self.now(array)).equals(value), false);
    }

    /// `relation`, said of the state `before` and, with primes, of the present one.
    pub fn since(&self, before: &SymbolicState, relation: &Term) -> Term {
        let now = self.values.iter().map(|(variable, value)| (variable.primed(), value.clone()));
        located(&relation.substituted(&before.values.iter().cloned().chain(now).collect::<Vec<_>>()))
    }

    pub fn assume_since(&mut self, before: &SymbolicState, label: Option<Symbol>, relation: &Term) {
        self.record(label, self.since(before, relation), false);
    }

    pub fn assume(&mut self, formula: &Term) {
        self.record(None, self.now(formula), false);
    }

    pub fn assume_all<'a>(&mut self, clauses: impl IntoIterator<Item = &'a Clause>) {
        clauses.into_iter().for_each(|it| self.record(Some(it.label), self.now(&it.formula), false));
    }

    pub fn assume_in_background<'a>(&mut self, clauses: impl IntoIterator<Item = &'a Clause>) {
        clauses.into_iter().for_each(|it| self.record(Some(it.label), self.now(&it.formula), true));
    }

    fn record(&mut self, label: Option<Symbol>, formula: Term, is_background: bool) {
        let is_known =
            |fact: &Fact| fact.hypothesis.formula == formula && fact.is_background <= is_background;
        if *formula.op() != Op::True && !self.facts.iter().any(is_known) {
            let unknowns = unknowns_in(&formula).collect::<FxHashSet<_>>().into_iter().cloned().collect();
            self.facts.push(Fact { hypothesis: Hypothesis::new(label, formula), unknowns, is_background });
        }
    }

    /// What is known after one or another of `branches`, each of which went on from here.
    pub fn join(mut self, mut branches: Vec<SymbolicState>, fresh: &mut FreshNames) -> SymbolicState {
        let shared = self.facts.len();
        for (variable, _) in self.values.clone() {
            let mut values = branches.iter().map(|branch| branch.now(&variable));
            match values.next().filter(|first| values.all(|other| other == *first)) {
                Some(value) => self.set(&variable, value),
                None => {
                    self.havoc(&variable, fresh);
                    let merged = self.now(&variable);
                    for branch in &mut branches {
                        branch.record(None, merged.equals(&branch.now(&variable)), false);
                    }
                }
            }
        }
        let cases = branches.iter().map(|branch| {
            let earlier = self.facts.iter().flat_map(|fact| fact.unknowns.iter());
            let own = branch.facts.get(shared..).unwrap_or_default();
            let kept = relevant(own, earlier.chain(branch.present()).chain(self.present()), []);
            Term::all(kept.into_iter().map(|fact| fact.hypothesis.formula.clone()))
        });
        let either = located(&Term::any(cases));
        self.record(None, either, false);
        self
    }

    /// Adds what `other` learnt since both knew only as much as `start`.
    pub fn learn_from(&mut self, other: &SymbolicState, start: &SymbolicState) {
        self.facts.extend(other.facts.iter().skip(start.facts.len()).cloned());
    }

    fn present(&self) -> impl Iterator<Item = &Term> {
        self.values.iter().flat_map(|(_, value)| unknowns_in(value))
    }

    /// The same, without what speaks only of the past.
    pub fn trimmed(&self) -> SymbolicState {
        let facts = relevant(&self.facts, self.present(), self.present()).into_iter().cloned().collect();
        SymbolicState { values: self.values.clone(), facts }
    }

    /// That `goal`, which is already about unknown values, follows from what is known.
    pub fn sequent(&self, goal: Term, signature: &Signature) -> Sequent {
        let facts = relevant(&self.facts, self.present(), unknowns_in(&goal));
        let mut labels = FxHashSet::default();
        let mut hypotheses: Vec<_> = facts.iter().map(|fact| fact.hypothesis.clone()).collect();
        let used = facts.iter().flat_map(|fact| fact.unknowns.iter()).chain(unknowns_in(&goal));
        let formulas = hypotheses.iter().map(|it| &it.formula).chain([&goal]);
        let names = readable_names(used, &formulas.flat_map(Term::names).collect(), signature);
        for hypothesis in hypotheses.iter_mut().rev() {
            hypothesis.label = hypothesis.label.filter(|label| labels.insert(*label));
            hypothesis.formula = hypothesis.formula.substituted(&names);
        }
        Sequent { hypotheses, goal: goal.substituted(&names) }
    }
}

/// The facts that bear, however indirectly, on the unknowns that are `live` or `asked` about.
fn relevant<'a>(
    facts: &'a [Fact],
    live: impl IntoIterator<Item = &'a Term>,
    asked: impl IntoIterator<Item = &'a Term>,
) -> Vec<&'a Fact> {
    let live: FxHashSet<&Term> = live.into_iter().collect();
    let mut mentioned: FxHashSet<&Term> = asked.into_iter().collect();
    let mut is_kept = vec![false; facts.len()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (fact, is_kept) in facts.iter().zip(&mut is_kept).rev().filter(|(_, is_kept)| !**is_kept) {
            let matters = |it: &Term| mentioned.contains(it) || (!fact.is_background && live.contains(it));
            if fact.unknowns.is_empty() || fact.unknowns.iter().any(matters) {
                (*is_kept, has_grown) = (true, true);
                mentioned.extend(fact.unknowns.iter());
            }
        }
    }
    facts.iter().zip(is_kept).filter_map(|(fact, is_kept)| is_kept.then_some(fact)).collect()
}

/// The latest value of `x` is called `x`, and the earlier ones `x_1`, `x_2`, … in their order. None
/// gets a name that is `free` in the sequent, as the index of a family may be.
fn readable_names<'a>(
    unknowns: impl Iterator<Item = &'a Term>,
    free: &FxHashSet<Symbol>,
    signature: &Signature,
) -> Vec<(Term, Term)> {
    let mut by_variable = BTreeMap::<&str, BTreeMap<usize, &Term>>::new();
    for (unknown, (variable, number)) in unknowns.filter_map(|it| Some((it, as_unknown(it)?))) {
        by_variable.entry(variable).or_default().insert(number, unknown);
    }
    let mut names = Vec::new();
    let variables: FxHashSet<Symbol> = by_variable.keys().map(|it| Symbol::new(it)).collect();
    let is_unused =
        |name: &Symbol| signature.get(*name).is_none() && !free.contains(name) && !variables.contains(name);
    for (variable, mut values) in by_variable {
        let latest = if free.contains(&Symbol::new(variable)) { None } else { values.pop_last() };
        let latest = latest.map(|(_, unknown)| (unknown, Symbol::new(variable)));
        let numbered = (1..).map(|number| Symbol::new(&format!("{variable}_{number}")));
        let earlier = values.into_values().zip(numbered.filter(is_unused));
        names.extend(
            earlier.chain(latest).map(|(unknown, name)| (unknown.clone(), Term::var(name, unknown.ty()))),
        );
    }
    names
}
