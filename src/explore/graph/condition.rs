//! The label of an automaton's move: a Boolean function of the atoms, as a sum of products.

use super::Literal;
use std::collections::BTreeSet;

/// A longer sum only has its neighbours joined, since the rest may take exponential time.
const MOST_SIMPLIFIED: usize = 64;

/// True if all the literals of one of its products are.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Condition {
    pub products: Vec<Vec<Literal>>,
}

impl Condition {
    /// Drops every literal that makes no difference, and then every such product.
    pub(super) fn simplify(&mut self) {
        if self.products.len() > MOST_SIMPLIFIED {
            self.join_neighbours();
        }
        self.sort();
        if self.products.len() > MOST_SIMPLIFIED {
            return;
        }
        for index in 0..self.products.len() {
            for place in (0..self.products[index].len()).rev() {
                let mut shorter = self.products[index].clone();
                shorter.remove(place);
                if covers(&self.products, &shorter) {
                    self.products[index] = shorter;
                }
            }
        }
        self.sort();
        for index in (0..self.products.len()).rev() {
            let product = self.products.remove(index);
            if !covers(&self.products, &product) {
                self.products.insert(index, product);
            }
        }
    }

    /// `(p ∧ q) ∨ (p ∧ ¬q)` is `p`.
    fn join_neighbours(&mut self) {
        let atoms: BTreeSet<usize> = self.products.iter().flatten().map(|it| it.atom).collect();
        for atom in atoms.into_iter().rev() {
            let all: BTreeSet<Vec<Literal>> = self.products.drain(..).collect();
            for product in &all {
                let neighbour: Vec<Literal> =
                    product.iter().map(|it| if it.atom == atom { it.negated() } else { *it }).collect();
                let has_neighbour = all.contains(&neighbour);
                self.products
                    .push(product.iter().copied().filter(|it| !has_neighbour || it.atom != atom).collect());
            }
        }
    }

    fn sort(&mut self) {
        self.products.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        self.products.dedup();
    }

    pub fn is_true(&self) -> bool {
        self.products.iter().any(Vec::is_empty)
    }
}

/// Whether the sum is true wherever these literals are, by Shannon expansion.
fn covers(sum: &[Vec<Literal>], given: &[Literal]) -> bool {
    let rest: Vec<Vec<Literal>> = sum
        .iter()
        .filter(|product| !product.iter().any(|it| given.contains(&it.negated())))
        .map(|product| product.iter().copied().filter(|it| !given.contains(it)).collect())
        .collect();
    if rest.iter().any(Vec::is_empty) {
        return true;
    }
    // If no atom has both signs, all the literals can be false at once.
    let two_sided = rest.iter().flatten().find(|it| rest.iter().any(|other| other.contains(&it.negated())));
    two_sided.is_some_and(|literal| covers(&rest, &[*literal]) && covers(&rest, &[literal.negated()]))
}
