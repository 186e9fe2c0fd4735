//! The reachable part of a predicate abstraction (Graf and Saïdi, "Construction of Abstract State Graphs
//! with PVS", CAV 1997). Each run of the system is a path in it.

use super::context::{Context, Oracle, truth};
use super::features::Feature;
use super::moves::{Branch, Move};
use crate::logic::Term;
use rustc_hash::FxHashMap;

const MAX_STATES: usize = 4_000;

/// Which case of each feature holds.
pub type State = Vec<u8>;

pub struct Graph<'a> {
    pub features: &'a [Feature],
    pub moves: &'a [Move],
    pub oracle: &'a Oracle<'a>,
    pub states: Vec<State>,
    /// The states before this one are the initial ones.
    pub initial: usize,
    pub edges: Vec<Edge<'a>>,
    /// For each state, the fair moves that are surely enabled.
    pub enabled: Vec<Vec<usize>>,
    contexts: Vec<Context>,
    numbers: FxHashMap<State, usize>,
}

#[derive(Clone, Copy)]
pub struct Edge<'a> {
    pub from: usize,
    pub to: usize,
    pub by: usize,
    pub branch: &'a Branch,
}

/// From one state to another.
pub type Link = (usize, usize);

impl Edge<'_> {
    pub fn link(&self) -> Link {
        (self.from, self.to)
    }
}

/// The features that a step may change, each with what must hold before it for each case to hold after.
type Changes = Vec<(usize, Vec<Term>)>;

impl<'a> Graph<'a> {
    /// `None` if it is too large, or time runs out.
    pub fn explore(
        features: &'a [Feature],
        moves: &'a [Move],
        first: &[Term],
        invariant: &Term,
        oracle: &'a Oracle<'a>,
    ) -> Option<Graph<'a>> {
        let (states, edges, enabled, contexts, numbers) = Default::default();
        let mut graph =
            Graph { features, moves, oracle, states, initial: 0, edges, enabled, contexts, numbers };
        let mut start = Context::default();
        first.iter().chain([invariant]).for_each(|it| start.assume(it));
        let everything: Changes = features.iter().map(|it| it.cases.clone()).enumerate().collect();
        graph.outcomes(&start, &everything, &mut vec![0; features.len()], &mut Vec::new())?;
        graph.initial = graph.states.len();
        let mut steps = Vec::new();
        for (by, branch) in
            moves.iter().enumerate().flat_map(|(by, it)| it.branches.iter().map(move |it| (by, it)))
        {
            let after =
                |feature: &Feature| feature.cases.iter().map(|it| branch.after(it)).collect::<Vec<_>>();
            let mut changes: Changes = features.iter().map(after).enumerate().collect();
            changes.retain(|(feature, cases)| *cases != features[*feature].cases);
            steps.push((by, branch, Term::all(branch.guard.iter().cloned()), changes));
        }
        while let Some(mut state) = graph.states.get(graph.contexts.len()).cloned() {
            let (from, mut context, mut enabled) = (graph.contexts.len(), Context::default(), Vec::new());
            features.iter().zip(&state).for_each(|(it, case)| context.assume(&it.cases[usize::from(*case)]));
            context.assume(invariant);
            for (by, branch, guard, changes) in &steps {
                let Some(step) = context.with(guard, oracle) else { continue };
                let mut reached = Vec::new();
                graph.outcomes(&step, changes, &mut state, &mut reached)?;
                graph.edges.extend(reached.into_iter().map(|to| Edge { from, to, by: *by, branch }));
                if moves[*by].fairness.as_ref().is_some_and(|it| context.entails(&it.enabled, oracle)) {
                    enabled.push(*by);
                }
            }
            graph.contexts.push(context);
            graph.enabled.push(enabled);
        }
        Some(graph)
    }

    /// Adds to `reached` each state that differs from `state` as `changes` can make it.
    fn outcomes(
        &mut self,
        context: &Context,
        changes: &[(usize, Vec<Term>)],
        state: &mut State,
        reached: &mut Vec<usize>,
    ) -> Option<()> {
        let Some(((feature, cases), rest)) = changes.split_first() else {
            reached.push(*self.numbers.entry(state.clone()).or_insert_with(|| {
                self.states.push(state.clone());
                self.states.len() - 1
            }));
            return (self.states.len() <= MAX_STATES && !self.oracle.budget.is_spent()).then_some(());
        };
        let before = state[*feature];
        for (number, case) in (0..).zip(cases) {
            state[*feature] = number;
            let case = context.reduced(case);
            if truth(&case) == Some(true) {
                self.outcomes(context, rest, state, reached)?;
                break;
            }
            if let Some(narrower) = context.with(&case, self.oracle) {
                self.outcomes(&narrower, rest, state, reached)?;
            }
        }
        state[*feature] = before;
        Some(())
    }

    /// For each state, whether `formula` surely holds in it.
    pub fn where_holds(&self, formula: &Term) -> Vec<bool> {
        self.contexts.iter().map(|it| it.entails(formula, self.oracle)).collect()
    }

    /// What is known of the steps that an edge stands for.
    pub fn across(&self, edge: &Edge) -> Context {
        let mut context = self.contexts[edge.from].clone();
        edge.branch.guard.iter().for_each(|it| context.assume(it));
        for (feature, case) in self.features.iter().zip(&self.states[edge.to]) {
            context.assume(&edge.branch.after(&feature.cases[usize::from(*case)]));
        }
        context
    }

    /// For each state, its neighbours along `links`: later ones, or earlier ones.
    fn neighbours(&self, links: impl Iterator<Item = Link>, is_forward: bool) -> Vec<Vec<usize>> {
        let mut neighbours = vec![Vec::new(); self.states.len()];
        for (from, to) in links {
            let (near, far) = if is_forward { (from, to) } else { (to, from) };
            neighbours[near].push(far);
        }
        neighbours
    }

    /// Where each process is in this state.
    pub fn locations(&self, state: usize) -> State {
        self.features
            .iter()
            .zip(&self.states[state])
            .filter(|(it, _)| it.is_location())
            .map(|(_, case)| *case)
            .collect()
    }

    /// `marked`, and all that `edges` lead to from there, or that lead there.
    pub fn closure(&self, mut marked: Vec<bool>, edges: &[Edge], is_forward: bool) -> Vec<bool> {
        let (neighbours, mut pending) =
            (self.neighbours(edges.iter().map(Edge::link), is_forward), members(&marked));
        while let Some(state) = pending.pop() {
            pending.extend(neighbours[state].iter().filter(|it| !std::mem::replace(&mut marked[**it], true)));
        }
        marked
    }

    /// The strongly connected components of `states` by Kosaraju's algorithm, each after all that it leads to.
    pub fn components(&self, states: &[usize], links: &[Link]) -> Vec<Vec<usize>> {
        let [mut earlier, later] = [false, true].map(|it| self.neighbours(links.iter().copied(), it));
        let (mut is_waiting, mut finished) = (vec![false; self.states.len()], Vec::new());
        for root in states {
            let mut path =
                Vec::from_iter((!std::mem::replace(&mut is_waiting[*root], true)).then_some(*root));
            while let Some(state) = path.last() {
                match earlier[*state].pop() {
                    Some(next) => {
                        path.extend((!std::mem::replace(&mut is_waiting[next], true)).then_some(next))
                    }
                    None => finished.extend(path.pop()),
                }
            }
        }
        let mut components = Vec::new();
        for root in finished.into_iter().rev() {
            let (mut component, mut pending) = (Vec::new(), vec![root]);
            while let Some(state) = pending.pop() {
                if std::mem::take(&mut is_waiting[state]) {
                    component.push(state);
                    pending.extend(&later[state]);
                }
            }
            components.extend((!component.is_empty()).then_some(component));
        }
        components
    }

    pub fn marks(&self, states: &[usize]) -> Vec<bool> {
        let mut marks = vec![false; self.states.len()];
        states.iter().for_each(|state| marks[*state] = true);
        marks
    }
}

pub fn members(marks: &[bool]) -> Vec<usize> {
    (0..marks.len()).filter(|it| marks[*it]).collect()
}

/// Those of `edges` that have both ends marked.
pub fn within<'a>(marks: &[bool], edges: &[Edge<'a>]) -> Vec<Edge<'a>> {
    edges.iter().filter(|it| marks[it.from] && marks[it.to]).copied().collect()
}
