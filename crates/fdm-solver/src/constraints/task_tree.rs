//! Vilím's Θ-Λ tree (2004): the earliest completion of a set of tasks, and of that set with any one optional task,
//! in O(log n) for each change. The leaves are in the order of earliest start.

use crate::number::Num;

#[derive(Clone)]
struct Node<N> {
    work: N,
    completion: N,
    /// The same, with the optional task that adds the most.
    most_work: N,
    latest_completion: N,
}

pub(super) struct TaskTree<N> {
    nodes: Vec<Node<N>>,
    has_optional: bool,
}

impl<N: Num> Node<N> {
    fn empty() -> Self {
        Node { work: N::zero(), completion: -N::TOP, most_work: N::zero(), latest_completion: -N::TOP }
    }
}

impl<N: Num> TaskTree<N> {
    pub(super) fn new(tasks: usize) -> Self {
        TaskTree { nodes: vec![Node::empty(); 2 * tasks.next_power_of_two()], has_optional: false }
    }

    pub(super) fn clear(&mut self) {
        self.nodes.fill(Node::empty());
        self.has_optional = false;
    }

    pub(super) fn completion(&self) -> &N {
        &self.nodes[1].completion
    }

    /// Call this only after [`TaskTree::make_optional`].
    pub(super) fn completion_with_optional(&self) -> &N {
        &self.nodes[1].latest_completion
    }

    pub(super) fn insert(&mut self, leaf: usize, start: N, work: N) {
        let completion = start + work.clone();
        self.update(leaf, Node { most_work: work.clone(), latest_completion: completion.clone(), work, completion });
    }

    pub(super) fn remove(&mut self, leaf: usize) {
        self.update(leaf, Node::empty());
    }

    pub(super) fn make_optional(&mut self, leaf: usize) {
        let first = self.nodes.len() / 2;
        if !std::mem::replace(&mut self.has_optional, true) {
            self.nodes.iter_mut().for_each(|node| {
                (node.most_work, node.latest_completion) = (node.work.clone(), node.completion.clone())
            });
        }
        self.update(leaf, Node { work: N::zero(), completion: -N::TOP, ..self.nodes[first + leaf].clone() });
    }

    #[inline]
    fn update(&mut self, leaf: usize, node: Node<N>) {
        let mut at = self.nodes.len() / 2 + leaf;
        self.nodes[at] = node;
        while at > 1 {
            at /= 2;
            let (above, below) = self.nodes.split_at_mut(2 * at);
            let parent = &mut above[at];
            let left = &below[0];
            let right = &below[1];
            let sum = |a: &N, b: &N| a.clone() + b.clone();
            parent.work = sum(&left.work, &right.work);
            parent.completion = sum(&left.completion, &right.work).max(right.completion.clone());
            if self.has_optional {
                parent.most_work = sum(&left.most_work, &right.work).max(sum(&left.work, &right.most_work));
                let through_left =
                    sum(&left.completion, &right.most_work).max(sum(&left.latest_completion, &right.work));
                parent.latest_completion = through_left.max(right.latest_completion.clone());
            }
        }
    }

    /// The leaf from whose start the tasks run without a pause up to the completion.
    pub(super) fn critical_leaf(&self) -> usize {
        self.critical_below(1)
    }

    fn critical_below(&self, mut at: usize) -> usize {
        let first = self.nodes.len() / 2;
        while at < first {
            at = 2 * at + usize::from(self.nodes[at].completion == self.nodes[2 * at + 1].completion);
        }
        at - first
    }

    /// The critical leaf and the optional task, when the completion with an optional task is later than without.
    pub(super) fn critical_with_optional(&self) -> (usize, usize) {
        let first = self.nodes.len() / 2;
        let mut at = 1;
        while at < first {
            let node = &self.nodes[at];
            let left = &self.nodes[2 * at];
            let right = &self.nodes[2 * at + 1];
            if node.latest_completion == right.latest_completion {
                at = 2 * at + 1;
            } else if node.latest_completion == left.latest_completion.clone() + right.work.clone() {
                at *= 2;
            } else {
                return (self.critical_below(2 * at), self.heaviest_optional_below(2 * at + 1));
            }
        }
        (at - first, at - first)
    }

    fn heaviest_optional_below(&self, mut at: usize) -> usize {
        let first = self.nodes.len() / 2;
        while at < first {
            let (left, right) = (&self.nodes[2 * at], &self.nodes[2 * at + 1]);
            at = 2 * at + usize::from(self.nodes[at].most_work == left.work.clone() + right.most_work.clone());
        }
        at - first
    }
}

/// Sorts items that are nearly in order already, as bounds are from one run to the next.
#[inline]
pub(super) fn resort<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    if items.len() > 48 {
        return items.sort_by_key(key);
    }
    for end in 1..items.len() {
        let own = key(&items[end]);
        let mut at = end;
        while at > 0 && key(&items[at - 1]) > own {
            items.swap(at - 1, at);
            at -= 1;
        }
    }
}
