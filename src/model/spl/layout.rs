//! Numbers and names the locations of each process.

use super::array::{arrays, updated};
use super::cursor::Read;
use super::family::{for_all, those_at};
use super::region::Region;
use super::scope::Scope;
use super::syntax::{Family, Kind, Process, Program, Statement};
use crate::logic::{Declared, Op, Signature, Symbol, SyntaxError, Term, Type};
use crate::model::Control;
use rustc_hash::{FxHashMap, FxHashSet};

/// A place in a process.
#[derive(Clone)]
pub struct Point {
    pub name: Symbol,
    pub control: Term,
    /// That of its family, if it is in one.
    pub index: Option<Term>,
    pub value: Term,
}

impl Point {
    /// `pc_P`, or in a family `pc_P(i)`.
    pub fn counter(&self) -> Term {
        self.index
            .as_ref()
            .map_or(self.control.clone(), |index| Term::binary(Op::Apply, &self.control, index))
    }

    /// `at_l2`
    pub fn reached(&self) -> Term {
        self.counter().equals(&self.value)
    }

    /// The value of the control variable once the process has come here.
    pub fn entered(&self) -> Term {
        updated(&self.control, self.index.as_ref().as_slice(), self.value.clone())
    }

    /// The same, once the whole family has.
    pub fn entered_by_all(&self, scope: &Scope) -> Term {
        scope.member_of(&self.control).map_or(self.value.clone(), |member| member.each(&self.value))
    }
}

/// Tells statements apart by where they are stored, since not all have a place in the text.
type Key = *const Statement;

#[derive(Default)]
pub struct Layout {
    pub controls: Vec<Control>,
    /// One for each control variable, with its family if it has one.
    pub regions: Vec<(Region, Option<(Family, Term)>)>,
    /// Where each process is at first, the inner ones before the outer.
    starts: Vec<Start>,
    pub signature: Signature,
    points: FxHashMap<Key, Point>,
    /// Where a process waits while those that a `||` statement started run.
    waits: FxHashMap<Key, Point>,
    /// Where a nested process is while it does not run, by its first statement.
    rests: FxHashMap<Key, Point>,
    names: FxHashSet<Symbol>,
}

struct Start {
    point: Point,
    /// Where the process around it is while it runs.
    parent: Option<Point>,
}

/// The process being laid out.
#[derive(Clone, Copy)]
struct Owner {
    name: Symbol,
    index: usize,
}

impl Layout {
    pub fn of(program: &Program) -> Read<Layout> {
        let mut layout = Layout { names: program.names.clone(), ..Layout::default() };
        for (index, process) in program.processes.iter().enumerate() {
            layout.process(process, format!("P{}", index + 1), None)?;
        }
        layout.add_spellings();
        Ok(layout)
    }

    /// Lets `l0` be written for `ℓ0` or `ℓ₀`, and the other way round, where that means nothing else.
    fn add_spellings(&mut self) {
        let names: Vec<_> = self.signature.iter().map(|(name, meaning)| (name, meaning.clone())).collect();
        for (name, meaning) in names.into_iter().filter(|(_, it)| matches!(it, Declared::Abbreviation(_))) {
            for other in other_spellings(name.as_str()) {
                let is_free = !self.names.contains(&Symbol::new(other.trim_end_matches('\'')));
                if is_free && self.signature.get(Symbol::new(&other)).is_none() {
                    self.signature.declare(Symbol::new(&other), meaning.clone());
                }
            }
        }
    }

    pub fn is_in_use(&self, name: Symbol) -> bool {
        self.names.contains(&name) || self.signature.get(name).is_some()
    }

    /// The first value of each control variable.
    pub fn first_values(&self, scope: &Scope) -> Vec<(Term, Term)> {
        let start = |control: &Control| self.starts.iter().find(|it| it.point.control == control.variable);
        let points = self.controls.iter().filter_map(start).map(|start| &start.point);
        points.map(|point| (point.control.clone(), point.entered_by_all(scope))).collect()
    }

    /// What is true of the control variables in every run, each with its label.
    pub fn facts(&self, scope: &Scope) -> Vec<(String, Term)> {
        let mut facts = Vec::new();
        for Start { point, parent } in &self.starts {
            let (variable, member) = (&point.control, scope.member_of(&point.control));
            if let Some(parent) = parent {
                let runs = parent.reached().equals(&point.reached().negated());
                facts.push((format!("{variable}.runs"), for_all(member, runs)));
            }
            let locations = self.locations(variable);
            let somewhere = match member {
                Some(member) => variable.is_in(&arrays(&member.range, &self.span_of(variable))),
                None => Term::any(locations.iter().map(|location| variable.equals(location))),
            };
            facts.push((format!("{variable}.type"), somewhere));
        }
        facts
    }

    fn locations(&self, variable: &Term) -> Vec<Term> {
        let labels = self.controls.iter().filter(|it| it.variable == *variable).flat_map(|it| &it.labels);
        labels.enumerate().map(|(index, label)| Control::location(variable, index, *label)).collect()
    }

    /// `l0‥l4`
    pub fn span_of(&self, variable: &Term) -> Term {
        let locations = self.locations(variable);
        Term::binary(Op::Interval, &locations[0], &locations[locations.len() - 1])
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

    fn process(&mut self, process: &Process, unnamed: String, parent: Option<&Point>) -> Read<()> {
        let name = process.name.unwrap_or(Symbol::new(&unnamed));
        let ty = if process.family.is_some() { Type::relation(Type::INT, Type::INT) } else { Type::INT };
        let variable = Term::var(self.fresh(format!("pc_{name}")), ty);
        let owner = Owner { name, index: self.controls.len() };
        self.controls.push(Control { variable: variable.clone(), labels: Vec::new() });
        let index = |family: &Family| Term::var(family.index.variant(|it| self.is_in_use(it)), Type::INT);
        let family = process.family.as_ref().map(|family| (family.clone(), index(family)));
        let (span, (member, meanings, owned)) = (process.span.clone(), Default::default());
        self.regions.push((Region { name, span, control: variable, member, meanings, owned }, family));
        self.block(&process.body, owner, None)?;
        let mut point = self.point(&process.body[0]).clone();
        if parent.is_some() {
            let label = self.fresh(format!("{name}_off"));
            point = self.place(owner, label, None);
            self.rests.insert(process.body.as_ptr(), point.clone());
        }
        self.starts.push(Start { point, parent: parent.cloned() });
        Ok(())
    }

    /// A new location, or another name for the one numbered `shared`.
    fn place(&mut self, owner: Owner, name: Symbol, shared: Option<usize>) -> Point {
        let Control { variable, labels } = &mut self.controls[owner.index];
        let value = Control::location(variable, shared.unwrap_or(labels.len()), name);
        labels.extend(shared.is_none().then_some(name));
        let (region, family) = &mut self.regions[owner.index];
        let index = family.as_ref().map(|(_, index)| index.clone());
        let point = Point { name, control: variable.clone(), index, value };
        if family.is_none() {
            self.signature.include(&point.reached());
            return point;
        }
        let at = format!("at_{name}");
        self.signature.include(&point.control);
        self.signature.declare(name, Declared::Abbreviation(point.value.clone()));
        self.signature
            .declare(Symbol::new(&at), Declared::Abbreviation(those_at(&point.control, &point.value)));
        let spellings = other_spellings(&at).into_iter().map(|it| Symbol::new(&it));
        for spelling in spellings.filter(|it| !self.names.contains(it)).chain([Symbol::new(&at)]) {
            region.meanings.insert(spelling, point.reached());
        }
        point
    }

    /// The first statement is at the location `shared`, if there is one, and may take its name.
    fn block(&mut self, block: &[Statement], owner: Owner, mut shared: Option<(usize, String)>) -> Read<()> {
        for statement in block {
            let shared = shared.take();
            if let Kind::Cycle(body) = &statement.kind {
                self.block(body, owner, shared)?;
                self.points.insert(statement, self.point(&body[0]).clone());
                continue;
            }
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
            self.inside(statement, owner, index, name)?;
        }
        Ok(())
    }

    fn inside(&mut self, statement: &Statement, owner: Owner, index: usize, name: Symbol) -> Read<()> {
        match &statement.kind {
            Kind::If(_, then, otherwise) => {
                [then, otherwise].iter().try_for_each(|it| self.block(it, owner, None))?
            }
            Kind::While { body, .. } => self.block(body, owner, None)?,
            Kind::Select(branches) => {
                for (branch, number) in branches.iter().zip(1..) {
                    self.block(branch, owner, Some((index, format!("{name}_{number}"))))?;
                }
            }
            Kind::Parallel(_) if self.regions[owner.index].1.is_some() => {
                let message = "a member of a family cannot start processes: write a family for each of them";
                return Err(SyntaxError::new(statement.span.clone(), message));
            }
            Kind::Parallel(processes) => {
                let label = self.fresh(format!("{name}_join"));
                let wait = self.place(owner, label, None);
                for (process, number) in processes.iter().zip(1..) {
                    self.process(process, format!("{name}_P{number}"), Some(&wait))?;
                }
                self.waits.insert(statement, wait);
            }
            _ => {}
        }
        Ok(())
    }
}

/// For a label such as `ℓ₀`, or its `at_` predicate: the same with plain digits, with `l` and with `ℓ`.
fn other_spellings(name: &str) -> Vec<String> {
    let label = name.strip_prefix("at_").unwrap_or(name);
    let prefix = &name[..name.len() - label.len()];
    let plain = |c| ('₀'..='₉').zip('0'..='9').find(|(low, _)| *low == c).map_or(c, |(_, digit)| digit);
    let mut spellings = vec![format!("{prefix}{}", label.chars().map(plain).collect::<String>())];
    if let Some(rest) = label.strip_prefix(['l', 'ℓ']).filter(|rest| !rest.starts_with(char::is_alphabetic))
    {
        let rest: String = rest.chars().map(plain).collect();
        spellings.extend(['l', 'ℓ'].map(|letter| format!("{prefix}{letter}{rest}")));
    }
    spellings.retain(|it| it != name);
    spellings
}
