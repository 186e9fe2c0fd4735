//! Numbers and names the locations of each process.

use super::syntax::{Kind, Process, Program, Statement};
use crate::logic::{Signature, Symbol, Term, Type};
use crate::model::Control;
use rustc_hash::{FxHashMap, FxHashSet};

/// A place in a process.
#[derive(Clone)]
pub struct Point {
    pub name: Symbol,
    pub control: Term,
    pub value: Term,
}

impl Point {
    /// `at_l2`
    pub fn reached(&self) -> Term {
        self.control.equals(&self.value)
    }
}

/// Tells statements apart by where they are stored, since not all have a place in the text.
type Key = *const Statement;

#[derive(Default)]
pub struct Layout {
    pub controls: Vec<Control>,
    /// The first value of each control variable.
    pub starts: Vec<Term>,
    /// Each with its label.
    pub facts: Vec<(String, Term)>,
    pub signature: Signature,
    points: FxHashMap<Key, Point>,
    /// Where a process waits while those that a `||` statement started run.
    waits: FxHashMap<Key, Point>,
    /// Where a nested process is while it does not run, by its first statement.
    rests: FxHashMap<Key, Point>,
    names: FxHashSet<Symbol>,
}

/// The process being laid out.
#[derive(Clone, Copy)]
struct Owner {
    name: Symbol,
    index: usize,
}

impl Layout {
    pub fn of(program: &Program) -> Layout {
        let mut layout = Layout { names: program.names.clone(), ..Layout::default() };
        for (index, process) in program.processes.iter().enumerate() {
            layout.process(process, format!("P{}", index + 1), None);
        }
        layout
    }

    pub fn point(&self, statement: &Statement) -> &Point {
        &self.points[&std::ptr::from_ref(statement)]
    }

    pub fn wait(&self, parallel: &Statement) -> &Point {
        &self.waits[&std::ptr::from_ref(parallel)]
    }

    pub fn rest(&self, nested: &Process) -> &Point {
        &self.rests[&nested.body.as_ptr()]
    }

    /// This name, with `_` added until neither it nor its `at_` predicate is in use.
    pub fn fresh(&mut self, mut name: String) -> Symbol {
        loop {
            let both = [name.as_str().into(), format!("at_{name}").as_str().into()];
            if both.iter().all(|name| !self.names.contains(name)) {
                self.names.extend(both);
                return both[0];
            }
            name.push('_');
        }
    }

    fn process(&mut self, process: &Process, unnamed: String, parent: Option<&Point>) {
        let name = process.name.unwrap_or(Symbol::new(&unnamed));
        let variable = Term::var(self.fresh(format!("pc_{name}")), Type::INT);
        let owner = Owner { name, index: self.controls.len() };
        self.controls.push(Control { variable: variable.clone(), labels: Vec::new() });
        self.starts.push(Term::num(0));
        self.block(&process.body, owner, None);
        let mut start = self.point(&process.body[0]).clone();
        if let Some(parent) = parent {
            let label = self.fresh(format!("{name}_off"));
            start = self.place(owner, label, None);
            self.facts
                .push((format!("{variable}.runs"), parent.reached().equals(&start.reached().negated())));
            self.rests.insert(process.body.as_ptr(), start.clone());
        }
        self.starts[owner.index] = start.value;
        let labels = self.controls[owner.index].labels.iter().enumerate();
        let somewhere =
            labels.map(|(index, label)| variable.equals(&Control::location(&variable, index, *label)));
        self.facts.push((format!("{variable}.type"), Term::any(somewhere)));
    }

    /// A new location, or another name for the one numbered `shared`.
    fn place(&mut self, owner: Owner, name: Symbol, shared: Option<usize>) -> Point {
        let Control { variable, labels } = &mut self.controls[owner.index];
        let value = Control::location(variable, shared.unwrap_or(labels.len()), name);
        labels.extend(shared.is_none().then_some(name));
        let point = Point { name, control: variable.clone(), value };
        self.signature.include(&point.reached());
        point
    }

    /// The first statement is at the location `shared`, if there is one, and may take its name.
    fn block(&mut self, block: &[Statement], owner: Owner, mut shared: Option<(usize, String)>) {
        for statement in block {
            let shared = shared.take();
            let (index, unnamed) = shared.clone().unwrap_or_else(|| {
                let index = self.controls[owner.index].labels.len();
                (index, format!("{}_{index}", owner.name))
            });
            let name = statement.labels.first().copied().unwrap_or_else(|| self.fresh(unnamed));
            let point = self.place(owner, name, shared.map(|(index, _)| index));
            for alias in statement.labels.iter().skip(1) {
                self.place(owner, *alias, Some(index));
            }
            self.points.insert(statement, point);
            self.inside(statement, owner, index, name);
        }
    }

    fn inside(&mut self, statement: &Statement, owner: Owner, index: usize, name: Symbol) {
        match &statement.kind {
            Kind::If(_, then, otherwise) => {
                [then, otherwise].iter().for_each(|it| self.block(it, owner, None))
            }
            Kind::While { body, .. } => self.block(body, owner, None),
            Kind::Select(branches) => {
                for (branch, number) in branches.iter().zip(1..) {
                    self.block(branch, owner, Some((index, format!("{name}_{number}"))));
                }
            }
            Kind::Parallel(processes) => {
                let label = self.fresh(format!("{name}_join"));
                let wait = self.place(owner, label, None);
                for (process, number) in processes.iter().zip(1..) {
                    self.process(process, format!("{name}_P{number}"), Some(&wait));
                }
                self.waits.insert(statement, wait);
            }
            _ => {}
        }
    }
}
