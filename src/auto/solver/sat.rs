//! Clause learning over the theories of equality and of the integers.
//!
//! A variable is decided only to satisfy a *duty*: a clause of the problem whose guard is true.
//! What no duty needs stays unassigned, so it sets off no instantiation.

use super::clause::{Clause, ClauseId, Lit, Lits, Origin, Var};
use super::effort::Effort;
use super::egraph::Graph;
use super::integers::Integers;
use super::order::Order;

const CONFLICTS_PER_RESTART: u32 = 100;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Answer {
    /// Every duty is met, and the theories see no conflict.
    Consistent,
    /// This clause is false without any decision.
    Refuted(ClauseId),
    Stopped,
}

#[derive(Clone, Copy)]
enum Cause {
    Decision,
    Clause(ClauseId),
    /// The graph explains it when asked.
    Equality,
}

struct State {
    level: u32,
    position: u32,
    cause: Cause,
    last_value: Option<bool>,
    is_marked: bool,
    duties: Vec<u32>,
}

struct Duty {
    guard: Option<Lit>,
    /// In the order of preference.
    options: Lits,
}

struct Level {
    trail: usize,
    passed_over: usize,
    graph: usize,
    bounds: usize,
}

#[derive(Default)]
pub struct Sat {
    pub graph: Graph,
    pub integers: Integers,
    clauses: Vec<Clause>,
    /// By literal, as are `watches` and `guarded`.
    values: Vec<Option<bool>>,
    watches: Vec<Vec<(ClauseId, Lit)>>,
    guarded: Vec<Vec<u32>>,
    states: Vec<State>,
    duties: Vec<Duty>,
    order: Order,
    /// Variables that no duty needed when their turn came.
    passed_over: Vec<Var>,
    trail: Vec<Lit>,
    levels: Vec<Level>,
    propagated: usize,
    refutation: Option<ClauseId>,
}

impl Sat {
    pub fn new_var(&mut self) -> Var {
        self.values.extend([None, None]);
        self.watches.extend([Vec::new(), Vec::new()]);
        self.guarded.extend([Vec::new(), Vec::new()]);
        self.order.add_var();
        let (cause, duties) = (Cause::Decision, Vec::new());
        self.states.push(State { level: 0, position: 0, cause, last_value: None, is_marked: false, duties });
        Var(self.states.len() as u32 - 1)
    }

    pub fn value(&self, lit: Lit) -> Option<bool> {
        self.values[lit.index()]
    }

    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    pub fn clause(&self, id: ClauseId) -> &Clause {
        &self.clauses[id.index()]
    }

    /// Adds `guard ⇒ options`. Only between searches.
    pub fn require(&mut self, guard: Option<Lit>, options: Lits, origin: Origin) {
        let mut lits: Lits = options.iter().copied().chain(guard.map(|guard| !guard)).collect();
        lits.sort_unstable_by_key(|lit| (self.value(*lit) == Some(false), *lit));
        lits.dedup();
        if lits.iter().any(|lit| self.value(*lit) == Some(true)) {
            return;
        }
        let free = lits.iter().take_while(|lit| self.value(**lit).is_none()).count();
        let first = lits.first().copied();
        let id = self.record(Clause { lits, origin });
        match (free, first) {
            (1, Some(unit)) => self.assign(unit, Cause::Clause(id)),
            (2.., _) => {
                self.watch(id);
                self.add_duty(guard, options);
            }
            _ => self.refutation = self.refutation.or(Some(id)),
        }
    }

    /// Has the search give `lit` a value, true if it can.
    pub fn split(&mut self, lit: Lit) {
        self.add_duty(None, [lit, !lit].into_iter().collect());
    }

    fn add_duty(&mut self, guard: Option<Lit>, options: Lits) {
        let duty = self.duties.len() as u32;
        for option in &options {
            self.states[option.var().index()].duties.push(duty);
            self.order.push(option.var());
        }
        guard.into_iter().for_each(|guard| self.guarded[guard.index()].push(duty));
        self.duties.push(Duty { guard, options });
    }

    fn record(&mut self, clause: Clause) -> ClauseId {
        self.clauses.push(clause);
        ClauseId(self.clauses.len() as u32 - 1)
    }

    fn watch(&mut self, id: ClauseId) {
        if let [first, second, ..] = self.clauses[id.index()].lits[..] {
            self.watches[first.index()].push((id, second));
            self.watches[second.index()].push((id, first));
        }
    }

    fn assign(&mut self, lit: Lit, cause: Cause) {
        self.values[lit.index()] = Some(true);
        self.values[(!lit).index()] = Some(false);
        let state = &mut self.states[lit.var().index()];
        (state.level, state.position, state.cause) =
            (self.levels.len() as u32, self.trail.len() as u32, cause);
        state.last_value = Some(lit.is_positive());
        self.trail.push(lit);
    }

    pub fn solve(&mut self, effort: &mut Effort) -> Answer {
        let mut conflicts = 0;
        loop {
            if let Some(refutation) = self.refutation {
                return Answer::Refuted(refutation);
            }
            if let Err(conflict) = self.propagate(effort) {
                self.learn(conflict, effort);
                conflicts += 1;
                if conflicts % CONFLICTS_PER_RESTART == 0 {
                    self.backtrack(0);
                }
            } else if effort.is_spent() {
                return Answer::Stopped;
            } else if let Some(decision) = self.choose() {
                let (graph, bounds) = (self.graph.mark(), self.integers.simplex.mark());
                self.levels.push(Level {
                    trail: self.trail.len(),
                    passed_over: self.passed_over.len(),
                    graph,
                    bounds,
                });
                self.assign(decision, Cause::Decision);
            } else {
                return Answer::Consistent;
            }
        }
    }

    fn choose(&mut self) -> Option<Lit> {
        while let Some(var) = self.order.pop() {
            if self.value(var.lit(true)).is_some() {
                continue;
            }
            let is_true = |lit: &Lit| self.value(*lit) == Some(true);
            let mut duties = self.states[var.index()].duties.iter().map(|duty| &self.duties[*duty as usize]);
            let Some(duty) =
                duties.find(|duty| duty.guard.iter().all(is_true) && !duty.options.iter().any(is_true))
            else {
                self.passed_over.push(var);
                continue;
            };
            // Going back to the last values keeps one case in view from round to round.
            let novelty = |lit: &&Lit| match self.states[lit.var().index()].last_value {
                Some(value) if value == lit.is_positive() => u8::from(lit.var() != var),
                None => 2,
                Some(_) => 3 + u8::from(lit.var() != var),
            };
            let decision =
                duty.options.iter().filter(|lit| self.value(**lit).is_none()).min_by_key(novelty).copied();
            self.order.push(var);
            return decision;
        }
        None
    }

    fn propagate(&mut self, effort: &mut Effort) -> Result<(), ClauseId> {
        loop {
            while let Some(&lit) = self.trail.get(self.propagated) {
                self.propagated += 1;
                effort.spend(2 + self.watches[(!lit).index()].len() / 4);
                self.propagate_clauses(!lit)?;
                for duty in &self.guarded[lit.index()] {
                    self.duties[*duty as usize]
                        .options
                        .iter()
                        .for_each(|option| self.order.push(option.var()));
                }
                self.graph.assert(lit);
                self.integers.assert(lit).map_err(|conflict| self.record(conflict))?;
            }
            if let Err(clash) = self.graph.close() {
                let lits =
                    self.graph.explain(clash.0, clash.1).asserted.into_iter().map(|lit| !lit).collect();
                return Err(self.record(Clause { lits, origin: Origin::Congruence }));
            }
            while let Some(lit) = self.graph.next_implied() {
                if self.value(lit).is_none() {
                    self.assign(lit, Cause::Equality);
                }
            }
            if self.propagated == self.trail.len() {
                return self.integers.simplex.check(effort).map_err(|conflict| self.record(conflict));
            }
        }
    }

    fn propagate_clauses(&mut self, falsified: Lit) -> Result<(), ClauseId> {
        let mut watchers = std::mem::take(&mut self.watches[falsified.index()]);
        let mut result = Ok(());
        watchers.retain_mut(|(id, blocker)| {
            if result.is_err() || self.value(*blocker) == Some(true) {
                return true;
            }
            let lits = &mut self.clauses[id.index()].lits;
            if lits[0] == falsified {
                lits.swap(0, 1);
            }
            *blocker = lits[0];
            if self.values[blocker.index()] == Some(true) {
                return true;
            }
            if let Some(at) = (2..lits.len()).find(|at| self.values[lits[*at].index()] != Some(false)) {
                lits.swap(1, at);
                self.watches[lits[1].index()].push((*id, *blocker));
                return false;
            }
            match self.value(*blocker) {
                None => self.assign(*blocker, Cause::Clause(*id)),
                Some(_) => result = Err(*id),
            }
            true
        });
        self.watches[falsified.index()] = watchers;
        result
    }

    /// The clause that gave `var` its value, unless it was decided.
    pub fn reason(&mut self, var: Var) -> Option<ClauseId> {
        match self.states[var.index()].cause {
            Cause::Decision => None,
            Cause::Clause(id) => Some(id),
            Cause::Equality => {
                let lit = var.lit(self.value(var.lit(true))?);
                let lits = self.graph.explain_implied(lit).into_iter().map(|lit| !lit).chain([lit]).collect();
                let id = self.record(Clause { lits, origin: Origin::Congruence });
                self.states[var.index()].cause = Cause::Clause(id);
                Some(id)
            }
        }
    }

    fn level(&self, lit: Lit) -> usize {
        self.states[lit.var().index()].level as usize
    }

    /// Resolves back to the first unique implication point, and jumps back to where it propagates.
    fn learn(&mut self, conflict: ClauseId, effort: &mut Effort) {
        let level = self.clause(conflict).lits.iter().map(|lit| self.level(*lit)).max().unwrap_or(0);
        if level == 0 {
            self.refutation = Some(conflict);
            return;
        }
        self.backtrack(level);
        let (mut cited, mut lits, mut marked) = (vec![conflict], Lits::new(), Vec::new());
        let (mut pending, mut at) = (0, self.trail.len());
        let unique = loop {
            let id = cited[cited.len() - 1];
            effort.spend(4 + self.clause(id).lits.len());
            for lit in &self.clauses[id.index()].lits {
                let state = &mut self.states[lit.var().index()];
                if state.level > 0 && !std::mem::replace(&mut state.is_marked, true) {
                    marked.push(lit.var());
                    if state.level as usize == level { pending += 1 } else { lits.push(*lit) }
                }
            }
            let is_marked = |lit: &Lit| self.states[lit.var().index()].is_marked;
            at = self.trail[..at].iter().rposition(is_marked).unwrap_or(0);
            let lit = self.trail[at];
            pending -= 1;
            match (pending > 0).then(|| self.reason(lit.var())).flatten() {
                Some(reason) => cited.push(reason),
                None => break !lit,
            }
        };
        lits.sort_unstable_by_key(|lit| std::cmp::Reverse(self.states[lit.var().index()].position));
        lits.retain(|lit| self.redundancy(*lit).map(|reason| cited.push(reason)).is_none());
        for var in marked {
            self.states[var.index()].is_marked = false;
            self.order.bump(var);
        }
        self.order.decay();
        cited.reverse();
        self.backtrack(lits.first().map_or(0, |lit| self.level(*lit)));
        lits.insert(0, unique);
        let id = self.record(Clause { lits, origin: Origin::Resolution(cited) });
        self.watch(id);
        self.assign(unique, Cause::Clause(id));
    }

    /// The clause by which the other marked literals give this one, if there is one.
    fn redundancy(&self, lit: Lit) -> Option<ClauseId> {
        let Cause::Clause(id) = self.states[lit.var().index()].cause else { return None };
        let is_known = |lit: &Lit| self.states[lit.var().index()].is_marked || self.level(*lit) == 0;
        self.clause(id).lits.iter().all(is_known).then_some(id)
    }

    pub fn backtrack(&mut self, level: usize) {
        let Some(first_undone) = self.levels.drain(level.min(self.levels.len())..).next() else { return };
        for lit in self.trail.drain(first_undone.trail..) {
            self.values[lit.index()] = None;
            self.values[(!lit).index()] = None;
            if !self.states[lit.var().index()].duties.is_empty() {
                self.order.push(lit.var());
            }
        }
        self.passed_over.drain(first_undone.passed_over..).for_each(|var| self.order.push(var));
        self.propagated = self.trail.len();
        self.graph.undo_to(first_undone.graph);
        self.integers.simplex.undo_to(first_undone.bounds);
    }
}
