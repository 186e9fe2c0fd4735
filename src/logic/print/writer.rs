//! Writes a term with the fewest brackets that keep it clear.

use super::printed::{Break, Part, Printed};
use crate::logic::parse::is_plain_name;
use crate::logic::parse::token::{Generic, Level, Token};
use crate::logic::{Comprehension, Int, Modality, Notation, Op, Symbol, Term, Type, TypeKind};
use rustc_hash::FxHashSet;

/// Whether bound variables and generic constants such as `∅` are given their types.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Types {
    Hidden,
    Shown,
}

pub(super) fn write(term: &Term, types: Types) -> Printed {
    let (out, free, scope, in_scope) = Default::default();
    let mut writer = Writer { root: term, types, out, free, scope, in_scope, rank: 0 };
    // An invalid term may be of any size, so it is not walked.
    match term.ty().kind() {
        TypeKind::Invalid => writer.put("<ill-typed>"),
        _ => writer.term(term, None, Level::Binder),
    }
    writer.out
}

/// The part above a sub-term, and which of its arguments the sub-term is.
type Parent = Option<(usize, usize)>;

struct Writer<'a> {
    root: &'a Term,
    types: Types,
    out: Printed,
    /// The names free in the root, found when the first binder needs them.
    free: Option<FxHashSet<Symbol>>,
    /// The names of the binders above, the nearest last.
    scope: Vec<Symbol>,
    in_scope: FxHashSet<Symbol>,
    rank: usize,
}

/// The relation that a `¬` is written as a stroke through.
fn struck(term: &Term) -> Option<&Term> {
    let inner = term.args().first()?;
    let can_be_struck = matches!(inner.op(), Op::Equal | Op::In | Op::Subset | Op::ProperSubset);
    (term.notation() == Notation::Struck && can_be_struck).then_some(inner)
}

/// `at_l2` for `pc = l2`, and `at_l2'` for `pc' = l2`, where `l2` is a location of `pc`. Likewise for
/// `pc(i) = l2`, after which the index is still to be written.
fn at_name(term: &Term) -> Option<String> {
    let (Op::Equal, [control, number]) = term.view() else { return None };
    let Notation::Label { label, of } = number.notation() else { return None };
    let control = if *control.op() == Op::Apply { control.args().first()? } else { control };
    let prime = control.as_var()?.as_str().strip_prefix(of.as_str())?;
    matches!(prime, "" | "'").then(|| format!("at_{label}{prime}"))
}

/// The condition on locations of which `operand` is the indicator, if it is plain that a number stands here.
fn counted_locations<'a>(op: &Op, operand: &'a Term, other: &Term) -> Option<&'a Term> {
    let is_number = other.as_var().is_some() || other.as_num().is_some() || other.op().is_arithmetic();
    let is_numeric = op.is_arithmetic()
        || matches!(op, Op::Less | Op::LessEq)
        || (*op == Op::Equal
            && is_number
            && other.indicated().is_none()
            && !matches!(other.notation(), Notation::Label { .. }));
    let condition = operand.indicated().filter(|_| is_numeric)?;
    condition.subterms().any(|it| at_name(it).is_some()).then_some(condition)
}

/// The free names of a term, and those by which its locations are written.
fn written_names(term: &Term) -> impl Iterator<Item = Symbol> {
    let locations = term.subterms().filter_map(|part| match part.notation() {
        Notation::Label { label, .. } => Some(label),
        _ => at_name(part).map(|name| Symbol::new(&name)),
    });
    term.names().chain(locations)
}

fn generic(op: &Op) -> Option<Generic> {
    match op {
        Op::Empty(_) => Some(Generic::Empty),
        Op::Id(_) => Some(Generic::Id),
        Op::Prj1(..) => Some(Generic::Prj1),
        Op::Prj2(..) => Some(Generic::Prj2),
        _ => None,
    }
}

fn is_infix(term: &Term) -> bool {
    term.args().len() == 2
        && !matches!(term.op(), Op::Apply | Op::Image | Op::Listed | Op::Partition | Op::Call(_))
}

fn is_linear_prefix(term: &Term) -> bool {
    matches!(term.op(), Op::Temporal(Modality::Always | Modality::Eventually | Modality::Next))
}

/// `{x·P ∣ x}` is read as `{x ∣ P}`, so the longer term is written out in full.
fn comprehension(term: &Term) -> Option<Comprehension<'_>> {
    term.as_comprehension().filter(|set| set.binders.len() > 1 || !set.is_pattern(set.member))
}

/// The comprehension under a `⋃` or `⋂`.
fn gathered(term: &Term) -> Option<Comprehension<'_>> {
    match term.view() {
        (Op::UnionAll | Op::InterAll, [sets, ..]) => comprehension(sets),
        _ => None,
    }
}

impl Writer<'_> {
    fn put(&mut self, text: &str) {
        self.out.text.push_str(text);
    }

    fn token(&mut self, token: &Token) {
        self.put(token.unicode());
    }

    fn name(&mut self, name: Symbol) {
        match name.as_str() {
            plain if is_plain_name(plain) => self.put(plain),
            other => self.put(&format!("`{other}`")),
        }
    }

    fn may_break(&mut self) {
        self.out.breaks.push(Break { at: self.out.text.len(), rank: self.rank });
    }

    /// Records a sub-term that has no text yet.
    fn part(&mut self, parent: Parent) -> usize {
        self.out.parts.push(Part { parent, span: None });
        self.out.parts.len() - 1
    }

    fn close(&mut self, part: usize, start: usize) {
        self.out.parts[part].span = Some(start..self.out.text.len());
    }

    fn level(&self, term: &Term) -> Level {
        match term.op() {
            Op::Forall(_) | Op::Exists(_) => Level::Binder,
            Op::SetOf(_) if term.as_comprehension().is_some_and(|set| set.is_lambda()) => Level::Binder,
            _ if gathered(term).is_some() => Level::Binder,
            Op::Equal if at_name(term).is_some() => Level::Atom,
            Op::In if term.taken_member().is_some() => Level::Atom,
            Op::Not if struck(term).is_some() => Level::Relation,
            Op::Not => Level::Negation,
            Op::Temporal(modality) if modality.arity() == 1 => Level::Negation,
            Op::Neg => Level::Sum,
            Op::Num(value) if *value < Int::ZERO => Level::Sum,
            op if self.types == Types::Shown && generic(op).is_some() => Level::Pair,
            op if is_infix(term) => Level::of(op),
            _ => Level::Atom,
        }
    }

    /// Writes a sub-term, in brackets if it binds less tightly than `loosest`.
    fn term(&mut self, term: &Term, parent: Parent, loosest: Level) {
        let needs_brackets = self.level(term) < loosest;
        self.put(if needs_brackets { "(" } else { "" });
        let (part, start) = (self.part(parent), self.out.text.len());
        self.rank += 1;
        self.bare(term, part);
        self.rank -= 1;
        self.close(part, start);
        self.put(if needs_brackets { ")" } else { "" });
    }

    fn bare(&mut self, term: &Term, part: usize) {
        let arg = |index| Some((part, index));
        match term.view() {
            (Op::Var(name, ty), _) if *ty == Type::PRED && term.taken_transition().is_some() => {
                self.put(name.as_str())
            }
            (Op::In, _) if let Some((transition, index)) = term.taken_member() => {
                self.put(&format!("taken({transition}["));
                self.term(index, arg(0), Level::Binder);
                self.put("])");
            }
            (Op::Var(name, _) | Op::Carrier(name), _) => self.name(*name),
            (Op::Bound(index, _), _) => match self.scope.iter().rev().nth(*index as usize) {
                Some(name) => self.name(*name),
                None => self.put(&format!("[{}]", *index as usize - self.scope.len())),
            },
            (Op::Num(value), _) => match term.notation() {
                Notation::Label { label, .. } => self.name(label),
                _ => self.put(&value.to_string().replace('-', "−")),
            },
            (Op::Equal, [control, _]) if let Some(name) = at_name(term) => {
                self.put(&name);
                if let [_, index] = control.args() {
                    let hidden = self.part(arg(0));
                    self.put("[");
                    self.term(index, Some((hidden, 1)), Level::Binder);
                    self.put("]");
                }
            }
            (Op::Call(name), args) => {
                self.name(*name);
                self.list(["(", ")"], args, part);
            }
            (Op::Listed, args) => self.list(["{", "}"], args, part),
            (Op::Forall(_) | Op::Exists(_), _) => self.quantifier(term, part),
            (Op::SetOf(_), [body]) => self.set(term, body, part),
            (Op::Not, [inner]) => self.negation(term, inner, part),
            (Op::Temporal(modality), args) => self.temporal(*modality, args, part),
            (Op::Neg, [inner]) => {
                self.put("−");
                self.term(inner, arg(0), Level::Power);
            }
            (Op::Inverse, [inner]) => {
                self.term(inner, arg(0), Level::Atom);
                self.token(&Token::Inverse);
            }
            (op @ (Op::Apply | Op::Image), [relation, argument]) => {
                self.term(relation, arg(0), Level::Atom);
                self.put(if *op == Op::Apply { "(" } else { "[" });
                self.term(argument, arg(1), Level::Binder);
                self.put(if *op == Op::Apply { ")" } else { "]" });
            }
            (_, [left, right]) if is_infix(term) => {
                self.infix(term.op(), term.notation(), [left, right], part)
            }
            (op, []) => match generic(op) {
                Some(generic) => {
                    self.token(&Token::Generic(generic));
                    self.ascribe(term.ty());
                }
                None => self.token(&Token::Constant(op.clone())),
            },
            (op, args) => match gathered(term) {
                Some(set) => {
                    self.token(&Token::Gather(op.clone()));
                    let hidden = self.part(arg(0));
                    self.comprehension(&set, Form::Listed, hidden);
                }
                None => {
                    self.token(&Token::Function(op.clone()));
                    self.list(["(", ")"], args, part);
                }
            },
        }
    }

    fn ascribe(&mut self, ty: Type) {
        if self.types == Types::Shown {
            self.put(" ⦂ ");
            self.put(&Term::universe(ty).to_string());
        }
    }

    fn list(&mut self, [open, close]: [&str; 2], items: &[Term], part: usize) {
        self.put(open);
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                self.put(", ");
                self.may_break();
            }
            self.term(item, Some((part, index)), Level::Binder);
        }
        self.put(close);
    }

    fn negation(&mut self, term: &Term, inner: &Term, part: usize) {
        if let Some((op, [left, right])) = struck(term).map(Term::view) {
            let hidden = self.part(Some((part, 0)));
            return self.infix(op, Notation::Struck, [left, right], hidden);
        }
        self.token(&Token::Not);
        self.operand(inner, part);
    }

    fn temporal(&mut self, modality: Modality, args: &[Term], part: usize) {
        match args {
            [left, right] => {
                self.term(left, Some((part, 0)), Level::Negation);
                self.put(" ");
                self.may_break();
                self.put(modality.symbol());
                self.put(" ");
                let goes_on = *right.op() == Op::Temporal(modality);
                self.term(right, Some((part, 1)), if goes_on { Level::Until } else { Level::Negation });
            }
            [inner] if modality.is_path_quantifier() && !is_linear_prefix(inner) => {
                self.put(modality.symbol());
                self.list(["[", "]"], args, part);
            }
            _ => {
                self.put(modality.symbol());
                args.iter().for_each(|inner| self.operand(inner, part));
            }
        }
    }

    /// What follows `¬` or `□`.
    fn operand(&mut self, inner: &Term, part: usize) {
        // `¬a = b` would parse, but reads badly.
        let loosest = if self.level(inner) == Level::Relation { Level::Atom } else { Level::Negation };
        self.term(inner, Some((part, 0)), loosest);
    }

    fn infix(&mut self, op: &Op, notation: Notation, args: [&Term; 2], part: usize) {
        let level = Level::of(op);
        let is_flipped = notation == Notation::Flipped && matches!(op, Op::Less | Op::LessEq);
        let notation = if is_flipped || notation == Notation::Struck { notation } else { Notation::Plain };
        for (side, index) in if is_flipped { [1, 0] } else { [0, 1] }.into_iter().enumerate() {
            if side == 1 {
                self.put(" ");
                self.may_break();
                self.token(&Token::Infix(op.clone(), notation));
                self.put(" ");
            }
            let arg = args[index];
            if let Some(condition) = counted_locations(op, arg, args[1 - index]) {
                let above =
                    (0..3).fold(self.part(Some((part, index))), |above, _| self.part(Some((above, 0))));
                self.term(condition, Some((above, 0)), Level::Atom);
                continue;
            }
            let goes_on = match op {
                Op::And | Op::Or => side == 1 && arg.op() == op,
                Op::Add | Op::Sub => side == 0 && self.level(arg) == level,
                Op::Mul | Op::Pair | Op::Union | Op::Inter | Op::Product => side == 0 && arg.op() == op,
                Op::Forward | Op::Backward | Op::Override => side == 0 && arg.op() == op,
                Op::Div | Op::Mod => side == 0 && *arg.op() == Op::Mul,
                _ => false,
            };
            // The operators of one chain share a rank, so a long chain breaks evenly.
            self.rank -= usize::from(goes_on);
            self.term(arg, Some((part, index)), if goes_on { level } else { level.tighter() });
            self.rank += usize::from(goes_on);
        }
    }

    /// Names a binder's variable, so that it hides nothing that its body may mention.
    fn bind(&mut self, binder: &Term) -> Symbol {
        let free = self.free.get_or_insert_with(|| written_names(self.root).collect());
        let wanted = Some(binder.bound_name()).filter(|name| !name.as_str().is_empty()).unwrap_or("x".into());
        let captures =
            |name| free.contains(&name) && (name != wanted || written_names(binder).any(|used| used == name));
        let name = wanted.variant(|name| self.in_scope.contains(&name) || captures(name));
        self.scope.push(name);
        self.in_scope.insert(name);
        name
    }

    fn unbind(&mut self, outside: usize) {
        for name in self.scope.drain(outside..) {
            self.in_scope.remove(&name);
        }
    }

    fn declare(&mut self, binder: &Term) {
        let name = self.bind(binder);
        self.name(name);
        self.ascribe(binder.op().binds().unwrap_or(Type::INVALID));
    }

    fn quantifier(&mut self, term: &Term, mut part: usize) {
        let outside = self.scope.len();
        self.token(if matches!(term.op(), Op::Forall(_)) { &Token::Forall } else { &Token::Exists });
        self.declare(term);
        let (mut body, mut merged) = (&term.args()[0], Vec::new());
        while std::mem::discriminant(body.op()) == std::mem::discriminant(term.op()) {
            self.put(",");
            part = self.part(Some((part, 0)));
            merged.push((part, self.out.text.len()));
            self.declare(body);
            body = &body.args()[0];
        }
        self.put("·");
        self.term(body, Some((part, 0)), Level::Binder);
        merged.into_iter().for_each(|(part, start)| self.close(part, start));
        self.unbind(outside);
    }

    fn bar(&mut self) {
        self.put(" ");
        self.may_break();
        self.put("∣ ");
    }

    fn set(&mut self, term: &Term, body: &Term, part: usize) {
        match comprehension(term) {
            Some(set) if set.is_lambda() => {
                self.token(&Token::Lambda);
                return self.comprehension(&set, Form::Lambda, part);
            }
            Some(set) => {
                self.put("{");
                let is_short = set.is_pattern(set.member);
                self.comprehension(&set, if is_short { Form::Short } else { Form::Listed }, part);
            }
            None => {
                self.put("{");
                self.declare(term);
                self.bar();
                self.term(body, Some((part, 0)), Level::Binder);
                self.unbind(self.scope.len() - 1);
            }
        }
        self.put("}");
    }

    /// `part` stands for `{z ∣ ∃x·P ∧ z = E}`, of which only `P` and `E` are shown.
    fn comprehension(&mut self, set: &Comprehension, form: Form, part: usize) {
        let outside = self.scope.len();
        self.scope.push(Symbol::new(""));
        let conjunction = (0..=set.binders.len()).fold(part, |above, _| self.part(Some((above, 0))));
        let equation = self.part(Some((conjunction, 1)));
        for (index, binder) in set.binders.iter().enumerate() {
            if form == Form::Listed {
                self.put(if index > 0 { "," } else { "" });
                self.declare(binder);
            } else {
                self.bind(binder);
            }
        }
        let (mut value, mut parent) = (set.member, Some((equation, 1)));
        match (form, value.args()) {
            (Form::Short, _) => self.pattern(value),
            (Form::Lambda, [pattern, result]) => {
                self.pattern(pattern);
                (value, parent) = (result, Some((self.part(parent), 1)));
            }
            _ => {}
        }
        if form == Form::Short {
            self.bar()
        } else {
            self.put("·")
        }
        self.term(set.condition, Some((conjunction, 0)), Level::Binder);
        if form != Form::Short {
            self.bar();
            self.term(value, parent, Level::Binder);
        }
        self.unbind(outside);
    }

    fn pattern(&mut self, pattern: &Term) {
        let [left, right] = pattern.args() else {
            self.bare(pattern, 0);
            return self.ascribe(pattern.ty());
        };
        let [open, close] = if right.args().is_empty() { [" ↦ ", ""] } else { [" ↦ (", ")"] };
        self.pattern(left);
        self.put(open);
        self.pattern(right);
        self.put(close);
    }
}

/// The ways to write a comprehension.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    /// `x,y·P ∣ E`
    Listed,
    /// `x ↦ y ∣ P`
    Short,
    /// `x ↦ y·P ∣ E`
    Lambda,
}
