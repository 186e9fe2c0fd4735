//! Real projects, against the obligations that Rodin stored with them.

use crate::logic::{Op, Term};
use crate::model::eventb::formula::convert_predicate;
use crate::model::{Model, Obligation, Source};
use rossi_prove::{PoFile, PoProject};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn corpus() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus")
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn projects(kind: &str) -> impl Iterator<Item = (String, PathBuf, Model)> {
    entries(&corpus().join(kind)).into_iter().map(|path| {
        let model = Model::load(&Source::read(&path).unwrap(), None);
        (path.file_name().unwrap().to_string_lossy().into(), path, model)
    })
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn every_name_is_rodins() {
    let table = fs::read_to_string(corpus().join("expected.tsv")).unwrap();
    let rows = table.lines().skip(1).map(|row| row.split('\t').take(2).collect::<Vec<_>>().join(" "));
    let expected: BTreeSet<String> = rows.collect();
    let mut generated = BTreeSet::new();
    for (project, _, model) in projects("rodin") {
        generated.extend(model.obligations.iter().map(|obligation| format!("{project} {}", obligation.name)));
        model.diagnostics.iter().for_each(|d| println!("{project} {d}"));
    }
    for (project, _, model) in projects("text") {
        println!("{project} {}", model.obligations.len());
        model.diagnostics.iter().for_each(|d| println!("    {d}"));
    }
    assert_eq!(expected.len(), 4343);
    println!("{:#?}", generated.difference(&expected).collect::<Vec<_>>());
    assert_eq!(expected.difference(&generated).collect::<Vec<_>>(), Vec::<&String>::new(), "missing");
}

/// Rodin's sequents by name, each as its hypotheses and then its goal.
fn stored(folder: &Path) -> BTreeMap<String, Vec<Term>> {
    let mut sequents = BTreeMap::new();
    for path in entries(folder).iter().filter(|path| path.extension().is_some_and(|found| found == "bpo")) {
        let (file, component) =
            (path.file_name().unwrap().to_str().unwrap(), path.file_stem().unwrap().display());
        let mut project = PoProject::default();
        project.insert(file, PoFile::read(fs::read(path).unwrap().as_slice()).unwrap());
        for entry in project.file(file).unwrap().sequents() {
            let sequent = project.load(file, &entry.name).unwrap();
            let formulas = sequent.hyp_iter().chain([sequent.goal()]).map(convert_predicate).collect();
            sequents.insert(format!("{component}/{}", entry.name.replace(['\n', '\r'], "")), formulas);
        }
    }
    sequents
}

fn regrouped(term: &Term) -> Term {
    term.rewritten(&mut |part, _| {
        use Op::*;
        let op = part.op();
        matches!(op, And | Or | Add | Mul | Union | Inter | Override | Forward | Backward).then(|| {
            let operands = part.operands(op).into_iter().map(regrouped);
            operands.reduce(|left, right| Term::binary(op.clone(), &left, &right)).unwrap()
        })
    })
}

fn compare(ours: &Obligation, rodins: &[Term]) -> &'static str {
    let (goal, hyps) = rodins.split_last().unwrap();
    let o: BTreeSet<_> = ours.sequent.assumptions().cloned().collect();
    let r: BTreeSet<_> = hyps.iter().cloned().collect();
    if *goal == ours.sequent.goal && o == r {
        return "same";
    }
    let o: BTreeSet<_> = o.iter().map(regrouped).collect();
    let r: BTreeSet<_> = r.iter().map(regrouped).collect();
    if regrouped(goal) != regrouped(&ours.sequent.goal) {
        println!("GOAL {}\n  {:?}\n  {:?}", ours.name, ours.sequent.goal, goal);
        return "goal";
    }
    if o == r {
        return "regrouped";
    }
    if o.is_subset(&r) {
        return "fewer";
    }
    println!("HYP {} {:?}", ours.name, o.difference(&r).collect::<Vec<_>>());
    "hyps"
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn every_sequent_is_rodins() {
    crate::stack::spawn(|| {
        let mut counts = BTreeMap::<_, usize>::new();
        for (_, path, model) in projects("rodin") {
            let stored = stored(&path);
            for obligation in &model.obligations {
                let verdict =
                    stored.get(&obligation.name).map_or("none", |rodins| compare(obligation, rodins));
                *counts.entry(verdict).or_default() += 1;
            }
        }
        println!("{counts:?}");
    })
    .unwrap()
    .join()
    .unwrap();
}
