//! The format of a file of rules.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RuleFile {
    pub version: u32,
    pub title: String,
    pub rules: Vec<RuleText>,
}

#[derive(Clone, PartialEq, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct RuleText {
    pub name: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub aliases: Vec<String>,
    pub schema: Schema,
    #[serde(default)]
    pub explanation: String,
    /// A sequent to which the rule applies.
    #[serde(default)]
    pub example: String,
    /// The command that applies it there, if that is more than its name.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub step: String,
    /// For a teacher's rule: the commands that prove its law.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub proof: Vec<String>,
    /// A law of the integers, which ARI may cite.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub arithmetic: bool,
    /// Built in only after the first release, so a sheet may have a rule of its own by this name.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub newer: bool,
    #[serde(default, skip_serializing_if = "Role::is_unused")]
    pub auto: Role,
}

/// A rule as written on a blackboard. `H` stands for the other hypotheses, `T` and `U` for whole
/// types, any other name for any term, and `P(x)` for any predicate about `x`.
#[derive(Clone, PartialEq, Debug, Deserialize, Serialize)]
pub enum Schema {
    /// The premises and the conclusion, each a sequent.
    Infer(Vec<String>, String),
    /// `from ≡ to`, or `from ≡ to if condition`.
    Rewrite(String),
    /// The terms that a fact is about, and the fact.
    Lemma(Vec<String>, String),
    /// A rule that the kernel has as code. Its premises and conclusion are only shown.
    Coded(Builtin, Vec<String>, String),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Deserialize, Serialize)]
pub enum Builtin {
    Mon,
    LeftToRight,
    RightToLeft,
    AllLeft,
    AllRight,
    ExistsLeft,
    ExistsRight,
    Induction,
    DefinedLeft,
    Name,
    Arithmetic,
    Certified,
    Oracle,
    InListed,
    SplitListed,
    Partition,
    OnePoint,
    Numerals,
    State,
    Invariance,
    Step,
    Precedence,
    Response,
    Chain,
    WellFounded,
    Rigid,
    Letters,
}

/// What the automatic tactic does with a rule.
#[derive(Clone, Default, PartialEq, Debug, Deserialize, Serialize)]
pub enum Role {
    #[default]
    Unused,
    /// Replaces a formula by its meaning. The first rule that fits is taken.
    Unfold,
    /// Takes the place of `Unfold` for a formula that is true.
    UnfoldTrue,
    /// Tried, at this cost, on the terms that fit; a formula must have the truth value listed for it.
    Try(u32, Vec<When>),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Deserialize, Serialize)]
pub enum When {
    True,
    False,
    Seen,
}

impl Role {
    fn is_unused(&self) -> bool {
        *self == Role::Unused
    }
}

impl Schema {
    /// Premises over a bar over the conclusion; a rewrite or a lemma takes one line.
    pub fn lines(&self) -> Vec<String> {
        match self {
            Schema::Infer(premises, conclusion) | Schema::Coded(_, premises, conclusion)
                if conclusion.contains('⊢') =>
            {
                let above = premises.join("    ");
                let bar = "─".repeat(above.chars().count().max(conclusion.chars().count()));
                [above, bar, conclusion.clone()].into_iter().filter(|line| !line.is_empty()).collect()
            }
            _ => vec![self.conclusion().to_owned()],
        }
    }

    pub fn premises(&self) -> &[String] {
        match self {
            Schema::Infer(premises, _) | Schema::Coded(_, premises, _) => premises,
            Schema::Rewrite(_) | Schema::Lemma(..) => &[],
        }
    }

    /// What stands under the bar, or the whole of a rewrite or a lemma.
    pub fn conclusion(&self) -> &str {
        match self {
            Schema::Infer(_, text)
            | Schema::Rewrite(text)
            | Schema::Lemma(_, text)
            | Schema::Coded(.., text) => text,
        }
    }
}
