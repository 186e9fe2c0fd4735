//! Premise selection: how relevant each hypothesis is to the goal, by the symbols that they share.
//!
//! This is SInE (Hoder and Voronkov, "Sine Qua Non for Large Theory Reasoning", CADE 2011). The goal's
//! symbols *trigger* some hypotheses, whose symbols trigger more, and a hypothesis's *depth* is the
//! round in which it came in. Ours drops nothing: the search takes the depth as a hypothesis's first
//! generation. Beside SInE's own trigger it has a laxer one, and it favours the last hypotheses,
//! which are the guards and what the newest steps brought.
//!
//! A list for a person needs a finer order than three depths give, so [`by_relevance`] spreads
//! weights along the same links, as the MePo filter does.

use super::memo::Memo;
use crate::logic::{Op, Sequent, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// The depth of a hypothesis that no short chain of symbols links to the goal.
pub const UNRELATED: u32 = 4;

/// So many of the last hypotheses matter to a search whatever they mention.
const RECENT: usize = 4;
/// As many as a typing invariant adds to the symbol that it types.
const FEW_SYMBOLS: usize = 2;
/// SInE's tolerance: a symbol triggers a hypothesis if it is at most so many times as common as its rarest.
const TOLERANCE: usize = 2;

/// The share of a hypothesis's score that its symbols inherit.
const DECAY: f64 = 0.5;
/// The least score of a hypothesis that is shown unasked.
const THRESHOLD: f64 = 0.2;
const MAX_SHOWN: usize = 20;
/// So many of the last hypotheses are shown whatever they mention.
const RECENT_SHOWN: usize = 3;

thread_local! {
    static LINKING: Memo<Term, Vec<Symbol>> = Memo::default();
}

/// Which symbols of a hypothesis bring it in.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Trigger {
    /// Any; but at depth 1 the hypothesis must mention little else.
    Shared,
    /// Its rarest, the one that it types, or all those of a partition. Where nearly every hypothesis
    /// mentions a few central sets, sharing a symbol says little.
    Rarest,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Relevance {
    /// Every hypothesis, the most relevant first.
    pub order: Vec<usize>,
    /// How many of the first are worth showing unasked.
    pub relevant: usize,
}

/// The symbols of some formulas, numbered in the order in which they first occur.
#[derive(Default)]
struct Occurrences {
    numbers: FxHashMap<Symbol, usize>,
    /// By formula, in ascending order.
    symbols: Vec<Vec<usize>>,
    /// By symbol: how many of the formulas mention it.
    counts: Vec<usize>,
}

impl Occurrences {
    fn of(formulas: impl Iterator<Item = impl IntoIterator<Item = Symbol>>) -> Occurrences {
        let mut table = Occurrences::default();
        for symbols in formulas {
            let mut own: Vec<usize> = symbols.into_iter().map(|symbol| table.number(symbol)).collect();
            own.sort_unstable();
            own.dedup();
            own.iter().for_each(|symbol| table.counts[*symbol] += 1);
            table.symbols.push(own);
        }
        table
    }

    fn number(&mut self, symbol: Symbol) -> usize {
        *self.numbers.entry(symbol).or_insert_with(|| {
            self.counts.push(0);
            self.counts.len() - 1
        })
    }
}

/// The state of SInE between two rounds.
struct Selection<'a> {
    sequent: &'a Sequent,
    table: Occurrences,
    reached: FxHashSet<usize>,
}

impl Selection<'_> {
    fn reach(&mut self, symbol: Symbol) {
        self.reached.extend(self.table.numbers.get(&symbol));
    }

    fn is_triggered(&self, at: usize, trigger: Trigger, depth: u32) -> bool {
        let (formula, own) = (&self.sequent.hypotheses[at].formula, &self.table.symbols[at]);
        let typed = typed_by(formula).and_then(|symbol| self.table.numbers.get(&symbol));
        let types_a_reached = typed.is_some_and(|symbol| self.reached.contains(symbol));
        let mut shared = own.iter().filter(|symbol| self.reached.contains(symbol));
        match trigger {
            Trigger::Shared => {
                let foreign = own.len() - shared.count();
                let is_linked = own.is_empty() || foreign < own.len();
                let is_recent = at + RECENT >= self.table.symbols.len();
                match depth {
                    1 => is_linked && (foreign <= FEW_SYMBOLS || is_recent || types_a_reached),
                    _ => is_linked || is_recent,
                }
            }
            Trigger::Rarest => {
                let count = |symbol: &usize| self.table.counts[*symbol];
                let rarest = own.iter().map(count).min().unwrap_or(0);
                types_a_reached
                    || shared.any(|it| count(it) <= TOLERANCE * rarest || relates_symbols(formula))
            }
        }
    }
}

/// For each hypothesis, from 1 to [`UNRELATED`]. Those past the first `given` are part of the goal, at 0.
pub fn depths(sequent: &Sequent, given: usize, trigger: Trigger) -> Vec<u32> {
    let table = Occurrences::of(sequent.assumptions().take(given).map(linking_symbols));
    let mut selection = Selection { sequent, table, reached: FxHashSet::default() };
    let claim = || sequent.formulas().skip(given);
    claim().flat_map(Term::names).for_each(|symbol| selection.reach(symbol));

    let mut depths = vec![UNRELATED; given];
    for depth in 1..UNRELATED {
        let is_new = |at: &usize| depths[*at] == UNRELATED && selection.is_triggered(*at, trigger, depth);
        for at in (0..given).filter(is_new).collect::<Vec<_>>() {
            depths[at] = depth;
            selection.reached.extend(&selection.table.symbols[at]);
        }
        // The carrier sets in the goal's types count a round later than its symbols.
        if trigger == Trigger::Shared && depth == 1 {
            for part in claim().flat_map(Term::subterms) {
                part.op()
                    .binds()
                    .unwrap_or(part.ty())
                    .for_each_given(&mut |carrier| selection.reach(carrier));
            }
        }
    }
    depths.resize(sequent.hypotheses.len(), 0);
    depths
}

/// The hypotheses in the order in which to show them. The goal's symbols weigh 1, and the rest a share
/// of the best hypothesis that mentions them. A hypothesis scores the average weight of its symbols,
/// the rare ones counting most.
pub fn by_relevance(sequent: &Sequent) -> Relevance {
    let Occurrences { mut symbols, counts, .. } = Occurrences::of(sequent.formulas().map(Term::names));
    let rarity: Vec<f64> = counts.iter().map(|count| (*count as f64).sqrt().recip()).collect();
    let mut weights = vec![0.0f64; counts.len()];
    for symbol in symbols.pop().unwrap_or_default() {
        weights[symbol] = 1.0;
    }

    let is_recent = |at: usize| at + RECENT_SHOWN >= symbols.len() || sequent.hypotheses[at].label.is_none();
    let mut scores = vec![0.0; symbols.len()];
    for _depth in 1..UNRELATED {
        for (at, own) in symbols.iter().enumerate() {
            let total: f64 = own.iter().map(|symbol| rarity[*symbol]).sum();
            let shared: f64 = own.iter().map(|symbol| rarity[*symbol] * weights[*symbol]).sum();
            let average = if own.is_empty() { THRESHOLD } else { shared / total };
            scores[at] = average + if is_recent(at) { THRESHOLD } else { 0.0 };
        }
        for (own, score) in symbols.iter().zip(&scores) {
            own.iter().for_each(|symbol| weights[*symbol] = weights[*symbol].max(DECAY * score));
        }
    }
    let mut order: Vec<usize> = (0..symbols.len()).collect();
    order.sort_by(|a, b| scores[*b].total_cmp(&scores[*a]).then(b.cmp(a)));
    Relevance { order, relevant: scores.iter().filter(|score| **score >= THRESHOLD).count().min(MAX_SHOWN) }
}

/// Carrier sets link only a hypothesis that is about them, as nearly all have them for types.
fn linking_symbols(formula: &Term) -> Vec<Symbol> {
    LINKING.with(|memo| memo.get_or(formula, || find_linking_symbols(formula)))
}

fn find_linking_symbols(formula: &Term) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for part in formula.subterms() {
        if let Op::Var(symbol, _) | Op::Call(symbol) = part.op() {
            symbols.push(*symbol);
        }
    }
    if let (Op::Equal | Op::Partition | Op::Finite, sides) = formula.view() {
        let counted = sides.iter().map(|side| if *side.op() == Op::Card { &side.args()[0] } else { side });
        symbols.extend(counted.filter(|side| side.is_universe()).flat_map(Term::names));
    }
    let mut seen = FxHashSet::default();
    symbols.retain(|symbol| seen.insert(*symbol));
    symbols
}

/// `x`, if this is `x ∈ S` or `x ⊆ S`.
fn typed_by(formula: &Term) -> Option<Symbol> {
    match formula.view() {
        (Op::In | Op::Subset, [left, _]) => left.as_var(),
        _ => None,
    }
}

/// Whether this only says how some sets or numbers, given by name, stand to one another.
fn relates_symbols(formula: &Term) -> bool {
    let is_plain = |part: &Term| {
        part.subterms()
            .all(|it| it.args().is_empty() || matches!(it.op(), Op::Listed | Op::Union | Op::Inter))
    };
    matches!(formula.op(), Op::Partition | Op::Subset | Op::Equal) && formula.args().iter().all(is_plain)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::testing::sequent;

    #[test]
    fn a_central_set_does_not_make_every_function_on_it_relevant() {
        let others: String = (0..30).map(|n| format!("g{n} ∈ A → B, ")).collect();
        let crowded = sequent(&format!(
            "partition(S, A, B), f ∈ A ∖ C → B ∪ D, {others} x ∈ A ⊢ f <+ {{x ↦ y}} ∈ A ⇸ B"
        ));
        let depths = depths(&crowded, crowded.hypotheses.len(), Trigger::Rarest);
        let near: Vec<usize> = (0..depths.len()).filter(|at| depths[*at] < UNRELATED).collect();
        assert_eq!(near, [0, 1, 32]);
    }

    #[test]
    fn each_link_in_a_chain_of_symbols_is_one_depth_further() {
        let chain = sequent("a < b, b < c, c < d, d < e, p > 0, q > 0, r > 0, s > 0 ⊢ a < 0");
        assert_eq!(depths(&chain, 8, Trigger::Shared), [1, 2, 3, UNRELATED, 2, 2, 2, 2]);
        assert_eq!(
            depths(&chain, 7, Trigger::Rarest),
            [1, 2, 3, UNRELATED, UNRELATED, UNRELATED, UNRELATED, 0]
        );
        assert_eq!(by_relevance(&chain).order[..3], [0, 1, 2]);
    }
}
