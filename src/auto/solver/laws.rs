//! The catalogue's rules, sorted by what the search does with them.

use crate::catalogue::{Catalogue, Role, When};
use crate::kernel::{Rule, Standing};
use crate::logic::{Op, Term};
use rustc_hash::FxHashMap;
use std::mem::{Discriminant, discriminant};
use std::sync::LazyLock;

/// Which rules and facts a search may use.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Scope {
    All,
    /// What ARI's certificates may cite.
    Arithmetic,
}

pub struct Trigger {
    pub rule: Rule,
    pub cost: u32,
    pub patterns: Vec<(Term, When)>,
}

pub struct Laws {
    /// Those for true formulas alone come first.
    definitions: Vec<(Rule, Role)>,
    triggers: FxHashMap<Discriminant<Op>, Vec<Trigger>>,
}

impl Scope {
    pub fn allows(self, rule: &Rule) -> bool {
        self == Scope::All || rule.standing() == Standing::Arithmetic
    }
}

impl Laws {
    pub fn get() -> &'static Laws {
        static LAWS: LazyLock<Laws> = LazyLock::new(Laws::sorted);
        &LAWS
    }

    fn sorted() -> Laws {
        let mut laws = Laws { definitions: Vec::new(), triggers: FxHashMap::default() };
        for entry in Catalogue::builtin().entries() {
            let rule = entry.rule.clone();
            match (&entry.role, entry.rule.law()) {
                (Role::UnfoldTrue, _) => laws.definitions.insert(0, (rule, Role::UnfoldTrue)),
                (Role::Unfold, _) => laws.definitions.push((rule, Role::Unfold)),
                (Role::Try(cost, when), Some((patterns @ [first, ..], _))) => {
                    let patterns = patterns.iter().cloned().zip(when.iter().copied()).collect();
                    laws.triggers.entry(discriminant(first.op())).or_default().push(Trigger {
                        rule,
                        cost: *cost,
                        patterns,
                    });
                }
                _ => {}
            }
        }
        laws
    }

    /// A rule and its fact that say what it means for `atom` to have this value.
    pub fn definition(&self, atom: &Term, value: bool, scope: Scope) -> Option<(&Rule, Term)> {
        match atom.view() {
            (Op::In, [_, set]) if !is_constructed(set) => return None,
            (Op::Equal, [left, _]) if left.ty().element().is_none() && *left.op() != Op::Pair => return None,
            (Op::In | Op::Equal | Op::Subset | Op::ProperSubset | Op::Partition, _) => {}
            _ => return None,
        }
        let usable = self.definitions.iter().filter(|(rule, role)| {
            let fits = rule.law().is_none_or(|(patterns, _)| patterns.iter().all(|it| could_fit(it, atom)));
            fits && (value || *role == Role::Unfold) && scope.allows(rule)
        });
        usable.into_iter().find_map(|(rule, _)| Some((rule, rule.fact_about(std::slice::from_ref(atom))?)))
    }

    pub fn triggers(&self, op: &Op) -> &[Trigger] {
        self.triggers.get(&discriminant(op)).map_or(&[], Vec::as_slice)
    }
}

/// Whether membership of this set has a definition.
pub fn is_constructed(set: &Term) -> bool {
    !matches!(set.op(), Op::Var(..) | Op::Apply)
}

/// A quick test on operators alone, which spares most calls to the kernel's matcher.
pub fn could_fit(pattern: &Term, term: &Term) -> bool {
    match (pattern.op(), term.op()) {
        (Op::Var(..) | Op::Call(_), _) => true,
        (Op::Carrier(_), _) => term.is_universe(),
        (Op::Arrow(wanted), Op::Arrow(found)) if wanted != found => false,
        (wanted, found) => {
            discriminant(wanted) == discriminant(found)
                && pattern.args().len() == term.args().len()
                && pattern.args().iter().zip(term.args()).all(|(pattern, term)| could_fit(pattern, term))
        }
    }
}
