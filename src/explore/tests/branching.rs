//! CTL*, against a naive reference and against the other routes to the same answers.

use super::random::Random;
use super::*;
use crate::explore::formula::{Formula, Operator};
use crate::explore::graph::{Branching, Edge, Graph, Node, Runs, Truths, UNKNOWN};
use crate::explore::translate::existential;
use crate::model::Fairness;
use fastrand::Rng;

const STATES: usize = 4;
const TRANSITIONS: usize = 3;

struct Structure {
    edges: Vec<Vec<Edge>>,
    fairness: Vec<Fairness>,
    atoms: Vec<Truths>,
}

fn structure(rng: &mut Rng) -> Structure {
    let edges = |_| {
        let edge = |_| Edge { transition: rng.u32(..TRANSITIONS as u32), to: rng.u32(..STATES as u32) };
        let mut edges: Vec<Edge> = (0..2).map(edge).collect();
        edges.sort();
        edges
    };
    let edges = (0..STATES).map(edges).collect();
    let kinds = [Fairness::Unfair, Fairness::Just, Fairness::Compassionate];
    let fairness = (0..TRANSITIONS).map(|_| kinds[rng.usize(..3)]).collect();
    let atoms = (0..2).map(|_| (0..STATES).map(|_| Some(rng.bool())).collect()).collect();
    Structure { edges, fairness, atoms }
}

fn state_formula(rng: &mut Rng, formula: &mut Formula<usize>, depth: u32) -> usize {
    if depth == 0 {
        return formula.add_atom(rng.usize(..2));
    }
    let path = path_formula(rng, formula, depth, 2);
    formula.add(if rng.bool() { Operator::AllPaths(path) } else { Operator::SomePath(path) })
}

fn path_formula(rng: &mut Rng, formula: &mut Formula<usize>, depth: u32, height: u32) -> usize {
    use Operator::*;
    if height == 0 {
        let depth = rng.u32(..depth);
        return state_formula(rng, formula, depth);
    }
    let (p, kind) = (path_formula(rng, formula, depth, height - 1), rng.usize(..13));
    if let Some(unary) = [Not, Next, Always, Always, Eventually, Eventually].get(kind) {
        return formula.add(unary(p));
    }
    let lower = rng.u32(..height);
    let q = path_formula(rng, formula, depth, lower);
    formula.add([And, Or, Implies, Iff, Until, Unless, Release][kind - 6](p, q))
}

/// The states of a fair run, and the place of the one that follows the last.
type Lasso = (Vec<usize>, usize);

impl Structure {
    fn labels(&self, formula: &Formula<usize>) -> Truths {
        let mut graph = Graph::default();
        graph.nodes = STATES;
        self.edges.iter().for_each(|edges| graph.expand(edges));
        let (formulas, whole) = existential(formula).unwrap();
        let atoms: Vec<Truths> = formula.atoms.iter().map(|it| self.atoms[*it].clone()).collect();
        let runs = Runs { graph: &graph, fairness: &self.fairness };
        let labels = Branching::new(runs, &formulas, &atoms, &|_| true).unwrap();
        (0..STATES as Node).map(|state| labels.truth(whole, state)).collect()
    }

    fn is_fair(&self, cycle: &[(usize, u32)]) -> bool {
        let enabled = |state: usize| -> Vec<bool> {
            (0..TRANSITIONS as u32)
                .map(|it| self.edges[state].iter().any(|edge| edge.transition == it))
                .collect()
        };
        let enabled: Vec<Vec<bool>> = cycle.iter().map(|(state, _)| enabled(*state)).collect();
        let steps = enabled.iter().zip(cycle).map(|(it, step)| (&it[..], Cause::Transition(step.1 as usize)));
        naive::is_fair(&self.fairness, &steps.collect::<Vec<_>>())
    }

    fn lassos(&self, start: usize, longest: usize) -> std::collections::BTreeSet<Lasso> {
        let (mut found, mut pending) = (std::collections::BTreeSet::new(), vec![(Vec::new(), start)]);
        while let Some((path, here)) = pending.pop() {
            let closes = |back: &usize| matches!(path[*back], (state, _) if state == here);
            for back in (0..path.len()).filter(closes).filter(|back| self.is_fair(&path[*back..])) {
                found.insert((path.iter().map(|(state, _)| *state).collect(), back));
            }
            if path.len() < longest {
                let longer = |it: &Edge| ([&path[..], &[(here, it.transition)]].concat(), it.to as usize);
                pending.extend(self.edges[here].iter().map(longer));
            }
        }
        found
    }

    /// By the definitions, with the quantifiers ranging over the fair lassos up to a length.
    fn naive_labels(&self, formula: &Formula<usize>, longest: usize) -> Truths {
        let lassos: Vec<_> = (0..STATES).map(|start| self.lassos(start, longest)).collect();
        let mut known: Vec<Truths> = Vec::new();
        for part in &formula.parts {
            let on = |path: usize, lasso: &Lasso| holds_on(&formula.parts, &known, path, lasso, 0);
            let truth = |state: usize| match *part {
                Operator::Atom(atom) => self.atoms[formula.atoms[atom]][state],
                Operator::AllPaths(path) => Some(lassos[state].iter().all(|it| on(path, it))),
                Operator::SomePath(path) => Some(lassos[state].iter().any(|it| on(path, it))),
                _ => None,
            };
            known.push((0..STATES).map(truth).collect());
        }
        known.pop().unwrap()
    }
}

fn holds_on(parts: &[Operator], known: &[Truths], part: usize, lasso: &Lasso, at: usize) -> bool {
    let (states, back) = lasso;
    let holds = |part, at| holds_on(parts, known, part, lasso, at);
    let mut future = (at..states.len()).chain(*back..states.len());
    match parts[part] {
        Operator::Not(p) => !holds(p, at),
        Operator::And(p, q) => holds(p, at) && holds(q, at),
        Operator::Or(p, q) => holds(p, at) || holds(q, at),
        Operator::Implies(p, q) => !holds(p, at) || holds(q, at),
        Operator::Iff(p, q) => holds(p, at) == holds(q, at),
        Operator::Next(p) => holds(p, future.nth(1).unwrap()),
        Operator::Always(p) => future.all(|it| holds(p, it)),
        Operator::Eventually(p) => future.any(|it| holds(p, it)),
        Operator::Until(p, q) => {
            future.find(|it| holds(q, *it) || !holds(p, *it)).is_some_and(|it| holds(q, it))
        }
        Operator::Unless(p, q) => {
            future.find(|it| holds(q, *it) || !holds(p, *it)).is_none_or(|it| holds(q, it))
        }
        Operator::Release(p, q) => {
            future.find(|it| holds(p, *it) || !holds(q, *it)).is_none_or(|it| holds(q, it))
        }
        _ => known[part][states[at]].unwrap(),
    }
}

fn case(seed: u64) -> (Rng, Structure, Formula<usize>) {
    let (mut rng, mut formula) = (Rng::with_seed(seed), Formula::default());
    let structure = structure(&mut rng);
    state_formula(&mut rng, &mut formula, 2);
    (rng, structure, formula)
}

#[test]
fn ctl_star_agrees_with_the_definitions_on_fair_lassos() {
    let (mut mixed, mut fairness_mattered) = (0, 0);
    for seed in 0..600 {
        let (_, structure, formula) = case(seed);
        let labels = structure.labels(&formula);
        // Few formulas need a long lasso, and those are many.
        let agrees = |longest| labels == structure.naive_labels(&formula, longest);
        assert!(agrees(6) || agrees(11), "seed {seed}");
        mixed += usize::from(labels.contains(&Some(true)) && labels.contains(&Some(false)));
        fairness_mattered +=
            usize::from(labels != Structure { fairness: Vec::new(), ..structure }.labels(&formula));
    }
    assert!(mixed > 150 && fairness_mattered > 25, "{mixed} {fairness_mattered}");
}

#[test]
fn what_is_known_on_a_part_of_a_graph_is_true_of_the_whole() {
    let (mut known, mut unknown) = (0, 0);
    for seed in 1000..3000 {
        let (mut rng, mut structure, formula) = case(seed);
        let whole = structure.labels(&formula);
        match seed % 3 {
            0 => structure.edges.truncate(STATES - 1),
            1 => structure.edges[rng.usize(..STATES)][1].to = UNKNOWN,
            _ => structure.atoms[0][rng.usize(..STATES)] = None,
        }
        for (part, whole) in structure.labels(&formula).into_iter().zip(whole) {
            assert!(part.is_none() || part == whole, "seed {seed}");
            *(if part.is_some() { &mut known } else { &mut unknown }) += 1;
        }
    }
    assert!(known > 4000 && unknown > 500, "{known} {unknown}");
}

#[test]
fn ltl_and_ctl_get_the_same_answers_by_both_routes() {
    let mut failures = 0;
    for seed in 0..40 {
        let mut random = Random { rng: Rng::with_seed(seed), variables: &[("x", 3), ("y", 2)] };
        let (blueprint, fairness) = (random.blueprint(3), [(); 3].map(|()| random.fairness()));
        let setup = random.setup(&blueprint, &fairness, seed.is_multiple_of(4));
        let verdict = |logic, text: &str| ask(&setup, logic, text, Questions::default());
        for _ in 0..4 {
            let ltl = random.temporal(3, &[""], true).ours;
            let branching = verdict(Logic::Ctl, &format!("A({ltl} ∨ □⊥)"));
            assert_eq!(branching.status, verdict(Logic::Ltl, &ltl).status, "{ltl}");
            if let Some(trace) = &branching.trace {
                let formula = Question::parse(&ltl, Logic::Ltl, &setup).unwrap().formula;
                assert!(trace.cycle.is_some() && !naive::is_true_of(trace, &formula), "{ltl}");
                failures += 1;
            }
            // A double negation after the quantifier hides that the formula is CTL.
            let ctl = random.temporal(3, &["A", "E"], true).ours;
            let hidden = ctl.replace('A', "A ¬¬").replace('E', "E ¬¬");
            assert_eq!(verdict(Logic::Ctl, &ctl).status, verdict(Logic::Ctl, &hidden).status, "{ctl}");
        }
    }
    assert!((30..130).contains(&failures), "{failures}");
}

#[test]
fn a_program_tells_ctl_star_from_ctl() {
    let program = "local p: bool where p\nlocal go: bool where ¬go
        [ l0: while ¬go do l1: [ skip or go := true ]; l2: p := false; l3: p := true; l4: ]
        ctl afag: AF AG p\nctl afg: A(F G p)\nctl egf: E(G F ¬p)\nctl mixed: E(G p ∧ G EF ¬p)";
    let setup = setup(&load("p.spl", program), &[]);
    let report = run_stored(&setup, Assumed::Full);
    assert_eq!(report.named(Status::Fails), ["afag", "egf"]);
    assert!(report.named(Status::Unknown).is_empty());
    assert_eq!(run_stored(&setup, Assumed::None).named(Status::Fails), ["afag", "afg"]);
}
