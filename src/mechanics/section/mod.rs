//! Sections: sums over fibres. A material point, a truss and a spring are sections of one fibre.

mod batch;
mod body;
mod fibre;
mod kinds;
mod layout;
mod linearise;
mod names;

use std::array::from_fn;
use std::ops::Range;
use std::sync::Arc;

use super::material::{self, Uniaxial};
use super::part::body::{Bulk, Quantity};
use crate::base::real::{Real, SparseDual};
use crate::base::simd::{BATCH, LANES};
use crate::base::vector::{dot, padded};
use crate::base::{Result, check, memory};
use batch::{Batch, Group, Pull, Pulls};
pub(crate) use body::SectionBody;
pub(crate) use kinds::{build, kinds, results};
use layout::{DIMENSIONS, Fibre, Form};
pub(crate) use linearise::{Place, Scratch};

/// Deformations or forces in the order axial, bending about z, bending about y, torsion; unused ones are zero.
pub(crate) type Vector = [f64; 4];

/// The forces of a section, and their tangent.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Resultant {
    pub force: Vector,
    pub tangent: [Vector; 4],
}

#[derive(Clone)]
struct Material {
    law: Arc<dyn Uniaxial>,
    parameters: Range<usize>,
    /// The number of history variables of each fibre.
    history: usize,
}

/// Neighbouring fibres of one material.
struct Run {
    material: usize,
    fibres: Range<usize>,
    /// Where the first one's history starts.
    history: usize,
}

/// How a fibre's direction changes with one dimension.
struct Move {
    parameter: usize,
    direction: Vector,
}

/// A section with its parameters: the dimensions of each form, then those of each material. It never changes.
pub(crate) struct Section {
    kind: &'static str,
    order: usize,
    forms: Vec<Form>,
    materials: Vec<Material>,
    values: Vec<f64>,
    fibres: Vec<Fibre<f64>>,
    runs: Vec<Run>,
    batches: Vec<Batch>,
    groups: Vec<Group>,
    moves: Vec<Move>,
    /// Where each fibre's moves start, and where the last one's end.
    first_move: Vec<usize>,
    /// For each dimension, the fibres that it moves or resizes.
    pulls: Vec<Pulls>,
    /// The history variables of all fibres, and the most of one.
    history: usize,
    longest_history: usize,
}

impl Section {
    fn new(
        kind: &'static str,
        order: usize,
        forms: Vec<Form>,
        laws: Vec<Arc<dyn Uniaxial>>,
        values: Vec<f64>,
    ) -> Result<Self> {
        let mut next: usize = forms.iter().map(|form| form.dimensions().len()).sum();
        let (mut groups, mut last) = (0, (0, LANES));
        for form in &forms {
            form.cut([1.0; DIMENSIONS], |material, _| {
                let fresh = last.0 != material || last.1 == LANES;
                (groups, last) =
                    (groups + usize::from(fresh), (material, if fresh { 1 } else { last.1 + 1 }));
            });
        }
        let fibres = forms.iter().map(|form| form.fibres() * (128 + 400 * form.dimensions().len()));
        let lists = (size_of::<Group>() + 2 * size_of::<Batch>()) * groups + 500 * next + 256 * laws.len();
        memory::room("the section's fibres", 1, fibres.sum::<usize>() + lists)?;
        let (mut materials, pulls) = (Vec::new(), (0..next).map(|_| Pulls::Groups(Vec::new())).collect());
        for law in laws {
            let names = law.parameters();
            let parameters = next..next + names.len();
            let own = &values[parameters.clone()];
            let finite = names.iter().zip(own).try_for_each(|(name, &value)| check::finite(name, &[value]));
            finite
                .and_then(|()| law.check(own))
                .map_err(|error| error.within(format!("law \"{}\"", law.name())))?;
            next = parameters.end;
            materials.push(Material { history: law.history().len(), law, parameters });
        }
        let (fibres, runs, moves, first_move) = (Vec::new(), Vec::new(), Vec::new(), vec![0]);
        let mut section = Self {
            kind,
            order,
            forms: Vec::new(),
            longest_history: materials.iter().map(|material| material.history).max().unwrap_or(0),
            materials,
            values,
            fibres,
            runs,
            batches: Vec::new(),
            groups: Vec::with_capacity(groups),
            moves,
            first_move,
            pulls,
            history: 0,
        };
        next = 0;
        for (index, form) in forms.iter().enumerate() {
            let own = next..next + form.dimensions().len();
            let dimensions: [f64; DIMENSIONS] = padded(&section.values[own.clone()]);
            let within =
                |e: crate::base::Error| if form.is_listed() { e.within(format!("fibre {index}")) } else { e };
            form.check(dimensions).map_err(within)?;
            form.cut(from_fn(|i| SparseDual::variable(dimensions[i], i)), |material, fibre| {
                section.push(material, fibre, own.clone(), form.is_listed());
            });
            next = own.end;
        }
        Ok(Self { forms, ..section })
    }

    fn push(
        &mut self,
        material: usize,
        fibre: Fibre<SparseDual<DIMENSIONS>>,
        dimensions: Range<usize>,
        listed: bool,
    ) {
        let (index, lever) = (self.fibres.len(), fibre.direction.map(|a| a * fibre.area));
        let plain = Fibre { direction: fibre.direction.map(Real::value), area: fibre.area.value() };
        let (history, next) = (self.history, self.groups.len());
        let open = self.batches.pop_if(|last| last.material == material && last.count < BATCH);
        let mut batch =
            open.unwrap_or(Batch { material, first: index, history, count: 0, groups: next..next });
        let lane = batch.count % LANES;
        self.groups.extend((lane == 0).then(Group::default));
        let group = self.groups.len() - 1;
        self.groups[group].set(lane, plain.direction, lever.map(Real::value));
        (batch.count, batch.groups.end) = (batch.count + 1, group + 1);
        self.batches.push(batch);
        for (i, parameter) in dimensions.enumerate() {
            let [direction, lever] = [fibre.direction, lever].map(|vector| vector.map(|a| a.slopes[i]));
            if direction != [0.0; 4] {
                self.moves.push(Move { parameter, direction });
            }
            if direction != [0.0; 4] || lever != [0.0; 4] {
                self.pulls[parameter].push(Pull { group, lane, direction, lever }, listed);
            }
        }
        self.first_move.push(self.moves.len());
        match self.runs.last_mut() {
            Some(run) if run.material == material => run.fibres.end += 1,
            _ => self.runs.push(Run { material, fibres: index..index + 1, history: self.history }),
        }
        self.history += self.materials[material].history;
        self.fibres.push(plain);
    }

    /// The same section with other values of its parameters.
    pub(crate) fn with(&self, values: &[f64]) -> Result<Self> {
        self.room_for_plan()?;
        let laws = self.materials.iter().map(|material| material.law.clone()).collect();
        Self::new(self.kind, self.order, self.forms.clone(), laws, values.to_vec())
    }

    /// The linear section that has this one's initial stiffness.
    pub(crate) fn with_initial_stiffness(&self) -> Result<Self> {
        self.room_for_plan()?;
        let laws =
            self.materials.iter().map(|material| material::with_initial_stiffness(&material.law)).collect();
        Self::new(self.kind, self.order, self.forms.clone(), laws, self.values.clone())
    }

    /// Refuses to copy what defines the section where memory does not reach.
    fn room_for_plan(&self) -> Result<()> {
        memory::room("the section", self.forms.len() + self.materials.len() + self.values.len(), 64)
    }

    pub(crate) fn bulk(&self) -> Bulk {
        let columns = self.materials.iter().map(|material| 1 + material.history + material.parameters.len());
        Bulk { laws: self.fibres.len(), columns: columns.max().unwrap_or(0), parameters: self.values.len() }
    }

    pub(crate) fn has_own_law(&self) -> bool {
        self.materials.iter().any(|material| !material.law.is_built_in())
    }

    pub(crate) fn kind(&self) -> &'static str {
        self.kind
    }

    /// The number of its deformations.
    pub(crate) fn order(&self) -> usize {
        self.order
    }

    /// Whether its last two deformations are the slope of a slip and the slip, not those of a beam in space.
    pub(crate) fn slips(&self) -> bool {
        matches!(self.forms[..], [Form::Composite { .. }])
    }

    /// The number of its history variables.
    pub(crate) fn history(&self) -> usize {
        self.history
    }

    pub(crate) fn values(&self) -> &[f64] {
        &self.values
    }

    /// A quantity of the section in this state. Stresses come from a step of zero length.
    pub(crate) fn measure(&self, quantity: Quantity, deformation: &Vector, history: &[f64]) -> Result<f64> {
        let locate = |fibre: usize| {
            let run = &self.runs[self.runs.partition_point(|run| run.fibres.end <= fibre)];
            let material = &self.materials[run.material];
            (material, &history[run.history + (fibre - run.fibres.start) * material.history..])
        };
        let strain = |fibre: usize| dot(&self.fibres[fibre].direction, deformation);
        let stress = |fibre: usize| {
            let ((material, history), new) = (locate(fibre), &mut [0.0; material::MOST_VARIABLES]);
            self.respond_alone(material, strain(fibre), history, new).map(|[stress, _]| stress)
        };
        match quantity {
            Quantity::Deformation { component } => Ok(deformation[component]),
            Quantity::Force { component } => {
                let fibres = self.fibres.iter().enumerate();
                fibres.map(|(i, fibre)| Ok(stress(i)? * fibre.area * fibre.direction[component])).sum()
            }
            Quantity::Strain { fibre } => Ok(strain(fibre)),
            Quantity::Stress { fibre } => stress(fibre),
            Quantity::History { fibre, variable } => Ok(locate(fibre).1[variable]),
        }
    }
}
