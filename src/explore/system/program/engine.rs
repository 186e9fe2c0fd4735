//! Evaluates formulas on packed states: by compiled code if it answers, else by the evaluator. A
//! formula reads few variables, so the evaluator's answers are remembered by the words that it read.

use super::code::{Code, Compiler};
use super::words::{Pool, Word};
use crate::finder::{Listed, Problem};
use crate::logic::eval::{Answer, Evaluator, Limits, Unknown, Valuation, Value};
use crate::logic::{Op, Term, well_definedness};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;

/// The most words of remembered answers. When there are more, all are forgotten.
const MEMORY: usize = 1 << 22;
const WORDS_PER_ENTRY: usize = 24;

/// A predicate or an expression over the slots of a frame.
pub struct Formula {
    term: Term,
    code: Option<Code>,
    inputs: Inputs,
}

/// A predicate to be solved for the last slots of a frame.
pub struct Choice {
    problem: Problem,
    pub variables: Vec<Term>,
    inputs: Inputs,
}

struct Inputs {
    /// Tells this formula's remembered answers from the others'.
    key: u32,
    slots: Vec<(usize, Term)>,
}

#[derive(Clone)]
pub struct Rows {
    /// One solution after another.
    pub words: Arc<[Word]>,
    pub gap: Option<Unknown>,
}

type Key = (u32, SmallVec<[Word; 6]>);

pub struct Engine {
    pub pool: Pool,
    /// The constants, and whatever was last loaded from a frame.
    valuation: Valuation,
    limits: Limits,
    keys: u32,
    answers: FxHashMap<Key, Answer<Word>>,
    solutions: FxHashMap<Key, Rows>,
    remembered: usize,
    /// How often the evaluator has been asked.
    pub calls: u64,
}

impl Engine {
    pub fn new(valuation: Valuation, limits: Limits) -> Engine {
        let (pool, answers, solutions) = Default::default();
        Engine { pool, valuation, limits, keys: 0, answers, solutions, remembered: 0, calls: 0 }
    }

    pub fn formula(&mut self, term: &Term, slots: &[Term]) -> Formula {
        let code = Compiler { slots, constants: &self.valuation }.compile(term);
        Formula { term: term.clone(), code, inputs: self.inputs(term, slots) }
    }

    /// That `term` is ill defined, for some values of `free` under which `given` holds. None if it
    /// never is.
    pub fn flaw(&mut self, term: &Term, given: &[Term], free: &[Term], slots: &[Term]) -> Option<Formula> {
        let defined = Some(well_definedness(term)).filter(|it| *it.op() != Op::True)?;
        let flaw = Term::all(given.iter().cloned().chain([defined.negated()]));
        let used: Vec<Term> = free.iter().filter(|it| flaw.contains(it)).cloned().collect();
        Some(self.formula(&Term::bind(Op::Exists, &used, &flaw), slots))
    }

    pub fn choice(&mut self, variables: &[Term], predicate: &Term, slots: &[Term]) -> Choice {
        let inputs = self.inputs(predicate, slots);
        let problem = Problem::new(variables, &[], std::slice::from_ref(predicate));
        Choice { problem, variables: variables.to_vec(), inputs }
    }

    fn inputs(&mut self, term: &Term, slots: &[Term]) -> Inputs {
        self.keys += 1;
        let slots = slots.iter().cloned().enumerate().filter(|(_, slot)| term.contains(slot)).collect();
        Inputs { key: self.keys, slots }
    }

    #[inline(always)]
    pub fn truth(&mut self, formula: &Formula, frame: &[Word]) -> Answer<bool> {
        match formula.run(frame) {
            Some(number) => Ok(number == 1),
            None => self.evaluate(formula, frame).map(|word| word == Word::TRUE),
        }
    }

    #[inline(always)]
    pub fn word(&mut self, formula: &Formula, frame: &[Word]) -> Answer<Word> {
        match formula.run(frame).and_then(Word::small) {
            Some(word) => Ok(word),
            None => self.evaluate(formula, frame),
        }
    }

    #[inline(never)]
    fn evaluate(&mut self, formula: &Formula, frame: &[Word]) -> Answer<Word> {
        let key = formula.inputs.key(frame);
        if let Some(answer) = self.answers.get(&key) {
            return *answer;
        }
        self.load(&formula.inputs, frame)?;
        let (mut evaluator, term) = (Evaluator::new(&self.valuation, self.limits), &formula.term);
        let value =
            if term.is_formula() { evaluator.truth(term).map(Value::Bool) } else { evaluator.value(term) };
        let answer = value.map(|value| self.pool.word(&value));
        self.make_room(key.1.len());
        self.answers.insert(key, answer);
        answer
    }

    pub fn rows(&mut self, choice: &Choice, frame: &[Word]) -> Rows {
        let key = choice.inputs.key(frame);
        if let Some(rows) = self.solutions.get(&key) {
            return rows.clone();
        }
        if let Err(unknown) = self.load(&choice.inputs, frame) {
            return Rows { words: Arc::default(), gap: Some(unknown) };
        }
        let mut found = choice.problem.find(Listed::all(&self.valuation, self.limits));
        if found.is_complete() {
            found.rows.sort();
        }
        let words = found.rows.iter().flatten().map(|value| self.pool.word(value)).collect();
        let rows = Rows { words, gap: found.gap };
        self.make_room(key.1.len() + rows.words.len());
        self.solutions.insert(key, rows.clone());
        rows
    }

    fn load(&mut self, inputs: &Inputs, frame: &[Word]) -> Answer<()> {
        self.calls += 1;
        for (slot, variable) in &inputs.slots {
            let value = self.pool.value(frame[*slot], variable.ty());
            let (name, value) = variable.as_var().zip(value).ok_or(Unknown::NoValue)?;
            self.valuation.set(name, value);
        }
        Ok(())
    }

    fn make_room(&mut self, words: usize) {
        self.remembered += WORDS_PER_ENTRY + words;
        if self.remembered > MEMORY {
            self.answers.clear();
            self.solutions.clear();
            self.remembered = 0;
        }
    }
}

impl Formula {
    #[inline(always)]
    fn run(&self, frame: &[Word]) -> Option<i64> {
        self.code.as_ref()?.run(frame)
    }
}

impl Inputs {
    fn key(&self, frame: &[Word]) -> Key {
        (self.key, self.slots.iter().map(|(slot, _)| frame[*slot]).collect())
    }
}
