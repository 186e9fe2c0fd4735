//! `turnstile completions` and `turnstile man`

use super::{Arguments, Exit};
use crate::output::say;
use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;
use std::io;

pub fn completions(shell: Shell) -> Exit {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "turnstile", &mut script);
    say(String::from_utf8_lossy(&script));
    Exit::Success
}

pub fn man() -> Exit {
    page().map_or_else(Exit::unusable, |page| {
        say(page);
        Exit::Success
    })
}

/// One page, with a section for each subcommand.
fn page() -> io::Result<String> {
    let mut command = Arguments::command().disable_help_subcommand(true);
    command.build();
    let (whole, mut page) = (Man::new(command.clone()), Vec::new());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    whole.render_options_section(&mut page)?;
    for subcommand in command.get_subcommands() {
        let (own, mut section) = (Man::new(subcommand.clone()), Vec::new());
        own.render_synopsis_section(&mut section)?;
        own.render_description_section(&mut section)?;
        own.render_options_section(&mut section)?;
        page.extend(format!(".SH \"{}\"\n", subcommand.get_name().to_uppercase()).bytes());
        for line in String::from_utf8_lossy(&section).lines() {
            page.extend(if line.starts_with(".SH") { ".PP" } else { line }.bytes().chain(*b"\n"));
        }
    }
    page.extend(format!(".SH \"EXIT STATUS\"\n{}\n", super::AFTER_HELP).bytes());
    Ok(String::from_utf8_lossy(&page).into_owned())
}
