//! Why a stored proof cannot be had, and the limits on one.

use std::io;

pub const MAX_FILE_BYTES: u64 = 2 << 30;
pub const MAX_PROOF_BYTES: u64 = 64 << 20;
pub const MAX_PROOFS: usize = 200_000;
pub const MAX_RULES: usize = 100_000;
/// Of rules within one another.
pub const MAX_DEPTH: usize = 4_000;

#[derive(Clone, PartialEq, Eq, Debug, thiserror::Error)]
pub enum Unreadable {
    #[error("it is damaged or cut short")]
    Damaged,
    #[error("the file is past the limit of {} MB or {MAX_PROOFS} proofs", MAX_FILE_BYTES >> 20)]
    FileTooLarge,
    #[error("it is past the limit of {} MB or {MAX_RULES} rules", MAX_PROOF_BYTES >> 20)]
    TooLarge,
    #[error("it has more than the limit of {MAX_DEPTH} rules on one branch")]
    TooDeep,
    #[error("{0}")]
    File(String),
}

impl From<io::Error> for Unreadable {
    fn from(error: io::Error) -> Self {
        Unreadable::File(error.to_string())
    }
}
