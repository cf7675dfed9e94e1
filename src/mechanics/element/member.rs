//! A two-node element run as a part: a transform around a basic system.

use std::array::from_fn;
use std::sync::Arc;

use super::basic::Basic;
use super::explicit::Explicit;
use super::formulation::{Fields, Formulation};
use super::frame::COORDINATES;
use super::kinematics::{Geometry, Kinematics};
use super::station::{Forces, Station};
use super::transform::{Shift, Transform};
use crate::base::path::Name;
use crate::base::real::Dual;
use crate::base::vector::{dot, padded};
use crate::base::{Field, Result, check};
use crate::mechanics::jacobian::{Layout, Linearisation, Stage};
use crate::mechanics::part::body::{Body, Bulk, Matrix, Probe, State, Watched};
use crate::mechanics::section::Section;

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
    interior: Interior<V>,
}

/// The basic system: the element without its rigid-body motion.
#[derive(Clone)]
enum Interior<const V: usize> {
    Explicit(Explicit<V>),
    Condensed(Box<Basic>),
}

impl<K: Kinematics<U, V>, const U: usize, const V: usize> Member<K, U, V> {
    pub(super) fn build(plan: Plan) -> Result<Box<dyn Body>> {
        let (coordinates, mass) = plan.own.split_at(plan.names.len());
        mass.iter().try_for_each(|&mass| check::not_negative("mass", mass))?;
        let transform = Transform::new(plan.geometry, coordinates)?;
        let equations = plan.formulation.equations(&plan.sections[0], transform.length());
        let stations = Station::all(&plan.sections, plan.own.len());
        let interior = match equations.unknowns {
            0 => Interior::Explicit(Explicit::new(&equations, stations)),
            _ => Interior::Condensed(Box::new(Basic::new(equations, stations)?)),
        };
        Ok(Box::new(Self { plan, transform, interior }))
    }

    /// What the names of integration point `point` start with.
    fn prefix(&self, point: usize) -> Name<'static> {
        if V == 1 { Name::default() } else { Name::default().at("section", point) }
    }

    fn stations(&self) -> &[Station] {
        match &self.interior {
            Interior::Explicit(explicit) => &explicit.stations,
            Interior::Condensed(basic) => &basic.stations,
        }
    }

    /// The displacements and the load of a state.
    #[inline(always)]
    fn input(state: &State) -> ([f64; U], [f64; 3]) {
        let input = &state.input[..U + K::LOADS];
        (from_fn(|i| input[i]), padded(&input[U..]))
    }

    /// What each wanted coordinate does, at these displacements and load and with the basic system's `forces`.
    fn shifts(
        &self,
        (u, w): ([f64; U], [f64; 3]),
        forces: &Forces<V>,
        out: &Linearisation,
    ) -> [Shift<U, V>; COORDINATES] {
        let mut shifts = [Shift { length: 0.0, deformation: [0.0; V], force: [0.0; U] }; COORDINATES];
        let (count, transform) = (self.transform.coordinates(), &self.transform);
        let dimension = (count / 2).min(3);
        for i in (0..count).filter(|&i| out.wants(i)) {
            // Moving both nodes alike changes nothing.
            if (dimension..2 * dimension).contains(&i) && out.wants(i - dimension) {
                shifts[i] = shifts[i - dimension].opposite();
                continue;
            }
            let shift = transform.shift(i, u, forces.q, w);
            let q = from_fn(|j| {
                dot(&forces.stiffness[j], &shift.deformation) + forces.by_length[j] * shift.length
            });
            shifts[i] = Shift { force: transform.spread(shift.force, q), ..shift };
        }
        shifts
    }
}

impl<K: Kinematics<U, V>, const U: usize, const V: usize> Body for Member<K, U, V> {
    fn boxed(&self) -> Box<dyn Body> {
        Box::new(Self {
            plan: self.plan.clone(),
            transform: self.transform.clone(),
            interior: self.interior.clone(),
        })
    }

    fn layout(&self) -> Layout {
        Layout {
            dofs: U,
            loads: K::LOADS,
            history: self.stations().last().map_or(0, |station| station.history.end),
        }
    }

    fn internals(&self) -> usize {
        match &self.interior {
            Interior::Explicit(_) => 0,
            // The unknowns, and the largest demand that they have met.
            Interior::Condensed(basic) => basic.equations.unknowns + 1,
        }
    }

    fn bulk(&self) -> Bulk {
        let own = Bulk { laws: 0, columns: 0, parameters: self.plan.own.len() };
        self.plan.sections.iter().map(|section| section.bulk()).fold(own, |sum, bulk| Bulk {
            laws: sum.laws + bulk.laws,
            columns: sum.columns.max(bulk.columns),
            parameters: sum.parameters + bulk.parameters,
        })
    }

    fn has_own_law(&self) -> bool {
        self.plan.sections.iter().any(|section| section.has_own_law())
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
        for (point, station) in self.stations().iter().enumerate() {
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

    fn with_initial_stiffness(&self) -> Result<Box<dyn Body>> {
        let sections =
            self.plan.sections.iter().map(|section| section.with_initial_stiffness().map(Arc::new));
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
            let density = Dual::new(density, f64::from(parameter == count));
            self.transform.mass(consistent, density, (parameter < count).then_some(parameter))
        };
        let slopes = (0..self.plan.own.len()).map(|i| (i, by(i).iter().map(|entry| entry.slope).collect()));
        Some(Matrix { value: by(count).iter().map(|entry| entry.value).collect(), slopes: slopes.collect() })
    }

    fn trial(&mut self, old: &State, new: &mut State, follows: bool) -> Result<()> {
        let (u, w) = Self::input(new);
        let v = self.transform.deform(u);
        let Forces { q, stiffness, by_load, .. } = match &mut self.interior {
            Interior::Explicit(explicit) => explicit.solve(&v, &w, old, new)?,
            Interior::Condensed(basic) => {
                basic.solve(&v, &w[..K::LOADS], old, new, follows)?;
                basic.forces()
            }
        };
        self.transform.follow(u, q);
        new.force.copy_from_slice(&self.transform.resist(u, q, w));
        let columns = &mut new.tangent.as_chunks_mut::<U>().0[..U + K::LOADS];
        (0..U).for_each(|i| columns[i] = self.transform.column(i, &stiffness));
        (0..K::LOADS).for_each(|i| {
            columns[U + i] = self.transform.spread(self.transform.force_by_load[i], by_load[i])
        });
        Ok(())
    }

    fn linearise(
        &mut self,
        old: &State,
        new: &State,
        watched: Watched,
        out: &mut Linearisation,
    ) -> Result<()> {
        let ((u, w), layout) = (Self::input(new), out.layout());
        let (v, reshaped) =
            (self.transform.deform(u), (0..self.transform.coordinates()).any(|i| out.wants(i)));
        let inside = match &mut self.interior {
            Interior::Explicit(explicit) => explicit.linearise(&v, (old, watched), out),
            Interior::Condensed(basic) => {
                basic.linearise([&v, &w[..K::LOADS]], [old, new], (watched, reshaped), out)
            }
        }?;
        let (all_shifts, all_lengths): ([_; COORDINATES], [_; COORDINATES]);
        let (mut shifts, mut lengths) = (&[][..], &[][..]);
        if reshaped || self.transform.geometry != Geometry::Linear {
            let forces = match &self.interior {
                Interior::Explicit(explicit) => explicit.forces(&v, &w),
                Interior::Condensed(basic) => basic.forces(),
            };
            self.transform.follow(u, forces.q);
            all_shifts = self.shifts((u, w), &forces, out);
            all_lengths = from_fn(|i| all_shifts[i].length);
            let count = if reshaped { self.transform.coordinates() } else { 0 };
            (shifts, lengths) = (&all_shifts[..count], &all_lengths[..count]);
        }
        let (transform, loaded) = (&self.transform, out.any_live(layout.load()));
        out.enter(Stage::Conditional);
        for i in 0..U {
            out.add_all(transform.force_by_q.iter().map(|column| column[i]), inside.forces);
            if loaded {
                out.add_all(
                    transform.force_by_load[..K::LOADS].iter().map(|column| column[i]),
                    layout.load().start,
                );
            }
            if reshaped {
                out.add_parameters(shifts.iter().map(|shift| shift.force[i]), 0);
            }
            out.assign(layout.force().start + i);
        }
        if inside.reads {
            out.enter(Stage::Deformation);
            let unknowns = self.internals().saturating_sub(1);
            let x = out.temporaries(unknowns + V);
            for i in 0..V {
                out.add_all(
                    transform.deformation_by_u.iter().map(|column| column[i]),
                    layout.deformation().start,
                );
                if reshaped {
                    out.add_parameters(shifts.iter().map(|shift| shift.deformation[i]), 0);
                }
                out.assign(x + unknowns + i);
            }
            match &self.interior {
                Interior::Explicit(explicit) => explicit.substitute(inside, (&v, x), lengths, out),
                Interior::Condensed(basic) => basic.substitute(inside, x, lengths, out),
            }
        }
        Ok(())
    }

    fn measure(&self, Probe { point, quantity }: Probe, state: &State) -> Result<f64> {
        let (v, station) = (self.transform.deform(Self::input(state).0), &self.stations()[point]);
        let e = match &self.interior {
            Interior::Explicit(explicit) => explicit.deformation(point, &v),
            Interior::Condensed(basic) => basic.deformation(point, &state.internal, &v),
        };
        station.section.measure(quantity, &e, &state.history[station.history.clone()])
    }
}
