//! Constants that constrain one another too much to be enumerated, put as a problem of their own for the
//! search that finds counterexamples.

use crate::budget::Budget;
use crate::finder::problem::Problem;
use crate::finder::smallest::{Progress, Smallest, Turn};
use crate::logic::eval::{ElementNames, Evaluator, Limits, Valuation, Value};
use crate::logic::{Op, Symbol, Term, Type};
use rustc_hash::FxHashSet;
use std::time::Duration;

/// The search is counted in steps, so the values are the same on any machine.
const TURNS: u32 = 4;
const TURNS_FOR_A_WISH: u32 = 2;
const MOST_WISHES: usize = 12;

pub struct Tangle<'a> {
    group: &'a [Term],
    /// The facts, and the wishes granted so far.
    formulas: Vec<Term>,
    given: &'a Valuation,
    elements: &'a ElementNames,
}

impl<'a> Tangle<'a> {
    pub fn new(group: &'a [Term], facts: &[Term], given: &'a Valuation, elements: &'a ElementNames) -> Self {
        Tangle { group, formulas: facts.to_vec(), given, elements }
    }

    /// A value for each constant of the group, granting what wishes it readily can.
    pub fn solve(mut self, wishes: &[Term]) -> Option<Vec<Value>> {
        let mut row = self.search(TURNS)?;
        for wish in wishes.iter().take(MOST_WISHES) {
            self.formulas.push(wish.clone());
            if self.is_granted(wish, &row) {
                continue;
            }
            match self.search(TURNS_FOR_A_WISH) {
                Some(better) => row = better,
                None => _ = self.formulas.pop(),
            }
        }
        Some(row)
    }

    fn is_granted(&self, wish: &Term, row: &[Value]) -> bool {
        let mut valuation = self.given.clone();
        for (name, value) in self.group.iter().filter_map(Term::as_var).zip(row) {
            valuation.set(name, value.clone());
        }
        Evaluator::new(&valuation, Limits::default()).truth(wish) == Ok(true)
    }

    fn search(&self, turns: u32) -> Option<Vec<Value>> {
        let (problem, budget) = (Problem::closed(&self.closed_formulas()), Budget::new(Duration::MAX));
        let mut progress = Progress::new(&problem, |_, _| None);
        let model = (0..turns).fold(None, |_, turn| {
            problem.find(Smallest { progress: &mut progress, turn: Turn::Numbered(turn), budget: &budget })
        })?;
        // The search may have put the names of a carrier set's elements in another order than ours.
        let name = |index: u32, carrier: Symbol| {
            let mut names = self.element_names(carrier);
            let is_it = |name: &Symbol| model.valuation.get(*name) == Some(&Value::Element(index, carrier));
            names.find(is_it).unwrap_or_else(|| self.elements.name(index, carrier))
        };
        let value = |constant: &Term| {
            let written = model.valuation.get(constant.as_var()?)?.to_term(constant.ty(), &name);
            Evaluator::new(self.given, Limits::default()).value(&written).ok()
        };
        self.group.iter().map(value).collect()
    }

    fn element_names(&self, carrier: Symbol) -> impl Iterator<Item = Symbol> {
        let size = self.given.carrier(carrier).map_or(0, <[Value]>::len) as u32;
        (0..size).map(move |index| self.elements.name(index, carrier))
    }

    /// The formulas, after those that fix their carrier sets and the constants that have values.
    fn closed_formulas(&self) -> Vec<Term> {
        let open = Problem::closed(&self.formulas);
        let (mut fixing, mut listed) = (Vec::new(), FxHashSet::default());
        for carrier in &open.carriers {
            let names: Vec<Symbol> = self.element_names(*carrier).collect();
            let parts =
                names.iter().map(|name| Term::unary(Op::Listed, &Term::var(*name, Type::given(*carrier))));
            let whole = Term::constant(Op::Carrier(*carrier));
            fixing.push(Term::new(Op::Partition, &[whole].into_iter().chain(parts).collect::<Vec<_>>()));
            listed.extend(names);
        }
        for (name, ty) in open.unknowns.iter().filter(|(name, _)| !listed.contains(name)) {
            if let Some(value) = self.given.get(*name) {
                let written = value.to_term(*ty, &|index, carrier| self.elements.name(index, carrier));
                fixing.push(Term::var(*name, *ty).equals(&written));
            }
        }
        [fixing, self.formulas.clone()].concat()
    }
}
