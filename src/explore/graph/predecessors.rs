//! A graph's edges, backwards.

use super::{Graph, Node};

pub struct Predecessors {
    /// The sources of the edges into node `n` are `sources[starts[n]..starts[n + 1]]`.
    starts: Vec<u32>,
    sources: Vec<Node>,
}

impl Predecessors {
    pub fn new(graph: &Graph) -> Self {
        let edges =
            || (0..graph.nodes as Node).flat_map(|node| graph.edges(node).map(move |it| (node, it.to)));
        let mut starts = vec![0; graph.nodes + 1];
        edges().for_each(|(_, to)| starts[to as usize] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut sources = vec![0; starts[graph.nodes] as usize];
        for (from, to) in edges() {
            starts[to as usize] -= 1;
            sources[starts[to as usize] as usize] = from;
        }
        Predecessors { starts, sources }
    }

    /// Adds the nodes that reach one of those `found` through nodes that may be passed.
    pub fn leading_to(&self, mut found: Vec<bool>, may_pass: impl Fn(Node) -> bool) -> Vec<bool> {
        let mut pending: Vec<usize> = (0..found.len()).filter(|node| found[*node]).collect();
        while let Some(node) = pending.pop() {
            for source in &self.sources[self.starts[node] as usize..self.starts[node + 1] as usize] {
                if !found[*source as usize] && may_pass(*source) {
                    found[*source as usize] = true;
                    pending.push(*source as usize);
                }
            }
        }
        found
    }
}
