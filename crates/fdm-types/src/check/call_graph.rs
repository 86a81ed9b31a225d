//! Who calls whom: which relations are recursive, and whether a call comes before a value that it needs.

use fdm_syntax::{Diagnostic, Span};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::Checker;
use crate::{DefinitionId, DefinitionKind, Slot, StmtId, codes};

/// Nodes are numbered like [`Callables::all`](super::callables::Callables::all).
#[derive(Default)]
pub(super) struct CallGraph {
    graph: DiGraph<Option<Read>, ()>,
    /// The body being checked.
    current: Option<NodeIndex>,
    /// The calls in the top-level statement being checked.
    recent: Vec<(NodeIndex, Span)>,
    sites: Vec<Site>,
}

/// The use of a top-level value. Each node holds that of the last-declared value that it needs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Read {
    global: u32,
    definition: DefinitionId,
    span: Span,
}

/// A call in a top-level statement.
struct Site {
    callee: NodeIndex,
    span: Span,
    statement: StmtId,
    /// How many top-level values are declared before the statement.
    declared: u32,
}

impl CallGraph {
    pub(super) fn new(callables: usize) -> Self {
        let mut calls = Self::default();
        (0..callables).for_each(|_| _ = calls.graph.add_node(None));
        calls
    }

    pub(super) fn enter(&mut self, callable: usize) {
        self.current = Some(NodeIndex::new(callable));
    }

    pub(super) fn in_body(&self) -> bool {
        self.current.is_some()
    }

    pub(super) fn note_read(&mut self, slot: Slot, definition: DefinitionId, span: Span) {
        if let (Some(node), Slot::Global(global)) = (self.current, slot) {
            self.graph[node] = self.graph[node].max(Some(Read { global, definition, span }));
        }
    }

    pub(super) fn note_call(&mut self, callee: usize, span: Span) {
        let callee = NodeIndex::new(callee);
        match self.current {
            Some(caller) => _ = self.graph.add_edge(caller, callee, ()),
            None => self.recent.push((callee, span)),
        }
    }

    /// Ends a top-level statement. Without `statement`, it is one that runs after all others.
    pub(super) fn end_statement(&mut self, statement: Option<StmtId>, declared: u32) {
        let sites = self
            .recent
            .drain(..)
            .filter_map(|(callee, span)| Some(Site { callee, span, statement: statement?, declared }));
        self.sites.extend(sites);
    }
}

impl Checker<'_> {
    pub(super) fn check_calls(&mut self) {
        let CallGraph { mut graph, sites, .. } = std::mem::take(&mut self.calls);
        // Components come callees first.
        for (number, component) in (0..).zip(kosaraju_scc(&graph)) {
            let reached = component.iter().flat_map(|&node| graph.neighbors(node).chain([node]));
            let latest = reached.map(|node| graph[node]).max().flatten();
            let is_cycle = component.len() > 1 || graph.contains_edge(component[0], component[0]);
            for node in component {
                graph[node] = latest;
                if let DefinitionKind::Relation(id) = self.program[self.callables.all[node.index()].definition].kind {
                    self.program.relations[id.index()].cycle = is_cycle.then_some(number);
                }
            }
        }
        for site in sites {
            let Some(read) = graph[site.callee].filter(|read| read.global >= site.declared) else { continue };
            let (callee, value) = (self.sources.slice(site.span), &self.program[read.definition]);
            let message = format!("`{callee}` is called before `{}`, which it uses, is declared", value.name);
            let error = Diagnostic::new(codes::USED_TOO_EARLY, site.span, message)
                .with_related(read.span, "used here")
                .with_related(value.span, "declared here")
                .with_help(format!("declare `{}` before this call", value.name));
            self.report(error);
            self.program.stmts[site.statement.index()].broken = true;
        }
    }
}
