//! One value for each constant and one size for each carrier set: the user's, and the rest found
//! from the axioms.

use crate::explore::error::{BadSetting, Error};
use crate::finder::{LARGEST_CARRIER, Problem, Sizes, Taste, Typical, Unsolved};
use crate::logic::eval::{ElementNames, Evaluator, Limits, Valuation, Value};
use crate::logic::parse::is_name_part;
use crate::logic::{Declared, Op, Signature, Symbol, Term, Type, parse_expression, well_definedness};
use crate::model::{Clause, System};
use std::collections::{BTreeMap, BTreeSet};
use std::str::FromStr;

/// `d=2` for a constant, or `S=3` for the size of a carrier set.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Setting {
    pub name: String,
    pub value: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Provenance {
    Set,
    /// The axioms allow nothing else, given the other values.
    Forced,
    Chosen,
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub name: Symbol,
    /// For a carrier set, its size.
    pub text: String,
    pub is_carrier: bool,
    pub provenance: Provenance,
}

#[derive(Clone, Default, Debug)]
pub struct Instance {
    pub valuation: Valuation,
    /// The carrier sets, then the constants.
    pub bindings: Vec<Binding>,
    /// The axioms that could not be evaluated on these values.
    pub unconfirmed: Vec<Symbol>,
    /// The constants that stand for elements of carrier sets.
    names: BTreeMap<(Symbol, u32), Symbol>,
    /// What all elements are called otherwise. The valuation has these names too.
    elements: ElementNames,
}

impl FromStr for Setting {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Setting, Self::Err> {
        let halves = text.split_once('=').map(|(name, value)| (name.trim(), value.trim()));
        let (name, value) = halves
            .filter(|(name, value)| !name.is_empty() && !value.is_empty())
            .ok_or("write a name, `=` and a value, such as d=2")?;
        Ok(Setting { name: name.into(), value: value.into() })
    }
}

impl Setting {
    /// Several, with `;` or `,` between them. Inside a value these belong to it, where no setting follows.
    pub fn list(text: &str) -> Result<Vec<Setting>, &'static str> {
        let mut settings: Vec<Setting> = Vec::new();
        for piece in text.split_inclusive([';', ',']).filter(|piece| !piece.trim().is_empty()) {
            let is_open =
                |it: &Setting| it.value.matches(['{', '(']).count() > it.value.matches(['}', ')']).count();
            match settings.last_mut() {
                Some(last) if is_open(last) || !piece.contains('=') => last.value += piece,
                _ => settings.push(piece.parse()?),
            }
        }
        settings.iter_mut().for_each(|it| it.value = it.value.trim_end_matches([';', ',', ' ']).into());
        Ok(settings)
    }
}

impl Instance {
    /// With no values yet.
    pub(super) fn empty(system: &System) -> Instance {
        Instance {
            elements: ElementNames::new(&system.carriers, system.identifiers()),
            ..Instance::default()
        }
    }

    /// Of two settings for one name, the later counts.
    pub fn find(system: &System, settings: &[Setting], taste: Taste) -> Result<Instance, Error> {
        let settings: BTreeMap<&str, &str> =
            settings.iter().map(|it| (it.name.as_str(), it.value.as_str())).collect();
        let mut instance = Instance::empty(system);
        let (mut sizes, mut formulas) = (Sizes::new(), Vec::new());
        for (name, value) in &settings {
            let refusal = |reason| Error::Setting(name.to_string(), reason);
            match system.constants.iter().find(|it| it.as_var().is_some_and(|it| it.as_str() == *name)) {
                Some(constant) => formulas
                    .push(constant.equals(&instance.read(system, value, constant.ty()).map_err(refusal)?)),
                None => _ = sizes.insert(Symbol::new(name), size(system, name, value).map_err(refusal)?),
            }
        }
        let typical = Typical { elements: &instance.elements, sizes, settings: formulas.len(), taste };
        formulas.extend(assumed(system).flat_map(|axiom| conjuncts(&axiom.formula)));
        let found = Problem::new(&system.constants, &system.carriers, &formulas).find(typical);
        let found = found.map_err(|unsolved| instance.refusal(system, unsolved))?;
        instance.valuation = found.valuation;
        for name in system.constants.iter().filter_map(Term::as_var) {
            if let Some(Value::Element(index, carrier)) = instance.valuation.get(name) {
                instance.names.entry((*carrier, *index)).or_insert(name);
            }
        }
        let carriers = system.carriers.iter().map(|name| {
            (*name, instance.valuation.carrier(*name).map_or(0, <[Value]>::len).to_string(), true)
        });
        let constants = system.constants.iter().filter_map(|constant| {
            let name = constant.as_var()?;
            Some((name, instance.show(instance.valuation.get(name)?, constant.ty()), false))
        });
        let bindings = carriers.chain(constants).map(|(name, text, is_carrier)| {
            let provenance = match name {
                _ if settings.contains_key(name.as_str()) => Provenance::Set,
                _ if found.chosen.contains(&name) => Provenance::Chosen,
                _ => Provenance::Forced,
            };
            Binding { name, text, is_carrier, provenance }
        });
        instance.bindings = bindings.collect();
        let is_unconfirmed = |axiom: &&Clause| truth(&axiom.formula, &instance.valuation) != Some(true);
        instance.unconfirmed = assumed(system).filter(is_unconfirmed).map(|axiom| axiom.label).collect();
        Ok(instance)
    }

    /// With other values for the constants. None if an axiom that was confirmed is not confirmed of them.
    pub(super) fn varied(&self, system: &System, valuation: Valuation) -> Option<Instance> {
        let is_kept = |axiom: &Clause| match truth(&axiom.formula, &valuation) {
            None => self.unconfirmed.contains(&axiom.label),
            Some(is_true) => is_true,
        };
        assumed(system).all(is_kept).then_some(())?;
        let mut varied = Instance { valuation, ..self.clone() };
        for binding in varied.bindings.iter_mut().filter(|it| !it.is_carrier) {
            let constant = system.constants.iter().find(|it| it.as_var() == Some(binding.name))?;
            binding.text = self.show(varied.valuation.get(binding.name)?, constant.ty());
        }
        Some(varied)
    }

    fn refusal(&self, system: &System, unsolved: Unsolved) -> Error {
        let (fact, valuation) = match unsolved {
            Unsolved::Setting(fact) => return Error::Setting(fact.to_string(), BadSetting::Unsatisfied),
            Unsolved::Impossible(constants) => return Error::NoValueAllowed(names(&constants)),
            Unsolved::NotFound(constants) => {
                return match constants.iter().find(|it| is_endless_function(it, system)) {
                    Some(function) => Error::EndlessFunction(function.to_string()),
                    None => Error::NoValueFound(names(&constants)),
                };
            }
            Unsolved::False(fact, valuation) => (fact, valuation),
        };
        let Some(axiom) = assumed(system).find(|axiom| conjuncts(&axiom.formula).any(|it| it == fact)) else {
            return Error::Setting(fact.to_string(), BadSetting::Unsatisfied);
        };
        let value = |name: Symbol| {
            if let Some(members) = valuation.carrier(name) {
                return Some((format!("card({name})"), members.len().to_string()));
            }
            let constant = system.constants.iter().find(|it| it.as_var() == Some(name))?;
            Some((name.to_string(), self.term(valuation.get(name)?, constant.ty()).to_string()))
        };
        let values = fact.names().collect::<BTreeSet<_>>().into_iter().filter_map(value).collect();
        Error::FalseAxiom { label: axiom.label.to_string(), formula: axiom.formula.to_string(), values }
    }

    /// An element is called by the constant that stands for it, or else `S1`, `S2`, …
    pub fn term(&self, value: &Value, ty: Type) -> Term {
        let name = |index, carrier| {
            self.names.get(&(carrier, index)).copied().unwrap_or_else(|| self.elements.name(index, carrier))
        };
        value.to_term(ty, &name)
    }

    pub fn show(&self, value: &Value, ty: Type) -> String {
        match self.term(value, ty) {
            term if term.ty() == Type::INVALID => "(too large to write)".into(),
            term => term.to_string(),
        }
    }

    /// Lets the names in `text` that mean nothing in `signature` stand for elements, where they can.
    pub(super) fn declare_elements(&self, text: &str, signature: &mut Signature) {
        for word in text.split(|c: char| !is_name_part(c)).map(Symbol::new) {
            if signature.get(word).is_none()
                && let Some((index, carrier)) = self.elements.meant_by(word)
                && index < LARGEST_CARRIER
            {
                let element = Term::var(self.elements.name(index, carrier), Type::given(carrier));
                signature.declare(word, Declared::Abbreviation(element));
            }
        }
    }

    /// The value of a setting.
    fn read(&self, system: &System, text: &str, ty: Type) -> Result<Term, BadSetting> {
        let mut signature = Signature::default();
        system.carriers.iter().for_each(|name| signature.declare(*name, Declared::Carrier));
        system.constants.iter().for_each(|constant| signature.include(constant));
        self.declare_elements(text, &mut signature);
        let value = parse_expression(text, &signature, Some(ty))
            .map_err(|error| BadSetting::Unreadable(error.to_string()))?;
        match truth(&well_definedness(&value), &Valuation::default()) {
            Some(false) => Err(BadSetting::IllDefined(value.to_string())),
            _ => Ok(value),
        }
    }

    /// Those worth showing: not the constants that only name an element.
    pub fn notable(&self) -> impl Iterator<Item = &Binding> {
        self.bindings.iter().filter(|it| it.text != it.name.as_str())
    }
}

impl std::fmt::Display for Binding {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.is_carrier {
            true => write!(f, "card({}) = {}", self.name, self.text),
            false => write!(f, "{} = {}", self.name, self.text),
        }
    }
}

/// Whether a program declares this constant as a function with an argument that has no bounds.
fn is_endless_function(constant: &Term, system: &System) -> bool {
    let is_infinite = |set: &&Term| matches!(set.op(), Op::Integers | Op::Naturals);
    let mut types = system.axioms.iter().filter(|it| it.formula.args().first() == Some(constant));
    let has_endless_domain = |axiom: &Clause| {
        axiom.formula.at(&[1, 0]).is_some_and(|domain| domain.operands(&Op::Product).iter().any(is_infinite))
    };
    !system.controls.is_empty() && types.any(has_endless_domain)
}

fn names(constants: &[Term]) -> Vec<String> {
    constants.iter().map(Term::to_string).collect()
}

pub(super) fn assumed(system: &System) -> impl Iterator<Item = &Clause> {
    system.axioms.iter().filter(|axiom| !axiom.is_theorem)
}

fn size(system: &System, name: &str, value: &str) -> Result<u32, BadSetting> {
    let names = || system.carriers.iter().copied().chain(system.constants.iter().filter_map(Term::as_var));
    if !system.carriers.iter().any(|carrier| carrier.as_str() == name) {
        return Err(BadSetting::NoSuchName { known: names().map(|it| it.to_string()).collect() });
    }
    let size = value.parse().ok().filter(|size| (1..=LARGEST_CARRIER).contains(size));
    size.ok_or(BadSetting::Size { most: LARGEST_CARRIER })
}

pub(super) fn truth(formula: &Term, valuation: &Valuation) -> Option<bool> {
    Evaluator::new(valuation, Limits::default()).truth(formula).ok()
}

fn conjuncts(formula: &Term) -> impl Iterator<Item = Term> {
    formula.operands(&Op::And).into_iter().cloned()
}
