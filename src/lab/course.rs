//! The built-in course: a sheet for each lesson.

macro_rules! embedded {
    ($($file:literal)*) => { &[$(($file, include_str!(concat!("../../assets/course/", $file)))),*] };
}

/// The file and the text of each, in order. Progress is kept under the file's name, so that never changes.
pub const LESSONS: &[(&str, &str)] = embedded! {
    "first-proofs.ron"
    "or-and-implies.ron"
    "negation.ron"
    "equality.ron"
    "arithmetic.ron"
    "quantifiers.ron"
    "sets.ron"
    "bridge.ron"
    "refinement.ron"
    "invariants.ron"
    "fairness.ron"
};
