//! A tree as S-expressions, without spans, so that two trees can be compared.

use fdm_syntax::Tree;
use fdm_syntax::tree::*;

/// One line for each top-level statement.
pub(crate) fn statements(tree: &Tree) -> Vec<String> {
    tree.statements.iter().map(|&id| statement(tree, id)).collect()
}

fn spaced(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(" ")
}

fn exprs(tree: &Tree, ids: &[ExprId]) -> String {
    spaced(ids.iter().map(|&id| expr(tree, id)))
}

fn names(tree: &Tree, names: &[Name]) -> String {
    spaced(names.iter().map(|name| tree[name.symbol].to_owned()))
}

fn optional(tree: &Tree, word: &str, id: Option<ExprId>) -> String {
    id.map(|id| format!(" {word} {}", expr(tree, id))).unwrap_or_default()
}

fn head(tree: &Tree, head: &LoopHead) -> String {
    let generators = head.generators.iter().map(|g| format!("{}:{}", &tree[g.name.symbol], expr(tree, g.source)));
    format!("for {}{}", spaced(generators), optional(tree, "if", head.filter))
}

pub(crate) fn expr(tree: &Tree, id: ExprId) -> String {
    let show = |id: &ExprId| expr(tree, *id);
    match &tree[id].kind {
        ExprKind::Error => "?".into(),
        ExprKind::Int(value) => value.to_string(),
        ExprKind::BigInt(value) => format!("big:{value}"),
        ExprKind::Bool(value) => value.to_string(),
        ExprKind::Name(symbol) => tree[*symbol].into(),
        ExprKind::Inf => "inf".into(),
        ExprKind::Sup => "sup".into(),
        ExprKind::Wildcard => "_".into(),
        ExprKind::WholeRange => "..".into(),
        ExprKind::Relation(op) => op.text().into(),
        ExprKind::String(string) => {
            let parts = string.parts.iter().map(|part| match part {
                StringPart::Text(text, _) => format!("{text:?}"),
                StringPart::Interpolation(inner) => show(inner),
            });
            format!("{}<{}>", if string.raw { "raw" } else { "str" }, spaced(parts))
        }
        ExprKind::Paren(inner) => format!("<{}>", show(inner)),
        ExprKind::Array(items) => format!("[{}]", exprs(tree, items)),
        ExprKind::Set(items) => format!("{{{}}}", exprs(tree, items)),
        ExprKind::Comprehension(inner) => format!("[{} {}]", show(&inner.element), head(tree, &inner.head)),
        ExprKind::Unary(op, inner) => format!("({} {})", op.text(), show(inner)),
        ExprKind::Binary { op, left, right, .. } => format!("({} {} {})", show(left), op.text(), show(right)),
        ExprKind::Chain { first, rest } => {
            format!(
                "({} {})",
                show(first),
                spaced(rest.iter().map(|l| format!("{} {}", l.op.text(), show(&l.operand))))
            )
        }
        ExprKind::Compare { first, rest } => {
            format!(
                "({} {})",
                show(first),
                spaced(rest.iter().map(|l| format!("{} {}", l.op.text(), show(&l.operand))))
            )
        }
        ExprKind::If { branches, otherwise } => {
            format!(
                "(if {} else {})",
                spaced(branches.iter().map(|(c, v)| format!("{}:{}", show(c), show(v)))),
                show(otherwise)
            )
        }
        ExprKind::Call(call) => {
            let label = |name: Option<Name>| name.map(|name| format!("{}:", &tree[name.symbol])).unwrap_or_default();
            format!(
                "{}({})",
                &tree[call.callee.symbol],
                spaced(call.args.iter().map(|a| label(a.name) + &show(&a.value)))
            )
        }
        ExprKind::Index { base, indices } => format!("{}@[{}]", show(base), exprs(tree, indices)),
        ExprKind::Lambda { params, body } => format!("({} => {})", names(tree, params), show(body)),
    }
}

pub(crate) fn solve(tree: &Tree, solve: &Solve) -> String {
    let option = |option: &SearchOption| tree[option.name.symbol].to_owned() + &optional(tree, "of", option.argument);
    let phases = solve
        .phases
        .iter()
        .map(|p| format!(" ({}/{})", exprs(tree, p.list.as_slice()), spaced(p.options.iter().map(option))));
    let goals =
        solve.goals.iter().map(|goal| optional(tree, if goal.maximize { "max" } else { "min" }, Some(goal.value)));
    format!("solve{}{}", if solve.only.is_some() { " only" } else { "" }, phases.chain(goals).collect::<String>())
}

fn statement(tree: &Tree, id: StmtId) -> String {
    let block = |block: &Block| {
        format!("{{{}}}", block.statements.iter().map(|&id| statement(tree, id) + ";").collect::<String>())
    };
    let ty = |ty: &TypeExpr| format!("{}{}", &tree[ty.base.symbol], "[]".repeat(ty.rank as usize));
    let params =
        |params: &[Parameter]| spaced(params.iter().map(|p| format!("{}:{}", &tree[p.name.symbol], ty(&p.ty))));
    match &tree[id].kind {
        StmtKind::Error(declared) => format!("error({})", names(tree, declared)),
        StmtKind::Var { items, domain } => {
            let items =
                items.iter().map(|item| format!("{}[{}]", &tree[item.name.symbol], exprs(tree, &item.dimensions)));
            format!("var {}{}", spaced(items), optional(tree, "in", *domain))
        }
        StmtKind::Param(param) => {
            let ty = param.ty.as_ref().map(ty).unwrap_or_default();
            format!("param {}:{ty}{}", &tree[param.name.symbol], optional(tree, "=", param.default))
        }
        StmtKind::Data(path) => format!("data {:?}", path.text),
        StmtKind::Import(path) => format!("import {:?}", path.text),
        StmtKind::Let { name, value } => format!("let {} = {}", &tree[name.symbol], expr(tree, *value)),
        StmtKind::Enum { name, values } => format!("enum {} {{{}}}", &tree[name.symbol], names(tree, values)),
        StmtKind::Constraint(condition) => expr(tree, *condition),
        StmtKind::For(loops, body) => format!("{} {}", head(tree, loops), block(body)),
        StmtKind::If { branches, otherwise } => {
            let branches = branches.iter().map(|(c, body)| format!("if {} {}", expr(tree, *c), block(body)));
            spaced(branches.chain(otherwise.iter().map(|body| format!("else {}", block(body)))))
        }
        StmtKind::Rule { name, body } => format!("rule {} {}", expr(tree, *name), block(body)),
        StmtKind::Fn(f) => {
            format!("fn {}({}) {} = {}", &tree[f.name.symbol], params(&f.params), ty(&f.result), expr(tree, f.body))
        }
        StmtKind::Rel(rel) => format!("rel {}({}) {}", &tree[rel.name.symbol], params(&rel.params), block(&rel.body)),
        StmtKind::Solve(search) => solve(tree, search),
        StmtKind::Show(value) => format!("show {}", expr(tree, *value)),
        StmtKind::Draw(picture) => format!("draw {}", expr(tree, *picture)),
    }
}
