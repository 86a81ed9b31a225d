//! Statements and blocks.

use fdm_syntax::tree::{self, StmtKind as Syntax};
use fdm_syntax::{Diagnostic, Span};

use super::{Checker, deeper};
use crate::{Block, DefinitionKind, Stmt, StmtId, StmtKind, Type, codes};

impl<'a> Checker<'a> {
    pub(super) fn add_stmt(&mut self, stmt: Stmt) -> StmtId {
        self.program.stmts.push(stmt);
        StmtId(self.program.stmts.len() as u32 - 1)
    }

    /// Adds a statement, which is broken if there have been errors since there were `faults`.
    pub(super) fn finish(&mut self, kind: StmtKind, span: Span, faults: usize) -> StmtId {
        let any_shows = |block: &Block| block.iter().any(|&id| self.program[id].shows);
        let shows = match &kind {
            StmtKind::Show(_) => true,
            StmtKind::For(_, body) | StmtKind::Rule(_, body) => any_shows(body),
            StmtKind::If(branches, otherwise) => {
                branches.iter().any(|(_, body)| any_shows(body)) || any_shows(otherwise)
            }
            _ => false,
        };
        let broken = self.faults > faults || kind == StmtKind::Error;
        self.add_stmt(Stmt { kind, span, broken, shows })
    }

    pub(super) fn block(&mut self, block: &'a tree::Block) -> Block {
        self.leads.blocks.push(block);
        let mut statements = Vec::with_capacity(block.statements.len());
        self.scoped(block.span, |this| {
            block.statements.iter().for_each(|&id| deeper(|| this.statement(id, &mut statements)));
        });
        self.leads.blocks.pop();
        statements.into()
    }

    /// Checks the block of a statement that began at `faults`. Errors in the block do not break the statement.
    fn body(&mut self, block: &'a tree::Block, faults: &mut usize) -> Block {
        let before = self.faults;
        let block = self.block(block);
        *faults += self.faults - before;
        block
    }

    /// Checks a statement of a kind that may stand in a block, and adds what it makes to `out`.
    pub(super) fn statement(&mut self, id: tree::StmtId, out: &mut Vec<StmtId>) {
        let tree = self.tree;
        let span = tree[id].span;
        let mut faults = self.faults;
        let kind = match &tree[id].kind {
            Syntax::Var { items, domain } => return self.unknowns(id, items, *domain, out),
            Syntax::Let { name, value } => {
                let value = self.expr(*value);
                let binding = self.declare(*name, DefinitionKind::Let, self.ty(value));
                self.document(binding.definition, id);
                StmtKind::Let(binding, value)
            }
            Syntax::Constraint(expr) => self.constraint(*expr),
            Syntax::For(head, body) => {
                self.scoped(span, |this| StmtKind::For(this.loop_head(head), this.body(body, &mut faults)))
            }
            Syntax::If { branches, otherwise } => {
                let check = |(condition, body): &'a (_, _)| {
                    (self.typed(*condition, Type::BOOL, "a condition"), self.body(body, &mut faults))
                };
                let branches = branches.iter().map(check).collect();
                StmtKind::If(branches, otherwise.as_ref().map(|body| self.body(body, &mut faults)).unwrap_or_default())
            }
            Syntax::Rule { name, body } => {
                StmtKind::Rule(self.typed(*name, Type::STRING, "the name of a rule"), self.body(body, &mut faults))
            }
            Syntax::Show(value) if !self.calls.in_body() => StmtKind::Show(self.reflecting(|this| this.expr(*value))),
            Syntax::Error(_) => {
                self.excuse_names(id);
                self.faults += 1;
                StmtKind::Error
            }
            _ => self.misplaced_statement(id),
        };
        out.push(self.finish(kind, span, faults));
    }

    fn constraint(&mut self, id: tree::ExprId) -> StmtKind {
        let tree = self.tree;
        let tree::Expr { kind, span } = &tree[tree.without_parens(id)];
        if let tree::ExprKind::Call(call) = kind
            && let Some(statement) = self.relation_call(call, *span)
        {
            return statement;
        }
        StmtKind::Constraint(self.typed(id, Type::BOOL, "a constraint"))
    }

    fn misplaced_statement(&mut self, id: tree::StmtId) -> StmtKind {
        let tree::Stmt { kind, span } = &self.tree[id];
        let word = match kind {
            Syntax::Param(_) => "param",
            Syntax::Data(_) => "data",
            Syntax::Import(_) => "import",
            Syntax::Enum { .. } => "enum",
            Syntax::Fn(_) => "fn",
            Syntax::Rel(_) => "rel",
            Syntax::Solve(_) => "solve",
            Syntax::Draw(_) => "draw",
            _ => "show",
        };
        let (message, help) = match word {
            "show" => ("`show` cannot stand in a `rel`".to_owned(), "show the arguments where the relation is called"),
            "param" => ("`param` stands at top level only".to_owned(), "move it out of the block, or use `let`"),
            _ => (format!("`{word}` stands at top level only"), "move it out of the block"),
        };
        let place = Span { end: span.end.min(span.start + word.len() as u32), ..*span };
        self.report(Diagnostic::new(codes::MISPLACED_STATEMENT, place, message).with_help(help));
        self.leads.lacks_import |= word == "import";
        self.excuse_names(id);
        StmtKind::Error
    }
}
