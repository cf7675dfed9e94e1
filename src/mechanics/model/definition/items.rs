//! What a model is made of: nodes, elements, constraints, loads, stages, responses and seeds.

use std::collections::BTreeMap;
use std::ops::Range;

use super::numbers::Slot;
use super::series::Series;
use crate::base::Kind;
use crate::mechanics::part::Part;

#[derive(Clone, Debug)]
pub struct Node {
    pub coordinates: Slot,
    /// The first of its masses, one for each DOF.
    pub masses: Slot,
    pub dofs: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Element {
    /// In its virgin state, with no gradients.
    pub part: Part,
    pub dofs: Vec<usize>,
    /// Where its first parameters, the coordinates of its nodes, come from.
    pub coordinates: Vec<Slot>,
    /// Whether its initial stiffness counts in Rayleigh damping.
    pub damped: bool,
}

/// One term of a follower's displacement: that of a master, times 1 or times a lever arm.
#[derive(Clone, Copy, Debug)]
pub struct Tie {
    pub follower: usize,
    pub master: usize,
    /// The lever arm is the first of these coordinates less the second.
    pub arm: Option<[Slot; 2]>,
}

impl Tie {
    #[inline]
    pub fn factor(&self, numbers: &[f64]) -> f64 {
        self.arm.map_or(1.0, |[to, from]| numbers[to] - numbers[from])
    }

    /// The coordinates that move the factor, each with its slope.
    #[inline]
    pub fn arm_slopes(&self) -> impl Iterator<Item = (Slot, f64)> + use<> {
        self.arm.into_iter().flat_map(|[to, from]| [(to, 1.0), (from, -1.0)])
    }
}

/// How a DOF is constrained.
#[derive(Clone, Debug)]
pub enum Hold {
    Free,
    Fixed,
    Tied(Vec<Tie>),
}

impl Hold {
    pub fn ties(&self) -> &[Tie] {
        if let Self::Tied(ties) = self { ties } else { &[] }
    }
}

#[derive(Clone, Debug)]
pub struct Dashpot {
    pub coefficient: Slot,
    pub dofs: Vec<usize>,
    /// How far a unit of each of `dofs` stretches it.
    pub weights: Vec<f64>,
}

impl Dashpot {
    /// Its DOFs, each with its weight.
    pub fn terms(&self) -> impl Iterator<Item = (usize, f64)> {
        self.dofs.iter().copied().zip(self.weights.iter().copied())
    }
}

/// A series in time, and the forces that it scales.
#[derive(Clone, Debug)]
pub struct Load {
    pub series: Series,
    /// For each loaded node, the first of its forces.
    pub nodal: BTreeMap<usize, Slot>,
    /// For each loaded element, the first component of its distributed load.
    pub distributed: BTreeMap<usize, Slot>,
    /// The DOFs of a node along which it is the acceleration of the ground.
    pub ground: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct Stage {
    pub kind: Kind,
    pub steps: usize,
    /// The slot of its first parameter, which is its increment of time or of displacement.
    pub first: Slot,
    /// The DOF that the options `node` and `dof` name, where its kind has them.
    pub controlled: Option<usize>,
    pub tolerance: f64,
    pub max_iterations: usize,
}

impl Stage {
    /// The slots of all its parameters.
    pub fn slots(&self) -> Range<Slot> {
        self.first..self.first + self.kind.parameters.len()
    }

    /// The slot of the parameter with this name.
    pub fn slot(&self, name: &str) -> Option<Slot> {
        self.kind.parameters.iter().position(|field| field.name == name).map(|i| self.first + i)
    }
}

/// What is read at a DOF of a node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Nodal {
    Displacement,
    Velocity,
    Acceleration,
    /// The force of the support, without its share of inertia and damping.
    Reaction,
    /// The force of the support, with that share.
    DynamicReaction,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Nodal(Nodal, usize),
    LoadFactor,
    /// An element, and the number under which it watches the response.
    Local(usize, usize),
}

/// A quantity times a scale, plus an offset.
#[derive(Clone, Copy, Debug)]
pub struct Response {
    pub quantity: Quantity,
    pub scale: Slot,
    pub offset: Slot,
}

/// One parameter of a model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    Number(Slot),
    /// An element, and the number of the parameter in it.
    Inside(usize, usize),
}

/// d parameter / d variable. Seeds add up.
#[derive(Clone, Copy, Debug)]
pub struct Seed {
    pub variable: usize,
    pub target: Target,
    pub weight: f64,
}
