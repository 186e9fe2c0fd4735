//! Warns of axioms or guards that contradict each other, from which any goal can be proved.

use super::Session;
use crate::model::{Diagnostic, Kind, Location};
use rustc_hash::FxHashMap;

impl Session {
    /// Of these obligations, the one with the most hypotheses for each event and component.
    pub(super) fn most_assuming(&self, chosen: &[usize]) -> Vec<usize> {
        // In a list of sequents, absurd hypotheses are the point of some exercises.
        if self.obligations().iter().any(|obligation| obligation.kind == Kind::Sequent) {
            return Vec::new();
        }
        let mut best = FxHashMap::default();
        for (index, obligation) in
            chosen.iter().filter_map(|index| Some((*index, self.obligations().get(*index)?)))
        {
            let own = (obligation.sequent.hypotheses.len(), index);
            let entry = best.entry((&obligation.component, &obligation.event)).or_insert(own);
            *entry = own.max(*entry);
        }
        best.into_values().map(|(_, index)| index).collect()
    }

    pub(super) fn warn_of_contradiction(&mut self, index: usize, hypotheses: &[usize]) {
        let Some(obligation) = self.model.obligations.get(index) else { return };
        let cited = hypotheses.iter().filter_map(|at| obligation.sequent.hypotheses.get(*at));
        let (names, formulas): (Vec<_>, Vec<_>) = cited
            .map(|it| {
                (
                    it.label.map_or_else(|| format!("`{}`", it.formula), |label| label.to_string()),
                    it.formula.clone(),
                )
            })
            .unzip();
        if self.contradictions.iter().any(|(known, _)| *known == formulas) {
            return;
        }
        let fault = match names.split_last() {
            Some((last, [])) => format!("{last} is never true"),
            Some((last, rest)) => format!("{} and {last} contradict each other", rest.join(", ")),
            None => return,
        };
        let message = format!(
            "{fault}, so {} and every other goal under these hypotheses hold for nothing",
            obligation.name
        );
        let place = obligation
            .origin
            .last()
            .map_or_else(|| Location::file(&obligation.component), |it| it.place.clone());
        let warning = Diagnostic::warning(place, message);
        self.notices.push(format!("Warning: {}", warning.message));
        self.contradictions.push((formulas, warning));
    }

    /// Those that `auto` has come across since the model was loaded.
    pub fn contradictions(&self) -> impl Iterator<Item = &Diagnostic> {
        self.contradictions.iter().map(|(_, warning)| warning)
    }
}
