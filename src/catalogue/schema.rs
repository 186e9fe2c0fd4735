//! From a schema's text to the form that the kernel applies.

use super::{Builtin, Schema};
use crate::kernel::temporal::Principle;
use crate::kernel::{Code, Computation, Form, Shape};
use crate::logic::{
    Declared, Op, Signature, Sort, SyntaxError, Term, Untyped, parse_equation, parse_together,
};

#[derive(Clone, PartialEq, Eq, Debug, thiserror::Error)]
pub enum SchemaError {
    #[error("in `{text}`: {message}")]
    Formula { text: String, message: String },
    #[error("`{0}` is not a sequent: write it as `H, P ⊢ Q`")]
    NotSequent(String),
    #[error("`{0}` is not a rewrite: write it as `from ≡ to`, or `from ≡ to if condition`")]
    NotRewrite(String),
    #[error("nothing says what `{0}` stands for when the rule is applied")]
    Unbound(String),
}

pub fn form(schema: &Schema) -> Result<Form, SchemaError> {
    let mut types = Signature::default();
    ["T", "U"].into_iter().for_each(|name| types.declare(name.into(), Declared::Carrier));
    match schema {
        Schema::Infer(premises, conclusion) => inference(premises, conclusion, &types),
        Schema::Rewrite(text) => rewrite(text, &types),
        Schema::Lemma(about, fact) => {
            let about = about.iter().map(|text| (text.as_str(), Sort::Either));
            let texts: Vec<_> = [(fact.as_str(), Sort::Predicate)].into_iter().chain(about).collect();
            let mut about = parse(&texts, &types)?;
            let fact = about.remove(0);
            all_bound([&fact], &about)?;
            Ok(Form::Lemma { about, fact })
        }
        Schema::Coded(builtin, ..) => Ok(coded(*builtin)),
    }
}

fn parse(texts: &[(&str, Sort)], types: &Signature) -> Result<Vec<Term>, SchemaError> {
    parse_together(texts, types, Untyped::Distinct)
        .map_err(|(index, error)| in_formula(texts.get(index).map_or("", |(text, _)| text), error))
}

fn in_formula(text: &str, error: SyntaxError) -> SchemaError {
    SchemaError::Formula { text: text.trim().to_owned(), message: error.message }
}

fn rewrite(text: &str, types: &Signature) -> Result<Form, SchemaError> {
    let (from, rest) = text.split_once('≡').ok_or_else(|| SchemaError::NotRewrite(text.to_owned()))?;
    let (to, condition) =
        rest.split_once(" if ").map_or((rest, None), |(to, condition)| (to, Some(condition)));
    let (from, to, mut condition) = parse_equation(from, to, condition.as_slice(), types, Untyped::Distinct)
        .map_err(|(_, error)| in_formula(text, error))?;
    all_bound(condition.iter().chain([&to]), std::slice::from_ref(&from))?;
    Ok(Form::Rewrite { from, to, condition: condition.pop() })
}

fn inference(premises: &[String], conclusion: &str, types: &Signature) -> Result<Form, SchemaError> {
    let split = formulas_of(conclusion).and_then(|conclusion| {
        Ok((conclusion, premises.iter().map(|text| formulas_of(text)).collect::<Result<Vec<_>, _>>()?))
    });
    let (conclusion, premises) = split?;
    let texts = premises.iter().flatten().chain(&conclusion).map(|text| (*text, Sort::Predicate));
    let mut terms = parse(&texts.collect::<Vec<_>>(), types)?.into_iter();
    let mut shape = |texts: &Vec<&str>| {
        let mut hypotheses: Vec<Term> = terms.by_ref().take(texts.len()).collect();
        let goal = hypotheses.pop().unwrap_or_else(|| Term::truth(false));
        Shape { hypotheses, goal }
    };
    let premises: Vec<Shape> = premises.iter().map(&mut shape).collect();
    let conclusion = shape(&conclusion);
    let above = || premises.iter().flat_map(|shape| shape.hypotheses.iter().chain([&shape.goal]));
    let mut matched: Vec<Term> = conclusion.hypotheses.iter().chain([&conclusion.goal]).cloned().collect();
    let given = first_unbound(above(), &matched).filter(|term| term.as_var().is_some()).cloned();
    matched.extend(given.clone());
    all_bound(above(), &matched)?;
    Ok(Form::Inference { premises, conclusion, given })
}

/// The hypotheses other than `H`, then the goal.
fn formulas_of(sequent: &str) -> Result<Vec<&str>, SchemaError> {
    let sides = sequent.split_once('⊢').or_else(|| sequent.split_once("|- "));
    let (hypotheses, goal) = sides.ok_or_else(|| SchemaError::NotSequent(sequent.to_owned()))?;
    let (mut depth, mut is_in_binder) = (0, false);
    let separates = |c: char| {
        match c {
            '(' | '{' | '[' => depth += 1,
            ')' | '}' | ']' => depth -= 1,
            '∀' | '∃' | '!' | '#' => is_in_binder = true,
            '·' | '.' => is_in_binder = false,
            _ => {}
        }
        c == ',' && depth == 0 && !is_in_binder
    };
    let named = hypotheses.split(separates).map(str::trim).filter(|text| !matches!(*text, "" | "H"));
    Ok(named.chain([goal]).collect())
}

fn first_unbound<'a>(used: impl IntoIterator<Item = &'a Term>, matched: &[Term]) -> Option<&'a Term> {
    used.into_iter().flat_map(Term::subterms).find(|term| match term.op() {
        Op::Var(name, _) | Op::Call(name) => {
            !matched.iter().flat_map(Term::names).any(|found| found == *name)
        }
        _ => false,
    })
}

fn all_bound<'a>(used: impl IntoIterator<Item = &'a Term>, matched: &[Term]) -> Result<(), SchemaError> {
    first_unbound(used, matched).map_or(Ok(()), |term| Err(SchemaError::Unbound(term.to_string())))
}

fn coded(builtin: Builtin) -> Form {
    match builtin {
        Builtin::Mon => Form::Coded(Code::Mon),
        Builtin::LeftToRight => Form::Coded(Code::LeftToRight),
        Builtin::RightToLeft => Form::Coded(Code::RightToLeft),
        Builtin::AllLeft => Form::Coded(Code::AllLeft),
        Builtin::AllRight => Form::Coded(Code::AllRight),
        Builtin::ExistsLeft => Form::Coded(Code::ExistsLeft),
        Builtin::ExistsRight => Form::Coded(Code::ExistsRight),
        Builtin::DefinedLeft => Form::Coded(Code::DefinedLeft),
        Builtin::Induction => Form::Coded(Code::Induction),
        Builtin::Name => Form::Coded(Code::Name),
        Builtin::Arithmetic => Form::Coded(Code::Arithmetic),
        Builtin::Certified => Form::Coded(Code::Certified),
        Builtin::Oracle => Form::Coded(Code::Oracle),
        Builtin::State => Form::Coded(Code::Temporal(Principle::State)),
        Builtin::Invariance => Form::Coded(Code::Temporal(Principle::Invariance)),
        Builtin::Step => Form::Coded(Code::Temporal(Principle::Step)),
        Builtin::Precedence => Form::Coded(Code::Temporal(Principle::Precedence)),
        Builtin::Response => Form::Coded(Code::Temporal(Principle::Response)),
        Builtin::Chain => Form::Coded(Code::Temporal(Principle::Chain)),
        Builtin::WellFounded => Form::Coded(Code::Temporal(Principle::WellFounded)),
        Builtin::Letters => Form::Coded(Code::Temporal(Principle::Letters)),
        Builtin::Rigid => Form::Coded(Code::Temporal(Principle::Rigid)),
        Builtin::InListed => Form::Computed(Computation::InListed),
        Builtin::SplitListed => Form::Computed(Computation::SplitListed),
        Builtin::Partition => Form::Computed(Computation::Partition),
        Builtin::OnePoint => Form::Computed(Computation::OnePoint),
        Builtin::Numerals => Form::Computed(Computation::Numerals),
    }
}
