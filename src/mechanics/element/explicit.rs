//! The basic system of an element that has no internal unknowns, where all sizes are known to the compiler.
//!
//! Its equations are those of `formulation`, with W = Eᵀ times each point's share of the length.

use std::array::from_fn;

use super::formulation::{Entry, Equations};
use super::station::{Forces, Inside, Station, add_length};
use crate::base::Result;
use crate::base::real::Dual;
use crate::base::vector::dot;
use crate::mechanics::jacobian::{Linearisation, Register, Stage};
use crate::mechanics::part::body::{State, Watched};
use crate::mechanics::section::{Scratch, Vector};

/// E and Wᵀ of one point, with a row for each of the section's deformations.
#[derive(Clone, Copy)]
struct Links<const V: usize> {
    strain: [[f64; V]; 4],
    stress: [[f64; V]; 4],
}

#[derive(Clone)]
pub(super) struct Explicit<const V: usize> {
    pub stations: Vec<Station>,
    links: Vec<Links<V>>,
    /// Their derivatives for the length.
    slopes: Vec<Links<V>>,
    /// W again, by rows through all points.
    weights: [Vec<f64>; V],
    /// The columns of Y.
    fixed_ends: [[Dual; V]; 3],
    /// The basic deformations at which the stations have their resultants.
    solved: Option<[f64; V]>,
    scratch: Scratch,
}

impl<const V: usize> Explicit<V> {
    /// The deformations of a section: of a bar, a plane beam or a beam in space.
    const ORDER: usize = if V < 6 { V.div_ceil(2) } else { 4 };

    pub(super) fn new(equations: &Equations, stations: Vec<Station>) -> Self {
        let links = |part: fn(Dual) -> f64| {
            let point = |(strain, stress): (&Vec<_>, &Vec<_>)| {
                let mut links = Links { strain: [[0.0; V]; 4], stress: [[0.0; V]; 4] };
                strain.iter().for_each(|e: &Entry| links.strain[e.row][e.column] += part(e.factor));
                stress.iter().for_each(|w: &Entry| links.stress[w.column][w.row] += part(w.factor));
                links
            };
            equations.strain.iter().zip(&equations.stress).map(point).collect()
        };
        let mut fixed_ends = [[Dual::from(0.0); V]; 3];
        equations.direct.iter().for_each(|y| fixed_ends[y.column - V][y.row] += y.factor);
        let (links, slopes): (Vec<Links<V>>, _) = (links(|value| value.value), links(|value| value.slope));
        let row = |j: usize| links.iter().flat_map(|own| &own.stress[..Self::ORDER]).map(|w| w[j]).collect();
        Self {
            stations,
            weights: from_fn(row),
            links,
            slopes,
            fixed_ends,
            solved: None,
            scratch: Scratch::default(),
        }
    }

    #[inline(always)]
    fn spread(links: &Links<V>, v: &[f64; V]) -> Vector {
        from_fn(|i| if i < Self::ORDER { dot(&links.strain[i], v) } else { 0.0 })
    }

    /// The deformations of the section at a point.
    pub(super) fn deformation(&self, point: usize, v: &[f64; V]) -> Vector {
        Self::spread(&self.links[point], v)
    }

    /// Adds up the sections' resultants.
    #[inline(always)]
    fn integrate(&self, w: &[f64; 3]) -> Forces<V> {
        let by_load = self.fixed_ends.map(|column| column.map(|entry| entry.value));
        let (mut q, mut stiffness) = (from_fn(|j| dot(&by_load.map(|column| column[j]), w)), [[0.0; V]; V]);
        for (Station { resultant, .. }, links) in self.stations.iter().zip(&self.links) {
            for (i, stress) in links.stress[..Self::ORDER].iter().enumerate() {
                let mut row = [0.0; V];
                (0..Self::ORDER).for_each(|k| add(&mut row, resultant.tangent[i][k], &links.strain[k]));
                add(&mut q, resultant.force[i], stress);
                (0..V).for_each(|j| add(&mut stiffness[j], stress[j], &row));
            }
        }
        Forces { q, stiffness, by_load, by_length: [0.0; V] }
    }

    /// Runs the sections at the basic deformations `v`, and finds the basic forces under the load `w`.
    #[inline(always)]
    pub(super) fn solve(
        &mut self,
        v: &[f64; V],
        w: &[f64; 3],
        old: &State,
        new: &mut State,
    ) -> Result<Forces<V>> {
        self.solved = None;
        for (station, links) in self.stations.iter_mut().zip(&self.links) {
            station.respond(&Self::spread(links, v), &old.history, &mut new.history)?;
        }
        self.solved = Some(*v);
        Ok(self.integrate(w))
    }

    /// Writes the sections' programs and the conditional basic forces.
    #[inline(always)]
    pub(super) fn linearise(
        &mut self,
        v: &[f64; V],
        step: (&State, Watched),
        out: &mut Linearisation,
    ) -> Result<Inside> {
        self.solved = self.solved.filter(|solved| solved == v && !out.is_dense());
        let deformation = |point: usize| Self::spread(&self.links[point], v);
        let inside = Station::linearise(
            &mut self.stations,
            deformation,
            step,
            (&mut self.scratch, self.solved.is_some()),
            out,
        )?;
        // A bar's force is that of its section.
        if V == 1 {
            return Ok(inside);
        }
        let (forces, load) = (out.temporaries(V), out.layout().load());
        out.enter(Stage::Conditional);
        for (j, weights) in self.weights.iter().enumerate() {
            out.add_all(weights.iter().copied(), inside.stresses);
            if out.any_live(load.clone()) {
                out.add_all(self.fixed_ends[..load.len()].iter().map(|column| column[j].value), load.start);
            }
            out.assign(forces + j);
        }
        Ok(Inside { forces, ..inside })
    }

    /// The basic forces of the last linearisation, with their slopes for the length.
    pub(super) fn forces(&self, v: &[f64; V], w: &[f64; 3]) -> Forces<V> {
        let mut by_length = from_fn(|j| dot(&self.fixed_ends.map(|column| column[j].slope), w));
        for ((Station { resultant, .. }, links), slopes) in
            self.stations.iter().zip(&self.links).zip(&self.slopes)
        {
            let shift = Self::spread(slopes, v);
            for i in 0..Self::ORDER {
                add(&mut by_length, resultant.force[i], &slopes.stress[i]);
                add(&mut by_length, dot(&resultant.tangent[i][..Self::ORDER], &shift), &links.stress[i]);
            }
        }
        Forces { by_length, ..self.integrate(w) }
    }

    /// Writes the sections' deformations, from the basic ones at `first` and the coordinates' `lengths`.
    #[inline(always)]
    pub(super) fn substitute(
        &self,
        inside: Inside,
        (v, first): (&[f64; V], Register),
        lengths: &[f64],
        out: &mut Linearisation,
    ) {
        for (point, _) in self.stations.iter().enumerate().filter(|(_, station)| station.reads) {
            for i in 0..Self::ORDER {
                out.add_all(self.links[point].strain[i].into_iter(), first);
                if !lengths.is_empty() {
                    add_length(dot(&self.slopes[point].strain[i], v), lengths, out);
                }
                out.assign(inside.strains + point * Self::ORDER + i);
            }
        }
    }
}

#[inline(always)]
fn add<const V: usize>(sum: &mut [f64; V], weight: f64, row: &[f64; V]) {
    (0..V).for_each(|j| sum[j] += weight * row[j]);
}
