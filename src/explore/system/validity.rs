//! Whether an LTL formula is true of every run at all: whether the Büchi automaton of its negation accepts
//! nothing. Every identifier may change at every step.

use super::instance::Instance;
use super::setup::Setup;
use super::temporal::{admit, over_atoms};
use crate::explore::error::Error;
use crate::explore::graph::Literal;
use crate::explore::limits::{Cut, Watch};
use crate::explore::reason::Reason;
use crate::explore::report::{Finding, Report};
use crate::explore::space::{Cause, Step};
use crate::explore::trace::Trace;
use crate::explore::translate::against;
use crate::finder::{Listed, Problem};
use crate::logic::eval::{Valuation, Value};
use crate::logic::{Declared, Op, Signature, Term, Type};
use crate::model::{Logic, System};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The size at which carrier sets are tried.
const CARRIER: u32 = 3;
const STEPS: u64 = 200_000;

/// A state in which some literals are true.
enum Example {
    Found(Vec<Value>),
    Impossible,
    Unknown,
}

pub fn validity(formula: &Term, watch: &Watch) -> Result<Report<Setup>, Error> {
    admit(formula, Logic::Ltl)?;
    let (states, finding) = decide(formula, watch).unwrap_or_else(|reason| (0, Finding::Unknown(reason)));
    let shortfall = if let Finding::Unknown(reason) = &finding { Some(reason.clone()) } else { None };
    Ok(Report {
        states,
        shortfall,
        verdicts: vec![finding.verdict("ltl", formula, None)],
        unseen: Vec::new(),
        notes: Vec::new(),
    })
}

fn decide(formula: &Term, watch: &Watch) -> Result<(usize, Finding<Setup>), Reason> {
    let as_boolean = |term: &Term, _| {
        let name = term.as_var()?;
        (term.ty() == Type::PRED).then(|| Term::var(name, Type::BOOL).equals(&Term::constant(Op::BoolTrue)))
    };
    let formula = formula.rewritten(&mut { as_boolean });
    let skeleton = over_atoms(&formula, Logic::Ltl)?;
    let (automaton, atoms) = (against(&skeleton)?, skeleton.atoms);
    let (mut signature, mut system, mut valuation) =
        (Signature::default(), System::default(), Valuation::default());
    signature.include(&formula);
    for (name, declared) in signature.iter() {
        match declared {
            Declared::Identifier(ty) => system.variables.push(Term::var(name, *ty)),
            Declared::Carrier => system.carriers.push(name),
            _ => {}
        }
    }
    system.carriers.iter().for_each(|carrier| valuation.set_carrier(*carrier, CARRIER));
    let mut examples: BTreeMap<&[Literal], Example> = BTreeMap::new();
    for step in automaton.moves.iter().flatten() {
        if watch.is_cancelled() {
            return Err(Reason::Cut(Cut::Cancelled));
        }
        examples
            .entry(&step.literals)
            .or_insert_with(|| example(&step.literals, &atoms, &system, &valuation));
    }
    let states = automaton.moves.len();
    let Some((word, cycle)) = automaton.word(|it| matches!(examples.get(it), Some(Example::Found(_)))) else {
        return match automaton.word(|it| !matches!(examples.get(it), Some(Example::Impossible))) {
            None => Ok((states, Finding::Unrefuted)),
            Some(_) => Ok((states, Finding::Unknown(Reason::UndecidedAtoms))),
        };
    };
    // The states were chosen one by one, with nothing to make `x'` in one the `x` of the next.
    if let Some(name) = formula.names().find(|name| name.as_str().ends_with('\'')) {
        return Ok((states, Finding::Unknown(Reason::Primed(name.to_string()))));
    }
    // A trace's cycle returns to the state before it.
    let rows = word.iter().chain(word.get(cycle)).filter_map(|literals| match examples.get(literals) {
        Some(Example::Found(row)) => Some(row.iter().cloned().map(Some).collect()),
        _ => None,
    });
    let causes = std::iter::once(Cause::Start).chain(std::iter::repeat(Cause::Transition(0)));
    let steps = causes.zip(rows).map(|(cause, state)| Step { cause, arguments: Vec::new(), state }).collect();
    let instance = Instance::empty(&system);
    let space = Arc::new(Setup::of(Arc::new(system), instance));
    let trace = Trace { space, steps, cycle: Some(cycle + 1) }.tightened();
    Ok((states, Finding::Fails(Reason::Lasso { is_fair: false }, Some(trace))))
}

fn example(literals: &[Literal], atoms: &[Term], system: &System, valuation: &Valuation) -> Example {
    let signed = |it: &Literal| if it.is_true { atoms[it.atom].clone() } else { atoms[it.atom].negated() };
    let formulas: Vec<Term> = literals.iter().map(signed).collect();
    let mut found = Problem::new(&system.variables, &[], &formulas).find(Listed::first(valuation, STEPS));
    match found.rows.pop() {
        Some(row) => Example::Found(row),
        None if found.is_complete() && system.carriers.is_empty() => Example::Impossible,
        None => Example::Unknown,
    }
}

impl Trace<Setup> {
    /// Starts the cycle as early as the states allow.
    fn tightened(mut self) -> Self {
        while let Some(cycle @ 2..) = self.cycle
            && self.steps[cycle - 2].state == self.steps[self.steps.len() - 2].state
        {
            self.steps.pop();
            self.cycle = Some(cycle - 1);
        }
        self
    }
}
