//! Recursive descent over the preprocessed tokens. Promela declares a variable before its use, so names
//! are resolved, and the state is laid out, in the same pass.

mod cursor;
mod declarations;
mod expressions;
mod statements;
mod units;

use super::preprocess::{Preprocessed, preprocess};
use super::program::{Formula, Program};
use super::token::tokens;
use crate::model::{Diagnostic, Logic, Source};
use cursor::Parser;
use std::path::Path;

impl Program {
    /// `macros` are names and values, as `-D` gives them.
    pub fn read(source: &Source, macros: &[(String, String)]) -> Result<Program, Vec<Diagnostic>> {
        let Preprocessed { tokens, macros, warnings } = preprocess(source, macros).map_err(|it| vec![it])?;
        let name = Path::new(&source.place().file).file_stem().unwrap_or_default().to_string_lossy().into();
        let program = Program { name, warnings, macros, ..Program::default() };
        Parser::new(tokens, program).program().map_err(|it| vec![it])
    }

    /// A formula as it would stand in an `ltl` block at the end of the model.
    pub(crate) fn formula(&self, text: &str, logic: Logic) -> Result<Formula, Diagnostic> {
        let tokens = self.macros.clone().expand(&tokens("formula", text)?)?;
        let formula = Parser::new(tokens, self.clone()).lone_formula(logic)?;
        Ok(Formula { text: text.trim().into(), ..formula })
    }
}
