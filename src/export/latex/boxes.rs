//! A proof as on a blackboard: a boxed sequent, the rule, then what is left, with a brace at each fork.

use super::sheet::{Figure, MAX_HEIGHT, PAGE_WIDTH, Sheet};
use crate::export::document::Goal;

const BRACE_WIDTH: f32 = 12.0;

pub fn draw<'a>(sheet: &mut Sheet<'a>, first: &'a Goal<'a>) {
    let mut row = Figure::default();
    for goal in first.chain() {
        let fitting = |sheet: &mut Sheet<'a>| match goal.premises.len() {
            0 | 1 => Some(link(sheet, goal)).filter(|link| row.width + link.width <= PAGE_WIDTH),
            _ => whole(sheet, goal, PAGE_WIDTH - row.width),
        };
        if let Some(figure) = sheet.attempt(fitting) {
            row = row.beside(&figure);
            continue;
        }
        if !row.tex.is_empty() {
            sheet.put(&row);
        }
        row = match goal.premises.len() {
            0 | 1 => link(sheet, goal),
            _ => fork(sheet, goal),
        };
    }
    sheet.put(&row);
}

/// A sequent and its step.
fn link(sheet: &mut Sheet, goal: &Goal) -> Figure {
    sheet.sequent(goal).within("sequent", 7.0, 11.0).beside(&sheet.command(goal).within("by", 9.0, 0.0))
}

fn braced(cases: Vec<Figure>) -> Figure {
    Figure::stack(cases).within("branches", BRACE_WIDTH, 0.0)
}

/// All of a proof in one figure, if it fits the room.
fn whole(sheet: &mut Sheet, goal: &Goal, room: f32) -> Option<Figure> {
    let start = Some(link(sheet, goal)).filter(|link| link.width <= room)?;
    let rest = match &goal.premises[..] {
        [] => Figure::default(),
        [only] => whole(sheet, only, room - start.width)?,
        cases => {
            let case = |case| whole(sheet, case, room - start.width - BRACE_WIDTH);
            braced(cases.iter().map(case).collect::<Option<_>>()?)
        }
    };
    Some(start.beside(&rest)).filter(|figure| figure.height <= MAX_HEIGHT)
}

/// A fork at the start of a row, with the cases that do not fit left to later parts.
fn fork<'a>(sheet: &mut Sheet<'a>, goal: &'a Goal<'a>) -> Figure {
    let start = link(sheet, goal);
    let (room, mut height_left) = (PAGE_WIDTH - start.width - BRACE_WIDTH, MAX_HEIGHT);
    let case = |case: &'a Goal<'a>| {
        let drawn = sheet.attempt(|sheet| whole(sheet, case, room).filter(|it| it.height <= height_left));
        let figure = drawn.unwrap_or_else(|| sheet.postpone(case));
        height_left -= figure.height;
        figure
    };
    start.beside(&braced(goal.premises.iter().map(case).collect()))
}
