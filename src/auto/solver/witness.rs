//! Values to try for a variable that nothing in the sequent suggests a value for.

use crate::logic::{Op, Term, Type, TypeKind};

/// With `is_unmet`, the sequent has no term of this type.
pub fn usual_values(ty: Type, is_unmet: bool) -> Vec<Term> {
    match ty.kind() {
        TypeKind::Int => vec![Term::num(0), Term::num(1)],
        TypeKind::Bool => [Op::BoolTrue, Op::BoolFalse].map(Term::constant).into(),
        TypeKind::Set(element) => vec![Term::constant(Op::Empty(element)), Term::universe(element)],
        TypeKind::Given(_) if is_unmet => vec![any_value(ty)],
        _ => Vec::new(),
    }
}

/// Some value of this type: that of the empty function at 0.
fn any_value(ty: Type) -> Term {
    Term::binary(Op::Apply, &Term::constant(Op::Empty(Type::pair(Type::INT, ty))), &Term::num(0))
}
