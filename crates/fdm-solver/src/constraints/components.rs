//! Strongly connected components, by Tarjan's algorithm (1972), without recursion.

const UNSEEN: usize = usize::MAX;

#[derive(Default)]
pub(super) struct Components {
    /// For each node, a number that it shares with exactly the nodes of its component.
    pub(super) of: Vec<usize>,
    order: Vec<usize>,
    low: Vec<usize>,
    stack: Vec<usize>,
    path: Vec<(usize, usize)>,
}

impl Components {
    pub(super) fn find(&mut self, successors: &[Vec<usize>]) {
        for table in [&mut self.of, &mut self.order, &mut self.low] {
            table.clear();
            table.resize(successors.len(), UNSEEN);
        }
        let mut visited = 0;
        for root in 0..successors.len() {
            self.path.extend((self.order[root] == UNSEEN).then_some((root, 0)));
            while let Some((node, next)) = self.path.pop() {
                if self.order[node] == UNSEEN {
                    (self.order[node], self.low[node]) = (visited, visited);
                    self.stack.push(node);
                    visited += 1;
                }
                match successors[node].get(next) {
                    Some(&child) if self.order[child] == UNSEEN => self.path.extend([(node, next), (child, 0)]),
                    Some(&child) => {
                        if self.of[child] == UNSEEN {
                            self.low[node] = self.low[node].min(self.low[child]);
                        }
                        self.path.push((node, next + 1));
                    }
                    None if self.low[node] == self.order[node] => {
                        while let Some(member) = self.stack.pop_if(|member| self.order[*member] >= self.order[node]) {
                            self.of[member] = node;
                        }
                    }
                    None => {}
                }
            }
        }
    }
}
