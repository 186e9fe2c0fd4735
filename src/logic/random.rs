//! Seeded random terms, sequents and valuations, for property tests.

#[cfg(test)]
use super::eval::Valuation;
use super::{Arrow, Op, Sequent, Symbol, Term, Type, TypeKind};
use fastrand::Rng;

/// Terms over all operators, with two identifiers of each type and the carrier sets `S` and `T`.
pub struct Random {
    pub rng: Rng,
    bound: Vec<Type>,
}

fn stem(ty: Type) -> String {
    match ty.kind() {
        TypeKind::Int => "n".into(),
        TypeKind::Bool => "b".into(),
        TypeKind::Given(name) => name.as_str().to_lowercase(),
        TypeKind::Set(element) => format!("P{}", stem(element)),
        TypeKind::Pair(left, right) => format!("x{}{}", stem(left), stem(right)),
        TypeKind::Pred | TypeKind::Invalid => "Q".into(),
    }
}

impl Random {
    pub fn new(seed: u64) -> Random {
        Random { rng: Rng::with_seed(seed), bound: Vec::new() }
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    pub fn basic_type(&mut self) -> Type {
        self.pick(&[
            Type::INT,
            Type::INT,
            Type::given("S".into()),
            Type::given("S".into()),
            Type::given("T".into()),
            Type::BOOL,
        ])
    }

    pub fn any_type(&mut self) -> Type {
        let (a, b) = (self.basic_type(), self.basic_type());
        self.pick(&[a, a, a, a, Type::set(a), Type::pair(a, b)])
    }

    pub fn sequent(&mut self, depth: u32) -> Sequent {
        let hypotheses: Vec<Term> = (0..self.rng.usize(..4)).map(|_| self.formula(depth)).collect();
        Sequent::new(hypotheses, self.formula(depth))
    }

    /// A term of this type, which may be that of predicates.
    pub fn term(&mut self, ty: Type, depth: u32) -> Term {
        if ty == Type::PRED {
            return self.formula(depth);
        }
        if depth == 0 || self.rng.u8(..4) == 0 {
            return self.leaf(ty);
        }
        let (other, set) = (self.basic_type(), Type::set(ty));
        let mut shapes = vec![(Op::Apply, vec![Type::relation(other, ty), other])];
        match ty.kind() {
            TypeKind::Int => {
                let ops = [Op::Add, Op::Add, Op::Sub, Op::Sub, Op::Mul, Op::Div, Op::Mod, Op::Power];
                shapes.extend(ops.map(|op| (op, vec![ty, ty])));
                shapes.extend(
                    [(Op::Neg, ty), (Op::Card, Type::set(other)), (Op::Min, set), (Op::Max, set)]
                        .map(|(op, arg)| (op, vec![arg])),
                );
            }
            TypeKind::Bool => shapes.push((Op::BoolOf, vec![Type::PRED])),
            TypeKind::Pair(left, right) => shapes = vec![(Op::Pair, vec![left, right])],
            TypeKind::Set(element) => shapes.extend(self.set_shapes(element, other)),
            _ => return if self.rng.bool() { self.leaf(ty) } else { self.one_of(&shapes, depth) },
        }
        self.one_of(&shapes, depth)
    }

    fn set_shapes(&mut self, element: Type, other: Type) -> Vec<(Op, Vec<Type>)> {
        let (ty, relation) = (Type::set(element), Type::relation);
        let mut shapes: Vec<_> = [Op::Union, Op::Inter, Op::Minus].map(|op| (op, vec![ty, ty])).into();
        shapes.extend([
            (Op::Listed, vec![element]),
            (Op::Listed, vec![element, element]),
            (Op::SetOf(element), vec![Type::PRED]),
            (Op::Dom, vec![relation(element, other)]),
            (Op::Ran, vec![relation(other, element)]),
            (Op::Image, vec![relation(other, element), Type::set(other)]),
            (self.pick(&[Op::UnionAll, Op::InterAll]), vec![Type::set(ty)]),
        ]);
        match element.kind() {
            TypeKind::Int => shapes.push((Op::Interval, vec![element, element])),
            TypeKind::Set(member) => {
                shapes.push((self.pick(&[Op::PowerSet, Op::PowerSet1]), vec![element]));
                shapes.extend(
                    member
                        .as_pair()
                        .map(|(a, b)| (Op::Arrow(self.pick(&Arrow::ALL)), vec![Type::set(a), Type::set(b)])),
                );
            }
            TypeKind::Pair(a, b) => {
                shapes.extend([
                    (Op::Product, vec![Type::set(a), Type::set(b)]),
                    (Op::Inverse, vec![relation(b, a)]),
                    (Op::Override, vec![ty, ty]),
                    (self.pick(&[Op::DomRestrict, Op::DomSubtract]), vec![Type::set(a), ty]),
                    (self.pick(&[Op::RanRestrict, Op::RanSubtract]), vec![ty, Type::set(b)]),
                    (Op::Forward, vec![relation(a, other), relation(other, b)]),
                    (Op::Backward, vec![relation(other, b), relation(a, other)]),
                ]);
                shapes.extend(
                    b.as_pair().map(|(c, d)| (Op::DirectProduct, vec![relation(a, c), relation(a, d)])),
                );
                shapes.extend(
                    a.as_pair()
                        .zip(b.as_pair())
                        .map(|((a, b), (c, d))| (Op::Parallel, vec![relation(a, c), relation(b, d)])),
                );
            }
            _ => {}
        }
        shapes
    }

    pub fn formula(&mut self, depth: u32) -> Term {
        let (ty, basic) = (self.any_type(), self.basic_type());
        let (set, pred, pair) = (Type::set(ty), Type::PRED, Type::pair(basic, self.basic_type()));
        match self.rng.u8(..20) {
            0 => self.leaf(pred),
            1 => Term::unary(
                Op::Call(format!("F{}", stem(basic)).as_str().into()),
                &self.term(basic, depth.saturating_sub(1)),
            ),
            2 => {
                let arrow = Op::Arrow(self.pick(&Arrow::ALL));
                let ends = pair.as_pair().into_iter().flat_map(|(a, b)| [a, b]).map(Type::set).collect();
                self.term(Type::set(pair), depth.saturating_sub(1)).is_in(&self.one_of(&[(arrow, ends)], 1))
            }
            3..=11 if depth > 0 => {
                let mut shapes: Vec<_> =
                    [Op::And, Op::Or, Op::Implies, Op::Iff].map(|op| (op, vec![pred, pred])).into();
                shapes.extend([Op::Not, Op::Forall(basic), Op::Exists(basic)].map(|op| (op, vec![pred])));
                self.one_of(&shapes, depth)
            }
            _ => {
                let rare = self.pick(&[(Op::ProperSubset, 2), (Op::Finite, 1), (Op::Partition, 3)]);
                let shapes = [
                    (Op::Equal, vec![ty, ty]),
                    (Op::Less, vec![Type::INT; 2]),
                    (Op::LessEq, vec![Type::INT; 2]),
                    (Op::In, vec![ty, set]),
                    (Op::In, vec![basic, Type::set(basic)]),
                    (Op::Subset, vec![set, set]),
                    (rare.0, vec![set; rare.1]),
                ];
                self.one_of(&shapes, depth)
            }
        }
    }

    fn one_of(&mut self, shapes: &[(Op, Vec<Type>)], depth: u32) -> Term {
        let (op, types) = self.pick(shapes);
        let outside = self.bound.len();
        self.bound.extend(op.binds());
        let args: Vec<Term> = types.into_iter().map(|ty| self.term(ty, depth.saturating_sub(1))).collect();
        self.bound.truncate(outside);
        Term::new(op, &args)
    }

    fn leaf(&mut self, ty: Type) -> Term {
        let bound = self.bound.iter().rev().zip(0..).filter(|(found, _)| **found == ty);
        let mut choices: Vec<Op> = bound.flat_map(|(_, index)| vec![Op::Bound(index, ty); 4]).collect();
        choices.extend([1, 2, 1, 2].map(|number| Op::Var(Symbol::new(&format!("{}{number}", stem(ty))), ty)));
        match ty.kind() {
            TypeKind::Int => choices.extend([(); 3].map(|()| Op::Num(self.rng.i32(-2..=3).into()))),
            TypeKind::Bool => choices.extend([Op::BoolTrue, Op::BoolFalse]),
            TypeKind::Pred => choices.push(self.pick(&[Op::True, Op::False])),
            TypeKind::Set(element) if self.rng.u8(..8) == 0 => return Term::universe(element),
            TypeKind::Set(element) => {
                choices.push(Op::Empty(element));
                choices.extend((element == Type::INT).then(|| self.pick(&[Op::Naturals, Op::Naturals1])));
                choices.extend(element.as_pair().filter(|(a, b)| a == b).map(|(a, _)| Op::Id(a)));
            }
            _ => {}
        }
        Term::constant(self.pick(&choices))
    }

    /// Small values for all that is free in these terms.
    #[cfg(test)]
    pub fn valuation<'a>(&mut self, terms: impl IntoIterator<Item = &'a Term>) -> Valuation {
        let mut valuation = Valuation::default();
        let unknowns: Vec<_> =
            terms.into_iter().flat_map(Term::subterms).filter_map(super::eval::unknown_in).collect();
        ["S", "T", "U"].into_iter().for_each(|name| valuation.set_carrier(name.into(), self.rng.u32(1..=3)));
        for (name, ty) in unknowns {
            let value = valuation.arbitrary(ty, &mut self.rng);
            valuation.set(name, value);
        }
        valuation
    }
}
