//! A run of a program, read against its source: a row for each statement, with what it did.

use super::run::Run;
use super::step::ShownStep;
use crate::explore::trace::hidden_rows;
use crate::text::{printable, wrap};
use unicode_width::UnicodeWidthStr;

/// No column of wrapped text is narrower.
const NARROWEST: usize = 12;
/// Of one step.
const MOST_STATEMENTS: usize = 30;
const MOST_PRINTED_LINES: usize = 20;

#[derive(Default)]
struct Row {
    index: usize,
    is_first: bool,
    process: String,
    line: String,
    statement: String,
    effects: Vec<String>,
}

impl dyn Run {
    /// By statements if it has any, and else by variables. A bar marks the steps that repeat.
    pub fn lines(&self, width: usize) -> Vec<String> {
        let hidden = hidden_rows(self.length());
        let indices = (0..self.length()).filter(|index| !hidden.contains(index));
        let steps: Vec<_> = indices.filter_map(|index| Some((index, self.step(index)?))).collect();
        let mut files = steps.iter().flat_map(|(_, step)| &step.statements).map(|it| &it.place.file);
        let Some(first) = files.next() else { return self.table(width) };
        let names_files = files.any(|file| file != first);
        let rows: Vec<Row> = steps.iter().flat_map(|(index, step)| rows(*index, step, names_files)).collect();
        let layout = Layout::of(&rows, self.length().to_string().len(), width);
        let mut lines = layout.lines(&heading(), false);
        for row in &rows {
            if row.is_first && !hidden.is_empty() && row.index == hidden.end {
                lines.push(format!(" ({} more steps)", hidden.len()));
            }
            lines.extend(layout.lines(row, self.cycle().is_some_and(|cycle| row.index >= cycle)));
        }
        lines.extend(self.repetition());
        lines
    }
}

fn heading() -> Row {
    Row {
        process: "process".into(),
        line: "line".into(),
        statement: "statement".into(),
        effects: vec!["changes".into()],
        ..Row::default()
    }
}

fn rows(index: usize, step: &ShownStep, names_files: bool) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for statement in step.statements.iter().take(MOST_STATEMENTS) {
        let place = &statement.place;
        rows.push(Row {
            index,
            is_first: rows.is_empty(),
            process: printable(&statement.process.to_string()).into(),
            line: match names_files {
                true => format!("{}:{}", printable(&place.file), place.line),
                false => place.line.to_string(),
            },
            statement: printable(&statement.text).into(),
            effects: printed(&statement.printed),
        });
    }
    if step.statements.len() > MOST_STATEMENTS {
        let rest = &step.statements[MOST_STATEMENTS..];
        let effects = printed(&rest.iter().map(|it| it.printed.as_str()).collect::<String>());
        rows.push(Row { index, statement: format!("(and {} more)", rest.len()), effects, ..Row::default() });
    }
    if rows.is_empty() {
        rows.push(Row { index, is_first: true, statement: printable(&step.title).into(), ..Row::default() });
    }
    if let Some(last) = rows.last_mut()
        && !step.changes.is_empty()
    {
        last.effects.push(printable(&step.changes).into());
    }
    rows
}

fn printed(text: &str) -> Vec<String> {
    let shown = text.lines().take(MOST_PRINTED_LINES).map(|line| format!("prints \"{}\"", printable(line)));
    let more = text.lines().count().saturating_sub(MOST_PRINTED_LINES);
    shown.chain((more > 0).then(|| format!("(and {more} more)"))).collect()
}

/// The width of each column.
struct Layout {
    number: usize,
    process: usize,
    line: usize,
    statement: usize,
    effects: usize,
}

impl Layout {
    fn of(rows: &[Row], number: usize, width: usize) -> Layout {
        let heading = heading();
        let widest = |cell: fn(&Row) -> usize| rows.iter().chain([&heading]).map(cell).max().unwrap_or(0);
        let (process, line) = (widest(|it| it.process.width()), widest(|it| it.line.width()));
        let room = width.saturating_sub(1 + number + process + line + 4 * 2).max(2 * NARROWEST);
        let effects = widest(|it| it.effects.iter().map(|it| it.width()).max().unwrap_or(0));
        let statement = widest(|it| it.statement.width()).min(room.saturating_sub(effects).max(room / 2));
        Layout { number, process, line, statement, effects: room - statement }
    }

    fn lines(&self, row: &Row, repeats: bool) -> Vec<String> {
        let statement = wrap(&row.statement, self.statement);
        let effects: Vec<String> = row.effects.iter().flat_map(|it| wrap_list(it, self.effects)).collect();
        let padding = |text: &str, width: usize| " ".repeat(width.saturating_sub(text.width()));
        let line = |at: usize| {
            let number = if at == 0 && row.is_first { row.index.to_string() } else { String::new() };
            let (process, line) = if at == 0 { (row.process.as_str(), row.line.as_str()) } else { ("", "") };
            let [statement, effect] = [&statement, &effects].map(|it| it.get(at).map_or("", String::as_str));
            let text = format!(
                "{}{}{number}  {process}{}  {}{line}  {statement}{}  {effect}",
                if repeats { '│' } else { ' ' },
                padding(&number, self.number),
                padding(process, self.process),
                padding(line, self.line),
                padding(statement, self.statement),
            );
            text.trim_end().to_owned()
        };
        (0..statement.len().max(effects.len())).map(line).collect()
    }
}

/// Breaks after commas where it can, so that an equation stays on one line.
fn wrap_list(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in text.split_inclusive(", ") {
        match lines.last_mut() {
            Some(last) if last.width() + item.trim_end().width() <= width => last.push_str(item),
            _ => lines.push(item.into()),
        }
    }
    lines.iter().flat_map(|line| wrap(line, width)).collect()
}
