//! From a formula to the normal forms that `graph` works on: negation normal form for LTL, and
//! existential normal form for CTL*.

use super::formula::{Formula, Operator};
use super::graph::{Automaton, Ctl, Formulas, Literal, Ltl, StateFormulas};
use super::reason::Reason;
use rustc_hash::FxHashMap;

/// The Büchi automaton of the runs on which an LTL formula is false.
pub fn against<Atom>(formula: &Formula<Atom>) -> Result<Automaton, Reason> {
    automaton(formula, false)
}

/// That of the runs on which an LTL formula has this truth value.
pub fn automaton<Atom>(formula: &Formula<Atom>, is_true: bool) -> Result<Automaton, Reason> {
    let mut linear = Linear::new(&formula.parts);
    let whole = formula.parts.len().checked_sub(1);
    let whole = whole.and_then(|whole| linear.normal_form(whole, is_true)).ok_or(Reason::Quantified)?;
    linear.formulas.automaton(whole).map_err(Reason::Automaton)
}

struct Linear<'a> {
    parts: &'a [Operator],
    formulas: Formulas,
    known: FxHashMap<(usize, bool), usize>,
    /// For each part whose truth one step ago matters, the automaton's memory of it.
    memories: FxHashMap<usize, usize>,
}

impl<'a> Linear<'a> {
    fn new(parts: &'a [Operator]) -> Self {
        let (known, memories) = Default::default();
        Linear { parts, formulas: Formulas::default(), known, memories }
    }

    /// Of this part if `is_true`, else of its negation.
    fn normal_form(&mut self, part: usize, is_true: bool) -> Option<usize> {
        if let Some(known) = self.known.get(&(part, is_true)) {
            return Some(*known);
        }
        let place = match *self.parts.get(part)? {
            Operator::Previous(p) => self.before(p, is_true, false)?,
            Operator::WeakPrevious(p) => self.before(p, is_true, true)?,
            Operator::Since(p, q) => self.since(part, [p, q], is_true, false)?,
            Operator::BackTo(p, q) => self.since(part, [p, q], is_true, true)?,
            operator => self.push_negation(operator, is_true)?,
        };
        self.known.insert((part, is_true), place);
        Some(place)
    }

    /// That `part` held one step ago, which at the first position is true only if `is_weak`.
    fn before(&mut self, part: usize, is_true: bool, is_weak: bool) -> Option<usize> {
        let memory = match self.memories.get(&part) {
            Some(memory) => *memory,
            None => {
                // Numbered first, since `p S q` is made of its own memory.
                let memory = self.formulas.new_memory();
                self.memories.insert(part, memory);
                let cases = [self.normal_form(part, false)?, self.normal_form(part, true)?];
                self.formulas.remember(memory, cases);
                memory
            }
        };
        Some(self.formulas.add(Ltl::Before { memory, was_true: is_true, at_first: is_weak == is_true }))
    }

    /// `p S q` is `q ∨ (p ∧ ⊖(p S q))`, and `p B q` the same with `⊝`.
    fn since(&mut self, whole: usize, [p, q]: [usize; 2], is_true: bool, is_weak: bool) -> Option<usize> {
        let (p, q) = (self.normal_form(p, is_true)?, self.normal_form(q, is_true)?);
        let earlier = self.before(whole, is_true, is_weak)?;
        let lasted = self.formulas.add(if is_true { Ltl::And(p, earlier) } else { Ltl::Or(p, earlier) });
        Some(self.formulas.add(if is_true { Ltl::Or(q, lasted) } else { Ltl::And(q, lasted) }))
    }

    fn push_negation(&mut self, operator: Operator, is_true: bool) -> Option<usize> {
        type Join = fn(usize, usize) -> Ltl;
        let dual = |this: Join, that: Join| if is_true { this } else { that };
        let (and, or) = (dual(Ltl::And, Ltl::Or), dual(Ltl::Or, Ltl::And));
        let (until, release) = (dual(Ltl::Until, Ltl::Release), dual(Ltl::Release, Ltl::Until));
        let part = |this: &mut Self, part| this.normal_form(part, is_true);
        let made = |this: &mut Self, operator| this.push_negation(operator, is_true);
        let formula = match operator {
            Operator::Constant(value) => Ltl::Constant(value == is_true),
            Operator::Atom(atom) => Ltl::Literal(Literal { atom, is_true }),
            Operator::Not(p) => return self.normal_form(p, !is_true),
            Operator::And(p, q) => and(part(self, p)?, part(self, q)?),
            Operator::Or(p, q) => or(part(self, p)?, part(self, q)?),
            Operator::Implies(p, q) => or(made(self, Operator::Not(p))?, part(self, q)?),
            Operator::Iff(p, q) => {
                and(made(self, Operator::Implies(p, q))?, made(self, Operator::Implies(q, p))?)
            }
            Operator::Next(p) => Ltl::Next(part(self, p)?),
            Operator::Always(p) => release(made(self, Operator::Constant(false))?, part(self, p)?),
            Operator::Eventually(p) => until(made(self, Operator::Constant(true))?, part(self, p)?),
            Operator::Until(p, q) => until(part(self, p)?, part(self, q)?),
            Operator::Release(p, q) => release(part(self, p)?, part(self, q)?),
            Operator::Unless(p, q) => release(part(self, q)?, made(self, Operator::Or(p, q))?),
            _ => return None,
        };
        Some(self.formulas.add(formula))
    }
}

/// A CTL* formula in terms of `EX`, `EU`, `EG` and, for what CTL cannot say, automata: its state formulas,
/// and the place of the whole.
pub fn existential<Atom>(formula: &Formula<Atom>) -> Result<(StateFormulas, usize), Reason> {
    let (mut branched, parts) = (Branched::default(), &formula.parts);
    for part in parts {
        let place = match (branched.state_formula(*part, parts), *part) {
            (None, Operator::AllPaths(path)) => Some(branched.by_automaton(true, path, parts)?),
            (None, Operator::SomePath(path)) => Some(branched.by_automaton(false, path, parts)?),
            (place, _) => place,
        };
        branched.translated.push(place);
    }
    let whole = branched.translated.pop().flatten().ok_or(Reason::NotCtl)?;
    Ok((branched.formulas, whole))
}

#[derive(Default)]
struct Branched {
    formulas: StateFormulas,
    places: FxHashMap<Ctl, usize>,
    /// For each part so far, its place; none for a path formula.
    translated: Vec<Option<usize>>,
}

impl Branched {
    fn add(&mut self, formula: Ctl) -> usize {
        *self.places.entry(formula).or_insert_with(|| {
            self.formulas.all.push(formula);
            self.formulas.all.len() - 1
        })
    }

    fn not(&mut self, inner: usize) -> usize {
        if let Ctl::Not(back) = self.formulas.all[inner] { back } else { self.add(Ctl::Not(inner)) }
    }

    fn or(&mut self, left: usize, right: usize) -> usize {
        let neither = Ctl::And(self.not(left), self.not(right));
        let neither = self.add(neither);
        self.not(neither)
    }

    /// `E[left R right]`
    fn some_release(&mut self, left: usize, right: usize) -> usize {
        let both = self.add(Ctl::And(left, right));
        let (released, never) = (self.add(Ctl::SomeUntil(right, both)), self.add(Ctl::SomeAlways(right)));
        self.or(never, released)
    }

    fn place(&self, part: usize) -> Option<usize> {
        *self.translated.get(part)?
    }

    fn state_formula(&mut self, operator: Operator, parts: &[Operator]) -> Option<usize> {
        Some(match operator {
            Operator::Constant(value) => {
                let truth = self.add(Ctl::True);
                if value { truth } else { self.not(truth) }
            }
            Operator::Atom(atom) => self.add(Ctl::Atom(atom)),
            Operator::Not(p) => self.not(self.place(p)?),
            Operator::And(p, q) => self.add(Ctl::And(self.place(p)?, self.place(q)?)),
            Operator::Or(p, q) => self.or(self.place(p)?, self.place(q)?),
            Operator::Implies(p, q) => self.implies(self.place(p)?, self.place(q)?),
            Operator::Iff(p, q) => {
                let (left, right) = (self.place(p)?, self.place(q)?);
                let both = Ctl::And(self.implies(left, right), self.implies(right, left));
                self.add(both)
            }
            Operator::AllPaths(path) => self.quantified(true, *parts.get(path)?)?,
            Operator::SomePath(path) => self.quantified(false, *parts.get(path)?)?,
            _ => return None,
        })
    }

    fn implies(&mut self, left: usize, right: usize) -> usize {
        let left = self.not(left);
        self.or(left, right)
    }

    /// `A path` or `E path`, by an automaton whose atoms are the largest state formulas in the path formula.
    fn by_automaton(&mut self, is_all: bool, path: usize, parts: &[Operator]) -> Result<usize, Reason> {
        let mut linear = Linear::new(parts);
        for (part, place) in self.translated.iter().enumerate() {
            let Some(place) = *place else { continue };
            let (atom, sign) =
                if let Ctl::Not(inner) = self.formulas.all[place] { (inner, false) } else { (place, true) };
            for is_true in [false, true] {
                let formula = match self.formulas.all[atom] {
                    Ctl::True => Ltl::Constant(is_true == sign),
                    _ => Ltl::Literal(Literal { atom, is_true: is_true == sign }),
                };
                linear.known.insert((part, is_true), linear.formulas.add(formula));
            }
        }
        let whole = linear.normal_form(path, !is_all).ok_or(Reason::NotCtl)?;
        // The automaton starts afresh in each state, and knows nothing of how that was reached.
        if !linear.memories.is_empty() {
            return Err(Reason::NotCtl);
        }
        self.formulas.automata.push(linear.formulas.automaton(whole).map_err(Reason::Automaton)?);
        let some = self.add(Ctl::SomeAccepted(self.formulas.automata.len() - 1));
        Ok(if is_all { self.not(some) } else { some })
    }

    /// `A p` is `¬E ¬p`, and the negation goes through the operator to its operands.
    fn quantified(&mut self, is_all: bool, path: Operator) -> Option<usize> {
        use Operator::{Always, Eventually, Next, Release, Unless, Until};
        let (left, right) = match path {
            Next(p) | Always(p) | Eventually(p) => (self.place(p)?, self.place(p)?),
            Until(p, q) | Release(p, q) => (self.place(p)?, self.place(q)?),
            // `p W q` is `q R (p ∨ q)`.
            Unless(p, q) => (self.place(q)?, self.or(self.place(p)?, self.place(q)?)),
            _ => return None,
        };
        let (left, right) = if is_all { (self.not(left), self.not(right)) } else { (left, right) };
        let some = match (path, is_all) {
            (Next(_), _) => self.add(Ctl::SomeNext(right)),
            (Always(_), false) | (Eventually(_), true) => self.add(Ctl::SomeAlways(right)),
            (Always(_), true) | (Eventually(_), false) => {
                let anything = self.add(Ctl::True);
                self.add(Ctl::SomeUntil(anything, right))
            }
            (Until(..), false) | (Release(..) | Unless(..), true) => self.add(Ctl::SomeUntil(left, right)),
            _ => self.some_release(left, right),
        };
        Some(if is_all { self.not(some) } else { some })
    }
}
