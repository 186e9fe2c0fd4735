//! Stages for the states in which a goal is pending (Manna and Pnueli, "Temporal Verification Diagrams",
//! TACS 1994).
//!
//! First, ranks take edges away until each strongly connected component has a helpful move. Then stages are
//! peeled off from the last to the first, each as large as one helpful move can make it.

use super::graph::{Edge, Graph, Link, members, within};
use super::rank::{self, Rank};
use crate::logic::{Op, Term, Type};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

const MAX_STAGES: usize = 150;

pub struct Stage {
    pub states: Vec<bool>,
    /// With none, every step is helpful.
    pub helpful: Option<usize>,
    /// Its parts, the most significant first.
    pub rank: Vec<Term>,
    /// How a compassionate move comes to be enabled.
    pub meanwhile: Vec<Stage>,
}

pub struct Planner<'a> {
    pub graph: &'a Graph<'a>,
    pub invariant: &'a Term,
}

/// The pending states, as far as they are ranked.
struct Ranked<'a> {
    states: Vec<usize>,
    ranks: Vec<Vec<Term>>,
    /// The edges on which the rank may fail to fall.
    level: Vec<Edge<'a>>,
}

impl<'a> Planner<'a> {
    /// The stages by which every fair run leaves `pending`, the earliest first, without the moves `spent`.
    pub fn stages(&self, pending: &[bool], spent: &[usize]) -> Option<Vec<Stage>> {
        let ranks = vec![Vec::new(); pending.len()];
        let mut ranked =
            Ranked { states: members(pending), ranks, level: within(pending, &self.graph.edges) };
        loop {
            let mut links: Vec<_> = ranked.level.iter().map(Edge::link).collect();
            let components = self.graph.components(&ranked.states, &links);
            let cycles: Vec<_> =
                components.iter().map(|it| self.fair_cycles(it, &ranked.level, spent)).collect();
            if cycles.iter().all(Vec::is_empty) {
                return self.peeled(ranked, spent);
            }
            // Ranks read best where they depend on the locations alone, so that is tried first.
            links.extend(self.alike(&ranked));
            let loops = self.graph.components(&ranked.states, &links);
            let edges_to_rank = |states: &Vec<usize>| {
                let marks = self.graph.marks(states);
                if cycles.iter().flatten().any(|it| marks[it.from]) {
                    within(&marks, &ranked.level)
                } else {
                    Vec::new()
                }
            };
            let looping: Vec<_> = loops.iter().map(edges_to_rank).collect();
            if loops.len() == components.len() || self.rank_further(&mut ranked, &loops, &looping).is_none() {
                self.rank_further(&mut ranked, &components, &cycles)?;
            }
        }
    }

    /// Links, both ways, that join the states which have the same locations and rank.
    fn alike(&self, ranked: &Ranked) -> Vec<Link> {
        let mut firsts = FxHashMap::default();
        let both_ways = |state: &usize| {
            let first =
                *firsts.entry((self.graph.locations(*state), &ranked.ranks[*state])).or_insert(*state);
            [(first, *state), (*state, first)]
        };
        ranked.states.iter().flat_map(both_ways).collect()
    }

    fn is_compassionate(&self, by: usize) -> bool {
        self.graph.moves[by].fairness.as_ref().is_some_and(|it| it.is_compassion)
    }

    /// The edges within a component, or none if fairness makes every run leave it.
    fn fair_cycles(&self, component: &[usize], edges: &[Edge<'a>], spent: &[usize]) -> Vec<Edge<'a>> {
        let inner = within(&self.graph.marks(component), edges);
        let is_helpful = |by: usize| {
            let enabled = component.iter().filter(|it| self.graph.enabled[**it].contains(&by)).count();
            let is_owed = enabled == component.len() || (enabled > 0 && self.is_compassionate(by));
            is_owed && !spent.contains(&by) && inner.iter().all(|it| it.by != by)
        };
        if (0..self.graph.moves.len()).any(is_helpful) { Vec::new() } else { inner }
    }

    /// Adds a part to every rank. If no one expression serves throughout, each component gets its own,
    /// after a number that falls on the way into and out of those that need one.
    fn rank_further(
        &self,
        ranked: &mut Ranked<'a>,
        components: &[Vec<usize>],
        cycles: &[Vec<Edge<'a>>],
    ) -> Option<()> {
        let mut found = Vec::new();
        for edges in cycles {
            found.push(if edges.is_empty() {
                None
            } else {
                Some(rank::find(self.graph, edges, self.invariant)?)
            });
        }
        let first = found.iter().flatten().map(|(rank, _)| rank).next()?;
        if let Some(level) = first.is_uniform().then(|| first.survivors(self.graph, &ranked.level)).flatten()
        {
            ranked.states.iter().for_each(|state| ranked.ranks[*state].push(first.at(*state)));
            ranked.level = level;
            return Some(());
        }
        let ty = first.ty();
        let own =
            |component: usize| found[component].as_ref().filter(|(rank, _): &&(Rank, _)| rank.ty() == ty);
        let (mut component_of, mut phases) = (vec![0; ranked.ranks.len()], Vec::new());
        let mut level = Vec::new();
        for (number, component) in components.iter().enumerate() {
            component.iter().for_each(|state| component_of[*state] = number);
            let marks = self.graph.marks(component);
            let leaving = || ranked.level.iter().filter(|it| marks[it.from] && !marks[it.to]);
            let above = |later: usize| phases[later] + usize::from(own(number).or(own(later)).is_some());
            let phase = leaving().map(|it| above(component_of[it.to])).max().unwrap_or(0);
            level.extend(leaving().filter(|it| phases[component_of[it.to]] == phase));
            level.extend(own(number).map_or_else(|| within(&marks, &ranked.level), |(_, left)| left.clone()));
            phases.push(phase);
        }
        for state in &ranked.states {
            let component = component_of[*state];
            ranked.ranks[*state]
                .extend(phases.iter().any(|it| *it > 0).then(|| Term::num(phases[component])));
            ranked.ranks[*state].push(own(component).map_or_else(|| lowest(ty), |(rank, _)| rank.at(*state)));
        }
        ranked.level = level;
        Some(())
    }

    fn peeled(
        &self,
        Ranked { mut states, ranks, mut level }: Ranked<'a>,
        spent: &[usize],
    ) -> Option<Vec<Stage>> {
        let graph = self.graph;
        let mut stages = Vec::new();
        while !states.is_empty() {
            if stages.len() == MAX_STAGES || graph.oracle.budget.is_spent() {
                return None;
            }
            let (helpful, marks) = self.last_stage(&states, &ranks, &level, spent)?;
            let mut meanwhile = Vec::new();
            if let Some(by) = helpful.filter(|by| self.is_compassionate(*by)) {
                let disabled =
                    marks.iter().zip(&graph.enabled).map(|(is_in, it)| *is_in && !it.contains(&by));
                meanwhile = self.stages(&disabled.collect::<Vec<_>>(), &[spent, &[by]].concat())?;
            }
            let rank = ranks[*members(&marks).first()?].clone();
            states.retain(|it| !marks[*it]);
            level.retain(|it| !marks[it.from] && !marks[it.to]);
            stages.push(Stage { states: marks, helpful, rank, meanwhile });
        }
        stages.reverse();
        Some(stages)
    }

    /// A helpful move, and states of one rank from which no edge leads to the other `states`. A stage is
    /// best if it needs no nested proof and is the only one that its move will need, and then if it is large.
    fn last_stage(
        &self,
        states: &[usize],
        ranks: &[Vec<Term>],
        edges: &[Edge],
        spent: &[usize],
    ) -> Option<(Option<usize>, Vec<bool>)> {
        let graph = self.graph;
        let mut classes: Vec<Vec<usize>> = Vec::new();
        for state in states {
            match classes.iter_mut().find(|it| ranks[it[0]] == ranks[*state]) {
                Some(class) => class.push(*state),
                None => classes.push(vec![*state]),
            }
        }
        let largest = |candidates: &[usize], helpful: Option<usize>| {
            let mut excluded: Vec<_> = graph.marks(candidates).into_iter().map(|it| !it).collect();
            edges
                .iter()
                .filter(|it| helpful.is_none_or(|by| it.by == by))
                .for_each(|it| excluded[it.from] = true);
            graph.closure(excluded, edges, false).into_iter().map(|it| !it).collect::<Vec<_>>()
        };
        let mut options = Vec::new();
        for class in &classes {
            for by in (0..graph.moves.len()).filter(|it| !spent.contains(it)) {
                let enabled: Vec<_> =
                    class.iter().copied().filter(|it| graph.enabled[*it].contains(&by)).collect();
                if enabled.is_empty() {
                    continue;
                }
                let mut offer = |marks: Vec<bool>| {
                    let (size, served) =
                        (members(&marks).len(), enabled.iter().filter(|it| marks[**it]).count());
                    options.extend((served > 0).then_some((
                        (served < enabled.len(), served < size, Reverse(size)),
                        Some(by),
                        marks,
                    )));
                };
                offer(largest(&enabled, Some(by)));
                if self.is_compassionate(by) {
                    // Only what the enabled states lead to: the rest can have stages of its own.
                    let widest = largest(class, Some(by));
                    let seeds: Vec<_> = enabled.iter().copied().filter(|it| widest[*it]).collect();
                    offer(graph.closure(graph.marks(&seeds), edges, true));
                }
            }
            let marks = largest(class, None);
            let size = members(&marks).len();
            options.extend((size > 0).then_some(((true, true, Reverse(size)), None, marks)));
        }
        options.into_iter().min_by_key(|(cost, ..)| *cost).map(|(_, helpful, marks)| (helpful, marks))
    }
}

fn lowest(ty: Type) -> Term {
    ty.element().map_or(Term::num(0), |element| Term::constant(Op::Empty(element)))
}
