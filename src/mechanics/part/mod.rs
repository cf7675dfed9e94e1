//! A part: a material point, a section or an element, with its state and its derivatives.

mod adjoint;
mod assembly;
pub(crate) mod body;
mod checkpoint;
mod fingerprint;
mod gradients;
mod ledger;
mod loads;
mod matrices;
mod parameters;
mod responses;
mod saved;
mod size;

use std::fmt;
use std::mem::swap;

use super::jacobian::{Layout, Linearisation, Rows};
use crate::base::error::fail;
use crate::base::{Result, check, memory};
use adjoint::Recording;
pub use assembly::Columns;
use body::{Body, Probe, State, Watched};
pub(crate) use checkpoint::Checkpoint;
use ledger::Lanes;
use matrices::Matrices;
use saved::Hashes;

/// A material point, a section or an element: deformation in, force out, with exact derivatives.
///
/// A step is [`trial`](Self::trial) until the host converges, [`conditional`](Self::conditional), the host's
/// solution for the derivative of the deformation, [`unconditional`](Self::unconditional) and
/// [`commit`](Self::commit). Matrices are column-major. A call that fails changes nothing.
///
/// ```
/// let mut steel = fesra::Part::material("bilinear", &[200e3, 400.0, 0.02])?;
/// steel.set_gradients(1)?;
/// steel.seed(0, "fy", 1.0)?;
/// let (mut stress, mut by_fy) = ([0.0], [0.0]);
/// steel.trial(&[0.01], &mut stress, None)?;
/// steel.unconditional(0..1, &[0.0], Some(&mut by_fy))?;
/// steel.commit()?;
/// assert!((stress[0] - 432.0).abs() < 1e-9 && (by_fy[0] - 0.98).abs() < 1e-12);
/// # Ok::<(), fesra::Error>(())
/// ```
#[derive(Clone)]
pub struct Part {
    body: Box<dyn Body>,
    layout: Layout,
    hashes: Hashes,
    committed: Box<State>,
    trial: Box<State>,
    /// Takes each new trial, so that one that fails leaves the last one whole.
    spare: Box<State>,
    /// The element load of the next trial.
    load: Vec<f64>,
    /// Whether there is a step to commit. Without one, the trial is a step of zero length.
    pending: bool,
    /// Whether `trial` has been computed, from this committed state and with these parameters.
    fresh: bool,
    /// Whether a parameter has changed since the committed force was computed.
    retuned: bool,
    linearisation: Linearisation,
    /// Whether `linearisation` belongs to `trial`.
    linearised: bool,
    /// The most bytes that `linearisation` can grow to.
    growth: usize,
    /// Whether the body is new since its last Jacobian, and so has no work space.
    rebuilt: bool,
    rows: Rows,
    lanes: Lanes,
    watched: Vec<Probe>,
    matrices: Matrices,
    recording: Option<Recording>,
}

impl fmt::Debug for Part {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Part({}; {} gradients)", self.body.signature(), self.gradients())
    }
}

impl Part {
    pub(crate) fn new(body: Box<dyn Body>) -> Result<Self> {
        memory::room("the part", 1, size::bytes(&*body))?;
        let (layout, virgin, bulk) = (body.layout(), Box::new(State::virgin(&*body)), body.bulk());
        Ok(Self {
            hashes: Hashes::of(&*body),
            body,
            layout,
            committed: virgin.clone(),
            trial: virgin.clone(),
            spare: virgin,
            load: vec![0.0; layout.loads],
            pending: false,
            fresh: false,
            retuned: false,
            linearisation: Linearisation::new(layout, bulk.parameters),
            linearised: false,
            growth: size::jacobian_bytes(bulk, layout.history)?,
            rebuilt: false,
            rows: Rows::default(),
            lanes: Lanes::new(bulk.parameters),
            watched: Vec::new(),
            matrices: Matrices::default(),
            recording: None,
        })
    }

    /// A part whose last parameters are those of `sources`, in order, and have their seeds.
    pub(crate) fn inheriting(body: Box<dyn Body>, sources: &[&Self]) -> Result<Self> {
        let mut part = Self::new(body)?;
        part.set_gradients(sources.iter().map(|source| source.gradients()).max().unwrap_or(0))?;
        let bytes = sources.iter().map(|source| source.lanes.bytes() + 16 * source.lanes.seeds().len());
        memory::room("the seeds", bytes.sum(), 1)?;
        let inherited: Vec<_> = sources.iter().flat_map(|source| source.lanes.seeds()).collect();
        for (parameter, seeds) in (part.lanes.seeds().len() - inherited.len()..).zip(inherited) {
            seeds.iter().for_each(|&(gradient, weight)| part.seed_parameter(gradient, parameter, weight));
        }
        Ok(part)
    }

    pub(crate) fn body(&self) -> &dyn Body {
        &*self.body
    }

    /// The number of its deformations, and of its forces.
    pub fn size(&self) -> usize {
        self.layout.dofs
    }

    /// Whether it calls a law of the user's own.
    pub(crate) fn has_own_law(&self) -> bool {
        self.body.has_own_law()
    }

    /// The force and the tangent at the deformation `u`, reached in one step from the committed state.
    pub fn trial(&mut self, u: &[f64], force: &mut [f64], tangent: Option<&mut [f64]>) -> Result<()> {
        check::length("u", u.len(), self.size())?;
        check::length("force", force.len(), self.size())?;
        if let Some(tangent) = &tangent {
            check::length("tangent", tangent.len(), self.size().pow(2))?;
        }
        let state = self.evaluate(u.iter().copied())?;
        force.copy_from_slice(&state.force);
        if let Some(tangent) = tangent {
            tangent.copy_from_slice(&state.tangent[..tangent.len()]);
        }
        Ok(())
    }

    /// A trial at `u`, which has the right length, without the copies.
    #[inline]
    pub(crate) fn evaluate(&mut self, u: impl Iterator<Item = f64>) -> Result<&State> {
        let (deformation, load) = self.spare.input.split_at_mut(self.layout.dofs);
        let mut finite = true;
        deformation
            .iter_mut()
            .zip(u)
            .for_each(|(own, value)| (*own, finite) = (value, finite & value.is_finite()));
        if !finite {
            check::finite("u", deformation)?;
        }
        if !load.is_empty() {
            load.copy_from_slice(&self.load);
        }
        if !self.fresh || self.spare.input != self.trial.input {
            self.run()?;
        }
        self.pending = true;
        Ok(&self.trial)
    }

    /// What [`Self::evaluate`] has last given.
    pub(crate) fn last_trial(&self) -> &State {
        &self.trial
    }

    /// Makes the trial at the input of `spare`.
    fn run(&mut self) -> Result<()> {
        let new = &mut self.spare;
        self.body.trial(&self.committed, new, self.fresh)?;
        if !new.is_finite() {
            fail!(NotConverged, "a law has no finite response at this deformation; cut the step");
        }
        if !self.retuned && new.input == self.committed.input {
            new.force.copy_from_slice(&self.committed.force);
        }
        swap(&mut self.trial, new);
        self.drop_trial();
        self.fresh = true;
        Ok(())
    }

    /// Forgets all that was computed or given for the trial.
    #[inline]
    fn drop_trial(&mut self) {
        (self.fresh, self.linearised) = (false, false);
        self.lanes.drop_step();
    }

    /// Brings the trial up to date.
    #[inline]
    fn settle(&mut self) -> Result<()> {
        if self.fresh {
            return Ok(());
        }
        self.spare.input.copy_from_slice(if self.pending {
            &self.trial.input
        } else {
            &self.committed.input
        });
        self.run()
    }

    /// Brings the Jacobian of the trial up to date.
    fn linearise(&mut self) -> Result<()> {
        self.settle()?;
        if !self.linearised {
            // With gradients the programs have room for any step. Without, they grow, and small ones may.
            if self.rebuilt || (self.gradients() == 0 && self.growth > 1 << 16) {
                memory::room("the Jacobian of the step", 1, self.growth)?;
            }
            self.linearisation.begin(false);
            let watched =
                Watched { probes: &self.watched, first: self.linearisation.promises(self.watched.len()) };
            self.body.linearise(&self.committed, &self.trial, watched, &mut self.linearisation)?;
            (self.linearised, self.rebuilt) = (true, false);
        }
        Ok(())
    }

    /// Forgets the Jacobian, because other derivatives are wanted of it.
    fn drop_jacobian(&mut self) {
        self.linearised = false;
        self.lanes.drop_conditional();
    }

    /// All of [`Self::commit`] that can fail, but for finding room on the tape.
    pub(crate) fn prepare_commit(&mut self) -> Result<()> {
        if self.pending {
            self.settle()?;
            if self.lanes.any_given() || self.recording.is_some() {
                self.linearise()?;
            }
        }
        Ok(())
    }

    /// Makes the last trial the committed state. With no trial since the last commit, it does nothing.
    pub fn commit(&mut self) -> Result<()> {
        if !self.pending {
            return Ok(());
        }
        self.prepare_commit()?;
        let differentiated = self.lanes.any_given();
        if differentiated || self.recording.is_some() {
            if let Some(recording) = &mut self.recording {
                recording.push(&self.linearisation, &self.trial.tangent, self.watched.len())?;
            }
            if differentiated {
                self.advance_rows();
            }
            self.linearisation.commit();
        }
        swap(&mut self.committed, &mut self.trial);
        self.lanes.commit(self.committed.input.iter().any(|&x| x != 0.0));
        (self.pending, self.fresh, self.linearised, self.retuned) = (false, false, false, false);
        Ok(())
    }

    /// Goes back to the last commit, undoing trials and [`unconditional`](Self::unconditional).
    pub fn revert(&mut self) {
        self.pending = false;
        self.drop_trial();
    }

    /// Goes back to the start, with no element load and an empty tape. Parameters and seeds stay.
    pub fn reset(&mut self) {
        self.revert();
        self.committed.lasting_mut().into_iter().for_each(|values| values.fill(0.0));
        self.retuned = false;
        self.layout.history().for_each(|register| self.linearisation.set_live(register, false));
        self.lanes.reset();
        self.load.fill(0.0);
        self.layout.load().for_each(|register| self.rows.row_mut(register).fill(0.0));
        self.recording.iter_mut().for_each(Recording::clear);
    }

    /// The committed deformation.
    pub fn committed_deformation(&self) -> &[f64] {
        &self.committed.input[..self.size()]
    }

    /// The committed force.
    pub fn committed_force(&self) -> &[f64] {
        &self.committed.force
    }
}
