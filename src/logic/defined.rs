//! Well-definedness conditions.

use super::Term;

pub fn well_definedness(_term: &Term) -> Term {
    Term::truth(true)
}
