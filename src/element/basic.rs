//! An element without its rigid-body motion: its sections, its equations and their condensed Jacobian.

use std::ops::Range;
use std::sync::Arc;

use super::condensation::Condensation;
use super::formulation::{Entry, Equations};
use super::linearise::{Sources, sources};
use crate::Result;
use crate::body::{Probe, State};
use crate::error::fail;
use crate::scalar::dot;
use crate::section::{Resultant, Scratch, Section, Vector};

/// The share of its initial stiffness that each section gets where the Jacobian is singular, as when
/// two sections are fully plastic. It changes no force, and derivatives by about this share.
const REGULARISATION: f64 = 1e-10;

/// An integration point.
#[derive(Clone)]
pub(super) struct Station {
    pub section: Arc<Section>,
    pub history: Range<usize>,
    pub parameters: Range<usize>,
    pub initial: [Vector; 4],
    pub resultant: Resultant,
    /// Whether the last linearisation reads the derivative of its deformation.
    pub reads: bool,
}

#[derive(Clone)]
pub(super) struct Basic {
    pub equations: Equations,
    pub sources: Vec<Sources>,
    pub stations: Vec<Station>,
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
        e[entry.row % 4] += x[entry.column] * if slope { entry.value.eps } else { entry.value.re };
    }
    e
}

impl Basic {
    /// The sections' parameters follow the element's `own`.
    pub(super) fn new(equations: Equations, sections: Vec<Arc<Section>>, own: usize) -> Result<Self> {
        let scratch = Scratch::new(sections.iter().map(|section| &**section));
        let (mut history, mut parameters) = (0..0, own..own);
        let station = |section: Arc<Section>| {
            history = history.end..history.end + section.history();
            parameters = parameters.end..parameters.end + section.values().len();
            let (history, parameters, initial) = (history.clone(), parameters.clone(), section.initial()?);
            Ok(Station {
                section,
                history,
                parameters,
                initial,
                resultant: Resultant::default(),
                reads: false,
            })
        };
        let (unknowns, rows) = (equations.unknowns, equations.unknowns + equations.basic);
        let mut basic = Self {
            sources: sources(&equations, sections[0].order()),
            stations: sections.into_iter().map(station).collect::<Result<_>>()?,
            x: vec![0.0; rows + equations.loads],
            residual: vec![0.0; rows],
            matrix: Condensation::new(unknowns, rows, rows + equations.loads + 2),
            reach: Vec::new(),
            solved: false,
            step: vec![0.0; unknowns],
            origin: vec![0.0; unknowns],
            scratch,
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

    /// The length of a state's `internal`: the unknowns, and the largest demand that they have met.
    pub(super) fn internals(&self) -> usize {
        self.equations.unknowns + usize::from(self.equations.unknowns > 0)
    }

    pub(super) fn history(&self) -> usize {
        self.stations.last().map_or(0, |station| station.history.end)
    }

    /// The condensed row of basic force `i`: its slopes for v and w, its value, and its slope for the length.
    #[inline(always)]
    pub(super) fn condensed(&self, i: usize) -> (&[f64], f64, f64) {
        let (row, end) = (self.matrix.row(self.equations.unknowns + i), self.x.len());
        (&row[self.equations.unknowns..end], row[end], row[end + 1])
    }

    /// Runs the sections at `x`, and forms the residuals.
    pub(super) fn evaluate(&mut self, old: &[f64], new: &mut [f64]) -> Result<()> {
        for (station, strain) in self.stations.iter_mut().zip(&self.equations.strain) {
            let (e, history) = (deformation(strain, &self.x, false), station.history.clone());
            station.resultant = station.section.respond(&e, &old[history.clone()], &mut new[history])?;
        }
        self.balance();
        Ok(())
    }

    /// Forms the residuals from the sections' forces.
    pub(super) fn balance(&mut self) {
        self.residual.fill(0.0);
        for (station, stress) in self.stations.iter().zip(&self.equations.stress) {
            for entry in stress {
                self.residual[entry.row] += entry.value.re * station.resultant.force[entry.column % 4];
            }
        }
        for entry in &self.equations.direct {
            self.residual[entry.row] += entry.value.re * self.x[entry.column];
        }
    }

    /// Forms the Jacobian, with `damping` times its initial stiffness added to each section.
    pub(super) fn assemble(&mut self, damping: f64, by_length: bool) {
        let (matrix, end) = (&mut self.matrix, self.x.len());
        matrix.clear();
        for ((station, strain), stress) in
            self.stations.iter().zip(&self.equations.strain).zip(&self.equations.stress)
        {
            let shift = if by_length { deformation(strain, &self.x, true) } else { [0.0; 4] };
            for w in stress {
                let (tangent, initial) =
                    (station.resultant.tangent[w.column % 4], station.initial[w.column % 4]);
                let k: Vector = std::array::from_fn(|i| w.value.re * (tangent[i] + damping * initial[i]));
                strain.iter().for_each(|e| matrix.add(w.row, e.column, k[e.row % 4] * e.value.re));
                if by_length {
                    matrix.add(
                        w.row,
                        end + 1,
                        w.value.eps * station.resultant.force[w.column] + dot(&k, &shift),
                    );
                }
            }
        }
        for y in &self.equations.direct {
            matrix.add(y.row, y.column, y.value.re);
            if by_length {
                matrix.add(y.row, end + 1, y.value.eps * self.x[y.column]);
            }
        }
        self.residual.iter().enumerate().for_each(|(row, &value)| matrix.add(row, end, value));
    }

    /// Forms and condenses the Jacobian, and says whether that was possible.
    pub(super) fn condense(&mut self, damping: f64, by_length: bool) -> bool {
        [damping, damping + REGULARISATION].into_iter().any(|damping| {
            self.assemble(damping, by_length);
            self.matrix.eliminate()
        })
    }

    pub(super) fn measure(&self, probe: Probe, v: &[f64], state: &State) -> Result<f64> {
        let (unknowns, station, mut e) = (self.equations.unknowns, &self.stations[probe.point], [0.0; 4]);
        for entry in &self.equations.strain[probe.point] {
            let x = if entry.column < unknowns {
                state.internal[entry.column]
            } else {
                v[entry.column - unknowns]
            };
            e[entry.row] += x * entry.value.re;
        }
        station.section.measure(probe.quantity, &e, &state.history[station.history.clone()])
    }
}
