//! Wolper's tableau for linear time ("The Tableau Method for Temporal Logic: An Overview", 1985).
//!
//! A node is a set of formulas that are to hold at one position. Each way to make them hold leaves a set for
//! the next. A node is struck out when all its ways lead to nodes that are, or when it promises something that
//! no path from it fulfils. No run satisfies such a node, and the reason is kept for the proof.

use crate::auto::liveness::Oracle;
use crate::logic::{Modality, Op, Term};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

const MAX_NODES: usize = 3_000;
const MAX_WAYS: usize = 20_000;

/// A formula by its number, and whether it is to be true.
type Signed = (usize, bool);
type Set = BTreeSet<Signed>;

/// Nodes that are struck out together.
pub struct Strike {
    /// For each node, that its formulas all hold.
    pub nodes: Vec<Term>,
    /// What would hold for ever from these nodes on, against a promise of each. With none, they have no way on.
    pub for_ever: Option<Term>,
}

pub struct Refutation {
    /// Each rests on those before it. The root is in the last.
    pub strikes: Vec<Strike>,
    /// The formulas whose laws are needed.
    pub unfolded: Vec<Term>,
}

struct Way {
    next: usize,
    postponed: Set,
}

/// A way in the making.
#[derive(Clone, Default)]
struct Draft {
    pending: Vec<Signed>,
    now: Set,
    next: Set,
    postponed: Set,
}

/// What one alternative asks for now, and whether the formula must hold again at the next position.
type Alternative<'t> = (Vec<(&'t Term, bool)>, bool);

struct Tableau<'a> {
    oracle: &'a Oracle<'a>,
    formulas: Vec<Term>,
    numbers: FxHashMap<Term, usize>,
    nodes: Vec<Set>,
    node_numbers: FxHashMap<Set, usize>,
    ways: Vec<Vec<Way>>,
    /// For each node, the formulas that were taken apart in it.
    opened: Vec<BTreeSet<usize>>,
}

/// Why no run satisfies all of `formulas`, if that is so and the tableau is not too large.
pub fn refute(formulas: &[Term], oracle: &Oracle) -> Option<Refutation> {
    let (numbers, nodes, node_numbers, ways, opened) = Default::default();
    let mut tableau = Tableau { oracle, formulas: Vec::new(), numbers, nodes, node_numbers, ways, opened };
    let root = formulas.iter().map(|it| tableau.signed(it, true)).collect();
    tableau.node(root);
    while let Some(node) = tableau.nodes.get(tableau.ways.len()).cloned() {
        tableau.expand(&node)?;
    }
    let (mut is_live, mut strikes) = (vec![true; tableau.nodes.len()], Vec::new());
    while is_live[0] {
        let (nodes, promise) = tableau.strike(&is_live)?;
        nodes.iter().for_each(|it| is_live[*it] = false);
        strikes.push((nodes, promise));
    }
    Some(tableau.refutation(strikes))
}

/// The ways in which a compound formula can have this value. Those of a promise fulfil it first.
fn alternatives(formula: &Term, value: bool) -> Option<Vec<Alternative<'_>>> {
    use Modality::*;
    let now = |parts| (parts, false);
    let again = |parts| (parts, true);
    Some(match (formula.view(), value) {
        _ if !formula.is_temporal() => return None,
        ((Op::And, [p, q]), true) | ((Op::Or, [p, q]), false) => vec![now(vec![(p, value), (q, value)])],
        ((Op::And | Op::Or, [p, q]), _) => vec![now(vec![(p, value)]), now(vec![(q, value)])],
        ((Op::Implies, [p, q]), true) => vec![now(vec![(p, false)]), now(vec![(q, true)])],
        ((Op::Implies, [p, q]), false) => vec![now(vec![(p, true), (q, false)])],
        ((Op::Iff, [p, q]), _) => vec![now(vec![(p, true), (q, value)]), now(vec![(p, false), (q, !value)])],
        ((Op::Temporal(Always), [p]), true) | ((Op::Temporal(Eventually), [p]), false) => {
            vec![again(vec![(p, value)])]
        }
        ((Op::Temporal(Always | Eventually), [p]), _) => vec![now(vec![(p, value)]), again(Vec::new())],
        ((Op::Temporal(Until | Unless), [p, q]), true) | ((Op::Temporal(Release), [p, q]), false) => {
            vec![now(vec![(q, value)]), again(vec![(p, value)])]
        }
        ((Op::Temporal(Until | Unless | Release), [p, q]), _) => {
            vec![now(vec![(p, value), (q, value)]), again(vec![(q, value)])]
        }
        _ => return None,
    })
}

/// If a formula with this value is a promise: what holds for as long as it is not fulfilled.
fn while_unfulfilled(formula: &Term, value: bool) -> Option<Term> {
    use Modality::*;
    match (formula.view(), value) {
        ((Op::Temporal(Eventually), [q]) | (Op::Temporal(Until), [_, q]), true) => Some(q.negated()),
        (
            (Op::Temporal(Always), [p]) | (Op::Temporal(Unless), [p, _]) | (Op::Temporal(Release), [_, p]),
            false,
        ) => Some(p.clone()),
        _ => None,
    }
}

impl Tableau<'_> {
    fn signed(&mut self, formula: &Term, value: bool) -> Signed {
        if let (Op::Not, [inner]) = formula.view() {
            return self.signed(inner, !value);
        }
        let number = *self.numbers.entry(formula.clone()).or_insert(self.formulas.len());
        self.formulas.extend((number == self.formulas.len()).then(|| formula.clone()));
        (number, value)
    }

    fn formula(&self, (number, value): Signed) -> Term {
        if value { self.formulas[number].clone() } else { self.formulas[number].negated() }
    }

    fn node(&mut self, set: Set) -> usize {
        let number = *self.node_numbers.entry(set.clone()).or_insert(self.nodes.len());
        self.nodes.extend((number == self.nodes.len()).then_some(set));
        number
    }

    fn expand(&mut self, node: &Set) -> Option<()> {
        let mut drafts = vec![Draft { pending: node.iter().copied().collect(), ..Draft::default() }];
        let (mut finished, mut opened, mut count) = (Vec::<Draft>::new(), BTreeSet::new(), 0);
        let asks_less = |one: &Draft, other: &Draft| {
            one.next.is_subset(&other.next) && one.postponed.is_subset(&other.postponed)
        };
        while let Some(mut draft) = drafts.pop() {
            let Some(signed @ (number, value)) = draft.pending.pop() else {
                count += 1;
                if count > MAX_WAYS || self.nodes.len() > MAX_NODES || self.oracle.budget.is_spent() {
                    return None;
                }
                if self.is_consistent(&draft.now) {
                    finished.retain(|it| !asks_less(&draft, it));
                    finished.push(draft);
                }
                continue;
            };
            if draft.now.contains(&(number, !value)) || finished.iter().any(|it| asks_less(it, &draft)) {
                continue;
            }
            let formula = self.formulas[number].clone();
            let is_new = draft.now.insert(signed);
            let Some(alternatives) = alternatives(&formula, value).filter(|_| is_new) else {
                draft.next.extend(formula.under(Modality::Next).map(|it| self.signed(it, value)));
                drafts.push(draft);
                continue;
            };
            if self.oracle.budget.is_spent() {
                return None;
            }
            opened.insert(number);
            for (parts, is_again) in alternatives.into_iter().rev() {
                let mut draft = draft.clone();
                draft.pending.extend(parts.into_iter().map(|(part, value)| self.signed(part, value)));
                if is_again {
                    draft.next.insert(signed);
                    draft.postponed.extend(while_unfulfilled(&formula, value).map(|_| signed));
                }
                drafts.push(draft);
            }
        }
        let mut ways = Vec::<Draft>::new();
        for draft in finished {
            if !ways.iter().any(|it| asks_less(it, &draft)) {
                ways.push(draft);
            }
        }
        let ways =
            ways.into_iter().map(|it| Way { next: self.node(it.next), postponed: it.postponed }).collect();
        self.ways.push(ways);
        self.opened.push(opened);
        Some(())
    }

    /// Whether one state may satisfy those of these formulas that are about one state.
    fn is_consistent(&self, now: &Set) -> bool {
        let about_now: Vec<_> = now.iter().filter(|it| !self.formulas[it.0].is_temporal()).collect();
        let is_letter = |it: &&Signed| self.formulas[it.0].as_var().is_some();
        about_now.iter().all(is_letter)
            || self.oracle.admits(about_now.iter().map(|it| self.formula(**it)).collect())
    }

    /// Some live nodes that no run satisfies, with the promise that they cannot keep if that is why.
    fn strike(&self, is_live: &[bool]) -> Option<(Vec<usize>, Option<Signed>)> {
        let live = || (0..self.nodes.len()).filter(|it| is_live[*it]);
        let ways = |node: usize| self.ways[node].iter().filter(|it| is_live[it.next]);
        let stuck: Vec<_> = live().filter(|it| ways(*it).next().is_none()).collect();
        if !stuck.is_empty() {
            return Some((stuck, None));
        }
        let promises: Set = live().flat_map(ways).flat_map(|it| it.postponed.iter().copied()).collect();
        promises.into_iter().take_while(|_| !self.oracle.budget.is_spent()).find_map(|promise| {
            let mut waiting: BTreeSet<_> = live().filter(|it| self.nodes[*it].contains(&promise)).collect();
            loop {
                let waits = |way: &Way| way.postponed.contains(&promise) && waiting.contains(&way.next);
                let still: BTreeSet<_> = waiting.iter().copied().filter(|it| ways(*it).all(waits)).collect();
                if still.len() == waiting.len() {
                    return (!still.is_empty()).then(|| (still.into_iter().collect(), Some(promise)));
                }
                waiting = still;
            }
        })
    }

    /// The strikes, with only the nodes on which that of the root rests.
    fn refutation(&self, strikes: Vec<(Vec<usize>, Option<Signed>)>) -> Refutation {
        let (mut needed, mut opened, mut kept) = (BTreeSet::from([0]), BTreeSet::<usize>::new(), Vec::new());
        for (nodes, promise) in strikes.into_iter().rev() {
            let mut used = Vec::new();
            while let Some(node) = nodes.iter().find(|it| needed.contains(*it) && !used.contains(*it)) {
                needed.extend(self.ways[*node].iter().map(|it| it.next));
                opened.extend(&self.opened[*node]);
                used.push(*node);
            }
            if !used.is_empty() {
                let all_hold = |node: &usize| Term::all(self.nodes[*node].iter().map(|it| self.formula(*it)));
                let for_ever =
                    promise.and_then(|(number, value)| while_unfulfilled(&self.formulas[number], value));
                kept.push(Strike { nodes: used.iter().map(all_hold).collect(), for_ever });
            }
        }
        kept.reverse();
        Refutation {
            strikes: kept,
            unfolded: opened.into_iter().map(|it| self.formulas[it].clone()).collect(),
        }
    }
}
