//! A universal formula compiled for E-matching: its variables are numbered slots, and each membership
//! carries its definition, so that `x ∈ A ∪ B` also matches what is known of `A`.

use super::egraph::{OpKey, is_opaque};
use super::encode::leading_types;
use super::integers::is_interpreted;
use super::laws::{Laws, Scope};
use super::witness::described_by;
use crate::auto::memo::Memo;
use crate::logic::{Op, Symbol, Term, Type};
use std::rc::Rc;
use std::sync::LazyLock;

/// A set of slots, one bit each.
pub type Slots = u64;

/// Past so many parts, atoms are no longer unfolded.
const MAX_PARTS: usize = 400;

pub struct Quantifier {
    /// For each of the formula's own variables, a slot or a pair of such.
    pub values: Vec<Pattern>,
    /// All slots. The formula's own come first; the rest belong to quantifiers inside it.
    pub slots: Vec<Term>,
    pub own: Slots,
    pub body: Rc<Part>,
    /// The terms such as `f(x)` that hold a slot.
    pub applications: Vec<Pattern>,
    pub atoms: Vec<Pattern>,
    /// `P(x, y)` in `∀x,y·P(x, y) ⇔ …`: a definition is instantiated only where it is used.
    pub defined: Option<Pattern>,
    /// Values for its only slot that the formula all but spells out.
    pub witnesses: Vec<Term>,
}

pub struct Part {
    /// Those that are free here.
    pub slots: Slots,
    pub shape: Shape,
}

pub enum Shape {
    Constant(Option<bool>),
    Not(Rc<Part>),
    /// A conjunction for `true`, a disjunction for `false`: the value that needs all its parts.
    Junction(bool, Vec<Rc<Part>>),
    Exists(Slots, Rc<Part>),
    Atom(Pattern, Option<Rc<Part>>),
}

#[derive(Clone)]
pub struct Pattern {
    pub term: Term,
    pub op: OpKey,
    pub slots: Slots,
    pub slot: Option<usize>,
    /// None for an opaque term.
    pub args: Vec<Pattern>,
}

static SLOT_NAMES: LazyLock<Vec<Symbol>> =
    LazyLock::new(|| (0..Slots::BITS as usize).map(Symbol::internal).collect());

thread_local! {
    /// Obligations of one model share most of their hypotheses.
    static COMPILED: Memo<Term, Option<Rc<Quantifier>>> = Memo::default();
}

impl Quantifier {
    pub fn of(formula: &Term) -> Option<Rc<Quantifier>> {
        COMPILED.with(|memo| memo.get_or(formula, || Compiler::default().quantifier(formula).map(Rc::new)))
    }
}

#[derive(Default)]
struct Compiler {
    slots: Vec<Term>,
    parts: usize,
    applications: Vec<Pattern>,
    atoms: Vec<Pattern>,
}

fn slot_of(term: &Term) -> Option<usize> {
    term.as_var()?.as_internal()
}

fn part(shape: Shape) -> Rc<Part> {
    let slots = match &shape {
        Shape::Constant(_) => 0,
        Shape::Not(inner) => inner.slots,
        Shape::Junction(_, parts) => parts.iter().fold(0, |slots, part| slots | part.slots),
        Shape::Exists(own, body) => body.slots & !own,
        Shape::Atom(pattern, _) => pattern.slots,
    };
    Rc::new(Part { slots, shape })
}

fn not(inner: &Rc<Part>) -> Rc<Part> {
    match &inner.shape {
        Shape::Not(positive) => positive.clone(),
        _ => part(Shape::Not(inner.clone())),
    }
}

/// The parts that bind slots most narrowly go first.
fn junction(needs_all: bool, mut parts: Vec<Rc<Part>>) -> Rc<Part> {
    fn rank(part: &Part) -> u8 {
        match &part.shape {
            Shape::Constant(_) => 0,
            Shape::Not(inner) | Shape::Exists(_, inner) => rank(inner),
            Shape::Junction(_, parts) => parts.iter().map(|part| rank(part)).min().unwrap_or(0),
            Shape::Atom(pattern, _) => match pattern.term.view() {
                (Op::In, [member, _]) if *member.op() == Op::Pair => 1,
                (Op::Equal, _) => 3,
                (Op::Less | Op::LessEq, _) => 4,
                _ => 2,
            },
        }
    }
    parts.sort_by_key(|part| rank(part));
    part(Shape::Junction(needs_all, parts))
}

impl Compiler {
    fn quantifier(mut self, formula: &Term) -> Option<Quantifier> {
        let (values, own, body) = self.open(formula)?;
        let values = values.iter().map(Pattern::new).collect();
        let defined =
            body.args().first().filter(|head| *body.op() == Op::Iff && matches!(head.op(), Op::Call(_)));
        let is_general = |head: &Pattern| head.slots == own && head.args.iter().all(|arg| arg.slot.is_some());
        let defined =
            defined.map(Pattern::new).filter(|head| is_general(head) && body.size() > 3 * head.term.size());
        let witnesses = match &self.slots[..] {
            [unknown] if matches!(formula.op(), Op::Exists(_)) => described_by(&body, unknown),
            _ => Vec::new(),
        };
        let body = self.compile(&body);
        // With a slot for its function, an application would fit nearly anything.
        let is_wild = |pattern: &Pattern| {
            *pattern.term.op() == Op::Apply && pattern.args.iter().all(|arg| arg.slot.is_some())
        };
        self.applications.retain(|pattern| pattern.slots & own != 0 && !is_wild(pattern));
        self.atoms.retain(|pattern| pattern.slots & own != 0);
        Some(Quantifier {
            values,
            slots: self.slots,
            own,
            body,
            applications: self.applications,
            atoms: self.atoms,
            defined,
            witnesses,
        })
    }

    fn open(&mut self, formula: &Term) -> Option<(Vec<Term>, Slots, Term)> {
        let first = self.slots.len();
        let values: Vec<Term> = leading_types(formula).map(|ty| self.new_slots(ty)).collect::<Option<_>>()?;
        let own = (first..self.slots.len()).fold(0, |slots, at| slots | 1 << at);
        let body = formula.instance(&values)?;
        Some((values, own, body))
    }

    fn new_slots(&mut self, ty: Type) -> Option<Term> {
        if let Some((left, right)) = ty.as_pair() {
            return Some(Term::binary(Op::Pair, &self.new_slots(left)?, &self.new_slots(right)?));
        }
        self.slots.push(Term::var(*SLOT_NAMES.get(self.slots.len())?, ty));
        self.slots.last().cloned()
    }

    fn compile(&mut self, formula: &Term) -> Rc<Part> {
        self.parts += 1;
        match formula.view() {
            (Op::True | Op::False, _) => part(Shape::Constant(Some(*formula.op() == Op::True))),
            (Op::Not, [inner]) => not(&self.compile(inner)),
            (op @ (Op::And | Op::Or), _) => junction(
                *op == Op::And,
                formula.operands(op).into_iter().map(|it| self.compile(it)).collect(),
            ),
            (Op::Implies, [left, right]) => {
                let conditions = left.operands(&Op::And).into_iter().map(|it| not(&self.compile(it)));
                let mut parts: Vec<_> = conditions.collect();
                parts.push(self.compile(right));
                junction(false, parts)
            }
            (Op::Iff, [left, right]) => {
                let (left, right) = (self.compile(left), self.compile(right));
                junction(
                    true,
                    vec![
                        junction(false, vec![not(&left), right.clone()]),
                        junction(false, vec![not(&right), left]),
                    ],
                )
            }
            (Op::Forall(_) | Op::Exists(_), _) => match self.open(formula) {
                Some((_, own, body)) if matches!(formula.op(), Op::Exists(_)) => {
                    part(Shape::Exists(own, self.compile(&body)))
                }
                Some((_, own, body)) => not(&part(Shape::Exists(own, not(&self.compile(&body))))),
                None => part(Shape::Constant(None)),
            },
            _ => self.atom(formula),
        }
    }

    fn atom(&mut self, atom: &Term) -> Rc<Part> {
        let pattern = Pattern::new(atom);
        self.note(&pattern);
        if let (Op::In, [member, set]) = atom.view()
            && let (Op::Dom, [function]) = set.view()
        {
            // That `x` is in the domain brings in `f(x)`.
            self.note(&Pattern::new(&Term::binary(Op::Apply, function, member)));
        }
        let is_first_order = match atom.view() {
            (Op::In, [_, set]) => {
                !matches!(set.op(), Op::Arrow(_) | Op::PowerSet | Op::PowerSet1) || set.is_universe()
            }
            (Op::Equal, [left, _]) => *left.op() == Op::Pair,
            (Op::Subset, _) => true,
            _ => false,
        };
        let law = (is_first_order && self.parts < MAX_PARTS)
            .then(|| Laws::get().definition(atom, false, Scope::All))
            .flatten();
        let definition = match law.as_ref().map(|(_, fact)| fact.view()) {
            Some((Op::Iff, [_, meaning])) => Some(self.compile(meaning)),
            _ => None,
        };
        match definition {
            Some(constant) if matches!(constant.shape, Shape::Constant(Some(_))) => constant,
            _ => part(Shape::Atom(pattern, definition)),
        }
    }

    fn note(&mut self, pattern: &Pattern) {
        let op = pattern.term.op();
        if pattern.slots == 0 || pattern.args.is_empty() {
            return;
        }
        let list = if pattern.term.ty() == Type::PRED { &mut self.atoms } else { &mut self.applications };
        let is_too_common = is_interpreted(op) || matches!(op, Op::Pair | Op::Listed);
        if !is_too_common && !list.iter().any(|known| known.term == pattern.term) {
            list.push(pattern.clone());
        }
        pattern.args.iter().for_each(|arg| self.note(arg));
        // What is known of a function before it was changed is likely to be needed after.
        if let (Op::Apply, [function, argument]) = pattern.term.view()
            && let (Op::Override | Op::Union, [old, _]) | (Op::DomRestrict | Op::DomSubtract, [_, old]) =
                function.view()
        {
            self.note(&Pattern::new(&Term::binary(Op::Apply, old, argument)));
        }
    }
}

impl Pattern {
    fn new(term: &Term) -> Pattern {
        let slot = slot_of(term);
        let (args, slots) = if is_opaque(term) {
            (Vec::new(), term.subterms().filter_map(slot_of).fold(0, |slots, at| slots | 1 << at))
        } else {
            let args: Vec<Pattern> = term.args().iter().map(Pattern::new).collect();
            let slots = args.iter().fold(slot.map_or(0, |at| 1 << at), |slots, arg| slots | arg.slots);
            (args, slots)
        };
        Pattern { term: term.plain().clone(), op: OpKey::of(term.op()), slots, slot, args }
    }
}
