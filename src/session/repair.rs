//! Moving steps about: copy and paste, and mending a proof from the steps that no longer fit.

use super::command::Spellings;
use super::error::refuse;
use super::replay::{Replayer, Searching, keep_spare};
use super::work::Work;
use super::{Error, Leftover, Script, Session};
use crate::kernel::Proof;
use crate::wording::counted;
use wildmatch::WildMatch;

impl Session {
    /// Copies the steps from the current goal on.
    pub fn copy(&mut self) -> Result<String, Error> {
        self.copy_script(self.goal().map(Script::of).unwrap_or_default())
    }

    /// Copies the whole proof of an obligation, which may have vanished.
    pub fn copy_proof(&mut self, name: &str) -> Result<String, Error> {
        let script = match self.orphans.iter().find(|orphan| orphan.obligation == name) {
            Some(orphan) => orphan.steps.clone(),
            None => self.works.get(self.find(name)?).map(Script::of_work).unwrap_or_default(),
        };
        self.copy_script(script)
    }

    fn copy_script(&mut self, script: Script) -> Result<String, Error> {
        let steps = script.steps();
        if steps == 0 {
            return Err(refuse!("there are no steps here to copy"));
        }
        self.clipboard = Some(script);
        Ok(format!("Copied {}", counted(steps, "step")))
    }

    pub fn can_paste(&self) -> bool {
        self.clipboard.is_some()
    }

    /// Replays the copied steps on the current goal, as far as they fit.
    pub fn paste(&mut self) -> Result<String, Error> {
        let script = self.clipboard.as_ref().ok_or_else(|| refuse!("nothing has been copied"))?;
        let (proof, leftovers) = self.replay_here(script)?;
        check_progress(&proof, &leftovers)?;
        let note = misfit_note(&leftovers);
        Ok(self.graft(&self.cursor.clone(), "paste".into(), proof, leftovers)? + &note)
    }

    /// Replays, on the current goal, the steps that were kept for it, or else the latest kept.
    pub fn retry(&mut self) -> Result<String, Error> {
        let (rest, leftover) = self.without_leftover()?;
        let (proof, leftovers) = self.replay_here(&leftover.script)?;
        check_progress(&proof, &leftovers)?;
        self.mend("retry", &rest, proof, leftovers)
    }

    /// Like [`retry`](Self::retry), but without the first step. Its last branch goes on.
    pub fn skip(&mut self) -> Result<String, Error> {
        let (rest, leftover) = self.without_leftover()?;
        let mut branches: Vec<Script> = leftover.script.subtrees(1).collect();
        let (proof, mut leftovers) = self.replay_here(&branches.pop().unwrap_or_default())?;
        branches.into_iter().for_each(|branch| keep_spare(&mut leftovers, branch));
        self.mend("skip", &rest, proof, leftovers)
    }

    fn mend(
        &mut self,
        name: &str,
        work: &Work,
        proof: Proof,
        leftovers: Vec<Leftover>,
    ) -> Result<String, Error> {
        let (at, note) = (self.cursor.clone(), misfit_note(&leftovers));
        let work = work.grafted(&at.path, proof, leftovers).map_err(|refusal| refuse!("{name} {refusal}"))?;
        Ok(self.replace_work(&at, name.into(), work) + &note)
    }

    fn without_leftover(&self) -> Result<(Work, Leftover), Error> {
        let work = self.works.get(self.cursor.obligation).filter(|work| !work.leftovers.is_empty());
        let mut work = work.ok_or_else(|| refuse!("no steps are kept for this obligation"))?.clone();
        let waiting_at = |at| work.leftovers.iter().position(|leftover| leftover.at.as_ref() == at);
        let index = waiting_at(Some(&self.cursor.path)).or_else(|| waiting_at(None)).unwrap_or(0);
        let leftover = work.leftovers.remove(index);
        Ok((work, leftover))
    }

    fn replay_here(&self, script: &Script) -> Result<(Proof, Vec<Leftover>), Error> {
        let goal = self.open_goal(&self.cursor)?;
        let (signature, spellings) = (&self.current()?.signature, &Spellings::default());
        Ok(Replayer { rules: &self.rules, signature, spellings, searching: Searching::ForArithmetic }
            .run(goal, script))
    }

    /// Forgets the steps kept for the current obligation.
    pub fn drop_leftovers(&mut self) -> Result<String, Error> {
        let (mut work, _) = self.without_leftover()?;
        let steps =
            self.leftovers(self.cursor.obligation).iter().map(|leftover| leftover.script.steps()).sum();
        work.leftovers.clear();
        self.replace_work(&self.cursor.clone(), "drop".into(), work);
        Ok(format!("Dropped {}", counted(steps, "kept step")))
    }

    /// Forgets the proofs of the vanished obligations whose names fit the glob.
    pub fn drop_orphans(&mut self, glob: &str) -> Result<String, Error> {
        let pattern = WildMatch::new(glob);
        let kept: Vec<_> =
            self.orphans.iter().filter(|it| !pattern.matches(&it.obligation)).cloned().collect();
        let dropped = self.orphans.len() - kept.len();
        if dropped == 0 {
            return Err(refuse!("no proof of a vanished obligation fits `{glob}`: `kept` lists them"));
        }
        self.replace_orphans("drop".into(), kept);
        Ok(format!("Dropped {}", counted(dropped, "proof")))
    }
}

fn check_progress(proof: &Proof, leftovers: &[Leftover]) -> Result<(), Error> {
    match leftovers.first() {
        Some(leftover) if proof.step().is_none() => {
            Err(refuse!("the first step does not fit: {}", leftover.reason))
        }
        _ => Ok(()),
    }
}

fn misfit_note(leftovers: &[Leftover]) -> String {
    let misfit = leftovers.iter().find(|leftover| leftover.at.is_some());
    misfit.map(|leftover| format!("; the rest is kept, because {}", leftover.reason)).unwrap_or_default()
}
