//! The numbers that the analysis follows, and each command as what it does to them.

use super::span::{Vector, unit};
use crate::auto::invariants::cube::{Cube, Literal};
use crate::auto::invariants::normal::{as_filled, as_update, cubes};
use crate::auto::invariants::program::{Command, Locations, Program, distinct};
use crate::auto::invariants::sum::{Comparison, Relation, Sum};
use crate::logic::{Int, Op, Term, Type};
use dashu_int::ops::Abs;

const MAX_UNKNOWNS: usize = 24;
const MAX_TEMPLATES: usize = 24;
/// With no more integers than this, the difference of any two is bounded.
const FEW: usize = 5;
const LARGEST_COEFFICIENT: i128 = 1 << 20;

/// The integer and Boolean variables, elements and constants, and then some sums of them, whose bounds are
/// the relations between variables (Sankaranarayanan, Sipma and Manna, "Scalable Analysis of Linear Systems
/// Using Mathematical Programming", 2005). A Boolean counts as 0 or 1.
pub struct Quantities {
    pub unknowns: Vec<Term>,
    pub templates: Vec<Sum>,
}

/// A sum of quantities, by their numbers, and a constant.
#[derive(Clone, Debug)]
pub struct Form {
    pub parts: Vec<(usize, i128)>,
    pub constant: i128,
}

/// One way to take a command.
pub struct Edge {
    /// By process: where it must be, and where it goes.
    pub from: Vec<Locations>,
    pub to: Vec<Option<usize>>,
    pub conditions: Vec<(Form, Relation)>,
    pub equations: Vec<Vector>,
    pub assignments: Vec<Assignment>,
}

pub struct Assignment {
    pub quantity: usize,
    /// For an unknown, its new value; as a vector if that is linear.
    pub value: Option<Term>,
    pub linear: Option<Vector>,
    pub forms: Vec<Form>,
}

impl Quantities {
    /// `claims` are formulas whose comparisons may be worth following.
    pub fn of(program: &Program, claims: &[Term]) -> Quantities {
        let formulas =
            program.commands.iter().flat_map(|it| it.guard.iter().chain(it.updates.iter().map(|(_, it)| it)));
        let parts: Vec<&Term> = formulas.chain(claims).flat_map(Term::subterms).collect();
        let is_element = |it: &&Term| matches!(it.view(), (Op::Apply, [array, index]) if index.as_num().is_some() && program.data().any(|it| it == array));
        let names = program.data().chain(parts.iter().copied().filter(is_element)).chain(&program.constants);
        let unknowns = distinct(names.filter(|it| it.ty() == Type::INT || it.ty() == Type::BOOL).cloned());
        let mut quantities =
            Quantities { unknowns: unknowns.into_iter().take(MAX_UNKNOWNS).collect(), templates: Vec::new() };
        let mut sums: Vec<Sum> = parts.into_iter().filter_map(Comparison::of).map(|it| it.sum).collect();
        let integers: Vec<&Term> = quantities.unknowns.iter().filter(|it| it.ty() == Type::INT).collect();
        if integers.len() <= FEW {
            for (at, first) in integers.iter().enumerate() {
                sums.extend(
                    integers[at + 1..].iter().map(|second| Sum::of(&Term::binary(Op::Sub, first, second))),
                );
            }
        }
        sums.retain(|it| {
            it.parts.len() > 1
                && quantities.form(it).is_some()
                && !it.parts.keys().all(|it| program.is_constant(it))
        });
        let template = |sum: Sum| {
            let sum = Sum { constant: Int::ZERO, ..sum };
            if sum.parts.values().next().is_some_and(|it| *it < Int::ZERO) { sum.negated() } else { sum }
        };
        quantities.templates =
            distinct(sums.into_iter().map(template)).into_iter().take(MAX_TEMPLATES).collect();
        quantities
    }

    pub fn count(&self) -> usize {
        self.unknowns.len() + self.templates.len()
    }

    pub fn position(&self, unknown: &Term) -> Option<usize> {
        self.unknowns.iter().position(|it| it == unknown)
    }

    pub fn sum(&self, quantity: usize) -> Sum {
        match self.unknowns.get(quantity) {
            Some(unknown) => Sum { parts: [(unknown.clone(), Int::ONE)].into(), constant: Int::ZERO },
            None => self.templates[quantity - self.unknowns.len()].clone(),
        }
    }

    pub fn form(&self, sum: &Sum) -> Option<Form> {
        let small = |number: &Int| i128::try_from(number).ok().filter(|it| it.abs() <= LARGEST_COEFFICIENT);
        let parts = sum.parts.iter().map(|(part, times)| Some((self.position(part)?, small(times)?)));
        Some(Form {
            parts: parts.collect::<Option<_>>()?,
            constant: i64::try_from(&sum.constant).ok()?.into(),
        })
    }

    /// The sum by unknowns alone, and by each template that makes it shorter.
    fn forms(&self, sum: &Sum) -> Vec<Form> {
        let mut forms = Vec::from_iter(self.form(sum));
        for (template, quantity) in self.templates.iter().zip(self.unknowns.len()..) {
            let ratios = template.parts.iter().filter_map(|(part, own)| Some(sum.parts.get(part)? / own));
            for times in
                distinct(ratios).into_iter().filter(|it| it.clone().abs() <= LARGEST_COEFFICIENT.into())
            {
                let rest = sum.clone().plus(&-&times, template);
                if let (Some(mut form), Ok(times)) = (self.form(&rest), i128::try_from(&times))
                    && rest.parts.len() <= sum.parts.len()
                    && times != 0
                {
                    form.parts.push((quantity, times));
                    forms.push(form);
                }
            }
        }
        forms
    }

    pub fn vector(&self, sum: &Sum) -> Option<Vector> {
        let mut vector = vec![Int::ZERO; self.unknowns.len()];
        for (part, times) in &sum.parts {
            vector[self.position(part)?] = times.clone();
        }
        vector.push(sum.constant.clone());
        Some(vector)
    }

    /// The unit vector of an unknown, or past them of the constant.
    pub fn unit(&self, at: usize) -> Vector {
        unit(at, self.unknowns.len() + 1)
    }

    pub fn edges(&self, program: &Program, command: &Command, given: &[Term]) -> Vec<Edge> {
        let guard = Term::all(given.iter().chain(&command.guard).cloned());
        cubes(program, &[], &guard).iter().map(|it| self.edge(program, command, it)).collect()
    }

    fn edge(&self, program: &Program, command: &Command, guard: &Cube) -> Edge {
        let (mut from, mut to) = (Vec::new(), Vec::new());
        for control in program.processes() {
            let stated = guard.literals.iter().find_map(|it| match it {
                Literal::At(place, locations) if *place == control.variable => Some(*locations),
                _ => None,
            });
            from.push(stated.unwrap_or(control.everywhere()));
            to.push(command.after(&control.variable).as_num().and_then(|it| usize::try_from(it).ok()));
        }
        let comparisons: Vec<Comparison> =
            guard.literals.iter().filter_map(|it| comparison(it.term())).collect();
        let conditions =
            comparisons.iter().flat_map(|it| self.forms(&it.sum).into_iter().map(|form| (form, it.relation)));
        let equations = comparisons
            .iter()
            .filter(|it| it.relation == Relation::Equal)
            .filter_map(|it| self.vector(&it.sum));
        let values: Vec<Term> = self.unknowns.iter().map(|it| element(&command.after(it))).collect();
        let assignment = |quantity: usize| {
            let before = self.sum(quantity);
            let value = |part: &Term| self.position(part).map(|at| as_sum(&values[at])).unwrap_or_default();
            let after =
                before.parts.iter().fold(Sum::default(), |sum, (part, times)| sum.plus(times, &value(part)));
            let (value, linear, forms) =
                (values.get(quantity).cloned(), self.vector(&after), self.forms(&after));
            (after != before).then_some(Assignment { quantity, value, linear, forms })
        };
        let assignments = (0..self.count()).filter_map(assignment).collect();
        Edge { from, to, conditions: conditions.collect(), equations: equations.collect(), assignments }
    }
}

fn as_sum(value: &Term) -> Sum {
    match value.op() {
        Op::BoolTrue => Sum::default().shifted(1),
        Op::BoolFalse => Sum::default(),
        _ => Sum::of(value),
    }
}

fn comparison(literal: &Term) -> Option<Comparison> {
    match literal.view() {
        (Op::Not, [atom]) => comparison(atom).map(Comparison::negated),
        (Op::Equal, [flag, value]) if flag.ty() == Type::BOOL => {
            Some(Comparison::new(as_sum(flag).plus(&Int::NEG_ONE, &as_sum(value)), Relation::Equal))
        }
        _ => Comparison::of(literal),
    }
}

/// The value of an element after an assignment, where the indices tell.
fn element(read: &Term) -> Term {
    let (Op::Apply, [array, index]) = read.view() else { return read.clone() };
    match (as_update(array), as_filled(array)) {
        (Some((_, written, value)), _) if written == index => value.clone(),
        (Some((before, written, _)), _) if written.as_num().is_some() && index.as_num().is_some() => {
            element(&Term::binary(Op::Apply, before, index))
        }
        (_, Some((_, value))) => value.clone(),
        _ => read.clone(),
    }
}
