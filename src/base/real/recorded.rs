//! Reverse-mode differentiation of one call of a function.
//!
//! Each operation on two variables adds a node to a graph, with its slopes for them. One pass backwards through the graph
//! then gives a row of the Jacobian. Neither the machine code nor the time of an operation grows with the number
//! of inputs, and an output that is a copy of an input needs no pass at all.

use std::cell::{Cell, RefCell};

use super::chain_rule::{ChainRule, arithmetic, operator};
use crate::base::error::{Result, fail};

/// The number that all constants share. The inputs follow it, and then the operations.
const CONSTANT: u32 = 0;
/// The operations that a thread first makes room for, which is more than any built-in law needs.
const FIRST_ROOM: usize = 512;
/// The most operations of one call.
const MOST_OPERATIONS: usize = 1 << 26;

#[derive(Clone, Copy, Debug)]
struct Operation {
    operands: [u32; 2],
    slopes: [f64; 2],
}

/// The operations of one call.
#[derive(Debug, Default)]
pub(crate) struct Graph {
    inputs: usize,
    operations: RefCell<Vec<Operation>>,
    /// Whether an operation has found no room.
    overflowed: Cell<bool>,
    /// The derivative of one output with respect to each node.
    adjoints: RefCell<Vec<f64>>,
}

thread_local! {
    /// The graph of this thread's last call, whose memory the next one takes over.
    static SPARE: Cell<Option<Graph>> = const { Cell::new(None) };
}

impl Graph {
    /// Gives `work` an empty graph for a function of this many inputs.
    #[inline]
    pub(crate) fn with<T>(inputs: usize, work: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        let graph = Self::start(inputs);
        let result = work(&graph);
        graph.finish().and(result)
    }

    fn start(inputs: usize) -> Self {
        let mut graph = SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default();
        graph.inputs = inputs;
        graph.operations.get_mut().clear();
        graph.overflowed.set(false);
        if graph.adjoints.get_mut().len() <= inputs + graph.operations.get_mut().capacity() {
            graph.grow(&mut graph.operations.borrow_mut());
        }
        graph
    }

    fn finish(self) -> Result<()> {
        if self.overflowed.get() {
            fail!(
                TooLarge,
                "one step has more operations than memory holds, or than the limit of {MOST_OPERATIONS}; \
                 iterate on plain values, and take only the last iteration with derivatives"
            );
        }
        // A thread that is ending has no place for it.
        _ = SPARE.try_with(|spare| spare.set(Some(self)));
        Ok(())
    }

    /// Makes room for more operations, and for the adjoint of every node. Says whether there is some.
    #[cold]
    fn grow(&self, operations: &mut Vec<Operation>) -> bool {
        let (count, adjoints) = (operations.len(), &mut *self.adjoints.borrow_mut());
        let granted = !self.overflowed.get()
            && count < MOST_OPERATIONS
            && operations.try_reserve_exact(count.max(FIRST_ROOM)).is_ok();
        let nodes = 1 + self.inputs + operations.capacity();
        let granted = granted && adjoints.try_reserve_exact(nodes.saturating_sub(adjoints.len())).is_ok();
        if granted {
            adjoints.resize(nodes, 0.0);
        }
        self.overflowed.set(!granted);
        granted
    }

    /// `value` as the input of this column of the Jacobian.
    #[inline(always)]
    pub(crate) fn input(&self, value: f64, column: usize) -> Recorded<'_> {
        Recorded { value, slope: 1.0, node: 1 + column as u32, graph: Some(self) }
    }

    /// Writes the derivatives of an output with respect to all inputs.
    pub(crate) fn write_row(&self, output: Recorded, row: &mut [f64]) {
        let (last, first) = (output.node as usize, 1 + self.inputs);
        if last < first || self.overflowed.get() {
            row.fill(0.0);
            if let Some(entry) = row.get_mut(last.wrapping_sub(1)) {
                *entry = output.slope;
            }
            return;
        }
        let adjoints = &mut self.adjoints.borrow_mut()[..=last];
        adjoints.fill(0.0);
        adjoints[last] = output.slope;
        for (i, Operation { operands, slopes }) in
            self.operations.borrow()[..=last - first].iter().enumerate().rev()
        {
            let adjoint = adjoints[first + i];
            // An operation that the output does not use may have infinite slopes.
            if adjoint != 0.0 {
                adjoints[operands[0] as usize] += adjoint * slopes[0];
                adjoints[operands[1] as usize] += adjoint * slopes[1];
            }
        }
        row.copy_from_slice(&adjoints[1..first]);
    }
}

/// The node and the slope of a function of nodes `a` and `b`. It adds a node only where those are two variables.
#[inline(never)]
fn record(graph: Option<&Graph>, a: u32, b: u32, by_a: f64, by_b: f64) -> (u32, f64) {
    let graph = match graph {
        Some(graph) if a != CONSTANT && b != CONSTANT && a != b => graph,
        _ if a == CONSTANT => return (b, by_b),
        _ if b == CONSTANT => return (a, by_a),
        _ => return (a, by_a + by_b),
    };
    let operations = &mut *graph.operations.borrow_mut();
    if operations.len() == operations.capacity() && !graph.grow(operations) {
        return (CONSTANT, 0.0);
    }
    operations.push(Operation { operands: [a, b], slopes: [by_a, by_b] });
    ((graph.inputs + operations.len()) as u32, 1.0)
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
