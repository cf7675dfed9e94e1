//! A sparse linear map, stored as a list of assignments.

/// The number of a register: one row of gradients forwards, one number backwards.
pub(crate) type Register = usize;

/// A weight times a register or a parameter. Packed, as tapes hold millions.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub(super) struct Term {
    pub weight: f64,
    pub source: u32,
}

/// `target = sum of terms`. The target may be among the sources; all are read before it is written.
#[derive(Clone, Copy, Debug)]
pub(super) struct Assignment {
    pub target: u32,
    pub registers: u32,
    pub parameters: u32,
}

/// Assignments in order. Each owns the next `registers` and `parameters` terms of the two lists.
#[derive(Debug, Default)]
pub(crate) struct Program {
    pub(super) assignments: Vec<Assignment>,
    pub(super) registers: Vec<Term>,
    pub(super) parameters: Vec<Term>,
}

impl Program {
    pub(crate) fn is_empty(&self) -> bool {
        self.assignments.is_empty()
    }

    /// The bytes that it holds, used or not.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Assignment>() * self.assignments.capacity()
            + size_of::<Term>() * (self.registers.capacity() + self.parameters.capacity())
    }

    pub(super) fn clear(&mut self) {
        self.assignments.clear();
        self.registers.clear();
        self.parameters.clear();
    }
}

/// A copy keeps the room of its original, so that it needs no allocation in a step either.
impl Clone for Program {
    fn clone(&self) -> Self {
        fn roomy<T: Copy>(list: &Vec<T>) -> Vec<T> {
            let mut copy = Vec::with_capacity(list.capacity());
            copy.extend_from_slice(list);
            copy
        }
        Self {
            assignments: roomy(&self.assignments),
            registers: roomy(&self.registers),
            parameters: roomy(&self.parameters),
        }
    }
}
