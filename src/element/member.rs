//! A two-node element run as a part: a transform around a basic system.

use std::array::from_fn;
use std::sync::Arc;

use num_dual::Dual64;

use super::basic::Basic;
use super::formulation::{Fields, Formulation};
use super::frame::COORDINATES;
use super::kinematics::{Geometry, Kinematics};
use super::transform::{Shift, Transform};
use crate::body::{Body, Bulk, Matrix, Name, Probe, State, Watched};
use crate::kernel::{Layout, Linearisation, Stage};
use crate::scalar::{dot, padded};
use crate::section::Section;
use crate::{Field, Result, check, memory};

/// All that defines a member.
#[derive(Clone)]
pub(super) struct Plan {
    pub kind: &'static str,
    pub geometry: Geometry,
    pub formulation: Formulation,
    /// The names of the coordinates.
    pub names: &'static [Field],
    /// The coordinates and then, unless there are none, the mass per length.
    pub own: Vec<f64>,
    /// One for each integration point.
    pub sections: Vec<Arc<Section>>,
}

pub(super) struct Member<K, const U: usize, const V: usize> {
    plan: Plan,
    transform: Transform<K, U, V>,
    basic: Basic,
}

impl<K: Kinematics<U, V>, const U: usize, const V: usize> Member<K, U, V> {
    pub(super) fn build(plan: Plan) -> Result<Box<dyn Body>> {
        let (coordinates, mass) = plan.own.split_at(plan.names.len());
        mass.iter().try_for_each(|&mass| check::not_negative("mass", mass))?;
        let transform = Transform::new(plan.geometry, coordinates)?;
        memory::room("the element", plan.sections.iter().map(|s| s.scratch_bytes()).max().unwrap_or(0), 1)?;
        let equations = plan.formulation.equations(&plan.sections[0], transform.length());
        let basic = Basic::new(equations, plan.sections.clone(), plan.own.len())?;
        Ok(Box::new(Self { plan, transform, basic }))
    }

    /// What the names of integration point `point` start with.
    fn prefix(&self, point: usize) -> Name<'static> {
        if V == 1 { Name::default() } else { Name::default().at("section", point) }
    }

    /// The basic forces and the rows of their stiffness, once the basic system is solved.
    #[inline(always)]
    fn condensed(&self) -> ([f64; V], [[f64; V]; V]) {
        (from_fn(|i| self.basic.condensed(i).1), from_fn(|i| padded(&self.basic.condensed(i).0[..V])))
    }
}

impl<K: Kinematics<U, V>, const U: usize, const V: usize> Body for Member<K, U, V> {
    fn boxed(&self) -> Box<dyn Body> {
        Box::new(Self {
            plan: self.plan.clone(),
            transform: self.transform.clone(),
            basic: self.basic.clone(),
        })
    }

    fn layout(&self) -> Layout {
        Layout { dofs: U, loads: K::LOADS, history: self.basic.history() }
    }

    fn internals(&self) -> usize {
        self.basic.internals()
    }

    fn bulk(&self) -> Bulk {
        let own = Bulk { laws: 0, columns: 0, parameters: self.plan.own.len() };
        self.plan.sections.iter().map(|section| section.bulk()).fold(own, |sum, bulk| Bulk {
            laws: sum.laws + bulk.laws,
            columns: sum.columns.max(bulk.columns),
            parameters: sum.parameters + bulk.parameters,
        })
    }

    fn signature(&self) -> String {
        let sections: Vec<String> = self.plan.sections.iter().map(|section| section.signature()).collect();
        let ends = self.plan.formulation.points[0].0 == 0.0;
        let kind = match self.plan.formulation.fields {
            Fields::Mixed(degree) => format!("{} {degree}", self.plan.kind),
            _ => self.plan.kind.into(),
        };
        format!("{kind} {} {}: {}", self.plan.geometry as u8, u8::from(ends), sections.join(", "))
    }

    fn values(&self) -> Vec<f64> {
        self.plan
            .own
            .iter()
            .chain(self.plan.sections.iter().flat_map(|section| section.values()))
            .copied()
            .collect()
    }

    fn parameters(&self, visit: &mut dyn FnMut(Name)) {
        let names = self.plan.names.iter().map(|field| field.name).chain(["mass"]);
        names.take(self.plan.own.len()).filter_map(Name::parse).for_each(&mut *visit);
        for (point, section) in self.plan.sections.iter().enumerate() {
            section.parameters(self.prefix(point), visit);
        }
    }

    fn responses(&self, visit: &mut dyn FnMut(Name, Probe)) {
        for (point, section) in self.plan.sections.iter().enumerate() {
            section
                .responses(self.prefix(point), &mut |name, quantity| visit(name, Probe { point, quantity }));
        }
    }

    fn with(&self, values: &[f64]) -> Result<Box<dyn Body>> {
        let mut sections: Vec<Arc<Section>> = Vec::new();
        for (point, station) in self.basic.stations.iter().enumerate() {
            let values = &values[station.parameters.clone()];
            // Points that shared a section, and still agree, go on sharing it.
            let shared = |last: &&Arc<Section>| {
                Arc::ptr_eq(&self.plan.sections[point - 1], &station.section) && last.values() == values
            };
            sections.push(match sections.last().filter(shared) {
                _ if values == station.section.values() => station.section.clone(),
                Some(last) => last.clone(),
                None => Arc::new(station.section.with(values)?),
            });
        }
        Self::build(Plan { own: values[..self.plan.own.len()].to_vec(), sections, ..self.plan.clone() })
    }

    fn unloaded(&self) -> Result<Box<dyn Body>> {
        let sections = self.plan.sections.iter().map(|section| section.unloaded().map(Arc::new));
        Self::build(Plan {
            geometry: Geometry::Linear,
            sections: sections.collect::<Result<_>>()?,
            ..self.plan.clone()
        })
    }

    fn mass(&self, consistent: bool) -> Option<Matrix> {
        let count = self.transform.coordinates();
        let density = self.plan.own.get(count).copied().unwrap_or(0.0);
        let by = |parameter: usize| {
            let density = Dual64::new(density, f64::from(parameter == count));
            self.transform.mass(consistent, density, (parameter < count).then_some(parameter))
        };
        let slopes = (0..self.plan.own.len()).map(|i| (i, by(i).iter().map(|entry| entry.eps).collect()));
        Some(Matrix { value: by(count).iter().map(|entry| entry.re).collect(), slopes: slopes.collect() })
    }

    fn trial(&mut self, old: &State, new: &mut State, follows: bool) -> Result<()> {
        let (u, w): ([f64; U], [f64; 3]) = (padded(&new.input[..U]), padded(&new.input[U..]));
        self.basic.solve(&self.transform.deform(u), &w[..K::LOADS], old, new, follows)?;
        let (q, stiffness) = self.condensed();
        self.transform.follow(u, q);
        new.force.copy_from_slice(&self.transform.resist(u, q, w));
        let (columns, _) = new.tangent.as_chunks_mut::<U>();
        (0..U).for_each(|i| columns[i] = self.transform.column(i, &stiffness));
        for i in 0..K::LOADS {
            let q = from_fn(|j| self.basic.condensed(j).0[V + i]);
            columns[U + i] = self.transform.spread(self.transform.force_by_load[i], q);
        }
        Ok(())
    }

    fn linearise(
        &mut self,
        old: &State,
        new: &State,
        watched: Watched,
        out: &mut Linearisation,
    ) -> Result<()> {
        let (u, w, layout): ([f64; U], [f64; 3], _) =
            (padded(&new.input[..U]), padded(&new.input[U..]), out.layout());
        let inside =
            self.basic.linearise([&self.transform.deform(u), &w[..K::LOADS]], [old, new], watched, out)?;
        let (q, stiffness) = self.condensed();
        self.transform.follow(u, q);
        let (transform, count) = (&self.transform, self.transform.coordinates());
        let mut shifts = [Shift { length: 0.0, deformation: [0.0; V], force: [0.0; U] }; COORDINATES];
        let dimension = (count / 2).min(3);
        for i in (0..count).filter(|&i| out.wants(i)) {
            // Moving both nodes alike changes nothing.
            if (dimension..2 * dimension).contains(&i) && out.wants(i - dimension) {
                shifts[i] = shifts[i - dimension].opposite();
                continue;
            }
            let shift = transform.shift(i, u, q, w);
            let q = from_fn(|j| {
                dot(&stiffness[j], &shift.deformation) + self.basic.condensed(j).2 * shift.length
            });
            shifts[i] = Shift { force: transform.spread(shift.force, q), ..shift };
        }
        for (i, register) in layout.force().enumerate() {
            out.add_all(transform.force_by_q.iter().map(|column| column[i]), inside.forces);
            out.add_all(
                transform.force_by_load[..K::LOADS].iter().map(|column| column[i]),
                layout.load().start,
            );
            out.add_parameters(shifts[..count].iter().map(|shift| shift.force[i]), 0);
            out.assign(register);
        }
        if inside.reads {
            out.enter(Stage::Deformation);
            let unknowns = self.basic.equations.unknowns;
            let x = out.temporaries(unknowns + V);
            for i in 0..V {
                out.add_all(
                    transform.deformation_by_u.iter().map(|column| column[i]),
                    layout.deformation().start,
                );
                out.add_parameters(shifts[..count].iter().map(|shift| shift.deformation[i]), 0);
                out.assign(x + unknowns + i);
            }
            self.basic.substitute(inside, x, &shifts.map(|shift| shift.length)[..count], out);
        }
        Ok(())
    }

    fn measure(&self, probe: Probe, state: &State) -> Result<f64> {
        self.basic.measure(probe, &self.transform.deform(padded(&state.input)), state)
    }
}
