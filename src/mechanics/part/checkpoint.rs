//! Going back to an earlier step, so that a tape which is too large to keep can be recorded again in pieces.

use super::body::State;
use super::handle::Part;
use crate::base::Result;

/// A committed state, and which of its history variables may have a derivative.
pub(crate) struct Checkpoint {
    state: State,
    live: Vec<bool>,
}

impl Part {
    pub(crate) fn checkpoint_bytes(&self) -> usize {
        let numbers: usize = self.committed.lasting().iter().map(|values| values.len()).sum();
        8 * (numbers + self.committed.tangent.len()) + self.layout.history + size_of::<Checkpoint>()
    }

    pub(crate) fn checkpoint(&self) -> Result<Checkpoint> {
        self.room_to_work(0)?;
        let live = self.layout.history().map(|register| self.linearisation.is_live(register)).collect();
        Ok(Checkpoint { state: State::clone(&self.committed), live })
    }

    /// Takes a part that has just been reset to a checkpoint of its own.
    pub(crate) fn resume(&mut self, checkpoint: &Checkpoint) {
        State::clone_from(&mut self.committed, &checkpoint.state);
        self.load.copy_from_slice(&checkpoint.state.input[self.layout.dofs..]);
        for (register, &live) in self.layout.history().zip(&checkpoint.live) {
            self.linearisation.set_live(register, live);
        }
    }
}
