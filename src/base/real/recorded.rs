//! Reverse-mode differentiation of one call of a function.
//!
//! Each operation on two variables adds a node to a graph, with its slopes for them. One pass backwards through the graph
//! then gives a row of the Jacobian. Neither the machine code nor the time of an operation grows with the number
//! of inputs, and an output that is a copy of an input needs no pass at all.

use std::cell::Cell;

use super::chain_rule::{ChainRule, arithmetic, operator};
use crate::base::error::{Result, fail};

/// The node that all constants share. The inputs follow it, and then the operations.
const CONSTANT: u32 = 0;
/// The nodes that a thread first makes room for, which is more than any built-in law needs.
const FIRST_ROOM: usize = 512;
/// The most nodes of one call.
const MOST_NODES: usize = 1 << 26;

#[derive(Clone, Debug, Default)]
struct Node {
    operands: Cell<[u32; 2]>,
    slopes: Cell<[f64; 2]>,
    /// The derivative of one output with respect to this node. It is zero between the passes backwards.
    adjoint: Cell<f64>,
}

/// The operations of one call.
#[derive(Debug)]
pub(crate) struct Graph {
    inputs: usize,
    nodes: Vec<Node>,
    /// The nodes so far. It goes on counting where there is no room to keep them.
    count: Cell<usize>,
}

thread_local! {
    /// The nodes of this thread's last call, whose memory the next one takes over.
    static SPARE: Cell<Vec<Node>> = const { Cell::new(Vec::new()) };
}

impl Graph {
    /// Gives `work` an empty graph for a function of this many inputs. Where the graph turns out to need more room,
    /// `work` is run again.
    #[inline]
    pub(crate) fn with<T>(inputs: usize, mut work: impl FnMut(&Self) -> Result<T>) -> Result<T> {
        let mut graph = Self { inputs, nodes: take_spare(), count: Cell::new(1 + inputs) };
        loop {
            if graph.overflows() {
                graph.grow()?;
            }
            let result = work(&graph);
            if !graph.overflows() {
                keep_spare(graph.nodes);
                return result;
            }
        }
    }

    #[inline]
    fn overflows(&self) -> bool {
        self.count.get() > self.nodes.len()
    }

    /// Empties the graph, and makes room for all the nodes that it has counted.
    #[cold]
    fn grow(&mut self) -> Result<()> {
        let needed = self.count.replace(1 + self.inputs);
        let room = needed.max(FIRST_ROOM).next_power_of_two();
        self.nodes.clear();
        if needed > MOST_NODES || self.nodes.try_reserve_exact(room).is_err() {
            fail!(
                TooLarge,
                "there is no memory for the {needed} operations of a law's step, whose limit is {MOST_NODES}; \
                 free some, or have the law iterate on plain values and take only its last iteration with derivatives"
            );
        }
        self.nodes.resize(room, Node::default());
        Ok(())
    }

    /// `value` as the input of this column of the Jacobian.
    #[inline(always)]
    pub(crate) fn input(&self, value: f64, column: usize) -> Recorded<'_> {
        Recorded { value, slope: 1.0, node: 1 + column as u32, graph: Some(self) }
    }

    /// Writes the derivatives of an output with respect to all inputs.
    pub(crate) fn write_row(&self, output: Recorded, row: &mut [f64]) {
        let (nodes, last) = (&self.nodes[..], output.node as usize);
        if self.overflows() {
            return;
        }
        nodes[last].adjoint.set(output.slope);
        for node in nodes[1 + self.inputs..1 + last.max(self.inputs)].iter().rev() {
            let adjoint = node.adjoint.replace(0.0);
            // An operation that the output does not use may have infinite slopes.
            if adjoint != 0.0 {
                let ([a, b], [by_a, by_b]) = (node.operands.get(), node.slopes.get());
                let (a, b) = (&nodes[a as usize].adjoint, &nodes[b as usize].adjoint);
                a.set(a.get() + adjoint * by_a);
                b.set(b.get() + adjoint * by_b);
            }
        }
        let row = &mut row[..self.inputs];
        for (column, input) in nodes[1..1 + self.inputs].iter().enumerate() {
            row[column] = input.adjoint.replace(0.0);
        }
    }
}

// A thread that is ending has no spare nodes, and no place for them.
fn take_spare() -> Vec<Node> {
    SPARE.try_with(Cell::take).unwrap_or_default()
}

fn keep_spare(nodes: Vec<Node>) {
    _ = SPARE.try_with(|spare| spare.set(nodes));
}

/// The node and the slope of a function of nodes `a` and `b`. It adds a node only where those are two variables.
#[inline(never)]
fn record(graph: Option<&Graph>, a: u32, b: u32, by_a: f64, by_b: f64) -> (u32, f64) {
    let graph = match graph {
        Some(graph) if a != CONSTANT && b != CONSTANT => graph,
        _ if a == CONSTANT => return (b, by_b),
        _ => return (a, by_a),
    };
    let number = graph.count.replace(graph.count.get() + 1);
    if let Some(node) = graph.nodes.get(number) {
        node.operands.set([a, b]);
        node.slopes.set([by_a, by_b]);
    }
    (number as u32, 1.0)
}

/// A value that depends on one node of a [`Graph`], with this `slope`. A function of one variable only changes that
/// slope, and so adds no node.
#[derive(Clone, Copy)]
pub(crate) struct Recorded<'a> {
    pub value: f64,
    slope: f64,
    node: u32,
    graph: Option<&'a Graph>,
}

impl Recorded<'_> {
    /// Whether it has the derivatives of the input of this column: one for that input, and zero for all others.
    #[inline(always)]
    pub(crate) fn follows_input(self, column: usize) -> bool {
        self.node as usize == 1 + column && self.slope == 1.0
    }
}

impl std::fmt::Debug for Recorded<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.value.fmt(f)
    }
}

impl ChainRule for Recorded<'_> {
    type Inner = f64;

    #[inline(always)]
    fn constant(value: f64) -> Self {
        Self { value, slope: 0.0, node: CONSTANT, graph: None }
    }

    #[inline(always)]
    fn inner(self) -> f64 {
        self.value
    }

    #[inline(always)]
    fn with_value(self, value: f64) -> Self {
        Self { value, ..self }
    }

    #[inline(always)]
    fn unary(self, value: f64, slope: f64) -> Self {
        Self { value, slope: slope * self.slope, ..self }
    }

    #[inline(always)]
    fn binary(self, other: Self, value: f64, by_self: f64, by_other: f64) -> Self {
        let graph = if self.graph.is_some() { self.graph } else { other.graph };
        let (node, slope) =
            record(graph, self.node, other.node, by_self * self.slope, by_other * other.slope);
        Self { value, slope, node, graph }
    }
}

arithmetic!(['a] Recorded<'a>);
