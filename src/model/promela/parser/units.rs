//! The top level of a model: processes, inlines and claims.

use super::cursor::{Body, Forward, Inline, Owner, Parser};
use crate::model::Diagnostic;
use crate::model::Logic;
use crate::model::promela::automaton::{Automaton, Control, MAX_LOCATIONS, automaton};
use crate::model::promela::expression::{Binary, Expr, Scalar};
use crate::model::promela::layout::{MAX_CHANNELS, MAX_PROCESSES, MAX_STATE_BYTES};
use crate::model::promela::macros::check_arity;
use crate::model::promela::program::{EventTrace, Formula, Mtypes, Never, Proctype, Program};
use crate::model::promela::statement::Effect;
use crate::model::promela::token::{Kind, Read, Token, spelling};
use std::sync::Arc;

const MAX_PROCTYPES: usize = 255;
const BUILT_IN_PROPERTIES: [&str; 2] = ["assertions", "deadlock"];

/// A `never` or `ltl` block. These are read last, since they may name whatever the model declares.
struct Claim {
    word: Token,
    name: Option<Token>,
    block: Vec<Token>,
}

impl Parser {
    pub fn program(mut self) -> Read<Program> {
        self.refuse_embedded_c()?;
        self.survey()?;
        let mut claims = Vec::new();
        while self.peek().kind != Kind::End {
            if self.at("never") || self.at("ltl") {
                let word = self.take();
                let name = if self.at("{") { None } else { Some(self.name()?) };
                claims.push(Claim { word, name, block: self.saved_block()? });
            } else if !self.eat(";") {
                self.unit()?;
            }
        }
        claims.into_iter().try_for_each(|claim| self.claim(claim))?;
        self.check_forward()?;
        if self.program.active.is_empty() {
            return self
                .peek()
                .spot
                .error("no process runs: the model needs an `init` or an `active proctype`");
        }
        Ok(self.program)
    }

    pub fn lone_formula(mut self, logic: Logic) -> Read<Formula> {
        self.refuse_embedded_c()?;
        let formula = self.formula(logic)?;
        if self.peek().kind != Kind::End {
            return self.expected("the end of the formula");
        }
        self.check_forward()?;
        Ok(formula)
    }

    /// Finds what must be known before it is reached: the proctypes, and what a state has to keep.
    fn survey(&mut self) -> Read<()> {
        self.program.mtypes.push(Mtypes::default());
        for pair in self.tokens.windows(2) {
            let name = match &*pair[0].text {
                "proctype" | "D_proctype" => &pair[1],
                "init" => &pair[0],
                _ => continue,
            };
            if self.proctype_named(&name.text).is_some() {
                return name.spot.error(format!("`{}` is declared twice", name.text));
            }
            if self.program.proctypes.len() == MAX_PROCTYPES {
                return name.spot.error(format!("a model may have at most {MAX_PROCTYPES} proctypes"));
            }
            self.program.proctypes.push(Proctype { name: name.text.clone(), ..Proctype::default() });
        }
        let is_priority = |it: &Token| ["priority", "_priority", "set_priority"].contains(&&*it.text);
        self.program.has_priorities = self.tokens.iter().any(is_priority);
        if let Some(last) = self.tokens.iter().find(|it| it.is("_last")).cloned() {
            self.program.last = Some(self.unnamed(Scalar::BYTE, &last)?);
        }
        Ok(())
    }

    fn unit(&mut self) -> Read<()> {
        match &*self.peek().text.clone() {
            "active" | "proctype" | "D_proctype" | "init" => self.process(),
            "trace" | "notrace" => self.trace(),
            _ if self.eat("typedef") => self.typedef(),
            _ if self.eat("inline") => self.inline(),
            _ if self.at_mtype_names() => self.mtype_names(),
            _ if self.at_declaration() => self.declaration().map(drop),
            _ => self.expected("a declaration, a process or a claim"),
        }
    }

    fn inline(&mut self) -> Read<()> {
        let name = self.name()?;
        self.check_fresh(&name)?;
        let names =
            self.bracketed("(", ")", |it| if it.at(")") { Ok(Vec::new()) } else { it.list(Self::name) })?;
        let inline =
            Inline { parameters: names.into_iter().map(|it| it.text).collect(), body: self.saved_block()? };
        self.inlines.insert(name.text, Arc::new(inline));
        Ok(())
    }

    fn process(&mut self) -> Read<()> {
        let mut copies = usize::from(self.at("init") || self.eat("active"));
        if copies == 1 && self.at("[") {
            copies =
                self.bracketed("[", "]", |it| it.constant("the number of processes", 0..=MAX_PROCESSES))?;
        }
        if self.at("D_proctype") {
            return self.peek().spot.error("`D_proctype` is not supported: write `proctype`");
        }
        let name = if self.at("init") {
            self.take()
        } else {
            self.require("proctype").and_then(|()| self.name())?
        };
        let Some(index) = self.proctype_named(&name.text) else { return self.expected("a proctype") };
        self.body = Some(Body { scopes: vec![Default::default()], ..Body::default() });
        if self.program.has_priorities {
            self.unnamed(Scalar::BYTE, &name)?;
        }
        let parameters =
            if name.is("init") { Vec::new() } else { self.bracketed("(", ")", Self::parameters)? };
        let priority = self.priority()?.unwrap_or(1);
        let provided =
            if self.eat("provided") { Some(self.bracketed("(", ")", Self::expression)?) } else { None };
        let automaton = self.automaton()?;
        self.warn_of_unseen_labels(&automaton);
        let locals = self.body.take().unwrap_or_default().locals;
        self.program.proctypes[index] =
            Proctype { name: name.text.clone(), locals, parameters, provided, priority, automaton };
        self.program.active.extend(std::iter::repeat_n(index, copies));
        self.check_limits(&name)
    }

    fn automaton(&mut self) -> Read<Automaton> {
        self.require("{")?;
        let body = self.sequence()?;
        self.require("}")?;
        automaton(&body, self.origin(self.position - 1), &self.observed)
    }

    fn warn_of_unseen_labels(&mut self, automaton: &Automaton) {
        let inner = automaton.edges().filter(|it| it.control != Control::Anyone);
        let mut points = inner.map(|it| &automaton.locations[it.target]);
        if let Some(point) = points.find(|it| it.marks.accept || it.marks.progress) {
            let message =
                "a progress or accept label inside an atomic block counts only while the process waits there";
            self.program.warnings.push(Diagnostic::warning(point.origin.spot.location(), message));
        }
    }

    fn check_limits(&self, at: &Token) -> Read<()> {
        let Program { globals, proctypes, active, .. } = &self.program;
        let frames = || active.iter().map(|it| &proctypes[*it].locals).chain([globals]);
        let amounts = [
            (active.len(), MAX_PROCESSES, "processes"),
            (frames().map(|it| it.channels.len()).sum(), MAX_CHANNELS, "channels"),
            (frames().map(|it| it.size).sum(), MAX_STATE_BYTES, "bytes in a state"),
            (
                proctypes.iter().map(|it| it.automaton.locations.len()).sum(),
                MAX_LOCATIONS,
                "control locations",
            ),
        ];
        match amounts.iter().find(|(amount, most, _)| amount > most) {
            Some((_, most, what)) => at.spot.error(format!("a model may have at most {most} {what}")),
            None => Ok(()),
        }
    }

    fn claim_body(&mut self, owner: Owner) -> Read<Automaton> {
        self.body = Some(Body { owner, ..Body::default() });
        let automaton = self.automaton()?;
        self.body = None;
        Ok(automaton)
    }

    fn trace(&mut self) -> Read<()> {
        let word = self.take();
        if self.program.trace.is_some() {
            return word.spot.error("a model may have only one `trace` or `notrace`");
        }
        let automaton = self.claim_body(Owner::Trace)?;
        if let Some(edge) =
            automaton.edges().find(|it| !matches!(*it.effect, Effect::Event { .. } | Effect::Exit))
        {
            return edge.origin.spot.error("each step of a trace must be a send or a receive");
        }
        if let Some(point) = automaton.locations.iter().find(|it| it.marks.accept || it.marks.progress) {
            return point.origin.spot.error("accept and progress labels in a trace are not supported");
        }
        let scalar = if automaton.locations.len() < 255 { Scalar::BYTE } else { Scalar::Int };
        let place = self.unnamed(scalar, &word)?;
        self.program.trace = Some(EventTrace { is_negated: word.is("notrace"), automaton, place });
        Ok(())
    }

    fn claim(&mut self, Claim { word, name, block }: Claim) -> Read<()> {
        let Program { nevers, formulas, .. } = &self.program;
        let taken: Vec<&str> =
            nevers.iter().map(|it| &*it.name).chain(formulas.iter().map(|it| &*it.0)).collect();
        let numbered = |stem| (0..).map(|it| format!("{stem}_{it}")).find(|it| !taken.contains(&&**it));
        let text = match &name {
            Some(name) if word.is("ltl") || !nevers.is_empty() => name.text.to_string(),
            _ if word.is("never") && nevers.is_empty() => "never".into(),
            _ => numbered(&word.text).unwrap_or_default(),
        };
        if taken.contains(&&*text) || BUILT_IN_PROPERTIES.contains(&&*text) {
            return name.unwrap_or(word).spot.error(format!("there is a property named `{text}` already"));
        }
        if word.is("ltl") {
            let formula = self.within(block, |parser| {
                parser.bracketed("{", "}", |it| it.formula(Logic::Ltl).inspect(|_| _ = it.eat(";")))
            })?;
            self.program.formulas.push((text, formula));
            return Ok(());
        }
        let automaton = self.within(block, |it| it.claim_body(Owner::Never))?;
        if let Some(edge) = automaton.edges().find(|it| !it.effect.is_observation()) {
            return edge.origin.spot.error("a never claim that changes the state is not supported");
        }
        self.program.nevers.push(Never { name: text, automaton });
        Ok(())
    }

    fn formula(&mut self, logic: Logic) -> Read<Formula> {
        let start = self.position;
        (self.logic, self.operators) = (Some(logic), 0);
        let expr = self.expression()?;
        self.logic = None;
        let computes_with_time = expr.any(&mut |part| match part {
            Expr::Temporal(..) | Expr::Not(_) | Expr::Binary(Binary::And | Binary::Or | Binary::Iff, _) => {
                false
            }
            _ => part.operands().iter().any(|it| it.is_temporal()),
        });
        if computes_with_time {
            return self.origin(start).spot.error("a temporal formula stands where a number is needed");
        }
        Ok(Formula { text: spelling(&self.tokens[start..self.position]), expr })
    }

    fn check_forward(&self) -> Read<()> {
        let proctypes = &self.program.proctypes;
        self.forward.iter().try_for_each(|forward| match forward {
            Forward::Run { name, proctype, arguments } => {
                check_arity(name, proctypes[*proctype].parameters.len(), *arguments)
            }
            Forward::Label { name, proctype } => {
                let Proctype { name: process, automaton, .. } = &proctypes[*proctype];
                if automaton.labels.contains_key(&name.text) {
                    return Ok(());
                }
                name.spot.error(format!("there is no label `{}` in `{process}`", name.text))
            }
        })
    }
}
