//! Whether values satisfy a problem. The evaluator is asked first. A condition that ranges over too many
//! values for it is true if the kernel accepts a proof of it:
//!
//! - from the conditions before it, as for a theorem. Those are all confirmed in their turn, so the
//!   reasoning has no circle; or
//! - with the values written in place of its identifiers.
//!
//! Both the evaluator's answers and the kernel's hold whatever the ill-defined expressions stand for.

use super::problem::{Model, Problem, Role, truth};
use crate::budget::Budget;
use crate::logic::eval::{ElementNames, Unknown, Valuation, Value, unknown_in};
use crate::logic::{Op, Sequent, Symbol, Term, Type, well_definedness};
use rustc_hash::{FxHashMap, FxHashSet};

/// Whether a search of so many passes finds a proof that the kernel accepts.
pub type Prover = fn(&Sequent, u32, &Budget) -> bool;

/// The most passes that a condition gets, in a search and on replay alike.
pub const MOST_PASSES: u32 = 4;

/// A condition, and the values of its identifiers.
type Case = (usize, Vec<Option<Value>>);

/// Belongs to one problem, and remembers the proofs that it has tried.
#[derive(Default)]
pub struct Judge {
    prover: Option<Prover>,
    /// For each proof. With none, only the evaluator is asked.
    pub passes: u32,
    /// The conditions that follow from those before them.
    implied: FxHashSet<usize>,
    proved: FxHashSet<Sequent>,
    /// With the passes that were not enough.
    unproved: FxHashMap<Sequent, u32>,
    failed_cases: FxHashMap<Case, u32>,
    /// The passes of all searches so far, each counted as three times the one before.
    pub effort: u64,
}

impl Judge {
    pub fn new(prover: Prover) -> Judge {
        Judge { prover: Some(prover), ..Judge::default() }
    }

    pub fn can_prove(&self) -> bool {
        self.prover.is_some() && self.passes > 0
    }

    pub fn is_implied(&self, condition: usize) -> bool {
        self.implied.contains(&condition)
    }

    /// Whether it has failed to prove the condition of these values, and would again.
    pub fn has_failed(&self, problem: &Problem, condition: usize, valuation: &Valuation) -> bool {
        let passes = || self.failed_cases.get(&case(problem, condition, valuation));
        !self.failed_cases.is_empty() && passes().is_some_and(|passes| *passes >= self.passes)
    }

    /// None if a condition is false, or the negated goal is not confirmed.
    pub fn confirm(&mut self, problem: &Problem, valuation: Valuation, budget: &Budget) -> Option<Model> {
        let mut undecided = Vec::new();
        for (at, condition) in problem.conditions.iter().enumerate() {
            match truth(&condition.formula, &valuation) {
                Ok(false) => return None,
                Err(why) if condition.role != Role::Side => undecided.push((at, why)),
                _ => {}
            }
        }
        undecided.sort_by_key(|(at, _)| problem.conditions[*at].role != Role::Goal);
        for (at, why) in undecided {
            if why != Unknown::TooLarge || !self.establishes(problem, at, &valuation, budget) {
                let condition = &problem.conditions[at];
                let doubt = Some(condition.formula.clone());
                return (condition.role != Role::Goal).then_some(Model { valuation, doubt });
            }
        }
        Some(Model { valuation, doubt: None })
    }

    fn establishes(&mut self, problem: &Problem, at: usize, valuation: &Valuation, budget: &Budget) -> bool {
        if !self.can_prove() {
            return false;
        }
        let (earlier, condition) = (&problem.conditions[..at], &problem.conditions[at]);
        // Values that make nonsense of a formula are no answer, even if the formula is true of them.
        let has_meaning = truth(&well_definedness(&condition.formula), valuation) != Ok(false);
        if has_meaning && condition.role != Role::Goal && !self.is_implied(at) {
            let premises = earlier.iter().filter(|it| it.role != Role::Side).map(|it| it.formula.clone());
            if self.proves(Sequent::new(premises, condition.formula.clone()), budget) {
                self.implied.insert(at);
            }
        }
        let is_true = has_meaning
            && (self.is_implied(at) || self.proves(instance(problem, &condition.formula, valuation), budget));
        if !is_true {
            self.failed_cases.insert(case(problem, at, valuation), self.passes);
        }
        is_true
    }

    fn proves(&mut self, sequent: Sequent, budget: &Budget) -> bool {
        if self.proved.contains(&sequent) {
            return true;
        }
        let is_tried = self.unproved.get(&sequent).is_some_and(|passes| *passes >= self.passes);
        if is_tried || !sequent.formulas().all(Term::is_formula) {
            return false;
        }
        self.effort += 3u64.pow(self.passes - 1);
        let is_proved = self.prover.is_some_and(|proves| proves(&sequent, self.passes, budget));
        if is_proved {
            self.proved.insert(sequent);
        } else {
            self.unproved.insert(sequent, self.passes);
        }
        is_proved
    }
}

fn case(problem: &Problem, condition: usize, valuation: &Valuation) -> Case {
    let unknowns = problem.conditions[condition].unknowns.iter();
    (condition, unknowns.map(|at| valuation.get(problem.unknowns[*at].0).cloned()).collect())
}

/// The sequent which says that `formula` is true of these values. Its hypotheses list the elements
/// of the finite carrier sets.
fn instance(problem: &Problem, formula: &Term, valuation: &Valuation) -> Sequent {
    let elements = ElementNames::new(&problem.carriers, problem.unknowns.iter().map(|it| it.0));
    let goal = with_values(formula, valuation, &elements);
    let mut used: FxHashSet<Symbol> = FxHashSet::default();
    for part in goal.subterms() {
        part.op().binds().unwrap_or(part.ty()).for_each_given(&mut |carrier| _ = used.insert(carrier));
    }
    let partition = |carrier: &Symbol| {
        let element = |index| Term::var(elements.name(index, *carrier), Type::given(*carrier));
        let parts =
            (0..valuation.carrier(*carrier)?.len() as u32).map(|it| Term::unary(Op::Listed, &element(it)));
        let args: Vec<Term> = [Term::constant(Op::Carrier(*carrier))].into_iter().chain(parts).collect();
        Some(Term::new(Op::Partition, &args))
    };
    Sequent::new(problem.carriers.iter().filter(|it| used.contains(it)).filter_map(partition), goal)
}

fn with_values(term: &Term, valuation: &Valuation, elements: &ElementNames) -> Term {
    term.rewritten(&mut |part, _| {
        let (name, ty) = unknown_in(part)?;
        let value = valuation.get(name)?.to_term(ty, &|index, carrier| elements.name(index, carrier));
        let args = part.args().iter().map(|arg| with_values(arg, valuation, elements));
        let tuple = args.reduce(|left, right| Term::binary(Op::Pair, &left, &right));
        Some(tuple.map_or(value.clone(), |tuple| tuple.is_in(&value)))
    })
}
