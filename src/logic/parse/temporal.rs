//! The spellings of the temporal operators. None is reserved: a word is an operator only where it
//! could not be a name.

use super::reader::{Dialect, Reader, read_whole};
use super::token::{Bracket, Token};
use super::typing::Typing;
use super::{SyntaxError, Untyped};
use crate::logic::Modality::{self, *};
use crate::logic::scan::is_name_part;
use crate::logic::{Signature, Term, Type};

/// These bind like `¬`. Square brackets may enclose the operand.
const PREFIX: &[(&[&str], &[Modality])] = &[
    (&["□", "[]", "G", "always", "henceforth", "◻", "☐", "⬜"], &[Always]),
    (&["◇", "<>", "F", "eventually", "◊", "⋄", "♢"], &[Eventually]),
    (&["○", "X", "next", "◯"], &[Next]),
    (&["⊖", "(-)", "Y", "previous", "previously"], &[Previous]),
    (&["⊝", "(~)", "Z", "weak-previous", "weak_previous", "before"], &[WeakPrevious]),
    (&["⟐", "◈", "⧫", "♦", "◆", "O", "once"], &[Once]),
    (&["⊟", "■", "[-]", "H", "so-far", "so_far", "sofar", "historically"], &[SoFar]),
    (&["GF"], &[Always, Eventually]),
    (&["FG"], &[Eventually, Always]),
    (&["A"], &[AllPaths]),
    (&["AG"], &[AllPaths, Always]),
    (&["AF"], &[AllPaths, Eventually]),
    (&["AX"], &[AllPaths, Next]),
    (&["E"], &[SomePath]),
    (&["EG"], &[SomePath, Always]),
    (&["EF"], &[SomePath, Eventually]),
    (&["EX"], &[SomePath, Next]),
];

/// These bind tighter than `∧`, and group to the right.
const INFIX: &[(&[&str], Modality)] = &[
    (&["U", "until"], Until),
    (&["W", "unless"], Unless),
    (&["R", "V", "release"], Release),
    (&["S", "since"], Since),
    (&["B", "back-to", "back_to", "backto"], BackTo),
];

/// A predicate that may have temporal operators. Every name must be in the signature.
pub fn parse_temporal(text: &str, signature: &Signature) -> Result<Term, SyntaxError> {
    read_whole(text, Dialect::temporal(signature))?.to_term(text, signature, Some(Type::PRED))
}

/// As [`parse_temporal`], but an unknown name is declared by its use, as the letters of a law are.
pub fn parse_temporal_freely(text: &str, signature: &Signature) -> Result<Term, SyntaxError> {
    let tree = read_whole(text, Dialect::temporal(signature))?;
    Typing::new(signature, Some(Untyped::OneSort)).only(text, &tree, Some(Type::PRED))
}

/// Where SPIN would group this temporal formula otherwise, if anywhere.
pub fn spin_warning(text: &str, signature: &Signature) -> Option<SyntaxError> {
    read_whole(text, Dialect::temporal(signature)).ok()?.spin_warning(text)
}

/// Whether a name of this spelling could be taken for a temporal operator.
pub fn is_temporal_word(word: &str) -> bool {
    is_prefix_word(word) || INFIX.iter().any(|(words, _)| words.contains(&word))
}

pub(super) fn is_prefix_word(word: &str) -> bool {
    PREFIX.iter().any(|(words, _)| words.contains(&word))
}

impl<'a> Dialect<'a> {
    pub fn temporal(signature: &'a Signature) -> Dialect<'a> {
        Dialect { temporal: Some(signature), stops: &[] }
    }
}

impl<'a> Reader<'a> {
    /// For sequents and schemas, where `F` and `G` are letters like any other.
    pub(super) fn with_modal_symbols(text: &'a str) -> Reader<'a> {
        let mut symbols =
            PREFIX.iter().flat_map(|(words, _)| *words).filter(|it| !it.starts_with(is_name_part));
        let is_temporal = symbols.any(|symbol| text.contains(symbol));
        let mut reader = Reader::starting(text, 0, Dialect::default(), is_temporal);
        reader.has_modal_symbols = true;
        reader
    }

    fn spelt<T: Copy>(&self, table: &[(&[&'static str], T)]) -> Option<(&'static str, T)> {
        (self.has_modal_symbols || self.dialect.temporal.is_some()).then_some(())?;
        table.iter().find_map(|(words, meaning)| Some((*words.iter().find(|it| self.sees(it))?, *meaning)))
    }

    fn after(&self, word: &str) -> Self {
        Reader::starting(self.text, self.span.start + word.len(), self.dialect, self.is_temporal)
    }

    fn starts_operand(&self) -> bool {
        self.sees("<>")
            || !matches!(self.token, Token::Infix(..) | Token::Close(_) | Token::Comma | Token::End)
    }

    pub(super) fn temporal_infix(&self) -> Option<(&'static str, Modality)> {
        self.spelt(INFIX)
    }

    /// The operators that the next word stands for, the outermost first.
    pub(super) fn temporal_prefix(&self) -> Option<(&'static str, &'static [Modality])> {
        let (word, modalities) = self.spelt(PREFIX)?;
        let next = self.after(word);
        let is_name = match next.token {
            _ if self.token != Token::Name => false,
            _ if self.dialect.temporal.is_none() => true,
            // `so-far` may be a difference.
            _ if word.contains('-') => {
                self.dialect.temporal?.get(self.text[self.span.clone()].into()).is_some()
            }
            _ if ["[]", "[-]", "(-)", "(~)"].iter().any(|it| next.sees(it)) => false,
            Token::Open(Bracket::Round | Bracket::Square) => {
                self.dialect.temporal?.get(word.into()).is_some()
            }
            Token::Name => next.temporal_infix().is_some_and(|(infix, _)| next.after(infix).starts_operand()),
            Token::Inverse | Token::OfType | Token::Dot | Token::Bar => true,
            _ => !next.starts_operand(),
        };
        (!is_name).then_some((word, modalities))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::testing::sequent;
    use crate::logic::{Declared, parse_predicate, print_exact, to_ascii};

    fn read(text: &str) -> Term {
        parse_temporal_freely(text, &Signature::default()).unwrap()
    }

    #[test]
    fn every_spelling_is_read_and_printing_parses_back() {
        for (text, shown) in [
            ("[](p => <>q)", "□(p ⇒ ◇q)"),
            ("G (p => F q)", "□(p ⇒ ◇q)"),
            ("always eventually x > 0 & next p", "□◇(x > 0) ∧ ○p"),
            ("[]<>p => GF q or FG not q", "□◇p ⇒ □◇q ∨ ◇□¬q"),
            ("p until q unless r & s", "p U (q W r) ∧ s"),
            ("p W q W r", "p W q W r"),
            ("not p U [] q", "¬p U □q"),
            ("(p or q) release x = 1", "(p ∨ q) R x = 1"),
            ("AG EF (p & q)", "A□E◇(p ∧ q)"),
            ("A[p U E(q U AX r)]", "A[p U E[q U A○r]]"),
            ("A U E", "A U E"),
            ("[](p => once q & so-far r)", "□(p ⇒ ⟐q ∧ ⊟r)"),
            ("previous p or weak-previous not q", "⊖p ∨ ⊝¬q"),
            ("H (p -> O q) & Y Z r", "⊟(p ⇒ ⟐q) ∧ ⊖⊝r"),
            ("p since q back-to (x = 1)", "p S (q B x = 1)"),
            ("[](x : S & Y = H)", "□(x ∈ S ∧ Y = H)"),
            ("[](p->!q||x==1) && <>(x != 2 <-> r)", "□(p ⇒ ¬q ∨ x = 1) ∧ ◇(x ≠ 2 ⇔ r)"),
            ("[](r : NAT <-> BOOL)", "□(r ∈ ℕ ↔ BOOL)"),
            ("p-><>!q", "p ⇒ ◇¬q"),
            ("[](x : S <-> y : T)", "□(x ∈ S ⇔ y ∈ T)"),
            ("[](x == 1 <-> p) || (x < y || p)", "□(x = 1 ⇔ p) ∨ x < y ∨ p"),
            ("[](x = y || F p || (x = z))", "□(x = y ∨ ◇p ∨ x = z)"),
            ("[](!r. r : S <-> T -> !p)", "□(∀r·r ∈ S ↔ T ⇒ ¬p)"),
            ("[](r : POW(NAT <-> 1..2))", "□(r ∈ ℙ(ℕ ↔ 1 ‥ 2))"),
            ("G R & F", "□R ∧ F"),
            ("!i. i : NAT => <>(x = i)", "∀i·i ∈ ℕ ⇒ ◇(x = i)"),
        ] {
            let term = read(text);
            assert_eq!(term.to_string(), shown);
            assert_eq!(print_exact(&term), shown);
            assert_eq!(read(shown), term);
            assert_eq!(read(&to_ascii(shown)), term, "{}", to_ascii(shown));
        }
    }

    #[test]
    fn a_declared_name_is_not_taken_for_an_operator() {
        let mut signature = Signature::default();
        signature.declare("F".into(), Declared::Identifier(Type::relation(Type::INT, Type::INT)));
        signature.declare("next".into(), Declared::Identifier(Type::INT));
        let term = parse_temporal("F F(next) = next U next > 0", &signature).unwrap();
        assert_eq!(term.to_string(), "◇(F(next) = next) U next > 0");
    }

    #[test]
    fn between_declared_sets_spins_signs_keep_their_meaning_in_event_b() {
        let signature = Signature::default().with_sequent(&sequent("f ∈ ℤ ↔ ℤ, g = f, h = f ∥ g ⊢ P"));
        for (text, shown) in [
            ("[](f || g = h)", "□(f ∥ g = h)"),
            ("[](h = f || g || P)", "□(h = f ∥ g ∨ P)"),
            ("[](f = g || g = f)", "□(f = g ∨ g = f)"),
            ("[](P || f = g)", "□(P ∨ f = g)"),
            ("[](f = g <-> P)", "□(f = g ⇔ P)"),
        ] {
            assert_eq!(parse_temporal(text, &signature).unwrap().to_string(), shown);
        }
    }

    #[test]
    fn a_mistake_among_spins_connectives_is_found_where_it_is() {
        let text = "[](true -> <>(1 == TRUE))";
        assert_eq!(&text[parse_temporal(text, &Signature::default()).unwrap_err().span], "TRUE");
    }

    #[test]
    fn a_temporal_sequent_may_have_spins_connectives() {
        assert_eq!(sequent("[](P -> Q && !R) |- <>(P || Q)"), sequent("□(P ⇒ Q ∧ ¬R) ⊢ ◇(P ∨ Q)"));
    }

    #[test]
    fn what_spin_groups_otherwise_gets_a_warning() {
        let warns = |text| spin_warning(text, &Signature::default()).is_some();
        for text in ["p U q U r", "[](p W q U r)", "s && p V []q U r"] {
            assert!(warns(text), "{text}");
        }
        for text in ["p U (q U r)", "(p U q) U r", "[]p U q", "[](p U q)", "X p U q", "!p U []q && r"] {
            assert!(!warns(text), "{text}");
        }
    }

    #[test]
    fn a_temporal_operator_stands_in_no_expression_or_ordinary_formula() {
        let error = parse_temporal("bool(□⊤) = TRUE", &Signature::default()).unwrap_err();
        assert!(error.to_string().contains("inside an expression"), "{error}");
        assert!(parse_predicate("□⊤", &Signature::default()).is_err());
    }
}
