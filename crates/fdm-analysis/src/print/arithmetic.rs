//! Integer expressions other than sums.

use std::fmt::Write;

use fdm_lower::Kind;
use fdm_solver::{BoolExpr, Int, IntExpr, Node, Operator};

use super::Printer;
use super::linear::compared;
use super::text::{Level, Text, common_kind};

/// `if c then a else if d then b else otherwise`.
pub(super) fn conditional(branches: &[(Text, Text)], otherwise: &Text) -> Text {
    if branches.is_empty() {
        return otherwise.clone();
    }
    let mut text = String::new();
    for (condition, value) in branches {
        _ = write!(text, "if {} then {} else ", condition.at(Level::Equivalence), value.at(Level::Equivalence));
    }
    let values = || branches.iter().map(|(_, value)| value).chain([otherwise]);
    let parts = branches.iter().map(|(condition, _)| condition).chain(values());
    Text::new(text + &otherwise.to_string(), Level::If, parts).of_kind(common_kind(values()))
}

impl Printer<'_> {
    /// An expression that never has a value. It divides an unknown, since `1 // 0` is an error.
    pub(super) fn undefined(&mut self) -> Text {
        let dividend = self.statement.any_var.map_or(Text::integer(&Int::ONE), |var| self.names.variable(var));
        Text::new(format!("{dividend} // 0"), Level::Product, [&dividend])
    }

    pub(super) fn binary(&mut self, operator: Operator, a: IntExpr, b: IntExpr) -> Text {
        // `2 * x * y`, not `y * 2 * x`.
        let is_scaled =
            matches!(self.model.node(b), Node::Sum(terms, constant) if terms.len() == 1 && constant.is_zero());
        let (a, b) = if operator == Operator::Mul && is_scaled { (b, a) } else { (a, b) };
        let (a, b) = (self.text(a), self.text(b));
        let quotient = |word| (word, Level::Product, Level::Product, Level::Negation);
        let (word, level, left, right) = match operator {
            Operator::Mul if a.level == Level::Product => ("*", Level::Product, Level::Product, Level::Factors),
            Operator::Mul => ("*", Level::Factors, Level::Factors, Level::Factors),
            Operator::Quot => quotient("//"),
            Operator::Rem => quotient("rem"),
            Operator::Div => quotient("div"),
            Operator::Mod => quotient("mod"),
            Operator::Pow => ("^", Level::Power, Level::Atom, Level::Negation),
            other => unreachable!("{other:?} has no FDM text"),
        };
        Text::new(format!("{} {word} {}", a.at(left), b.at(right)), level, [&a, &b])
    }

    pub(super) fn extreme(&mut self, name: &str, items: &[IntExpr]) -> Text {
        if items.len() == 2 { Text::call(name, &self.alike(items)) } else { Text::call(name, &[self.any_depth(items)]) }
    }

    pub(super) fn choice(&mut self, condition: BoolExpr, then: IntExpr, otherwise: IntExpr) -> Text {
        let (condition, values) = (self.text(condition.into()), self.alike(&[then, otherwise]));
        conditional(&[(condition, values[0].clone())], &values[1])
    }

    pub(super) fn element(&mut self, position: IntExpr, items: &[IntExpr]) -> Text {
        self.indexed(position, items, false).unwrap_or_else(|| self.chosen(position, items))
    }

    /// `expr == 1` as an element of a `bool` array, which is false out of range, if it is one.
    pub(super) fn bool_element(&mut self, expr: IntExpr) -> Option<Text> {
        let Node::Element(position, items) = self.opened(expr)? else { return None };
        self.indexed(*position, items, true)
    }

    /// An element as an array with one or two indices. `None` if an item may be undefined, which would make the
    /// whole array so, or if the items are not the `bool`s that are wanted.
    fn indexed(&mut self, position: IntExpr, items: &[IntExpr], as_bool: bool) -> Option<Text> {
        let (positions, rows) = match self.matrix(items) {
            Some((column, rows)) => (vec![position, column], rows),
            None => (vec![position], vec![items]),
        };
        let cells = || rows.iter().flat_map(|row| row.iter().copied());
        let is_truth =
            |cell| self.model.as_bool(cell).is_some() || self.model.as_constant(cell).is_some_and(|v| v == 0 || v == 1);
        if cells().any(|cell| self.model.is_partial(cell)) || (as_bool && !cells().all(is_truth)) {
            return None;
        }
        let lengths = if positions.len() == 2 { vec![rows.len(), rows[0].len()] } else { vec![items.len()] };
        let declared = self.block(cells()).filter(|block| {
            let shape = block.array.dimensions.iter().map(|dimension| dimension.len);
            block.is_whole() && shape.eq(lengths) && (block.array.kind == Kind::Bool) == as_bool
        });
        let (array, indices): (Text, Vec<Text>) = match declared {
            Some(block) => {
                let index = |(&position, dimension): (_, &fdm_lower::Dimension)| {
                    let index = self.shifted(position, &(&dimension.first - 1));
                    let is_foreign = matches!((index.kind, dimension.kind), (Kind::Enum(a), Kind::Enum(b)) if a != b);
                    if is_foreign { index.as_int() } else { index }
                };
                (block.nested().0, positions.iter().zip(&block.array.dimensions).map(index).collect())
            }
            None => {
                let mut lists: Vec<_> = rows.iter().map(|row| self.row(row, as_bool)).collect();
                let array = if positions.len() == 2 { Text::list(&lists) } else { lists.swap_remove(0) };
                (array, positions.iter().map(|&position| self.text(position)).collect())
            }
        };
        let text = format!("{array}[{}]", Text::joined(&indices, ", ", Level::Atom, Level::If));
        Some(Text::new(text, Level::Atom, indices.iter().chain([&array])).of_kind(array.kind))
    }

    /// Items that are the elements at one position of rows of one length: that position, and the rows.
    fn matrix<'m>(&mut self, items: &[IntExpr]) -> Option<(IntExpr, Vec<&'m [IntExpr]>)>
    where
        Self: 'm,
    {
        let Node::Element(column, first) = self.model.node(items[0]) else { return None };
        let row = |&item| match self.opened(item)? {
            Node::Element(at, row) if at == column && row.len() == first.len() => Some(&**row),
            _ => None,
        };
        Some((*column, items.iter().map(row).collect::<Option<_>>()?))
    }

    /// A list to index, which is of `bool`s exactly if `as_bool`.
    fn row(&mut self, items: &[IntExpr], as_bool: bool) -> Text {
        let is_sliced =
            self.block(items.iter().copied()).is_some_and(|block| (block.array.kind == Kind::Bool) == as_bool);
        if is_sliced && !self.names.shadows("flatten") {
            return self.positional(items);
        }
        if as_bool {
            return Text::list(&items.iter().map(|&item| self.text_of_kind(item, Kind::Bool)).collect::<Vec<_>>());
        }
        let mut texts = self.alike(items);
        if common_kind(&texts) == Kind::Bool {
            texts[0] = texts[0].as_int();
        }
        Text::list(&texts)
    }

    fn shifted(&mut self, expr: IntExpr, offset: &Int) -> Text {
        if offset.is_zero() {
            return self.text(expr);
        }
        match self.opened(expr) {
            Some(Node::Sum(terms, constant)) => self.sum(terms, &(constant + offset)),
            _ => self.sum(&[(Int::ONE, expr)], offset),
        }
    }

    /// An element as an `if`, which needs only the item that it takes.
    fn chosen(&mut self, position: IntExpr, items: &[IntExpr]) -> Text {
        *self.statement.uses.entry(position).or_default() += items.len();
        let index = self.text(position);
        let defined = (1usize..).zip(items).filter(|(_, item)| **item != IntExpr::UNDEFINED);
        let branch =
            |(at, &item): (usize, _)| (compared(&index, "==", &self.constant(&at.into(), index.kind)), self.text(item));
        let branches: Vec<_> = defined.map(branch).collect();
        conditional(&branches, &self.undefined())
    }
}
