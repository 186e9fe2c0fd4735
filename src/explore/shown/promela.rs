//! How a Promela model is shown: a step is a list of statements.

use super::presentable::{Claim, Presentable, plain_step, stated_claims};
use super::step::{Process, ShownStep, Statement};
use crate::explore::error::Error;
use crate::explore::promela::{ABSENT, Action, Space, Value};
use crate::explore::question::Question;
use crate::explore::space::{StateSpace, Step};
use crate::model::Logic;

impl Presentable for Space {
    fn heading(&self) -> String {
        self.model_name().into()
    }

    fn stated_questions(&self) -> Vec<Question<Self::Formula>> {
        self.stored_questions()
    }

    fn read_question(&self, text: &str, logic: Option<Logic>) -> Result<Question<Self::Formula>, Error> {
        self.question(text, logic)
    }

    fn claims(&self) -> Vec<Claim> {
        let own =
            self.properties().into_iter().map(|it| Claim { name: it.name, text: it.claim, invariant: None });
        own.chain(stated_claims(self)).collect()
    }

    fn show_step(&self, step: &Step<Value>, before: Option<&Step<Value>>) -> ShownStep {
        let mut shown = plain_step(self, step, before);
        shown.statements = self.describe(step).iter().map(statement).collect();
        if let Some(first) = shown.statements.first() {
            let (process, line, text) = (&first.process, first.place.line, summary(&shown.statements));
            shown.name = process.to_string();
            shown.title = format!("{process}, line {line}, {text}");
            shown.brief = format!("{process} {line}: {text}");
        }
        // The statements already say where each process is.
        let data = shown.variables.iter().zip(&step.state).filter(|(_, value)| is_data(value));
        let changed = data.filter(|(it, _)| it.has_changed || before.is_none());
        shown.changes =
            changed.map(|(it, _)| format!("{} = {}", it.name, it.value)).collect::<Vec<_>>().join(", ");
        shown
    }
}

/// Whether it is a variable's, in a process that is there.
fn is_data(value: &Value) -> bool {
    matches!(value, Value::Shown { text, locations, .. } if locations.is_empty() && text != ABSENT)
}

/// The first few, each with its process where that changes.
fn summary(statements: &[Statement]) -> String {
    const FEW: usize = 6;
    let mut text = String::new();
    for (index, statement) in statements.iter().enumerate().take(FEW) {
        match statements[..index].last() {
            Some(last) if last.process != statement.process => text += &format!("; {}: ", statement.process),
            Some(_) => text += "; ",
            None => {}
        }
        text += &statement.text;
    }
    if statements.len() > FEW { text + "; ..." } else { text }
}

fn statement(action: &Action) -> Statement {
    Statement {
        process: Process { number: action.pid, name: action.process.clone() },
        place: action.place.clone(),
        text: action.statement.clone(),
        messages: action.messages.clone(),
        printed: action.printed.clone(),
    }
}
