//! The known answers in `../shared`, for the tests and the benchmarks.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// A row of `corpus/expected.tsv`.
pub struct Known {
    /// Rodin's users closed it, which makes it one of the benchmark's obligations.
    pub is_closed: bool,
    pub is_true: bool,
    pub is_false: bool,
}

#[track_caller]
pub fn shared(path: &str) -> PathBuf {
    let full = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared").join(path);
    assert!(full.exists(), "needs ../shared/{path}");
    full
}

pub fn rodin_project(name: &str) -> PathBuf {
    shared(&format!("corpus/rodin/{name}"))
}

/// By project, then by obligation.
pub fn corpus() -> BTreeMap<String, BTreeMap<String, Known>> {
    let mut projects = BTreeMap::<String, BTreeMap<_, _>>::new();
    for row in std::fs::read_to_string(shared("corpus/expected.tsv")).unwrap().lines().skip(1) {
        let [project, name, rodin, z3] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let is_closed = matches!(rodin, "auto" | "manual");
        let known = Known { is_closed, is_true: is_closed || z3 == "valid", is_false: z3 == "invalid" };
        projects.entry(project.into()).or_default().insert(name.into(), known);
    }
    projects
}
