//! A teacher's own rules.
//!
//! The kernel establishes one when it is given a proof of the rule's claim, the teacher's or one that
//! search finds. A rule that the kernel has as code has no claim, and cannot be borrowed.

use super::format::read_text;
use super::format::{self, Finder, RuleGroup, SheetText};
use crate::auto::{self, Attempt, Budget};
use crate::catalogue::{Catalogue, Entry, Role, RuleFile, RuleText};
use crate::command::{Command, Rules};
use crate::explore::{self, Watch};
use crate::kernel::{Proof, Verdict};
use crate::logic::{Sequent, Signature, Term};
use crate::model::{Diagnostic, Kind, Model, Obligation, Source};
use crate::workspace::{Reply, Workspace};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

const OWN_GROUP: &str = "Own rules";
const RULES_VERSION: u64 = 1;
const MAX_RULES: usize = 200;
const PATIENCE: Duration = Duration::from_secs(1);

/// The built-in rules with the sheet's, if it has any.
pub fn catalogue(
    sheet: &SheetText,
    finder: Finder,
    folder: Option<&Path>,
) -> Result<Option<Arc<Catalogue>>, Diagnostic> {
    if sheet.rule_files.is_empty() && sheet.own_rules.is_empty() {
        return Ok(None);
    }
    let mut catalogue = Arc::new(Catalogue::builtin().clone());
    for file in &sheet.rule_files {
        if let Some(group) = sheet.rules_inside.get(file) {
            add_all(&mut catalogue, &group.rules, &group.title, finder)?;
        } else {
            let (group, name, text) = read_file(file, finder, folder)?;
            add_all(&mut catalogue, &group.rules, &group.title, Finder::new(&name, &text))?;
        }
    }
    add_all(&mut catalogue, &sheet.own_rules, OWN_GROUP, finder)?;
    Ok(Some(catalogue))
}

/// Puts the files of rules that the sheet names inside it.
pub fn carry(sheet: &mut SheetText, finder: Finder, folder: Option<&Path>) -> Result<(), Diagnostic> {
    for file in &sheet.rule_files {
        if !sheet.rules_inside.contains_key(file) {
            sheet.rules_inside.insert(file.clone(), read_file(file, finder, folder)?.0);
        }
    }
    Ok(())
}

/// The rules, then the file's path and its text.
fn read_file(
    file: &str,
    finder: Finder,
    folder: Option<&Path>,
) -> Result<(RuleGroup, String, String), Diagnostic> {
    let path = folder.ok_or_else(|| finder.at(file).error("a built-in sheet can name no file"))?.join(file);
    let text =
        read_text(&path).map_err(|it| finder.at(file).error(format!("{}: {}", it.place, it.message)))?;
    let name = path.to_string_lossy().into_owned();
    let read =
        format::parse("file of rules", &name, &text, RULES_VERSION, |file: &RuleFile| file.version.into())?;
    Ok((RuleGroup { title: read.title, rules: read.rules }, name, text))
}

fn add_all(
    catalogue: &mut Arc<Catalogue>,
    rules: &[RuleText],
    group: &str,
    finder: Finder,
) -> Result<(), Diagnostic> {
    if catalogue.entries().len() + rules.len() > Catalogue::builtin().entries().len() + MAX_RULES {
        return Err(finder.error(format!("a sheet may have at most {MAX_RULES} rules of its own")));
    }
    rules
        .iter()
        .try_for_each(|text| add(catalogue, text, group).map_err(|why| finder.at(&text.name).error(why)))
}

fn add(catalogue: &mut Arc<Catalogue>, text: &RuleText, group: &str) -> Result<(), String> {
    let name = &text.name;
    if let Some(bad) = text.aliases.iter().chain([name]).find(|it| !can_name_a_rule(it)) {
        return Err(format!(
            "`{bad}` cannot name a rule: use letters, digits and `_`, and no command's name"
        ));
    }
    let entry = Entry::new(RuleText { auto: Role::Unused, newer: false, ..text.clone() }, group);
    let mut entry = entry.map_err(|error| error.to_string())?;
    let law = entry.rule.claim().ok_or_else(|| format!("rule {name}: use `Infer`, `Rewrite` or `Lemma`"))?;
    if let Some(proof) =
        find_proof(&law, &text.proof, catalogue).map_err(|why| format!("rule {name} {why}"))?
    {
        entry.rule = entry.rule.established_by(&proof).map_err(|why| format!("rule {name} {why}"))?;
    }
    Arc::make_mut(catalogue).add(entry).map_err(|error| error.to_string())
}

fn can_name_a_rule(name: &str) -> bool {
    name.starts_with(|it: char| it.is_ascii_alphabetic())
        && name.chars().all(|it| it.is_ascii_alphanumeric() || matches!(it, '_' | '\''))
        && matches!(Command::parse(name), Ok(Some(Command::Rule(_))))
        && super::command::usage(name).is_none()
}

/// None if the law can be neither proved nor refuted.
fn find_proof(law: &Sequent, commands: &[String], earlier: &Arc<Catalogue>) -> Result<Option<Proof>, String> {
    let given = (!commands.is_empty()).then(|| follow(law, commands, earlier));
    if let Some(Ok(proof)) = &given
        && proof.verdict() == Verdict::Proved
    {
        return Ok(Some(proof.clone()));
    }
    match (auto::attempt(law, &Budget::new(PATIENCE)), given) {
        (Attempt::Refuted(found), _) => {
            let values = Some(found.to_string()).filter(|it| !it.is_empty()).map(|it| format!(" for {it}"));
            Err(format!("is unsound: it claims {law}, which is false{}", values.unwrap_or_default()))
        }
        (_, Some(Err(why))) => Err(format!("claims {law}, and its proof {why}")),
        (Attempt::Proved(proof), _) => Ok(Some(proof)),
        (Attempt::Open(_), _) => match flaw(law) {
            Some(flaw) => Err(format!("is unsound: it claims {law}, which is false {flaw}")),
            None => Ok(None),
        },
    }
}

/// Where the law is false, by the checks that are made for laws.
fn flaw(law: &Sequent) -> Option<String> {
    let formula = Term::all(law.assumptions().cloned()).implies(&law.goal);
    if !formula.is_temporal() {
        return auto::refute_law(&formula).map(|flaw| format!("for {flaw}"));
    }
    let report = explore::validity(&formula, &Watch::default()).ok()?;
    let fails = report.verdicts.iter().any(|it| it.status == explore::Status::Fails);
    fails.then(|| "of some run".to_owned())
}

/// A proof with no open goal, or else what is wrong with the commands.
fn follow(law: &Sequent, commands: &[String], earlier: &Arc<Catalogue>) -> Result<Proof, String> {
    let obligation = Obligation {
        name: "the law".into(),
        component: String::new(),
        event: None,
        kind: Kind::Sequent,
        sequent: law.clone(),
        signature: Arc::new(Signature::default().with_sequent(law)),
        origin: Vec::new(),
        left_out: Vec::new(),
    };
    let model = Model { obligations: vec![obligation], ..Model::default() };
    let mut session = Workspace::on(Source { files: Vec::new() }, model, None);
    session.set_rules(Rules { own_catalogue: Some(earlier.clone()), ..Rules::default() });
    for line in commands {
        // Opening a sheet must not be able to save a file.
        let done = match Command::parse(line) {
            Ok(Some(command @ (Command::Rule(_) | Command::Auto))) => session.execute(command),
            Ok(_) => return Err(format!("may hold only rules and `auto`, not `{line}`")),
            Err(error) => Err(error.into()),
        };
        let done = done.and_then(|reply: Reply| session.finish(reply));
        done.map_err(|error| format!("fails at `{line}`: {error}"))?;
    }
    match (session.proof(0), session.goal()) {
        (Some(proof), _) if proof.open_goals() == 0 => Ok(proof.clone()),
        (_, goal) => Err(format!("leaves open {}", goal.map_or(law, |goal| goal.sequent()))),
    }
}
