//! `turnstile grade`

use super::Exit;
use super::report::{Format, Report};
use crate::lab::{Graded, Results, Sheet, Submissions, grade};
use crate::output::{complain, say};
use crate::text::printable;
use crate::wording::{counted, some_of};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(clap::Args)]
pub struct Arguments {
    /// The teacher's sheet
    #[arg(value_name = "SHEET.ron")]
    sheet: PathBuf,
    /// Hand-ins, or folders of them
    #[arg(required = true, value_name = "SUBMISSION")]
    submissions: Vec<PathBuf>,
    /// Write the marks for a spreadsheet
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write a file of feedback for each student into this folder
    #[arg(long, value_name = "FOLDER")]
    feedback: Option<PathBuf>,
    #[command(flatten)]
    format: Format,
}

pub fn run(arguments: Arguments) -> Exit {
    if arguments.csv.as_ref().and_then(|it| it.extension()).is_some_and(|it| it.eq_ignore_ascii_case("ron")) {
        return Exit::unusable("--csv is followed by the file to write, which cannot be a .ron file");
    }
    let sheet = match Sheet::read(&arguments.sheet) {
        Ok(sheet) => Arc::new(sheet),
        Err(error) => return Report::new(arguments.format).refuse(&error),
    };
    let Submissions { found, passed_over, .. } =
        Submissions::gather(&arguments.sheet, &arguments.submissions);
    if !passed_over.is_empty() {
        let names = some_of(passed_over.iter().map(|path| path.display().to_string()));
        complain(printable(&format!(
            "warning: passed over {} not named *.ron: {names}",
            counted(passed_over.len(), "file")
        )));
    }
    let class = grade(&sheet, found);
    let results = Results { sheet: &sheet, class: &class };
    say(match &class[..] {
        _ if arguments.format.json => format!("{:#}", results.json()),
        [only] => results.feedback(only),
        _ => results.table(),
    });
    let written = [
        arguments.csv.map(|path| (results.csv().and_then(|bytes| fs::write(&path, bytes)), path)),
        arguments.feedback.map(|folder| (write_feedback(&results, &folder), folder)),
    ];
    let failures = written.into_iter().flatten().filter_map(|(result, path)| {
        result
            .err()
            .map(|error| Exit::unusable(printable(&format!("cannot write {}: {error}", path.display()))))
    });
    failures
        .fold(if class.iter().all(Graded::is_complete) { Exit::Success } else { Exit::Incomplete }, Exit::max)
}

fn write_feedback(results: &Results, folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    for (graded, name) in results.class.iter().zip(results.feedback_names()) {
        // Made anew, so that a link of this name among the hand-ins is not written through.
        let path = folder.join(name);
        let _ = fs::remove_file(&path);
        File::create_new(&path)?.write_all(results.feedback(graded).as_bytes())?;
    }
    Ok(())
}
