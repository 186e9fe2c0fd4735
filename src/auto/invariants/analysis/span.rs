//! Linear equations between variables (Karr, "Affine Relationships among Variables of a Program", 1976).
//!
//! A set of points is kept as a basis of the space that they span (Müller-Olm and Seidl, "A Note on Karr's
//! Algorithm", 2004). The last coordinate of a point is 1, so that an affine function is a linear one.

use crate::logic::Int;
use dashu_int::ops::Gcd;

pub type Vector = Vec<Int>;

/// In reduced row echelon form, but with whole numbers. Each row comes with its leading column.
#[derive(Clone, Default, Debug)]
pub struct Span(Vec<(usize, Vector)>);

pub fn unit(at: usize, length: usize) -> Vector {
    (0..length).map(|it| Int::from(u8::from(it == at))).collect()
}

pub fn dot(a: &[Int], b: &[Int]) -> Int {
    a.iter().zip(b).filter(|(a, b)| !a.is_zero() && !b.is_zero()).map(|(a, b)| a * b).sum()
}

/// The multiple of `vector` from which so much of `other` is taken that a measure of it is 0. The two come
/// with their measures.
fn cancelled((vector, own): (&[Int], &Int), (other, times): (&[Int], &Int)) -> Vector {
    let mut result: Vector = vector.iter().zip(other).map(|(a, b)| a * times - b * own).collect();
    let entries = result.iter().filter(|it| !it.is_zero());
    let divisor = entries.fold(Int::ZERO, |divisor, it| divisor.gcd(it).into());
    if divisor > Int::ONE {
        result.iter_mut().for_each(|it| *it /= &divisor);
    }
    result
}

impl Span {
    pub fn of(vectors: impl IntoIterator<Item = Vector>) -> Span {
        let mut span = Span::default();
        vectors.into_iter().for_each(|it| _ = span.insert(it));
        span
    }

    pub fn rows(&self) -> impl Iterator<Item = &Vector> {
        self.0.iter().map(|(_, row)| row)
    }

    pub fn leading_columns(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|(column, _)| *column)
    }

    /// Whether it grew.
    pub fn insert(&mut self, mut vector: Vector) -> bool {
        for (column, row) in &self.0 {
            if !vector[*column].is_zero() {
                vector = cancelled((&vector, &vector[*column]), (row, &row[*column]));
            }
        }
        let Some(column) = vector.iter().position(|it| !it.is_zero()) else { return false };
        for (_, row) in self.0.iter_mut().filter(|(_, row)| !row[column].is_zero()) {
            *row = cancelled((row, &row[column]), (&vector, &vector[column]));
        }
        self.0.insert(self.0.partition_point(|(other, _)| *other < column), (column, vector));
        true
    }

    pub fn absorb(&mut self, other: &Span) -> bool {
        other.rows().filter(|it| self.insert((*it).clone())).count() > 0
    }

    pub fn satisfies(&self, equation: &[Int]) -> bool {
        self.rows().all(|row| dot(row, equation).is_zero())
    }

    /// The part that satisfies the equation, unless that has no point.
    pub fn restricted(self, equation: &[Int]) -> Option<Span> {
        let mut measured: Vec<(Vector, Int)> =
            self.rows().map(|it| (it.clone(), dot(it, equation))).collect();
        let Some(at) = measured.iter().position(|(_, it)| !it.is_zero()) else { return Some(self) };
        let (pivot, times) = measured.remove(at);
        let rest = Span::of(measured.iter().map(|(row, own)| cancelled((row, own), (&pivot, &times))));
        let has_point = rest.rows().any(|row| row.last().is_some_and(|it| !it.is_zero()));
        has_point.then_some(rest)
    }

    /// A basis of the equations that it satisfies, each solved for as early a column as can be.
    pub fn equations(&self, length: usize) -> Span {
        let scale: Int = self.0.iter().map(|(column, row)| &row[*column]).product();
        let free = (0..length).filter(|it| self.leading_columns().all(|column| column != *it));
        Span::of(free.map(|free| {
            let mut equation = vec![Int::ZERO; length];
            equation[free] = scale.clone();
            self.0
                .iter()
                .for_each(|(column, row)| equation[*column] = -(&scale / &row[*column]) * &row[free]);
            equation
        }))
    }
}
