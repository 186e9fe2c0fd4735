//! Sessions, sequents and rules as plain text, safe for a terminal.

use crate::assist::{Focus, Needs};
use crate::auto::by_relevance;
use crate::catalogue::{Catalogue, Entry};
use crate::command::{COMMANDS, Rules, Usage, View, case_of, step_text};
use crate::kernel::Proof;
use crate::logic::Sequent;
use crate::outcome::{Error, verdict_of};
use crate::session::{Script, Status, Totals};
use crate::text::printable;
use crate::wording::counted;
use crate::workspace::Workspace;
use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

/// A sequent with more hypotheses than this shows only the relevant ones, unless asked.
const MAX_HYPOTHESES: usize = 25;
const MAX_OFFERS: usize = 30;
/// The widest that the first column of a table grows to suit its longest entry.
const MAX_COLUMN: usize = 48;
const MAX_TREE_INDENT: usize = 60;

#[derive(Clone, Copy, PartialEq)]
pub enum Hypotheses {
    All,
    Relevant,
}

fn lines(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().map(|line| format!("{}\n", printable(line.trim_end()))).collect()
}

/// Two columns.
pub fn table(rows: impl IntoIterator<Item = (String, String)>) -> String {
    let rows: Vec<_> = rows.into_iter().collect();
    let width =
        rows.iter().map(|(left, _)| left.width()).filter(|width| *width <= MAX_COLUMN).max().unwrap_or(0);
    let padding = |left: &str| " ".repeat(width.saturating_sub(left.width()));
    lines(rows.iter().map(|(left, right)| format!("{left}{}  {right}", padding(left))))
}

pub fn goal(sequent: &Sequent) -> String {
    format!("⊢ {}", sequent.goal)
}

pub fn sequent(sequent: &Sequent) -> String {
    part_of(sequent, |_| true)
}

fn part_of(sequent: &Sequent, is_shown: impl Fn(usize) -> bool) -> String {
    let shown = sequent.hypotheses.iter().enumerate().filter(|(index, _)| is_shown(*index));
    let rows = shown.map(|(index, it)| {
        (format!("{:>4}  {}", index + 1, it.label.map_or("", |label| label.as_str())), it.formula.to_string())
    });
    table(rows.chain([("   ⊢".into(), sequent.goal.to_string())]))
}

pub fn current_goal(session: &Workspace, hypotheses: Hypotheses) -> String {
    let (index, path) = (session.cursor().obligation, &session.cursor().path);
    let (Some(obligation), Some(goal)) = (session.obligation(), session.goal()) else {
        return String::new();
    };
    let state = match session.status(index) {
        Status::Open => format!("{} open", counted(session.open_goals(index), "goal")),
        status => status.to_string(),
    };
    let (count, mut notes) = (goal.sequent().hypotheses.len(), Vec::new());
    let body = if hypotheses == Hypotheses::Relevant && count > MAX_HYPOTHESES {
        let relevance = by_relevance(goal.sequent());
        notes.push(format!("   ({} more hypotheses: `show` lists them all)", count - relevance.relevant));
        part_of(goal.sequent(), |index| relevance.order[..relevance.relevant].contains(&index))
    } else {
        sequent(goal.sequent())
    };
    notes.extend(goal.step().map(|step| format!("   by {}", step_text(goal.sequent(), step))));
    let found = session.counterexample(index, goal.sequent());
    notes.extend(found.map(verdict_of));
    notes.extend(found.and_then(|it| it.run()).into_iter().flat_map(|run| run.table.clone()));
    notes.extend(session.mending_advice(index));
    let waiting = session.leftovers(index).iter().filter(|leftover| leftover.at.as_ref() == Some(path));
    notes.extend(
        waiting.map(|it| format!("The step that was here no longer fits: {}. See `kept`.", it.reason)),
    );
    lines([format!("{} ({state})", obligation.name)]) + &body + &lines(notes)
}

/// A line for each of these obligations, and their totals.
pub fn statuses(session: &Workspace, chosen: &[usize]) -> String {
    let row = |index: &usize| {
        let (obligation, proof) = (session.obligations().get(*index)?, session.proof(*index)?);
        let (status, found) = (session.status(*index), session.counterexample(*index, &obligation.sequent));
        let detail = match (status, found) {
            (Status::Refuted, Some(found)) if found.values().is_empty() && found.run().is_none() => {
                format!("{} is false", obligation.sequent.goal)
            }
            (Status::Refuted, Some(found)) => found.to_string(),
            (Status::Open, Some(found)) => {
                let why =
                    session.obstacle(&obligation.sequent).map(|it| format!("; {it}")).unwrap_or_default();
                format!("{}; perhaps false at {found}{why}", goal(&obligation.sequent))
            }
            (Status::Open, None) => match session.obstacle(&obligation.sequent) {
                Some(obstacle) => format!("{}; {obstacle}", goal(&obligation.sequent)),
                None => goal(&obligation.sequent),
            },
            _ => counted(proof.steps(), "step"),
        };
        let stored = session.stored_note(*index).map(|it| format!("; {}", it.text)).unwrap_or_default();
        let advice = session.mending_advice(*index).into_iter().map(|it| (String::new(), it));
        Some([(format!("{status:<8}{}", obligation.name), detail + &stored)].into_iter().chain(advice))
    };
    let totals: Totals = chosen.iter().map(|index| session.status(*index)).collect();
    let warning =
        if session.model().has_errors() { "; the model has errors, so some may be missing" } else { "" };
    format!("{}{}{totals}{warning}", table(chosen.iter().filter_map(row).flatten()), runs(session, chosen))
}

/// The runs that refute any of these obligations, between empty lines.
fn runs(session: &Workspace, chosen: &[usize]) -> String {
    let shown = |index: &usize| {
        let obligation = session.obligations().get(*index)?;
        let run = session.counterexample(*index, &obligation.sequent)?.run()?;
        let heading = format!("{}: {}.", obligation.name, run.reason);
        Some(lines(
            [String::new(), heading].into_iter().chain(run.table.iter().map(|line| format!(" {line}"))),
        ))
    };
    let all: String = chosen.iter().filter_map(shown).collect();
    if all.is_empty() { all } else { all + "\n" }
}

/// Explains a command or a rule.
pub fn topic(rules: &Rules, name: &str) -> Result<String, Error> {
    Ok(match Usage::find(name) {
        Some(usage) => table([(usage.form(), usage.effect.into())]),
        None => rule(rules.find(name)?),
    })
}

pub fn view(session: &Workspace, view: &View) -> Result<String, Error> {
    Ok(match view {
        View::Help(None) => help(),
        View::Help(Some(name)) => topic(session.rules(), name)?,
        View::Goal => current_goal(session, Hypotheses::All),
        View::Tree => {
            let mut rows = Vec::new();
            let (root, cursor) = (session.proof(session.cursor().obligation), &session.cursor().path);
            root.into_iter().for_each(|root| tree(root, Some(cursor), ("", ""), &mut rows));
            lines(rows)
        }
        View::Obligations(glob) => statuses(session, &session.matching(glob.as_deref())?),
        View::Offers if session.rules().limits.no_offers => allowed(session.rules()),
        View::Offers => offers(session),
        View::Kept => kept(session),
        View::System => session.model().describe_systems(session.obligation()),
    })
}

/// `cursor` is the way on to the current goal, if that is in this subtree. `first` goes before this
/// goal's line, and `rest` before those below it.
fn tree(proof: &Proof, cursor: Option<&[usize]>, (first, rest): (&str, &str), rows: &mut Vec<String>) {
    let mark = if cursor.is_some_and(<[usize]>::is_empty) { '*' } else { ' ' };
    let step = proof.step().map_or("open".into(), |step| step_text(proof.sequent(), step));
    rows.push(format!("{mark} {first}{}   [{step}]", goal(proof.sequent())));
    let count = proof.premises().len();
    for (index, premise) in proof.premises().iter().enumerate() {
        let (start, below) = match count - index {
            _ if count == 1 => ("", ""),
            _ if rest.width() > MAX_TREE_INDENT => ("+ ", ""),
            1 => ("└ ", "  "),
            _ => ("├ ", "│ "),
        };
        let cursor = cursor.and_then(|path| path.strip_prefix(&[index]));
        let case = case_of(proof, index).map(|case| format!("{case}: ")).unwrap_or_default();
        tree(premise, cursor, (&format!("{rest}{start}{case}"), &format!("{rest}{below}")), rows);
    }
}

/// In place of the offers, where the student names each rule.
fn allowed(rules: &Rules) -> String {
    table(rules.allowed().map(|entry| (entry.name().into(), entry.schema.conclusion().into())))
        + "These are allowed; which of them fit is for you to find. `help RULE` explains one."
}

fn offers(session: &Workspace) -> String {
    let Some(sequent) = session.goal().map(Proof::sequent) else { return String::new() };
    let offers = session.offers(&Focus::All);
    let rows = offers.iter().take(MAX_OFFERS).map(|offer| {
        let outcome = match offer.preview(sequent) {
            Some(goals) if goals.is_empty() => "closes the goal".into(),
            Some(goals) => {
                goals.iter().map(|it| changes(sequent, it)).collect::<Vec<_>>().join("    and    ")
            }
            None => offer.entry.explanation.clone(),
        };
        (
            offer.command(sequent)
                + if matches!(offer.needs, Needs::Term | Needs::Transitions) { "…" } else { "" },
            outcome,
        )
    });
    table(rows)
        + &lines(offers.len().checked_sub(MAX_OFFERS + 1).map(|more| format!("and {} more", more + 1)))
}

/// What is new in a subgoal, with `…` for what it keeps.
fn changes(old: &Sequent, new: &Sequent) -> String {
    const SHOWN: usize = 2;
    let had: FxHashSet<_> = old.assumptions().collect();
    let added =
        new.assumptions().filter(|formula| !had.contains(formula) && !had.contains(&formula.always()));
    let added: String = added.take(SHOWN).map(|formula| format!(", {formula}")).collect();
    format!("…{added} {}", if new.goal == old.goal { "⊢ …".into() } else { goal(new) })
}

fn kept(session: &Workspace) -> String {
    let mut rows = Vec::new();
    let mut add = |name: &str, reason: &str, script: &Script| {
        rows.push(format!("{name}: {reason}"));
        rows.extend(script.commands().map(|(forks, command)| format!("    {}{command}", "  ".repeat(forks))));
    };
    for (index, obligation) in session.obligations().iter().enumerate() {
        session.leftovers(index).iter().for_each(|it| add(&obligation.name, &it.reason, &it.script));
    }
    session.orphans().iter().for_each(|it| add(&it.obligation, "the model no longer gives it", &it.steps));
    if rows.is_empty() { "Nothing is kept for repair".into() } else { lines(rows) }
}

fn help() -> String {
    const RULE_FORMS: [(&str, &str); 5] = [
        ("RULE [HYP...]", "apply a rule; HYP is a label, a number or \"a formula\""),
        ("RULE [HYP] with TERM, ...", "bring the terms that a rule needs"),
        ("RULE goal|HYP at \"PART\"", "rewrite a part of a formula"),
        ("MON a b | MON -a | MON", "keep only these hypotheses; drop this one; drop all"),
        ("ARI [goal|HYP with Q]", "close the goal by arithmetic, or replace a formula by Q"),
    ];
    let rules = RULE_FORMS.iter().map(|(form, effect)| (form.to_string(), effect.to_string()));
    table(rules.chain(COMMANDS.iter().map(|usage| (usage.form(), usage.effect.to_string()))))
}

pub fn rule(entry: &Entry) -> String {
    let aliases = if entry.aliases.is_empty() {
        String::new()
    } else {
        format!(" (also {})", entry.aliases.join(", "))
    };
    let mut rows = vec![format!("{}{aliases}", entry.name()), String::new()];
    rows.extend(entry.schema.lines().iter().map(|line| format!("    {line}")));
    let letters = entry.letters();
    rows.extend((!letters.is_empty()).then(String::new));
    rows.extend(letters.iter().map(|(letter, meaning)| format!("    {letter:<7}{meaning}")));
    rows.extend([String::new(), entry.explanation.clone()]);
    if !entry.example.sequent.is_empty() {
        rows.push(format!("For example, `{}` at  {}", entry.example.step, entry.example.sequent));
    }
    lines(rows)
}

/// Every rule on a line, under the title of its group.
pub fn catalogue(catalogue: &Catalogue) -> String {
    let row = |entry: &Entry| {
        let premises = entry.schema.premises().join("  and  ");
        let from = if premises.is_empty() { "" } else { "   from   " };
        (format!("  {}", entry.name()), format!("{}{from}{premises}", entry.schema.conclusion()))
    };
    let group = |entries: &[Entry]| {
        lines(entries.first().map(|it| it.group.clone())) + &table(entries.iter().map(row))
    };
    catalogue.entries().chunk_by(|a, b| a.group == b.group).map(group).collect::<Vec<_>>().join("\n")
}
