//! Linear equations between variables and locations, such as `y + at_l3 + at_l4 = 1`. Each location counts as
//! 1 while its process is there, and a step moves that token, as in the place invariants of a Petri net.

use super::quantities::{Edge, Quantities};
use super::span::{Span, Vector, dot, unit};
use super::state::State;
use crate::auto::invariants::cube::Literal;
use crate::auto::invariants::program::{Control, Locations, Program, distinct, members};
use crate::auto::invariants::sum::{Comparison, Relation, Sum};
use crate::logic::{Int, Term, Type};

const MAX_COLUMNS: usize = 150;
const MAX_CASES: usize = 64;

/// After the unknowns come the locations but for the first of each process, which the others settle.
struct Columns<'a> {
    processes: Vec<&'a Control>,
    /// By process: the column of its second location.
    offsets: Vec<usize>,
    count: usize,
}

impl Columns<'_> {
    fn of(&self, process: usize, location: usize) -> Option<usize> {
        Some(self.offsets[process] + location.checked_sub(1)?)
    }

    fn image(&self, edge: &Edge, point: &Vector, unknowns: usize) -> Vector {
        let (mut image, weight) = (point.clone(), &point[self.count - 1]);
        for assignment in edge.assignments.iter().filter(|it| it.value.is_some()) {
            let value = |linear: &Vector| dot(&linear[..unknowns], point) + &linear[unknowns] * weight;
            image[assignment.quantity] = assignment.linear.as_ref().map(value).unwrap_or_default();
        }
        for (process, (from, to)) in edge.from.iter().zip(&edge.to).enumerate() {
            let Some(to) = to else { continue };
            for column in members(*from).filter_map(|it| self.of(process, it)) {
                image[column] = if from.count_ones() == 1 { &image[column] - weight } else { Int::ZERO };
            }
            if let Some(column) = self.of(process, *to) {
                image[column] += weight;
            }
        }
        image
    }
}

/// `first` are the first states, each with the location of every process.
pub fn balances(
    program: &Program,
    quantities: &Quantities,
    first: &[(Vec<usize>, State)],
    edges: &[Edge],
) -> Vec<Term> {
    let unknowns = quantities.unknowns.len();
    let mut columns =
        Columns { processes: program.processes().collect(), offsets: Vec::new(), count: unknowns };
    for control in &columns.processes {
        columns.offsets.push(columns.count);
        columns.count += control.labels.len() - 1;
    }
    columns.count += 1;
    if columns.count > MAX_COLUMNS {
        return Vec::new();
    }
    let lost =
        edges.iter().flat_map(|it| &it.assignments).filter(|it| it.value.is_some() && it.linear.is_none());
    let mut pending: Vec<Vector> = lost.map(|it| unit(it.quantity, columns.count)).collect();
    for (places, state) in first {
        for row in state.span.rows() {
            let mut point = row[..unknowns].to_vec();
            point.resize(columns.count, Int::ZERO);
            let tokens = places.iter().enumerate().filter_map(|(process, at)| columns.of(process, *at));
            tokens.chain([columns.count - 1]).for_each(|column| point[column] = row[unknowns].clone());
            pending.push(point);
        }
    }
    let mut span = Span::default();
    while let Some(point) = pending.pop() {
        if span.insert(point.clone()) {
            pending.extend(
                edges.iter().map(|edge| columns.image(edge, &point, unknowns)).filter(|it| *it != point),
            );
        }
    }
    span.equations(columns.count).rows().filter_map(|it| formula(program, quantities, &columns, it)).collect()
}

/// None if it says nothing of locations, or only that one is never reached.
fn formula(program: &Program, quantities: &Quantities, columns: &Columns, equation: &Vector) -> Option<Term> {
    let mut sum = Sum::default().shifted(equation.last()?.clone());
    quantities.unknowns.iter().zip(equation).for_each(|(unknown, times)| sum.add(unknown, times.clone()));
    let counted =
        equation[quantities.unknowns.len()..columns.count - 1].iter().filter(|it| !it.is_zero()).count();
    if counted == 0 || counted + sum.parts.len() < 2 || sum.parts.keys().any(|it| it.ty() != Type::INT) {
        return None;
    }
    let mut cases = 1usize;
    for (process, control) in columns.processes.iter().enumerate() {
        let weight =
            |location: usize| columns.of(process, location).map_or(Int::ZERO, |it| equation[it].clone());
        let weights = distinct((0..control.labels.len()).map(weight));
        cases = cases.saturating_mul(weights.len());
        for own in weights {
            let at: Locations =
                (0..control.labels.len()).filter(|it| weight(*it) == own).map(|it| 1 << it).sum();
            sum.add(&Literal::At(control.variable.clone(), at).formula(program).indicator(), own);
        }
    }
    (cases <= MAX_CASES).then(|| Comparison::new(sum, Relation::Equal).formula())
}
