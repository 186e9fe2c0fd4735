//! `turnstile rules`

use super::Exit;
use crate::output::say;
use crate::repl::show;
use crate::session::Rules;

#[derive(clap::Args)]
pub struct Arguments {
    /// The rule to explain, by its name or an alias
    name: Option<String>,
}

pub fn run(arguments: Arguments) -> Exit {
    let rules = Rules::default();
    match arguments.name.map(|name| rules.find(&name)) {
        None => say(show::catalogue(rules.catalogue())),
        Some(Ok(entry)) => say(show::rule(entry)),
        Some(Err(error)) => return Exit::unusable(error),
    }
    Exit::Success
}
