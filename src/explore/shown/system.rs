//! How an Event-B machine or an SPL program is shown.

use super::presentable::{Presentable, plain_step};
use super::step::ShownStep;
use crate::explore::error::Error;
use crate::explore::question::Question;
use crate::explore::space::{Cause, Step};
use crate::explore::system::Setup;
use crate::logic::Term;
use crate::model::Logic;

impl Presentable for Setup {
    fn heading(&self) -> String {
        self.title()
    }

    fn stated_questions(&self) -> Vec<Question<Term>> {
        Question::stored(&self.system)
    }

    fn read_question(&self, text: &str, logic: Option<Logic>) -> Result<Question<Term>, Error> {
        match logic {
            Some(logic) => Question::parse(text, logic, self),
            None => Question::parse_either(text, self),
        }
    }

    fn constants(&self) -> Vec<(String, String)> {
        self.instance.bindings.iter().map(|it| (it.name.to_string(), it.text.clone())).collect()
    }

    fn inputs(&self) -> String {
        self.free_values()
    }

    fn open_choices(&self, cause: Cause) -> Vec<String> {
        self.choices(cause).iter().map(Term::to_string).collect()
    }

    fn show_step(&self, step: &Step<Self::Value>, before: Option<&Step<Self::Value>>) -> ShownStep {
        let mut shown = plain_step(self, step, before);
        shown.variables.iter_mut().skip(self.system.variables.len()).for_each(|it| it.is_abstract = true);
        shown
    }
}
