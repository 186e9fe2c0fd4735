//! What both styles share: the lines of a sequent, and the parts and notes into which a proof is cut.

use super::glyphs::{maths, text, width};
use crate::export::document::Goal;
use crate::logic::{Line, Term, print};
use std::collections::VecDeque;

/// In points, as are all sizes here.
pub const PAGE_WIDTH: f32 = 480.0;
/// Well short of a page, so that a figure that moves to the next one leaves no great gap.
pub const MAX_HEIGHT: f32 = 480.0;
pub const LINE_HEIGHT: f32 = 11.0;
/// Leaves room for a step beside it.
pub const SEQUENT_WIDTH: f32 = 330.0;
const MAX_STEP_WIDTH: f32 = 90.0;
pub const MAX_SEQUENT_LINES: usize = 38;
const MAX_LABEL_CHARS: usize = 24;
const NARROWEST_GLYPH: f32 = 3.5;

#[derive(Clone, Default)]
pub struct Figure {
    pub tex: String,
    pub width: f32,
    pub height: f32,
}

impl Figure {
    pub fn line(tex: String, width: f32) -> Figure {
        Figure { tex, width, height: LINE_HEIGHT }
    }

    pub fn words(words: &str) -> Figure {
        Figure::line(text(words), width(words))
    }

    /// Inside a command that takes one argument.
    pub fn within(self, command: &str, more_width: f32, more_height: f32) -> Figure {
        let tex = format!("\\{command}{{{}}}", self.tex);
        Figure { tex, width: self.width + more_width, height: self.height + more_height }
    }

    pub fn beside(self, other: &Figure) -> Figure {
        Figure {
            tex: self.tex + &other.tex,
            width: self.width + other.width,
            height: self.height.max(other.height),
        }
    }

    /// Rows for a vertical box.
    pub fn stack(rows: impl IntoIterator<Item = Figure>) -> Figure {
        rows.into_iter().fold(Figure::default(), |all, row| Figure {
            tex: format!("{}%\n\\row{{{}}}", all.tex, row.tex),
            width: all.width.max(row.width),
            height: all.height + row.height,
        })
    }
}

/// A formula in lines of at most `room` points, broken at its outermost operators.
pub fn formula(term: &Term, room: f32) -> Vec<Figure> {
    let (printed, mut columns) = (print(term), (room / NARROWEST_GLYPH) as usize);
    loop {
        let lines = printed.wrap(columns);
        let size = |line: &Line| width(&printed.text[line.range.clone()]) + 4.5 * line.indent as f32;
        if columns <= 10 || lines.iter().all(|line| size(line) <= room) {
            let figure = |(at, line): (usize, &Line)| {
                // The empty group keeps an operator at the start of a line binary.
                let start = if at == 0 { String::new() } else { format!("\\mkern{}mu{{}}", 9 * line.indent) };
                Figure::line(format!("${start}{}$", maths(&printed.text[line.range.clone()])), size(line))
            };
            return lines.iter().enumerate().map(figure).collect();
        }
        columns -= columns / 8;
    }
}

/// The hypotheses with their labels, the turnstile, and the goal, one below another.
fn sequent_lines(goal: &Goal, room: f32) -> Vec<Figure> {
    let small = |words: &str| Figure::line(format!("\\hyp{{{}}}", text(words)), 0.8 * width(words));
    let mut lines: Vec<Figure> =
        goal.omission().map(|omission| small(&format!("({omission})"))).into_iter().collect();
    for (label, hypothesis) in &goal.shown {
        let label: Vec<char> = label.chars().collect();
        let mut pieces: Vec<Figure> =
            label.chunks(MAX_LABEL_CHARS).map(|it| small(&String::from_iter(it))).collect();
        let gap = Figure::line("\\enspace".into(), 5.0);
        let last = pieces.pop().map(|piece| piece.beside(&gap)).unwrap_or_default();
        lines.append(&mut pieces);
        let blank = Figure { tex: format!("\\hphantom{{{}}}", last.tex), ..last.clone() };
        for (at, line) in formula(hypothesis, room - last.width).iter().enumerate() {
            lines.push(if at == 0 { &last } else { &blank }.clone().beside(line));
        }
    }
    lines.push(Figure::line("$⊢$".into(), 7.0));
    lines.extend(formula(goal.claim(), room));
    lines
}

fn rule_name(goal: &Goal) -> Figure {
    Figure::words(goal.proof.step().map_or("", |step| step.rule.name().as_str()))
}

/// Writes one part of a proof.
pub type Draw = for<'a> fn(&mut Sheet<'a>, &'a Goal<'a>);

/// One proof as it is being written.
#[derive(Default)]
pub struct Sheet<'a> {
    tex: String,
    parts: usize,
    waiting: VecDeque<(usize, &'a Goal<'a>)>,
    /// What is too large to stand in a figure. Each is written after the figure that cites it.
    notes: Vec<String>,
    written_notes: usize,
}

impl<'a> Sheet<'a> {
    pub fn draw(root: &'a Goal<'a>, draw: Draw) -> String {
        let mut sheet = Sheet::default();
        draw(&mut sheet, root);
        while let Some((number, goal)) = sheet.waiting.pop_front() {
            sheet.tex += &format!("\\smallskip\\textbf{{Part {number}}}\\par\\nobreak\n");
            draw(&mut sheet, goal);
        }
        sheet.tex
    }

    pub fn put(&mut self, figure: &Figure) {
        self.tex += &format!("\\fit{{{}}}\n", figure.tex);
        for (at, note) in self.notes.iter().enumerate().skip(self.written_notes) {
            self.tex += &format!("[{}] {note}\\par\n", at + 1);
        }
        self.written_notes = self.notes.len();
    }

    /// Leaves `goal` to a later part, and gives that part's name.
    pub fn postpone(&mut self, goal: &'a Goal<'a>) -> Figure {
        self.parts += 1;
        self.waiting.push_back((self.parts, goal));
        Figure::words(&format!("Part {}", self.parts)).within("textbf", 5.0, 0.0)
    }

    /// Whether `draw` gives a figure. If not, the notes that it made are forgotten.
    pub fn attempt<T>(&mut self, draw: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let notes = self.notes.len();
        let drawn = draw(self);
        self.notes.truncate(if drawn.is_some() { usize::MAX } else { notes });
        drawn
    }

    fn note(&mut self, tex: String) -> Figure {
        self.notes.push(tex);
        Figure::words(&format!(" [{}]", self.notes.len()))
    }

    /// The rows of a sequent. One that is too tall for a figure goes in a note, which may span pages.
    pub fn sequent(&mut self, goal: &Goal) -> Figure {
        let lines = sequent_lines(goal, SEQUENT_WIDTH);
        if lines.len() <= MAX_SEQUENT_LINES {
            return Figure::stack(lines);
        }
        let wide = sequent_lines(goal, PAGE_WIDTH).into_iter().map(|line| format!("\\fit{{{}}}\n", line.tex));
        let note =
            self.note(format!("The sequent is\\par\\nobreak{{\\parskip=0pt\n{}}}", wide.collect::<String>()));
        Figure::stack([Figure::words("the sequent in").beside(&note)])
    }

    /// The step at a goal. A long one is only its rule, with the rest in a note.
    pub fn command(&mut self, goal: &Goal) -> Figure {
        let figure = match goal.command() {
            Some(command) if width(&command) > MAX_STEP_WIDTH => {
                rule_name(goal).beside(&self.note(format!("\\step{{{}}}", text(&command))))
            }
            command => Figure::words(&command.unwrap_or_default()),
        };
        self.marked(figure, goal)
    }

    pub fn rule(&mut self, goal: &Goal) -> Figure {
        self.marked(rule_name(goal), goal)
    }

    /// Adds whether the goal is open, refuted or trusted.
    fn marked(&mut self, mut figure: Figure, goal: &Goal) -> Figure {
        if let Some(status) = goal.mark() {
            let gap = if figure.tex.is_empty() { "" } else { " " };
            figure = figure.beside(&Figure::line(format!("{gap}\\status{{{status}}}"), 36.0));
        }
        goal.counterexample.iter().fold(figure, |figure, sentence| figure.beside(&self.note(text(sentence))))
    }
}
