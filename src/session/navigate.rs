//! Moving between obligations and goals.

use super::error::refuse;
use super::{Cursor, Error, Session};
use crate::kernel::Proof;
use crate::wording::{did_you_mean, some_of};

impl Session {
    /// Goes to the obligation's first open goal, or to its root if it has none.
    pub fn select(&mut self, obligation: usize) {
        if let Some(proof) = self.proof(obligation) {
            self.cursor = Cursor { obligation, path: end_open(proof, Vec::new(), true).unwrap_or_default() };
        }
    }

    /// Goes to a goal, open or not, of the current obligation.
    pub fn select_goal(&mut self, path: Vec<usize>) {
        self.move_to(Some(Cursor { obligation: self.cursor.obligation, path }));
    }

    /// Goes to the next open goal, on into other obligations and round the end. False if there is none.
    pub fn next_open(&mut self) -> bool {
        self.move_to(self.open_goal_beside(true))
    }

    pub fn previous_open(&mut self) -> bool {
        self.move_to(self.open_goal_beside(false))
    }

    /// Goes to the next goal of this proof in reading order, open or not. False at the end.
    pub fn step_forward(&mut self) -> bool {
        let Cursor { obligation, mut path } = self.cursor.clone();
        path.push(0);
        while !self.move_to(Some(Cursor { obligation, path: path.clone() })) {
            path.pop();
            let Some(last) = path.last_mut() else { return false };
            *last += 1;
        }
        true
    }

    pub fn step_back(&mut self) -> bool {
        let mut cursor = self.cursor.clone();
        let Some(index) = cursor.path.pop() else { return false };
        let mut down = index.checked_sub(1);
        while let Some(index) = down {
            cursor.path.push(index);
            down = self.goal_at(&cursor).and_then(|goal| goal.premises().len().checked_sub(1));
        }
        self.move_to(Some(cursor))
    }

    fn move_to(&mut self, cursor: Option<Cursor>) -> bool {
        cursor.filter(|cursor| self.goal_at(cursor).is_some()).map(|cursor| self.cursor = cursor).is_some()
    }

    fn open_goal_beside(&self, is_forward: bool) -> Option<Cursor> {
        let Cursor { obligation, path } = &self.cursor;
        let below = self.goal().filter(|goal| is_forward && goal.step().is_some());
        let near = below.and_then(|goal| end_open(goal, path.clone(), true));
        if let Some(path) = near.or_else(|| open_beside(self.proof(*obligation)?, path, is_forward)) {
            return Some(Cursor { obligation: *obligation, path });
        }
        let count = self.works.len();
        (1..=count).find_map(|away| {
            let obligation = (obligation + if is_forward { away } else { count - away }) % count;
            Some(Cursor { obligation, path: end_open(self.proof(obligation)?, Vec::new(), is_forward)? })
        })
    }

    /// The obligations whose names fit a glob, of which there must be some; with no glob, all.
    pub fn matching(&self, glob: Option<&str>) -> Result<Vec<usize>, Error> {
        let names = || self.obligations().iter().map(|obligation| obligation.name.as_str());
        let pattern = wildmatch::WildMatch::new(glob.unwrap_or("*"));
        let found: Vec<usize> =
            names().enumerate().filter(|(_, it)| pattern.matches(it)).map(|(at, _)| at).collect();
        match glob {
            Some(glob) if found.is_empty() => {
                let advice = match names().any(|name| name.contains(glob)) {
                    true => format!("; for every name that holds it, write `*{glob}*`"),
                    false => did_you_mean(glob, names()),
                };
                Err(refuse!("no obligation's name fits `{glob}`{advice}"))
            }
            _ => Ok(found),
        }
    }

    /// The obligation with this name, or else the only one whose name ends with it or holds it.
    pub fn find(&self, name: &str) -> Result<usize, Error> {
        let names = || self.obligations().iter().map(|obligation| obligation.name.as_str());
        if let Some(exact) = names().position(|found| found == name) {
            return Ok(exact);
        }
        let wanted = name.to_lowercase();
        let ending = format!("/{wanted}");
        let tests: [&dyn Fn(&str) -> bool; 3] =
            [&|it| it == wanted, &|it| it.ends_with(&ending), &|it| it.contains(&wanted)];
        for fits in tests {
            let found: Vec<_> = names().enumerate().filter(|(_, it)| fits(&it.to_lowercase())).collect();
            match found[..] {
                [] => {}
                [(only, _)] => return Ok(only),
                _ => {
                    let choices = some_of(found.iter().map(|(_, it)| it.to_string()));
                    return Err(refuse!("`{name}` could be any of {choices}"));
                }
            }
        }
        Err(refuse!("there is no obligation `{name}`{}", did_you_mean(name, names())))
    }
}

/// The first or the last open goal of `proof`, which stands at `path`.
fn end_open(mut proof: &Proof, mut path: Vec<usize>, is_first: bool) -> Option<Vec<usize>> {
    while proof.step().is_some() {
        let mut open = proof.premises().iter().enumerate().filter(|(_, premise)| premise.open_goals() > 0);
        let (index, premise) = if is_first { open.next() } else { open.next_back() }?;
        path.push(index);
        proof = premise;
    }
    Some(path)
}

/// The nearest open goal after or before the subtree at `path`.
fn open_beside(root: &Proof, path: &[usize], is_forward: bool) -> Option<Vec<usize>> {
    let (mut proof, mut nearest) = (root, None);
    for (depth, taken) in path.iter().enumerate() {
        let mut open = proof.premises().iter().enumerate().filter(|(_, premise)| premise.open_goals() > 0);
        let found = if is_forward {
            open.find(|(index, _)| index > taken)
        } else {
            open.rfind(|(index, _)| index < taken)
        };
        nearest = found.map(|found| (depth, found)).or(nearest);
        proof = proof.premises().get(*taken)?;
    }
    let (depth, (index, premise)) = nearest?;
    end_open(premise, [&path[..depth], &[index]].concat(), is_forward)
}

/// The open goal to work on after a change at `path`: below it, else after it, else the first.
pub fn open_from(root: &Proof, path: &[usize]) -> Option<Vec<usize>> {
    end_open(root.at(path)?, path.to_vec(), true)
        .or_else(|| open_beside(root, path, true))
        .or_else(|| end_open(root, Vec::new(), true))
}

/// The paths of all open goals, in reading order.
pub fn open_paths(root: &Proof) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(end_open(root, Vec::new(), true), |path| open_beside(root, path, true))
}

/// The number of goals in a proof, open or not.
pub fn size(proof: &Proof) -> usize {
    proof.steps() + proof.open_goals()
}

/// How many goals come before the one at `path`, in reading order.
pub fn position(mut proof: &Proof, path: &[usize]) -> usize {
    let mut position = 0;
    for index in path {
        let Some((earlier, [premise, ..])) = proof.premises().split_at_checked(*index) else { break };
        position += 1 + earlier.iter().map(size).sum::<usize>();
        proof = premise;
    }
    position
}

/// The inverse of [`position`].
pub fn path_to(mut proof: &Proof, mut position: usize) -> Vec<usize> {
    let mut path = Vec::new();
    while position > 0 {
        position -= 1;
        let mut holds_it = |it: &Proof| position.checked_sub(size(it)).map(|rest| position = rest).is_none();
        let Some((index, premise)) = proof.premises().iter().enumerate().find(|it| holds_it(it.1)) else {
            break;
        };
        path.push(index);
        proof = premise;
    }
    path
}
