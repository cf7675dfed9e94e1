//! Upper bounds on the memory that work on a part takes.

use super::Part;
use super::body::{Body, Bulk};
use crate::base::{Result, check, memory};

/// The most that a body and a part's states of it hold, beside the sections, which copies share.
pub(super) fn bytes(body: &dyn Body) -> usize {
    let Bulk { laws, columns, parameters } = body.bulk();
    let inside = (body.internals() + 2 * body.layout().dofs).pow(2);
    64 * body.layout().history
        + laws * (8 * columns + 128)
        + 128 * parameters
        + 64 * inside
        + size_of::<Part>()
}

/// The most that the Jacobian of a step holds, with its work space and the slack of lists that grow.
pub(super) fn jacobian_bytes(Bulk { laws, columns, parameters }: Bulk, history: usize) -> Result<usize> {
    let terms = history * (columns + 16) + 4 * (laws + parameters);
    check::limit("terms in the Jacobian of a step", terms, u32::MAX as usize)?;
    Ok(32 * terms + 128 * laws + 16 * columns * columns)
}

impl Part {
    /// The most that a copy of it holds.
    pub(crate) fn bytes(&self) -> usize {
        let rows = 8 * (self.rows.all().len() + self.rows.stride());
        let derivatives = self.linearisation.bytes() + rows + self.lanes.bytes();
        let recording = self.recording.as_ref().map_or(0, |recording| recording.bytes());
        bytes(&*self.body) + derivatives + recording + self.matrices.bytes()
    }

    /// The number of its fibres, or of the branches of its continuum laws.
    pub(crate) fn laws(&self) -> usize {
        self.body.bulk().laws
    }

    /// A copy, or an error where memory does not reach.
    pub(crate) fn try_clone(&self) -> Result<Self> {
        memory::room("a copy of the part", 1, self.bytes()).map(|()| self.clone())
    }

    /// Refuses work that takes up to `each` bytes for each parameter, where memory does not reach.
    pub(crate) fn room_by_parameter(&self, each: usize) -> Result<()> {
        memory::room("the part's parameters", self.parameter_count(), each)
    }

    /// The same for each local response.
    pub(crate) fn room_by_response(&self, each: usize) -> Result<()> {
        memory::room("the part's responses", 2 * self.body.bulk().laws + self.layout.history, each)
    }
}
