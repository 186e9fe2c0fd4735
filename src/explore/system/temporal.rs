//! From temporal terms to formulas over atomic propositions, which are their largest parts with no
//! temporal operator.

use super::setup::Setup;
use crate::explore::error::Error;
use crate::explore::formula::{Formula, Operator};
use crate::explore::question::Question;
use crate::explore::reason::Reason;
use crate::finder::{Listed, Problem};
use crate::logic::eval::Limits;
use crate::logic::{Modality, Op, Term};
use crate::model::{Logic, System, WrongLogic};
use rustc_hash::FxHashMap;

/// The most instances that the quantifiers above temporal operators may have, together.
const MOST_INSTANCES: usize = 256;

impl Question<Term> {
    /// A formula that the user has typed, called `ltl` or `ctl`.
    pub fn parse(text: &str, logic: Logic, setup: &Setup) -> Result<Self, Error> {
        let formula = setup
            .system
            .parse(text, &setup.signature(text))
            .map_err(|error| Error::Unreadable(error.to_string()))?;
        admit(&formula, logic)?;
        Ok(Question { name: logic.keyword().into(), logic, formula })
    }

    /// It is CTL* if it has a path quantifier.
    pub fn parse_either(text: &str, setup: &Setup) -> Result<Self, Error> {
        let is_branching =
            setup.system.parse(text, &setup.signature(text)).is_ok_and(|it| it.has_path_quantifier());
        Question::parse(text, if is_branching { Logic::Ctl } else { Logic::Ltl }, setup)
    }

    pub fn stored(system: &System) -> Vec<Self> {
        let question = |it: &crate::model::Property| Question {
            name: it.clause.label.to_string(),
            logic: it.logic,
            formula: it.clause.formula.clone(),
        };
        system.properties.iter().map(question).collect()
    }
}

/// Refuses a formula that is not of this logic.
pub fn admit(formula: &Term, logic: Logic) -> Result<(), Error> {
    logic.admit(formula).map_err(|wrong| match wrong {
        WrongLogic::BranchingInLtl => Error::NotLtl,
        WrongLogic::LinearInCtl => Error::NotCtl,
        WrongLogic::PastInCtl => Error::PastInCtl,
        WrongLogic::StepInCtl => Error::StepInCtl,
    })
}

/// Writes out each `∀` and `∃` that stands above a temporal operator, over the values that the
/// constants allow.
pub fn written_out(formula: &Term, setup: &Setup) -> Result<Term, Reason> {
    let mut allowance = MOST_INSTANCES;
    write_out(formula, setup, &mut allowance)
        .filter(Term::is_formula)
        .ok_or(Reason::TooManyInstances(MOST_INSTANCES))
}

fn is_about_state(formula: &Term) -> bool {
    !formula.is_temporal() && !formula.mentions_step()
}

fn write_out(formula: &Term, setup: &Setup, allowance: &mut usize) -> Option<Term> {
    let is_universal = match formula.op() {
        _ if is_about_state(formula) => return Some(formula.clone()),
        Op::Forall(_) => true,
        Op::Exists(_) => false,
        _ => {
            let parts = formula.args().iter().map(|part| write_out(part, setup, allowance));
            return Some(formula.with_args(&parts.collect::<Option<Vec<_>>>()?));
        }
    };
    let (bound, body) = formula.opened(|name| setup.variables.iter().any(|it| it.as_var() == Some(name)));
    let range = match body.view() {
        (Op::Implies, [range, _]) if is_universal => range.operands(&Op::And),
        _ if is_universal => Vec::new(),
        _ => body.operands(&Op::And),
    };
    let is_fixed = |part: &Term| is_about_state(part) && !setup.variables.iter().any(|it| part.contains(it));
    let range = Term::all(range.into_iter().filter(|part| is_fixed(part)).cloned());
    let problem = Problem::new(&bound, &[], &[range]);
    let found = problem.find(Listed::all(&setup.instance.valuation, Limits::default()));
    if !found.is_complete() {
        return None;
    }
    *allowance = allowance.checked_sub(found.rows.len())?;
    let mut instances = Vec::new();
    for row in found.rows {
        let values: Vec<Term> =
            row.iter().zip(&bound).map(|(value, it)| setup.instance.term(value, it.ty())).collect();
        instances.push(write_out(&formula.instance(&values)?, setup, allowance)?);
    }
    Some(if is_universal { Term::all(instances) } else { Term::any(instances) })
}

/// No quantifier may stand above a temporal operator.
pub fn over_atoms(term: &Term, logic: Logic) -> Result<Formula<Term>, Reason> {
    Reader::read(term, logic, false)
}

/// Likewise for LTL, with atoms that have no connective at the top.
pub fn over_smallest_atoms(term: &Term) -> Result<Formula<Term>, Reason> {
    admit(term, Logic::Ltl).map_err(|error| Reason::Refused(error.into()))?;
    Reader::read(term, Logic::Ltl, true)
}

struct Reader {
    logic: Logic,
    opens_connectives: bool,
    formula: Formula<Term>,
    places: FxHashMap<Term, usize>,
}

impl Reader {
    fn read(term: &Term, logic: Logic, opens_connectives: bool) -> Result<Formula<Term>, Reason> {
        let mut reader =
            Reader { logic, opens_connectives, formula: Formula::default(), places: FxHashMap::default() };
        reader.place(term).ok_or(Reason::Quantified)?;
        Ok(reader.formula)
    }

    fn place(&mut self, term: &Term) -> Option<usize> {
        if let Some(place) = self.places.get(term) {
            return Some(*place);
        }
        // The tableau must see that `p` and `¬p` clash.
        let is_opened = match term.op() {
            Op::True | Op::False | Op::Not => self.logic == Logic::Ltl,
            Op::And | Op::Or | Op::Implies | Op::Iff => self.opens_connectives || !is_about_state(term),
            _ => false,
        };
        let place = if term.is_temporal() || is_opened {
            let operator = self.operator(term)?;
            self.formula.add(operator)
        } else {
            self.formula.add_atom(term.clone())
        };
        self.places.insert(term.clone(), place);
        Some(place)
    }

    fn operator(&mut self, term: &Term) -> Option<Operator> {
        if let (Logic::Ltl, (Op::Temporal(Modality::Unless), [left, right])) = (self.logic, term.view()) {
            // Between state formulas `p ∨ q` is one atom, which makes a smaller automaton.
            return Some(Operator::Release(self.place(right)?, self.place(&left.or(right))?));
        }
        let parts = term.args().iter().map(|part| self.place(part)).collect::<Option<Vec<_>>>()?;
        Some(match (term.op(), parts.as_slice()) {
            (Op::True, _) => Operator::Constant(true),
            (Op::False, _) => Operator::Constant(false),
            (Op::Not, &[inner]) => Operator::Not(inner),
            (Op::And, &[left, right]) => Operator::And(left, right),
            (Op::Or, &[left, right]) => Operator::Or(left, right),
            (Op::Implies, &[left, right]) => Operator::Implies(left, right),
            (Op::Iff, &[left, right]) => Operator::Iff(left, right),
            (Op::Temporal(Modality::Next), &[inner]) => Operator::Next(inner),
            (Op::Temporal(Modality::Always), &[inner]) => Operator::Always(inner),
            (Op::Temporal(Modality::Eventually), &[inner]) => Operator::Eventually(inner),
            (Op::Temporal(Modality::Until), &[left, right]) => Operator::Until(left, right),
            (Op::Temporal(Modality::Unless), &[left, right]) => Operator::Unless(left, right),
            (Op::Temporal(Modality::Release), &[left, right]) => Operator::Release(left, right),
            (Op::Temporal(Modality::Previous), &[inner]) => Operator::Previous(inner),
            (Op::Temporal(Modality::WeakPrevious), &[inner]) => Operator::WeakPrevious(inner),
            (Op::Temporal(Modality::Once), &[inner]) => {
                Operator::Since(self.place(&Term::truth(true))?, inner)
            }
            (Op::Temporal(Modality::SoFar), &[inner]) => {
                Operator::BackTo(inner, self.place(&Term::truth(false))?)
            }
            (Op::Temporal(Modality::Since), &[left, right]) => Operator::Since(left, right),
            (Op::Temporal(Modality::BackTo), &[left, right]) => Operator::BackTo(left, right),
            (Op::Temporal(Modality::AllPaths), &[path]) => Operator::AllPaths(path),
            (Op::Temporal(quantifier), &[path]) if quantifier.is_path_quantifier() => {
                Operator::SomePath(path)
            }
            _ => return None,
        })
    }
}
