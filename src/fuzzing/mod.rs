//! What the targets in `fuzz/` do with their input. Each panics on a fault: a crash, a control
//! character in a message, work that does not survive saving, or a proof that the evaluator refutes.

mod certificate;

pub use certificate::certificate;

use crate::assist::Focus;
use crate::auto::{Budget, Guide, follow, refute_quickly};
use crate::catalogue::{Entry, RuleText};
use crate::command::Command;
use crate::export::{self, Detail, Document, Style};
use crate::kernel::{Proof, Step, Verdict, apply};
use crate::lab::{Lab, Sheet};
use crate::logic::{
    Declared, Sequent, Signature, parse_sequent, parse_temporal_freely, parse_term, print_exact,
};
use crate::model::{Model, Source, proofs_in};
use crate::repl::show;
use crate::store::Mode;
use crate::text::printable_lines;
use crate::workspace::{Reply, Workspace};
use std::time::Duration;

/// How far an input got. A target that turns every input away finds no fault, so tests ask.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Reach {
    Rejected,
    /// It was read, and the target's last check ran on it.
    Checked,
}

impl Reach {
    fn checked_if(is_checked: bool) -> Reach {
        if is_checked { Reach::Checked } else { Reach::Rejected }
    }
}

type Target = fn(&str) -> Reach;

pub fn run(target: Target, input: &[u8]) {
    reach(target, input);
}

/// Runs a target on a stack as big as the program's.
fn reach(target: Target, input: &[u8]) -> Reach {
    static POOL: std::sync::Once = std::sync::Once::new();
    POOL.call_once(|| _ = rayon::ThreadPoolBuilder::new().stack_size(crate::stack::SIZE).build_global());
    let text = crate::text::decode_roughly(input);
    crate::stack::spawn(move || target(&text)).unwrap().join().unwrap()
}

#[track_caller]
fn check_printable(text: &str) {
    assert_eq!(printable_lines(text), text);
}

#[track_caller]
fn rejected(message: &str) -> Reach {
    check_printable(message);
    Reach::Rejected
}

#[track_caller]
fn check_valid(sequent: &Sequent) {
    let found = refute_quickly(sequent).filter(|found| found.is_confirmed());
    assert!(found.is_none(), "{sequent} was proved, but is false for {}", found.unwrap());
}

/// The sets that a rule's example may use.
fn carriers() -> Signature {
    let mut carriers = Signature::default();
    ["S", "T", "U"].iter().for_each(|name| carriers.declare((*name).into(), Declared::Carrier));
    carriers
}

fn check_proof(proof: &Proof) {
    if proof.verdict() == Verdict::Proved {
        check_valid(proof.sequent());
    } else {
        proof.premises().iter().for_each(check_proof);
    }
}

fn model(name: &str, text: &str) -> Reach {
    let source = Source::single(name, text);
    let model = Model::load(&source, None);
    for diagnostic in &model.diagnostics {
        assert!(!diagnostic.message.starts_with("Turnstile failed"));
        check_printable(&diagnostic.render(Some(&source), false));
    }
    for obligation in &model.obligations {
        assert!(obligation.sequent.formulas().all(|formula| formula.is_formula()), "{}", obligation.name);
    }
    // Saved steps quote formulas, so each must read back as itself.
    for obligation in model.obligations.iter().filter(|it| !it.sequent.is_temporal()).rev().take(8) {
        let (goal, signature) =
            (&obligation.sequent.goal, obligation.signature.with_sequent(&obligation.sequent));
        assert_eq!(parse_term(&print_exact(goal), &signature).as_ref(), Ok(goal));
    }
    Reach::checked_if(!model.has_errors() && !model.obligations.is_empty())
}

pub fn sequents(text: &str) -> Reach {
    model("m.seq", text)
}

pub fn eventb(text: &str) -> Reach {
    model("m.eventb", text)
}

pub fn spl(text: &str) -> Reach {
    model("m.spl", text)
}

pub fn promela(text: &str) -> Reach {
    model("m.pml", text);
    let Some(program) = Model::load(&Source::single("m.pml", text), None).promela else {
        return Reach::Rejected;
    };
    crate::explore::promela::exercise(program).iter().for_each(|reason| check_printable(reason));
    Reach::Checked
}

pub fn navigator(text: &str) -> Reach {
    model("m.pn", text)
}

/// A `.bpr` file. Each of its proofs is followed on the goal that it states, with no hypotheses.
pub fn stored(text: &str) -> Reach {
    let (proofs, timeout) = (proofs_in(text), Duration::from_millis(10));
    for (stored, goal) in proofs.iter().filter_map(|it| Some((it, it.goal.clone()?))) {
        let sequent = Sequent { hypotheses: Vec::new(), goal };
        let guide = Guide { proof: stored, definedness: None, signature: &carriers().with_sequent(&sequent) };
        let (proof, progress) = follow(&sequent, &guide, timeout, &Budget::new(10 * timeout));
        assert_eq!(progress.gaps.len(), proof.open_goals());
        check_printable(&progress.to_string());
        check_proof(&proof);
    }
    Reach::checked_if(!proofs.is_empty())
}

pub fn temporal(text: &str) -> Reach {
    match parse_temporal_freely(text, &Signature::default()) {
        // `E[p]` is ambiguous where `E` is a letter too, but no saved step quotes a path quantifier.
        Ok(formula) if formula.has_path_quantifier() => check_printable(&formula.to_string()),
        Ok(formula) => {
            let mut signature = Signature::default();
            signature.include(&formula);
            assert_eq!(parse_temporal_freely(&print_exact(&formula), &signature), Ok(formula));
        }
        Err(error) => return rejected(&error.message),
    }
    Reach::Checked
}

/// A sequent, then commands, with `;` between.
pub fn commands(text: &str) -> Reach {
    let mut lines = text.split(';');
    let source = Source::single("m.seq", format!("sets S T U\ns: {}", lines.next().unwrap_or_default()));
    let mut session = Workspace::new(source, None);
    session.set_timeout(Duration::from_millis(20));
    session.select(session.find("s").unwrap_or(0));
    for line in lines.take(40).filter(|line| !matches!(Command::parse(line), Ok(Some(Command::Save(_))))) {
        session.complete(line);
        let reply = session.execute_line(line).and_then(|reply| match reply {
            Reply::View(view) => show::view(&session, &view),
            other => session.finish(other).map(|it| it.to_string()),
        });
        check_printable(&reply.unwrap_or_else(|error| error.to_string()));
    }
    session.offers(&Focus::All);
    check_session(&mut session)
}

/// With its own snapshot as the model.
pub fn session(text: &str) -> Reach {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.ron");
    std::fs::write(&path, text.replace("model", "//")).unwrap();
    match Workspace::open(&path, None, Mode::Batch) {
        Ok(mut session) => check_session(&mut session),
        Err(error) => rejected(&error.render(None, false)),
    }
}

fn check_session(session: &mut Workspace) -> Reach {
    let steps = |session: &Workspace| -> Vec<usize> {
        (0..session.obligations().len()).filter_map(|index| Some(session.proof(index)?.steps())).collect()
    };
    let begun: Vec<usize> = steps(session).iter().enumerate().filter(|it| *it.1 > 0).map(|it| it.0).collect();
    if begun.is_empty() {
        return Reach::Rejected;
    }
    begun.iter().filter_map(|index| session.proof(*index)).for_each(check_proof);
    let document = Document::new(session, "", &begun, Detail::Abridged);
    check_printable(&export::text(&document));
    drop((export::html(&document), export::latex(&document, Style::Boxes)));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.ron");
    session.save_as(&path).unwrap();
    assert_eq!(steps(&Workspace::open(&path, None, Mode::Batch).unwrap()), steps(session));
    Reach::Checked
}

pub fn sheet(text: &str) -> Reach {
    match Sheet::load("sheet.ron", text, None) {
        Ok(sheet) => {
            let count = sheet.exercises.len();
            let (mut lab, mut session) = Lab::in_memory(sheet);
            for index in 0..count {
                lab.select(&mut session, index);
                lab.review(&session);
                check_printable(&lab.exercise().instruction());
            }
            Reach::checked_if(count > 0)
        }
        Err(error) => rejected(&error.render(None, false)),
    }
}

/// One entry of a rule file, which is then tried on its example.
pub fn rules(text: &str) -> Reach {
    let text = text.trim_end_matches([',', ' ', '\n']);
    let Ok(rule) = ron::from_str::<RuleText>(text) else { return Reach::Rejected };
    let Ok(entry) = Entry::new(rule, "") else { return Reach::Rejected };
    show::rule(&entry);
    assert!(entry.rule.law().is_none_or(|(_, law)| law.is_formula()));
    let Ok(sequent) = parse_sequent(&entry.example.sequent, &carriers()) else { return Reach::Rejected };
    let mut reach = Reach::Rejected;
    for (count, place) in [(0, None), (1, None), (2, None), (0, Some(crate::logic::Side::Goal.into()))] {
        let step = Step { hypotheses: (0..count).collect(), place, ..Step::new(&entry.rule) };
        let Ok(premises) = apply(&sequent, &step) else { continue };
        assert!(premises.iter().flat_map(Sequent::formulas).all(|formula| formula.is_formula()));
        reach = Reach::Checked;
    }
    reach
}

#[cfg(test)]
mod tests;
