//! Collects the Jacobian of one step, and leaves out whatever is known to be zero.

use std::ops::Range;

use super::program::{Assignment, Program, Register, Term};

/// The programs of a step, in the order in which they run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    /// The force at fixed deformation, from the old history, the parameters and the load.
    Conditional,
    /// The deformations of the sections, from the part's own.
    Deformation,
    /// The watched local responses.
    Response,
    /// The new history, written over the old.
    History,
}

/// The fixed registers of a part, in this order; temporaries and then responses follow them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub dofs: usize,
    pub loads: usize,
    pub history: usize,
}

impl Layout {
    /// The derivative of the deformation.
    pub(crate) fn deformation(&self) -> Range<Register> {
        0..self.dofs
    }

    /// The derivative of the element load.
    pub(crate) fn load(&self) -> Range<Register> {
        self.dofs..self.dofs + self.loads
    }

    /// The conditional derivative of the force.
    pub(crate) fn force(&self) -> Range<Register> {
        self.load().end..self.load().end + self.dofs
    }

    /// The derivatives of the history variables.
    pub(crate) fn history(&self) -> Range<Register> {
        self.force().end..self.force().end + self.history
    }

    /// The registers that outlast a step.
    pub(crate) fn lasting(&self) -> impl Iterator<Item = Register> + use<> {
        self.load().chain(self.history())
    }
}

#[derive(Clone, Copy, Debug)]
struct Usage {
    /// May hold something other than zero. For history this speaks of the old value.
    live: bool,
    /// Written by the conditional stage.
    conditional: bool,
}

/// The four programs of a step. A part fills them sum by sum: terms first, then [`Self::assign`].
#[derive(Clone, Debug)]
pub(crate) struct Linearisation {
    layout: Layout,
    programs: [Program; 4],
    stage: Stage,
    open: (u32, u32),
    usage: Vec<Usage>,
    used: usize,
    wanted: Vec<bool>,
    dense: bool,
    needs_conditional: bool,
}

impl Linearisation {
    pub(crate) fn new(layout: Layout, parameters: usize) -> Self {
        let fixed = |r| Usage { live: r < layout.dofs, conditional: false };
        Self {
            layout,
            programs: Default::default(),
            stage: Stage::Conditional,
            open: (0, 0),
            usage: (0..layout.history().end).map(fixed).collect(),
            used: 0,
            wanted: vec![false; parameters],
            dense: false,
            needs_conditional: false,
        }
    }

    /// Starts a step. A `dense` one keeps every term, which makes room for any later step.
    pub(crate) fn begin(&mut self, dense: bool) {
        self.programs.iter_mut().for_each(Program::clear);
        self.usage[self.layout.force()].fill(Usage { live: true, conditional: true });
        (self.used, self.open) = (self.layout.history().end, (0, 0));
        (self.dense, self.needs_conditional) = (dense, false);
    }

    pub(crate) fn layout(&self) -> Layout {
        self.layout
    }

    /// The bytes that it holds, used or not.
    pub(crate) fn bytes(&self) -> usize {
        self.programs.iter().map(Program::bytes).sum::<usize>() + size_of_val(&self.usage[..])
    }

    /// The number of registers that the programs touch.
    pub(crate) fn registers(&self) -> usize {
        self.usage.len()
    }

    pub(crate) fn program(&self, stage: Stage) -> &Program {
        &self.programs[stage as usize]
    }

    /// Whether a later stage reads what the conditional one leaves behind.
    pub(crate) fn needs_conditional(&self) -> bool {
        self.needs_conditional
    }

    pub(crate) fn is_dense(&self) -> bool {
        self.dense
    }

    /// Whether anything asks for derivatives with respect to this parameter.
    #[inline]
    pub(crate) fn wants(&self, parameter: usize) -> bool {
        self.wanted[parameter] | self.dense
    }

    pub(crate) fn want(&mut self, parameter: usize) {
        self.wanted[parameter] = true;
    }

    #[inline]
    pub(crate) fn is_live(&self, register: Register) -> bool {
        self.usage[register].live | self.dense
    }

    /// Says whether a register that outlasts the step (history or load) may be nonzero.
    pub(crate) fn set_live(&mut self, register: Register, live: bool) {
        self.usage[register].live = live;
    }

    /// Takes note that the new history has replaced the old.
    pub(crate) fn commit(&mut self) {
        for assignment in &self.programs[Stage::History as usize].assignments {
            self.usage[assignment.target as usize].live = assignment.registers + assignment.parameters > 0;
        }
    }

    /// `count` temporaries that count as zero until they are assigned.
    #[inline]
    pub(crate) fn temporaries(&mut self, count: usize) -> Register {
        self.allocate(count, false)
    }

    /// `count` temporaries that may be read before their assignment is written down, so it must be.
    #[inline]
    pub(crate) fn promises(&mut self, count: usize) -> Register {
        self.allocate(count, true)
    }

    fn allocate(&mut self, count: usize, live: bool) -> Register {
        let (first, usage) = (self.used, Usage { live, conditional: false });
        self.used += count;
        self.usage.resize(self.usage.len().max(self.used), usage);
        self.usage[first..self.used].fill(usage);
        first
    }

    /// Chooses the program that the next sums go to.
    #[inline]
    pub(crate) fn enter(&mut self, stage: Stage) {
        self.stage = stage;
    }

    /// Adds `weight` times a register to the open sum.
    #[inline]
    pub(crate) fn add(&mut self, weight: f64, source: Register) {
        let usage = self.usage[source];
        if (usage.live && weight != 0.0) || self.dense {
            self.needs_conditional |= usage.conditional && self.stage != Stage::Conditional;
            self.programs[self.stage as usize].registers.push(Term { weight, source: source as u32 });
            self.open.0 += 1;
        }
    }

    /// Adds `weight` times the derivative of a parameter to the open sum.
    #[inline]
    pub(crate) fn add_parameter(&mut self, weight: f64, parameter: usize) {
        if (weight != 0.0 && self.wanted[parameter]) || self.dense {
            self.programs[self.stage as usize].parameters.push(Term { weight, source: parameter as u32 });
            self.open.1 += 1;
        }
    }

    /// Adds registers that follow one another, from `first`.
    #[inline(always)]
    pub(crate) fn add_all(&mut self, weights: impl Iterator<Item = f64>, first: Register) {
        let (terms, dense) = (&mut self.programs[self.stage as usize].registers, self.dense);
        let (before, mut conditional) = (terms.len(), false);
        for ((weight, usage), source) in weights.zip(&self.usage[first..]).zip(first as u32..) {
            if (usage.live & (weight != 0.0)) | dense {
                conditional |= usage.conditional;
                terms.push(Term { weight, source });
            }
        }
        self.open.0 += (terms.len() - before) as u32;
        self.needs_conditional |= conditional && self.stage != Stage::Conditional;
    }

    /// Adds parameters that follow one another, from `first`.
    #[inline(always)]
    pub(crate) fn add_parameters(&mut self, weights: impl Iterator<Item = f64>, first: usize) {
        let (terms, dense) = (&mut self.programs[self.stage as usize].parameters, self.dense);
        let before = terms.len();
        for ((weight, &wanted), source) in weights.zip(&self.wanted[first..]).zip(first as u32..) {
            if (wanted & (weight != 0.0)) | dense {
                terms.push(Term { weight, source });
            }
        }
        self.open.1 += (terms.len() - before) as u32;
    }

    /// Ends the open sum. An empty one is dropped where its target is known to be zero already.
    #[inline]
    pub(crate) fn assign(&mut self, target: Register) {
        let (registers, parameters) = std::mem::take(&mut self.open);
        let live = registers + parameters > 0;
        if live || self.is_live(target) {
            let assignment = Assignment { target: target as u32, registers, parameters };
            self.programs[self.stage as usize].assignments.push(assignment);
        }
        if target >= self.layout.history().end {
            self.usage[target] = Usage { live, conditional: self.stage == Stage::Conditional };
        }
    }
}
