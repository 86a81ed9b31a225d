//! Finds what stands at a place in a syntax tree, and walks over all of one.

use fdm_syntax::tree::{Expr, ExprId, Stmt, StmtId, StmtKind};
use fdm_syntax::{Span, Tree};

/// The innermost statement at a place, and its expressions around that place.
pub(super) struct Cursor<'t> {
    pub(super) tree: &'t Tree,
    pub(super) statement: &'t Stmt,
    /// Outermost first.
    pub(super) exprs: Vec<ExprId>,
}

impl<'t> Cursor<'t> {
    pub(super) fn at(tree: &'t Tree, place: Span) -> Option<Self> {
        let covering =
            |statements: &[StmtId]| statements.iter().map(|&id| &tree[id]).find(|it| it.span.contains(place));
        let mut statement = covering(&tree.statements)?;
        while let Some(inner) = statement.kind.blocks().find_map(|block| covering(&block.statements)) {
            statement = inner;
        }
        let mut exprs = Vec::new();
        let mut next = own_exprs(&statement.kind).into_iter().find(|&expr| tree[expr].span.contains(place));
        while let Some(expr) = next.take() {
            exprs.push(expr);
            tree[expr].kind.for_each_child(|child| next = next.or(tree[child].span.contains(place).then_some(child)));
        }
        Some(Self { tree, statement, exprs })
    }
}

/// The expressions of a statement, outside its blocks.
fn own_exprs(statement: &StmtKind) -> Vec<ExprId> {
    match statement {
        StmtKind::Error(_) | StmtKind::Data(_) | StmtKind::Import(_) | StmtKind::Enum { .. } | StmtKind::Rel(_) => {
            Vec::new()
        }
        StmtKind::Var { items, domain } => {
            items.iter().flat_map(|item| item.dimensions.iter().copied()).chain(*domain).collect()
        }
        StmtKind::Param(param) => param.default.into_iter().collect(),
        StmtKind::Let { value: expr, .. }
        | StmtKind::Rule { name: expr, .. }
        | StmtKind::Constraint(expr)
        | StmtKind::Show(expr)
        | StmtKind::Draw(expr) => vec![*expr],
        StmtKind::For(head, _) => head.generators.iter().map(|generator| generator.source).chain(head.filter).collect(),
        StmtKind::If { branches, .. } => branches.iter().map(|(condition, _)| *condition).collect(),
        StmtKind::Fn(function) => vec![function.body],
        StmtKind::Solve(solve) => {
            let lists = solve.phases.iter().filter_map(|phase| phase.list);
            let arguments = solve.phases.iter().flat_map(|phase| &phase.options).filter_map(|option| option.argument);
            lists.chain(arguments).chain(solve.goals.iter().map(|goal| goal.value)).collect()
        }
    }
}

/// Every statement at any depth, in source order.
pub(super) fn statements(tree: &Tree) -> impl Iterator<Item = &Stmt> {
    let mut pending: Vec<StmtId> = tree.statements.iter().rev().copied().collect();
    std::iter::from_fn(move || {
        let statement = &tree[pending.pop()?];
        let first = pending.len();
        pending.extend(statement.kind.blocks().flat_map(|block| &block.statements));
        pending[first..].reverse();
        Some(statement)
    })
}

/// Every expression at any depth, in no particular order.
pub(super) fn exprs(tree: &Tree) -> impl Iterator<Item = &Expr> {
    within(tree, statements(tree).flat_map(|statement| own_exprs(&statement.kind)).collect())
}

/// These expressions, and all that are inside them.
pub(super) fn within(tree: &Tree, mut pending: Vec<ExprId>) -> impl Iterator<Item = &Expr> {
    std::iter::from_fn(move || {
        let expr = &tree[pending.pop()?];
        expr.kind.for_each_child(|child| pending.push(child));
        Some(expr)
    })
}
