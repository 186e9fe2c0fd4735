//! Users' text and formulas as LaTeX, in the fonts that every installation has.
//!
//! What is not ASCII stays as it is, so that the source can be read, and the preamble declares it.

use crate::logic::parse::is_name_part;
use crate::text::printable;
use std::collections::BTreeSet;

/// The longest run of characters that a paragraph cannot break.
const MAX_RUN: usize = 16;

const SYMBOLS: &str = r"⊤\top ⊥\bot ℤ\mathbb{Z} ℕ\mathbb{N} ℙ\mathbb{P} ∅\varnothing ⇒\Rightarrow
    ⇔\Leftrightarrow ∧\land ∨\lor ¬\lnot ≤\leq ≥\geq ≠\neq ∈\in ∉\notin ⊆\subseteq ⊂\subset ⊈\nsubseteq
    ⊄\not\subset ↦\mapsto ↔\leftrightarrow →\rightarrow ↣\rightarrowtail ↠\twoheadrightarrow
    ⇸\partialarrow\rightarrow ⤔\partialarrow\rightarrowtail ⤀\partialarrow\twoheadrightarrow
    ⤖\overlay\rightarrowtail\twoheadrightarrow ∪\cup ∩\cap ∖\setminus ×\times ◁\lhd ▷\rhd ⩤\overlay\lhd-
    ⩥\overlay\rhd- ∘\circ ⊗\otimes ∥\parallel ‥\mathbin{..} −- ∗\ast ÷\div ∼{}^{-1} ⦂\mathrel{:} ∀\forall
    ∃\exists λ\lambda ⋃\bigcup ⋂\bigcap ·\cdot ∣\mid ⊢\vdash □\Box ◇\Diamond ○{\bigcirc} ↝\leadsto
    …\ldots ≔\mathrel{:=} ′{}'";

const GREEK: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa μ\mu
    ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta
    Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX
    ά\acute\alpha έ\acute\varepsilon ή\acute\eta ί\acute\iota ό\acute{o} ύ\acute\upsilon ώ\acute\omega";

/// Letters and punctuation that LaTeX's default fonts lack, as the nearest that they have.
const LOOK_ALIKES: &str = r"ą\c{a} ę\c{e} į\c{i} ų\c{u} Ą\c{A} Ę\c{E} Į\c{I} Ų\c{U} ș\c{s} ț\c{t} Ș\c{S} Ț\c{T}
    ‘` ’' “`` ”'' –-- —--- «`` »''";

/// The letters of the font `wncyr`, by their places in it.
const CYRILLIC: [(u8, &str); 5] = [
    (0, "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁ"),
    (23, "Яюжйё"),
    (31, "я"),
    (65, "АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ   ЬЪ"),
    (97, "абцдефгхијклмнопчрстувщшыз   ьъ"),
];

/// The operators that are printed with several ASCII characters.
const COMPOUNDS: [(&str, &str); 4] = [
    ("<<->>", r"\overlay\twoheadleftarrow\twoheadrightarrow "),
    ("<<->", r"\overlay\twoheadleftarrow\rightarrow "),
    ("<->>", r"\overlay\leftarrow\twoheadrightarrow "),
    ("<+", r"\mathbin{\lhd\mkern-9mu-}"),
];

const KEYWORDS: &str =
    "TRUE FALSE BOOL succ pred id prj1 prj2 finite partition bool card min max union inter dom ran mod";

fn lookup(table: &'static str, c: char) -> Option<&'static str> {
    table.split_whitespace().find_map(|entry| entry.strip_prefix(c))
}

/// For text mode.
pub fn text(text: &str) -> String {
    let (mut tex, mut run) = (String::new(), 0);
    for c in printable(text).chars() {
        match c {
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '~' | '%' | '<' | '>' | '|' | '"' | '`' => {
                tex += &format!("\\ascii{{{}}}", u32::from(c))
            }
            // No ligatures.
            '-' | '\'' => tex += &format!("{c}{{}}"),
            _ => tex.push(c),
        }
        run = if c == ' ' { 0 } else { run + 1 };
        if c == '/' || run == MAX_RUN {
            tex += "\\allowbreak%\n{}";
            run = 0;
        } else if c == ' ' && tex.len() - tex.rfind('\n').unwrap_or(0) > 200 {
            // TeX reads lines of limited length.
            tex += "%\n";
        }
    }
    tex
}

/// A line of a printed formula, for maths mode.
pub fn maths(line: &str) -> String {
    let (line, mut tex) = (printable(line), String::new());
    let (mut rest, mut is_after_operand) = (&*line, false);
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || (is_name_part(c) && lookup(SYMBOLS, c).is_none());
    while let Some(c) = rest.chars().next() {
        let word = &rest[..rest.find(|c| !is_in_word(c)).unwrap_or(rest.len())];
        let (length, piece) = match (COMPOUNDS.iter().find(|(it, _)| rest.starts_with(it)), c) {
            (Some((spelling, piece)), _) => (spelling.len(), piece.to_string()),
            _ if word == "1" && tex.ends_with(['ℕ', 'ℙ']) => (1, "_1".into()),
            _ if !word.is_empty() => (word.len(), maths_word(word)),
            // TeX spaces symbols by itself, but not operators that are words, such as `mod`.
            (_, ' ')
                if is_after_operand
                    && rest[1..].starts_with(|c| is_in_word(c) || "({−¬□◇○".contains(c))
                    && !rest.starts_with(" − ") =>
            {
                (1, "\\;".into())
            }
            (_, '{' | '}') => (1, format!("\\{c}")),
            (_, ';') => (1, r"\mathbin{;}".into()),
            (_, '^') => (1, r"\mathbin{\ascii{94}}".into()),
            (_, '\'') => (1, "{}'".into()),
            _ if " ()[],+=<>".contains(c) || lookup(SYMBOLS, c).is_some() => (c.len_utf8(), c.into()),
            _ => (c.len_utf8(), format!("\\hbox{{{}}}", text(&c.to_string()))),
        };
        is_after_operand = !word.is_empty() || ")]}'".contains(c);
        tex += &piece;
        rest = &rest[length..];
    }
    tex
}

fn maths_word(word: &str) -> String {
    if word.bytes().all(|it| it.is_ascii_digit()) || (word.len() == 1 && word != "_") {
        word.into()
    } else if KEYWORDS.split(' ').any(|keyword| keyword == word) {
        format!("\\mathrm{{{word}}}")
    } else {
        format!("\\name{{{}}}", text(word))
    }
}

/// About how many points wide `text` is set, erring on the wide side.
pub fn width(text: &str) -> f32 {
    let points = |c: char| match c {
        ' ' | ',' | '.' | '\'' | 'i' | 'l' | 'j' => 2.9,
        '(' | ')' | '[' | ']' | 't' | 'r' | 's' => 3.9,
        'm' | 'w' | 'M' | 'W' => 8.6,
        'A'..='Z' | '+' | '=' | '<' | '>' => 7.2,
        _ if c.is_ascii() => 5.0,
        '←'..='⇿' | '⤀'..='⤖' => 9.3,
        _ if is_built_in(c) || glyph(c).is_some() => 7.0,
        _ => 14.0,
    };
    text.chars().map(points).sum()
}

/// The accented letters that LaTeX makes by itself.
fn is_built_in(c: char) -> bool {
    ('À'..='ž').contains(&c) && c.is_alphabetic() && !"ÐðÞþĄąĘęĮįŲųĐđĦħĸĿŀŉŊŋŦŧ".contains(c)
}

fn glyph(c: char) -> Option<String> {
    let place =
        |(start, letters): &(u8, &str)| Some(usize::from(*start) + letters.chars().position(|it| it == c)?);
    (lookup(SYMBOLS, c).or(lookup(GREEK, c)).map(|it| format!("\\ensuremath{{{it}}}")))
        .or_else(|| lookup(LOOK_ALIKES, c).map(String::from))
        .or_else(|| CYRILLIC.iter().find_map(place).map(|at| format!("\\cyrillic\\char{at}")))
}

/// Declares each character of `tex` that LaTeX does not know. One with no glyph shows its code point.
pub fn declarations(tex: &str) -> String {
    let declare = |c: char| {
        let code = format!("{:04X}", u32::from(c));
        let mut shown = glyph(c).unwrap_or_else(|| format!("\\codepoint{{{code}}}"));
        if lookup(SYMBOLS, c).is_none() {
            let units: String =
                c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("{unit:04X}")).collect();
            shown = format!("\\actual{{{units}}}{{{shown}}}");
        }
        format!("\\DeclareUnicodeCharacter{{{code}}}{{{shown}}}\n")
    };
    let used: BTreeSet<char> = tex.chars().filter(|c| !c.is_ascii() && !is_built_in(*c)).collect();
    used.into_iter().map(declare).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_holds_no_command_of_the_users() {
        assert_eq!(text("a_b%<i>"), r"a\ascii{95}b\ascii{37}\ascii{60}i\ascii{62}");
        assert_eq!(text("\\input{x}\n"), r"\ascii{92}input\ascii{123}x\ascii{125} ");
    }

    #[test]
    fn names_keywords_and_operators_are_told_apart() {
        assert_eq!(maths("card(a_1) ∈ ℕ1"), r"\mathrm{card}(\name{a\ascii{95}1}) ∈ ℕ_1");
        assert_eq!(maths("{x' mod 10}"), r"\{x{}'\;\mathrm{mod}\;10\}");
    }

    #[test]
    fn only_what_latex_lacks_is_declared() {
        assert_eq!(declarations("é Ł"), "");
        assert_eq!(declarations("∈∈"), "\\DeclareUnicodeCharacter{2208}{\\ensuremath{\\in}}\n");
        assert!(declarations("Ж").contains(r"\actual{0416}{\cyrillic\char17}"));
        assert!(declarations("𝔸").contains(r"\actual{D835DD38}{\codepoint{1D538}}"));
    }
}
