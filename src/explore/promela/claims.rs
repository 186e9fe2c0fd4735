//! Atomic propositions, and the automata of the runs that `never`, `accept` and `progress` forbid.

use super::code::Code;
use super::evaluate::{Control as _, Value};
use super::state::Process;
use crate::explore::formula::{Formula, Operator};
use crate::explore::graph::{Automaton, Literal, Move};
use crate::logic::eval::{Answer, Unknown};
use crate::model::promela::automaton::{self, Control};
use crate::model::promela::expression::{Binary, Expr, Temporal};
use crate::model::promela::statement::Effect;
use std::fmt;

/// The ways through the atomic blocks at one location of a claim.
const MAX_WAYS: usize = 10_000;

#[derive(Clone, PartialEq, Debug)]
pub enum Atom {
    Holds(Expr),
    /// Some process is at an accept label.
    Accepting,
    /// Some process is at a progress label, or the run is over.
    Progressing,
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Atom::Holds(_) => "a condition of the claim",
            Atom::Accepting => "accept",
            Atom::Progressing => "progress",
        })
    }
}

/// The truth of an atom in a packed state.
type Test<'a> = Box<dyn Fn(&[u8]) -> Answer<bool> + 'a>;

impl Atom {
    pub(super) fn test<'a>(&self, code: &'a Code) -> Test<'a> {
        let expr = match self {
            Atom::Holds(expr) => expr,
            Atom::Accepting => return Box::new(|state| Ok(code.marks(state).any(|it| it.accept))),
            Atom::Progressing => {
                let is_over = |state: &[u8]| code.is_stuck(state, false) && code.is_stuck(state, true);
                return Box::new(move |state| Ok(code.is_at_progress(state) || is_over(state)));
            }
        };
        let (value, uses_timeout) =
            (Value::new(expr, &code.layout), expr.any(&mut |it| *it == Expr::Timeout));
        Box::new(move |state| {
            let context = code.context();
            context.timeout.set(uses_timeout && code.is_stuck(state, false));
            let truth = value.get(&context.env(state, Process::default())) != 0;
            context.trap.get().map_or(Ok(truth), |_| Err(Unknown::IllDefined))
        })
    }
}

/// Gives the place of the part that it adds.
pub fn add_temporal(expr: &Expr, formula: &mut Formula<Atom>) -> usize {
    if !expr.is_temporal() {
        return formula.add_atom(Atom::Holds(expr.clone()));
    }
    let operands: Vec<usize> = expr.operands().into_iter().map(|it| add_temporal(it, formula)).collect();
    let (first, last) = (operands[0], operands[operands.len() - 1]);
    formula.add(match expr {
        Expr::Temporal(Temporal::Always, _) => Operator::Always(first),
        Expr::Temporal(Temporal::Eventually, _) => Operator::Eventually(first),
        Expr::Temporal(Temporal::Next, _) => Operator::Next(first),
        Expr::Temporal(Temporal::Until, _) => Operator::Until(first, last),
        Expr::Temporal(Temporal::WeakUntil, _) => Operator::Unless(first, last),
        Expr::Temporal(Temporal::Release, _) => Operator::Release(first, last),
        Expr::Temporal(Temporal::AllPaths, _) => Operator::AllPaths(first),
        Expr::Temporal(Temporal::SomePath, _) => Operator::SomePath(first),
        Expr::Binary(Binary::And, _) => Operator::And(first, last),
        Expr::Binary(Binary::Or, _) => Operator::Or(first, last),
        Expr::Binary(Binary::Iff, _) => Operator::Iff(first, last),
        // The reader allows nothing else above a temporal operator.
        _ => Operator::Not(first),
    })
}

/// Whether each temporal operator stands inside an `A` or an `E`.
pub fn is_state_formula(expr: &Expr) -> bool {
    match expr {
        Expr::Temporal(operator, _) => matches!(operator, Temporal::AllPaths | Temporal::SomePath),
        _ => expr.operands().into_iter().all(is_state_formula),
    }
}

fn step(truth: Option<bool>, to: usize, is_accepting: bool) -> Move {
    let literals = truth.map(|is_true| Literal { atom: 0, is_true }).into_iter().collect();
    Move { literals, to, postponed: (!is_accepting).into() }
}

pub fn acceptance_cycles() -> (Automaton, Vec<Atom>) {
    let moves = vec![vec![step(Some(true), 0, true), step(Some(false), 0, false)]];
    (Automaton { moves, satisfied: None }, vec![Atom::Accepting])
}

pub fn non_progress_cycles() -> (Automaton, Vec<Atom>) {
    let moves =
        vec![vec![step(None, 0, false), step(Some(false), 1, false)], vec![step(Some(false), 1, true)]];
    (Automaton { moves, satisfied: None }, vec![Atom::Progressing])
}

/// A claim is matched when it ends, fails an assertion, or passes an accept label again and again. An
/// atomic block looks at one state. None if there are too many ways through one.
pub fn never(claim: &automaton::Automaton) -> Option<(Automaton, Vec<Atom>)> {
    let (mut moves, mut atoms, matched) = (Vec::new(), Vec::new(), claim.locations.len());
    let mut literal = |expr: &Expr, is_true| {
        let atom = Atom::Holds(expr.clone());
        let known = atoms.iter().position(|it| *it == atom);
        if known.is_none() {
            atoms.push(atom);
        }
        Literal { atom: known.unwrap_or(atoms.len() - 1), is_true }
    };
    for (start, point) in claim.locations.iter().enumerate() {
        let (mut found, mut open, mut ways) = (Vec::new(), vec![(start, Vec::new(), point.marks.accept)], 0);
        while let Some((location, before, is_accepting)) = open.pop() {
            let (point, postponed) = (&claim.locations[location], u64::from(!is_accepting));
            for (index, edge) in point.edges.iter().enumerate() {
                ways += 1 + before.len();
                if ways > MAX_WAYS {
                    return None;
                }
                let Some(mut literals) = unopposed(edge, &point.edges[..index], &mut literal) else {
                    continue;
                };
                literals.extend(&before);
                match &*edge.effect {
                    Effect::Condition(condition) => literals.push(literal(condition, true)),
                    Effect::Assert(condition) => {
                        let literals = literals.iter().copied().chain([literal(condition, false)]).collect();
                        found.push(Move { literals, to: matched, postponed });
                    }
                    _ => {}
                }
                let target = &claim.locations[edge.target];
                if edge.control == Control::Anyone {
                    found.push(Move {
                        literals,
                        to: if target.is_final { matched } else { edge.target },
                        postponed,
                    });
                    continue;
                }
                open.push((edge.target, literals, is_accepting || target.marks.accept));
            }
        }
        moves.push(found);
    }
    moves.push(vec![step(None, matched, true)]);
    Some((Automaton { moves, satisfied: Some(matched) }, atoms))
}

/// That none is enabled of the earlier edges which take priority over this one. None if one always is.
fn unopposed(
    edge: &automaton::Edge,
    earlier: &[automaton::Edge],
    literal: &mut impl FnMut(&Expr, bool) -> Literal,
) -> Option<Vec<Literal>> {
    let rivals = earlier.iter().filter(|it| {
        matches!(*edge.effect, Effect::Else)
            || (it.escape.is_some() && it.escape != edge.escape)
            || (it.d_step.is_some() && it.d_step == edge.d_step)
    });
    let disabled = |rival: &automaton::Edge| match &*rival.effect {
        Effect::Condition(condition) => Some(literal(condition, false)),
        _ => None,
    };
    rivals.map(disabled).collect()
}
