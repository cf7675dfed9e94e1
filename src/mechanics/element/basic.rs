//! The basic system of an element with internal unknowns: its sections, its equations and their condensed Jacobian.

use std::array::from_fn;

use super::condensation::Condensation;
use super::formulation::{Entry, Equations};
use super::linearise::{Sources, sources};
use super::station::{Forces, Station};
use crate::base::Result;
use crate::base::error::fail;
use crate::base::vector::dot;
use crate::mechanics::section::{Scratch, Vector};

/// The share of its initial stiffness that each section gets where the Jacobian is singular, as when
/// two sections are fully plastic. It changes no force, and derivatives by about this share.
const REGULARISATION: f64 = 1e-10;

#[derive(Clone)]
pub(super) struct Basic {
    pub equations: Equations,
    pub sources: Vec<Sources>,
    pub stations: Vec<Station>,
    /// The tangent of each virgin section.
    initial: Vec<[Vector; 4]>,
    /// The unknowns, the basic deformations and the load.
    pub x: Vec<f64>,
    /// The residuals and the basic forces at `x`.
    pub residual: Vec<f64>,
    /// Its columns are `x`, the residual and the length.
    pub matrix: Condensation,
    /// For each basic deformation and load, the root of the energy that a unit of it calls up.
    pub reach: Vec<f64>,
    /// Whether `x` and `matrix` hold a solution.
    pub solved: bool,
    /// A change of the unknowns, and where it starts from.
    pub step: Vec<f64>,
    pub origin: Vec<f64>,
    pub scratch: Scratch,
}

/// E x, or with `slope` its derivative for the length.
#[inline(always)]
pub(super) fn deformation(strain: &[Entry], x: &[f64], slope: bool) -> Vector {
    let mut e = [0.0; 4];
    for entry in strain {
        e[entry.row % 4] += x[entry.column] * if slope { entry.factor.slope } else { entry.factor.value };
    }
    e
}

impl Basic {
    pub(super) fn new(equations: Equations, stations: Vec<Station>) -> Result<Self> {
        let (unknowns, rows) = (equations.unknowns, equations.unknowns + equations.basic);
        let links = equations.stress.iter().zip(&equations.strain);
        let coupled = links.flat_map(|(stress, strain)| {
            stress.iter().flat_map(|w| strain.iter().map(|e| (w.row, e.column)))
        });
        let fixed = equations.direct.iter().map(|y| (y.row, y.column, y.factor.value));
        let mut basic = Self {
            sources: sources(&equations, stations[0].section.order()),
            initial: stations.iter().map(|station| station.section.initial()).collect::<Result<_>>()?,
            stations,
            x: vec![0.0; rows + equations.loads],
            residual: vec![0.0; rows],
            matrix: Condensation::new([unknowns, rows, rows + equations.loads + 2], fixed, coupled)?,
            reach: Vec::new(),
            solved: false,
            step: vec![0.0; unknowns],
            origin: vec![0.0; unknowns],
            scratch: Scratch::default(),
            equations,
        };
        basic.assemble(1.0, false);
        basic.matrix.take_scales();
        let (matrix, scales) = (&basic.matrix, basic.matrix.scales.iter().enumerate());
        let own = |column: usize| if column < rows { matrix.row(column)[column].abs().sqrt() } else { 0.0 };
        let reach = |column: usize| {
            scales.clone().map(|(row, d)| (matrix.row(row)[column] * d).abs()).fold(own(column), f64::max)
        };
        basic.reach = (unknowns..basic.x.len()).map(reach).collect();
        if !basic.matrix.eliminate() {
            fail!(
                Singular,
                "a section has no initial stiffness in some direction; spread its fibres along each axis"
            );
        }
        Ok(basic)
    }

    /// The condensed rows, once the matrix has been eliminated.
    #[inline(always)]
    pub(super) fn forces<const V: usize>(&self) -> Forces<V> {
        let Equations { unknowns, loads, .. } = self.equations;
        let rows: [_; V] = from_fn(|i| &self.matrix.row(unknowns + i)[unknowns..][..V + loads + 2]);
        Forces {
            q: rows.map(|row| row[V + loads]),
            stiffness: rows.map(|row| from_fn(|j| row[j])),
            by_load: from_fn(|i| rows.map(|row| if i < loads { row[V + i] } else { 0.0 })),
            by_length: rows.map(|row| row[V + loads + 1]),
        }
    }

    /// Runs the sections at `x`, and forms the residuals.
    pub(super) fn evaluate(&mut self, old: &[f64], new: &mut [f64]) -> Result<()> {
        for (station, strain) in self.stations.iter_mut().zip(&self.equations.strain) {
            station.respond(&deformation(strain, &self.x, false), old, new)?;
        }
        self.balance();
        Ok(())
    }

    /// Forms the residuals from the sections' forces.
    pub(super) fn balance(&mut self) {
        let (residual, x) = (&mut self.residual[..], &self.x[..]);
        residual.fill(0.0);
        for (station, stress) in self.stations.iter().zip(&self.equations.stress) {
            for entry in stress {
                residual[entry.row] += entry.factor.value * station.resultant.force[entry.column % 4];
            }
        }
        for entry in &self.equations.direct {
            residual[entry.row] += entry.factor.value * x[entry.column];
        }
    }

    /// Forms the Jacobian, with `damping` times its initial stiffness added to each section.
    pub(super) fn assemble(&mut self, damping: f64, by_length: bool) {
        let (end, (entries, stride)) = (self.x.len(), self.matrix.restart());
        let links = self.equations.strain.iter().zip(&self.equations.stress);
        for ((Station { resultant, .. }, initial), (strain, stress)) in
            self.stations.iter().zip(&self.initial).zip(links)
        {
            let shift = if by_length { deformation(strain, &self.x, true) } else { [0.0; 4] };
            for w in stress {
                let (tangent, initial, row) = (
                    &resultant.tangent[w.column % 4],
                    &initial[w.column % 4],
                    &mut entries[w.row * stride..],
                );
                let k = |i: usize| w.factor.value * (tangent[i % 4] + damping * initial[i % 4]);
                strain.iter().for_each(|e| row[e.column] += k(e.row) * e.factor.value);
                if by_length {
                    row[end + 1] +=
                        w.factor.slope * resultant.force[w.column] + dot(&from_fn::<_, 4, _>(k), &shift);
                }
            }
        }
        if by_length {
            self.equations
                .direct
                .iter()
                .for_each(|y| entries[y.row * stride + end + 1] += y.factor.slope * self.x[y.column]);
        }
        self.residual.iter().enumerate().for_each(|(row, &value)| entries[row * stride + end] = value);
    }

    /// Forms and condenses the Jacobian, and says whether that was possible.
    pub(super) fn condense(&mut self, damping: f64, by_length: bool) -> bool {
        [damping, damping + REGULARISATION].into_iter().any(|damping| {
            self.assemble(damping, by_length);
            self.matrix.eliminate()
        })
    }

    /// The deformations of the section at a point, for these unknowns and basic deformations.
    pub(super) fn deformation(&self, point: usize, unknowns: &[f64], v: &[f64]) -> Vector {
        let (count, mut e) = (self.equations.unknowns, [0.0; 4]);
        for Entry { row, column, factor } in &self.equations.strain[point] {
            e[*row] += factor.value * column.checked_sub(count).map_or_else(|| unknowns[*column], |i| v[i]);
        }
        e
    }
}
