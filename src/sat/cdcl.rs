//! Conflict-driven clause learning (CDCL): two watched literals, first-UIP learning with clause
//! minimisation, VSIDS, phase saving and restarts. See Eén and Sörensson, "An Extensible SAT-solver", 2003.
//!
//! Ours keeps every clause with its origin, from which a certificate is made. And it decides by
//! relevancy: a variable is decided only to satisfy a clause of the problem whose guard is true. What
//! no such clause needs stays unassigned, so it sets off no instantiation.

use super::clause::{Clause, ClauseId, Lit, Lits, Origin, Var};
use super::effort::Effort;
use super::theory::Theory;
use super::vsids::Vsids;
use smallvec::SmallVec;

/// Most problems are small, and have room for this many variables from the start.
pub const USUAL_VARS: usize = 96;

const CONFLICTS_PER_RESTART: u32 = 100;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Answer {
    /// Every relevant clause is satisfied, and the theory sees no conflict.
    Consistent,
    /// This clause is false without any decision.
    Refuted(ClauseId),
    Stopped,
}

#[derive(Clone, Copy)]
enum Reason {
    Decision,
    Clause(ClauseId),
    /// The theory explains it when asked.
    Theory,
}

struct VarState {
    level: u32,
    position: u32,
    reason: Reason,
    /// The saved phase.
    last_value: Option<bool>,
    is_marked: bool,
    constraints: SmallVec<[u32; 4]>,
}

/// A clause of the problem, `guard ⇒ options`. It is relevant while its guard is true.
struct Constraint {
    guard: Option<Lit>,
    /// In the order of preference.
    options: Lits,
}

struct Level<Mark> {
    trail: usize,
    passed_over: usize,
    theory: Mark,
}

pub struct Sat<T: Theory> {
    pub theory: T,
    clauses: Vec<Clause>,
    /// By literal, as are `watches` and `guarded`.
    values: Vec<Option<bool>>,
    watches: Vec<SmallVec<[(ClauseId, Lit); 2]>>,
    guarded: Vec<SmallVec<[u32; 4]>>,
    states: Vec<VarState>,
    constraints: Vec<Constraint>,
    order: Vsids,
    /// Variables that no relevant clause needed when their turn came.
    passed_over: Vec<Var>,
    trail: Vec<Lit>,
    levels: Vec<Level<T::Mark>>,
    propagated: usize,
    refutation: Option<ClauseId>,
}

impl<T: Theory + Default> Default for Sat<T> {
    fn default() -> Self {
        Sat {
            theory: T::default(),
            clauses: Vec::with_capacity(USUAL_VARS),
            values: Vec::with_capacity(2 * USUAL_VARS),
            watches: Vec::with_capacity(2 * USUAL_VARS),
            guarded: Vec::with_capacity(2 * USUAL_VARS),
            states: Vec::with_capacity(USUAL_VARS),
            constraints: Vec::with_capacity(USUAL_VARS),
            order: Vsids::default(),
            passed_over: Vec::new(),
            trail: Vec::with_capacity(USUAL_VARS),
            levels: Vec::new(),
            propagated: 0,
            refutation: None,
        }
    }
}

impl<T: Theory> Sat<T> {
    pub fn new_var(&mut self) -> Var {
        self.values.extend([None, None]);
        self.watches.extend([SmallVec::new(), SmallVec::new()]);
        self.guarded.extend([SmallVec::new(), SmallVec::new()]);
        self.order.add_var();
        let (reason, constraints) = (Reason::Decision, SmallVec::new());
        self.states.push(VarState {
            level: 0,
            position: 0,
            reason,
            last_value: None,
            is_marked: false,
            constraints,
        });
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
            (1, Some(unit)) => self.assign(unit, Reason::Clause(id)),
            (2.., _) => {
                self.watch(id);
                self.add_constraint(guard, options);
            }
            _ => self.refutation = self.refutation.or(Some(id)),
        }
    }

    /// Has the search give `lit` a value, true if it can.
    pub fn split(&mut self, lit: Lit) {
        self.add_constraint(None, [lit, !lit].into_iter().collect());
    }

    fn add_constraint(&mut self, guard: Option<Lit>, options: Lits) {
        let constraint = self.constraints.len() as u32;
        for option in &options {
            self.states[option.var().index()].constraints.push(constraint);
            self.order.push(option.var());
        }
        guard.into_iter().for_each(|guard| self.guarded[guard.index()].push(constraint));
        self.constraints.push(Constraint { guard, options });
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

    fn assign(&mut self, lit: Lit, reason: Reason) {
        self.values[lit.index()] = Some(true);
        self.values[(!lit).index()] = Some(false);
        let state = &mut self.states[lit.var().index()];
        (state.level, state.position, state.reason) =
            (self.levels.len() as u32, self.trail.len() as u32, reason);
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
            } else if let Some(decision) = self.decide() {
                let (trail, passed_over) = (self.trail.len(), self.passed_over.len());
                self.levels.push(Level { trail, passed_over, theory: self.theory.mark() });
                self.assign(decision, Reason::Decision);
            } else {
                return Answer::Consistent;
            }
        }
    }

    fn decide(&mut self) -> Option<Lit> {
        while let Some(var) = self.order.pop() {
            if self.value(var.lit(true)).is_some() {
                continue;
            }
            let is_true = |lit: &Lit| self.value(*lit) == Some(true);
            let mut constraints = self.states[var.index()]
                .constraints
                .iter()
                .map(|constraint| &self.constraints[*constraint as usize]);
            let Some(constraint) = constraints.find(|constraint| {
                constraint.guard.iter().all(is_true) && !constraint.options.iter().any(is_true)
            }) else {
                self.passed_over.push(var);
                continue;
            };
            // Going back to the last values keeps one case in view from round to round.
            let novelty = |lit: &&Lit| match self.states[lit.var().index()].last_value {
                Some(value) if value == lit.is_positive() => u8::from(lit.var() != var),
                None => 2,
                Some(_) => 3 + u8::from(lit.var() != var),
            };
            let decision = constraint
                .options
                .iter()
                .filter(|lit| self.value(**lit).is_none())
                .min_by_key(novelty)
                .copied();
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
                for constraint in &self.guarded[lit.index()] {
                    self.constraints[*constraint as usize]
                        .options
                        .iter()
                        .for_each(|option| self.order.push(option.var()));
                }
                self.theory.assert(lit).map_err(|conflict| self.record(conflict))?;
            }
            self.theory.propagate().map_err(|conflict| self.record(conflict))?;
            while let Some(lit) = self.theory.next_implied() {
                if self.value(lit).is_none() {
                    self.assign(lit, Reason::Theory);
                }
            }
            if self.propagated == self.trail.len() {
                return self.theory.check(effort).map_err(|conflict| self.record(conflict));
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
                None => self.assign(*blocker, Reason::Clause(*id)),
                Some(_) => result = Err(*id),
            }
            true
        });
        self.watches[falsified.index()] = watchers;
        result
    }

    /// The clause that gave `var` its value, unless it was decided.
    pub fn reason(&mut self, var: Var) -> Option<ClauseId> {
        match self.states[var.index()].reason {
            Reason::Decision => None,
            Reason::Clause(id) => Some(id),
            Reason::Theory => {
                let lit = var.lit(self.value(var.lit(true))?);
                let id = self.record(self.theory.explain(lit)?);
                self.states[var.index()].reason = Reason::Clause(id);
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
        self.assign(unique, Reason::Clause(id));
    }

    /// The clause by which the other marked literals give this one, if there is one.
    fn redundancy(&self, lit: Lit) -> Option<ClauseId> {
        let Reason::Clause(id) = self.states[lit.var().index()].reason else { return None };
        let is_known = |lit: &Lit| self.states[lit.var().index()].is_marked || self.level(*lit) == 0;
        self.clause(id).lits.iter().all(is_known).then_some(id)
    }

    pub fn backtrack(&mut self, level: usize) {
        let Some(first_undone) = self.levels.drain(level.min(self.levels.len())..).next() else { return };
        for lit in self.trail.drain(first_undone.trail..) {
            self.values[lit.index()] = None;
            self.values[(!lit).index()] = None;
            if !self.states[lit.var().index()].constraints.is_empty() {
                self.order.push(lit.var());
            }
        }
        self.passed_over.drain(first_undone.passed_over..).for_each(|var| self.order.push(var));
        self.propagated = self.trail.len();
        self.theory.undo_to(first_undone.theory);
    }
}
