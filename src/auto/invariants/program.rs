//! The system that a sequent about runs describes, as guarded commands.

use crate::kernel::temporal::System;
use crate::logic::{Modality, Notation, Op, Sequent, Symbol, Term, Type, TypeKind};
use std::collections::{BTreeMap, BTreeSet};

/// A set of the locations of one process: bit `n` stands for location `n`.
pub type Locations = u128;

/// A transition with more alternatives than this is not taken apart further.
const MAX_BRANCHES: usize = 16;

pub struct Program {
    /// What a step may change, control variables included.
    pub variables: Vec<Term>,
    pub constants: Vec<Term>,
    pub controls: Vec<Control>,
    /// What the sequent says of every state.
    pub facts: Vec<Term>,
    /// Gives every variable a value, and reads none.
    pub start: Command,
    pub commands: Vec<Command>,
    names: BTreeSet<Symbol>,
}

/// The variable that says where a process is, or for a family where each member is.
pub struct Control {
    pub variable: Term,
    /// The numbers from 0, written as labels.
    pub labels: Vec<Term>,
}

/// For some values of the parameters the guard holds, and the variables get their new values at once.
#[derive(Clone)]
pub struct Command {
    pub parameters: Vec<Term>,
    pub guard: Vec<Term>,
    pub updates: Vec<(Term, Term)>,
    /// The guard, with the parameters bound.
    pub enabled: Term,
}

impl Control {
    pub fn everywhere(&self) -> Locations {
        Locations::MAX >> (Locations::BITS as usize - self.labels.len())
    }

    pub fn is_family(&self) -> bool {
        self.variable.ty() != Type::INT
    }
}

pub fn members(locations: Locations) -> impl Iterator<Item = usize> {
    (0..(Locations::BITS - locations.leading_zeros()) as usize).filter(move |it| locations >> it & 1 == 1)
}

fn unprimed(term: &Term) -> Option<Term> {
    Some(Term::var(term.as_var()?.as_str().strip_suffix('\'')?, term.ty()))
}

fn has_prime(term: &Term) -> bool {
    term.names().any(|name| name.as_str().ends_with('\''))
}

impl Program {
    pub fn of(sequent: &Sequent) -> Option<Program> {
        let always = |index: usize| sequent.hypotheses.get(index)?.formula.under(Modality::Always);
        let transitions = System::of(sequent).transitions;
        let described: Vec<&Term> = transitions.iter().filter_map(|it| always(it.index)).collect();
        let relations: Vec<&Term> = described.iter().filter_map(|it| it.args().get(1)).collect();
        let is_letter = |part: &Term| described.iter().any(|it| it.args().first() == Some(part));
        let stated = (0..sequent.hypotheses.len()).filter_map(always);
        let stated = stated.filter(|it| !it.is_temporal() && !has_prime(it) && !it.subterms().any(is_letter));
        let facts: Vec<Term> = stated.flat_map(|it| it.operands(&Op::And)).cloned().collect();
        let variables = distinct(relations.iter().flat_map(|it| it.subterms()).filter_map(unprimed));
        if variables.is_empty() {
            return None;
        }
        let first: Vec<Term> = sequent.assumptions().filter(|it| !it.is_temporal()).cloned().collect();
        let everything =
            || facts.iter().chain(&first).chain(relations.iter().copied()).chain([&sequent.goal]);
        let is_constant = |it: &&Term| it.as_var().is_some() && !has_prime(it) && !variables.contains(it);
        let constants = distinct(everything().flat_map(Term::subterms).filter(is_constant).cloned());
        let controls = variables.iter().filter_map(|it| control(it, everything())).collect();
        let primes: Vec<_> = variables.iter().map(|it| (it.clone(), it.primed())).collect();
        let start =
            Command::default().with(vec![Term::all(first).substituted(&primes)], &variables, &mut 0).pop()?;
        let commands = relations.iter().flat_map(|relation| {
            Command::default().with(vec![(*relation).clone()], &variables, &mut MAX_BRANCHES.clone())
        });
        let commands = commands.filter(|it| !it.updates.is_empty()).collect();
        let names = sequent.names().into_iter().collect();
        Some(Program { variables, constants, controls, facts, start, commands, names })
    }

    /// The control variable of which `place` is the value, or an element.
    pub fn control_of(&self, place: &Term) -> Option<&Control> {
        let variable = if *place.op() == Op::Apply { place.args().first()? } else { place };
        self.controls.iter().find(|it| it.variable == *variable && place.ty() == Type::INT)
    }

    pub fn processes(&self) -> impl Iterator<Item = &Control> {
        self.controls.iter().filter(|it| !it.is_family())
    }

    pub fn data(&self) -> impl Iterator<Item = &Term> {
        self.variables.iter().filter(|name| self.controls.iter().all(|it| it.variable != **name))
    }

    pub fn is_constant(&self, term: &Term) -> bool {
        !term.subterms().any(|it| it.as_var().is_some() && self.variables.contains(it))
    }

    /// The indices of an array or a family, as the first state gives them.
    pub fn domain(&self, array: &Term) -> Option<&Term> {
        let (_, first) = self.start.updates.iter().find(|(variable, _)| variable == array)?;
        if *first.op() == Op::Product {
            return first.args().first();
        }
        self.start.guard.iter().filter_map(as_array_type).find(|(it, ..)| *it == first).map(|(_, it, _)| it)
    }

    /// The bound variable that comes at this position in a formula for the user.
    pub fn index(&self, position: usize, ty: Type) -> Term {
        let stems = if ty.kind() == TypeKind::Int { ["i", "j", "k", "h"] } else { ["p", "q", "r", "u"] };
        let numbered = (0..).map(|number| format!("{}{number}", stems[0]));
        let names = stems.into_iter().map(String::from).chain(numbered).map(|it| Symbol::new(&it));
        Term::var(names.filter(|it| !self.names.contains(it)).nth(position).unwrap_or("i".into()), ty)
    }
}

/// `f`, `D` and `R` of `f ∈ D → R`.
pub fn as_array_type(formula: &Term) -> Option<(&Term, &Term, &Term)> {
    let (Op::In, [array, set]) = formula.view() else { return None };
    match set.view() {
        (Op::Arrow(crate::logic::Arrow::TotalFunction), [domain, range]) => Some((array, domain, range)),
        _ => None,
    }
}

pub fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

fn control<'a>(variable: &Term, formulas: impl Iterator<Item = &'a Term>) -> Option<Control> {
    let mut labels = BTreeMap::new();
    for part in formulas.flat_map(Term::subterms) {
        if let (Notation::Label { of, .. }, Some(number)) = (part.notation(), part.as_num())
            && variable.as_var() == Some(of)
        {
            labels.entry(usize::try_from(number).ok()?).or_insert_with(|| part.clone());
        }
    }
    let count =
        labels.last_key_value().map(|(last, _)| last + 1).filter(|it| *it <= Locations::BITS as usize)?;
    let labels =
        (0..count).map(|number| labels.remove(&number).unwrap_or_else(|| Term::num(number))).collect();
    Some(Control { variable: variable.clone(), labels })
}

impl Default for Command {
    fn default() -> Command {
        Command { parameters: Vec::new(), guard: Vec::new(), updates: Vec::new(), enabled: Term::truth(true) }
    }
}

impl Command {
    pub fn assigns(&self, term: &Term) -> bool {
        self.updates.iter().any(|(variable, _)| term.contains(variable))
    }

    pub fn after(&self, term: &Term) -> Term {
        term.substituted(&self.updates)
    }

    fn new_parameter(&mut self, ty: Type) -> Term {
        let parameter = Term::var(format!("parameter#{}", self.parameters.len()).as_str(), ty);
        self.parameters.push(parameter.clone());
        parameter
    }

    /// The commands that do what this one does and the `pending` before-after predicates allow.
    fn with(mut self, mut pending: Vec<Term>, variables: &[Term], branches: &mut usize) -> Vec<Command> {
        while let Some(part) = pending.pop() {
            match part.view() {
                (Op::And, parts) => pending.extend(parts.iter().rev().cloned()),
                (Op::Exists(ty), [body]) => pending.push(body.instantiated(&[self.new_parameter(*ty)])),
                (Op::Or, options) if has_prime(&part) && *branches > 0 => {
                    *branches -= 1;
                    let branch = |option: &Term| {
                        self.clone().with(
                            [&pending[..], std::slice::from_ref(option)].concat(),
                            variables,
                            branches,
                        )
                    };
                    return options.iter().flat_map(branch).collect();
                }
                (Op::Equal, [new, value])
                    if !has_prime(value)
                        && let Some(variable) = unprimed(new)
                        && self.updates.iter().all(|(known, _)| *known != variable) =>
                {
                    self.updates.push((variable, value.clone()));
                }
                _ => self.guard.push(part),
            }
        }
        for variable in variables {
            if self.updates.iter().all(|(known, _)| known != variable) {
                let value = self.new_parameter(variable.ty());
                self.updates.push((variable.clone(), value));
            }
        }
        let values: Vec<_> = self.updates.iter().map(|(it, value)| (it.primed(), value.clone())).collect();
        self.guard = self.guard.iter().map(|it| it.substituted(&values)).collect();
        self.updates.retain(|(variable, value)| variable != value);
        self.enabled = Term::bind(Op::Exists, &self.parameters, &Term::all(self.guard.iter().cloned()));
        vec![self]
    }
}
