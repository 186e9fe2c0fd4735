//! The value of a control variable, as the locations that it stands for.

use super::Value;
use crate::logic::{Int, Symbol};

impl Value {
    /// `at_l8`, or for a family `at_l3[1], at_l0[2]`. None unless every number has a `label`.
    pub fn as_locations(&self, prime: &str, label: &dyn Fn(&Int) -> Option<Symbol>) -> Option<String> {
        let reached = |value: &Value| Some(format!("at_{}{prime}", label(value.as_int()?)?));
        let Some(members) = self.as_set().filter(|it| !it.is_empty()) else { return reached(self) };
        let member = |pair: &Value| {
            let (index, location) = pair.as_pair()?;
            Some(format!("{}[{index}]", reached(location)?))
        };
        Some(members.iter().map(member).collect::<Option<Vec<_>>>()?.join(", "))
    }
}
