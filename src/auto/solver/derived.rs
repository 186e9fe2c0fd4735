//! What each derived lemma claims. The search assumes the claim, and it is proved only if the
//! refutation turns out to use it.

use super::addition::Derived;
use super::regions::Diagram;
use crate::logic::{Op, Term};

pub fn claim(lemma: &Derived) -> Option<Term> {
    Some(match lemma {
        Derived::Member(membership) => membership.atom().equals(&membership.meaning()),
        Derived::Domain(pair) => {
            pair.member.at(&[0])?.is_in(&Term::unary(Op::Dom, &pair.set)).equals(&pair.condition)
        }
        Derived::Value(pair) => {
            let application = Term::binary(Op::Apply, &pair.set, pair.member.at(&[0])?);
            pair.condition.implies(&application.equals(pair.member.at(&[1])?))
        }
        Derived::Regions(set, circles) => Diagram::new(set, circles).claim(),
    })
}
