//! Random expressions. None is fixed, unless its name says that it may be.

use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::generator::Generator;
use crate::term::{Int, List, Term, Values, at, literal, slot, truth};

type Operation = fn(&Int, &Int) -> Option<Int>;
pub(crate) type Comparison = fn(&Int, &Int) -> bool;

const OPERATORS: [(&str, Operation); 9] = [
    ("+", |a, b| Some(a + b)),
    ("+", |a, b| Some(a + b)),
    ("-", |a, b| Some(a - b)),
    ("*", |a, b| Some(a * b)),
    ("*", |a, b| Some(a * b)),
    ("//", |a, b| (!b.is_zero()).then(|| a / b)),
    ("rem", |a, b| (!b.is_zero()).then(|| a % b)),
    ("div", |a, b| (!b.is_zero()).then(|| a.div_floor(b))),
    ("mod", |a, b| (!b.is_zero()).then(|| a.mod_floor(b))),
];

const FUNCTIONS: [(&str, Operation); 3] = [
    ("min", |a, b| Some(a.min(b).clone())),
    ("max", |a, b| Some(a.max(b).clone())),
    ("zcompare", |a, b| Some((a - b).signum())),
];

/// All but the last may chain.
pub(crate) const COMPARISONS: [(&str, Comparison); 6] =
    [("==", Int::eq), ("<", Int::lt), ("<=", Int::le), (">", Int::gt), (">=", Int::ge), ("!=", Int::ne)];

fn power(base: &Int, exponent: &Int) -> Option<Int> {
    (!exponent.is_negative() || base.abs().is_one()).then(|| base.pow(u32::try_from(exponent.abs()).unwrap()))
}

fn apply(text: String, operation: Operation, a: Term<Int>, b: Term<Int>) -> Term<Int> {
    Term::new(text, move |values| operation(&a.value(values)?, &b.value(values)?))
}

fn choice<T: 'static>(condition: Term<bool>, then: Term<T>, otherwise: Term<T>) -> Term<T> {
    Term::new(format!("(if {condition} then {then} else {otherwise})"), move |values| {
        if condition.holds(values) { then.value(values) } else { otherwise.value(values) }
    })
}

pub(crate) fn remainder(dividend: Term<Int>, divisor: i64) -> Term<Int> {
    Term::new(format!("({dividend} rem {divisor})"), move |values| Some(dividend.value(values)? % divisor))
}

impl Generator {
    pub(crate) fn maybe_fixed(&mut self, depth: u32) -> Term<Int> {
        match self.random.usize(..6) {
            0 if !self.scope.loop_variables.is_empty() => self.pick(&self.scope.loop_variables.clone()),
            0 | 1 => literal(self.number()),
            _ => self.int(depth),
        }
    }

    /// Two operands, of which one may be fixed.
    fn pair(&mut self, depth: u32) -> (Term<Int>, Term<Int>) {
        let (a, b) = (self.int(depth), self.maybe_fixed(depth));
        if self.one_in(3) { (b, a) } else { (a, b) }
    }

    pub(crate) fn int(&mut self, depth: u32) -> Term<Int> {
        if depth == 0 || self.one_in(4) {
            return self.pick(&self.scope.ints.clone());
        }
        let depth = depth - 1;
        match self.random.usize(..20) {
            0..=8 => {
                let ((a, b), (name, operation)) = (self.pair(depth), self.pick(&OPERATORS));
                apply(format!("({a} {name} {b})"), operation, a, b)
            }
            9 | 10 => {
                let ((a, b), (name, operation)) = (self.pair(depth), self.pick(&FUNCTIONS));
                apply(format!("{name}({a}, {b})"), operation, a, b)
            }
            11 => {
                let (base, exponent) = self.pair(depth);
                let exponent = remainder(exponent, 4);
                apply(format!("({base} ^ {exponent})"), power, base, exponent)
            }
            12 => match (self.int(depth), self.random.bool()) {
                (a, true) => Term::new(format!("abs({a})"), move |values| Some(a.value(values)?.abs())),
                (a, false) => Term::new(format!("(-{a})"), move |values| Some(-a.value(values)?)),
            },
            13 => choice(self.condition(depth), self.maybe_fixed(depth), self.maybe_fixed(depth)),
            14 | 15 => {
                let len = self.random.usize(1..=3);
                let (List { term, first, .. }, index) = (self.list(len, depth), self.int(depth));
                Term::new(format!("{term}[{index}]"), move |v| at(&term.value(v)?, first, &index.value(v)?))
            }
            16 => {
                let (matrix, row, column) = (self.matrix(2, 2, depth), self.int(depth), self.int(depth));
                Term::new(format!("{matrix}[{row}, {column}]"), move |v| {
                    at(&at(&matrix.value(v)?, 1, &row.value(v)?)?, 1, &column.value(v)?)
                })
            }
            17 => {
                let condition = self.condition(depth);
                Term::new(format!("(0 + {condition})"), move |values| Some(u8::from(condition.holds(values)).into()))
            }
            18 => self.fold(depth),
            _ => {
                let (term, is_count) = (self.filtered(depth, Self::maybe_fixed), self.one_in(3));
                if is_count {
                    let term = self.filtered(depth, Self::condition);
                    return Term::new(format!("count({term})"), move |v| {
                        Some(term.value(v)?.iter().filter(|&&b| b).count().into())
                    });
                }
                Term::new(format!("sum({term})"), move |values| Some(term.value(values)?.iter().sum()))
            }
        }
    }

    fn fold(&mut self, depth: u32) -> Term<Int> {
        type Fold = fn(&[Int]) -> Option<Int>;
        let folds: [(&str, Fold); 4] = [
            ("sum", |xs| Some(xs.iter().sum())),
            ("product", |xs| Some(xs.iter().product())),
            ("min", |xs| xs.iter().min().cloned()),
            ("max", |xs| xs.iter().max().cloned()),
        ];
        let len = self.random.usize(1..=3);
        let (xs, (name, fold)) = (self.list(len, depth).term, self.pick(&folds));
        if self.one_in(4) {
            let cs = self.list(len, 0).term;
            return Term::new(format!("scalar_product({cs}, {xs})"), move |v| {
                Some(cs.value(v)?.iter().zip(xs.value(v)?).map(|(c, x)| c * x).sum())
            });
        }
        Term::new(format!("{name}({xs})"), move |values| fold(&xs.value(values)?))
    }

    /// A comprehension without its brackets, whose filter depends on unknowns.
    fn filtered<T: 'static>(&mut self, depth: u32, element: fn(&mut Self, u32) -> Term<T>) -> Term<Vec<T>> {
        let ((name, number), (members, set)) = (self.name("i"), self.set(3));
        self.scope.loop_variables.push(slot(&name, number));
        let (element, filter) = (element(self, depth), self.condition(depth));
        self.scope.loop_variables.pop();
        Term::new(format!("{element} for {name} in {set} if {filter}"), move |values: &mut Values| {
            let kept = members.iter().filter_map(|member| {
                values[number] = member.clone();
                filter.holds(values).then(|| element.value(values))
            });
            kept.collect()
        })
    }

    /// An array literal. Unless it is empty, it is not fixed.
    fn literal_list(&mut self, len: usize, depth: u32) -> Term<Vec<Int>> {
        let mut items: Vec<_> =
            (0..len).map(|at| if at == 0 { self.int(depth) } else { self.maybe_fixed(depth) }).collect();
        self.random.shuffle(&mut items);
        Term::array(items)
    }

    pub(crate) fn matrix(&mut self, rows: usize, columns: usize, depth: u32) -> Term<Vec<Vec<Int>>> {
        Term::array((0..rows).map(|_| self.literal_list(columns, depth)).collect())
    }

    pub(crate) fn list(&mut self, len: usize, depth: u32) -> List {
        if let Some(list) = self.scope.lists.iter().find(|list| list.len == len).cloned().filter(|_| self.one_in(2)) {
            return list;
        }
        let term = match self.random.usize(..if depth == 0 || len == 0 { 1 } else { 10 }) {
            1 => {
                choice(self.condition(depth - 1), self.literal_list(len, depth - 1), self.literal_list(len, depth - 1))
            }
            2 => {
                let (matrix, row) = (self.matrix(2, len, depth - 1), self.int(depth - 1));
                Term::new(format!("{matrix}[{row}]"), move |v| at(&matrix.value(v)?, 1, &row.value(v)?))
            }
            3 => {
                let (matrix, column) = (self.matrix(len, 2, depth - 1), self.int(depth - 1));
                Term::new(format!("{matrix}[.., {column}]"), move |v| {
                    let (matrix, column) = (matrix.value(v)?, column.value(v)?);
                    matrix.iter().map(|row| at(row, 1, &column)).collect()
                })
            }
            4 => {
                let list = self.list(len, depth - 1).term;
                Term::new(format!("reverse({list})"), move |v| Some(list.value(v)?.into_iter().rev().collect()))
            }
            _ => self.literal_list(len, depth),
        };
        List { term, first: 1, len }
    }

    pub(crate) fn condition(&mut self, depth: u32) -> Term<bool> {
        if self.mix.globals && depth > 0 && self.one_in(3) {
            return self.global();
        }
        if !self.scope.bools.is_empty() && self.one_in(8) {
            return self.pick(&self.scope.bools.clone());
        }
        match self.random.usize(..if depth == 0 { 8 } else { 20 }) {
            0..=5 => {
                let ((a, b), (name, compare)) = (self.pair(depth), self.pick(&COMPARISONS));
                truth(format!("({a} {name} {b})"), move |v| Some(compare(&a.value(v)?, &b.value(v)?)))
            }
            6 => {
                let (a, (members, set), inside) = (self.int(depth), self.set(3), self.random.bool());
                let text = format!("({a} {} {set})", if inside { "in" } else { "not in" });
                truth(text, move |values| Some(members.contains(&a.value(values)?) == inside))
            }
            7 => {
                let ((a, b), c) = (self.pair(depth), self.maybe_fixed(depth));
                let [(first, low), (second, high)] = [(); 2].map(|()| self.pick(&COMPARISONS[..5]));
                truth(format!("({a} {first} {b} {second} {c})"), move |v| {
                    let (a, b, c) = (a.value(v)?, b.value(v)?, c.value(v)?);
                    Some(low(&a, &b) && high(&b, &c))
                })
            }
            8..=15 => self.connective(depth - 1),
            _ => self.array_condition(depth - 1),
        }
    }

    fn connective(&mut self, depth: u32) -> Term<bool> {
        type Connective = fn(bool, bool) -> bool;
        let connectives: [(&str, Connective); 8] = [
            ("and", |a, b| a && b),
            ("or", |a, b| a || b),
            ("xor", |a, b| a != b),
            ("==>", |a, b| !a || b),
            ("<==", |a, b| a || !b),
            ("<==>", |a, b| a == b),
            ("==", |a, b| a == b),
            ("!=", |a, b| a != b),
        ];
        let (a, b, (name, combine)) = (self.condition(depth), self.condition(depth), self.pick(&connectives));
        match self.random.usize(..8) {
            0 | 1 => truth(format!("(not {a})"), move |values| Some(!a.holds(values))),
            2 => choice(a, b, self.condition(depth)),
            _ => truth(format!("({a} {name} {b})"), move |v| Some(combine(a.holds(v), b.holds(v)))),
        }
    }

    fn array_condition(&mut self, depth: u32) -> Term<bool> {
        let positive = self.random.bool();
        match self.random.usize(..4) {
            0 => {
                let (a, b) = (self.list(2, depth).term, self.list(2, depth).term);
                let text = format!("({a} {} {b})", if positive { "==" } else { "!=" });
                truth(text, move |values| Some((a.value(values)? == b.value(values)?) == positive))
            }
            1 => {
                let (list, (members, set)) = (self.list(2, depth).term, self.set(4));
                let text = format!("({list} {} {set})", if positive { "in" } else { "not in" });
                truth(text, move |values| Some(list.value(values)?.iter().all(|x| members.contains(x) == positive)))
            }
            2 => {
                let (list, index) = (Term::array(vec![self.condition(depth), self.condition(depth)]), self.int(depth));
                truth(format!("{list}[{index}]"), move |v| at(&list.value(v)?, 1, &index.value(v)?))
            }
            _ => {
                let term = self.filtered(depth, Self::condition);
                let text = format!("{}({term})", if positive { "all" } else { "any" });
                truth(text, move |values| Some(term.value(values)?.contains(&!positive) != positive))
            }
        }
    }
}
