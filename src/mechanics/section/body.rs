//! A section, or a material point, run as a part of its own.

use std::sync::Arc;

use super::{Place, Resultant, Scratch, Section};
use crate::base::Result;
use crate::base::path::Name;
use crate::base::vector::padded;
use crate::mechanics::jacobian::{Layout, Linearisation};
use crate::mechanics::part::body::{Body, Bulk, Probe, State, Watched};

#[derive(Clone)]
pub(crate) struct SectionBody {
    pub section: Arc<Section>,
    scratch: Scratch,
}

impl From<Section> for Box<dyn Body> {
    fn from(section: Section) -> Self {
        Box::new(SectionBody { scratch: Scratch::default(), section: Arc::new(section) })
    }
}

impl Body for SectionBody {
    fn boxed(&self) -> Box<dyn Body> {
        Box::new(self.clone())
    }

    fn layout(&self) -> Layout {
        Layout { dofs: self.section.order, loads: 0, history: self.section.history }
    }

    fn internals(&self) -> usize {
        0
    }

    fn bulk(&self) -> Bulk {
        self.section.bulk()
    }

    fn has_own_law(&self) -> bool {
        self.section.has_own_law()
    }

    fn signature(&self) -> String {
        self.section.signature()
    }

    fn values(&self) -> Vec<f64> {
        self.section.values.clone()
    }

    fn parameters(&self, visit: &mut dyn FnMut(Name)) {
        self.section.parameters(Name::default(), visit);
    }

    fn responses(&self, visit: &mut dyn FnMut(Name, Probe)) {
        self.section
            .responses(Name::default(), &mut |name, quantity| visit(name, Probe { point: 0, quantity }));
    }

    fn with(&self, values: &[f64]) -> Result<Box<dyn Body>> {
        Ok(self.section.with(values)?.into())
    }

    fn with_initial_stiffness(&self) -> Result<Box<dyn Body>> {
        Ok(self.section.with_initial_stiffness()?.into())
    }

    fn trial(&mut self, old: &State, new: &mut State, _: bool) -> Result<()> {
        let (order, mut sum) = (self.section.order, Resultant::default());
        self.section.respond(&padded(&new.input), &old.history, &mut new.history, &mut sum)?;
        for i in 0..order {
            new.force[i] = sum.force[i];
            (0..order).for_each(|j| new.tangent[i + j * order] = sum.tangent[i][j]);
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
        let layout = out.layout();
        let (deformation, force, history) =
            (layout.deformation().start, layout.force().start, layout.history().start);
        let place = Place { deformation, force, history, parameters: 0 };
        self.section.linearise(
            (&padded(&new.input), &old.history),
            place,
            watched.at(0),
            (&mut self.scratch, &mut Resultant::default(), false),
            out,
        )?;
        Ok(())
    }

    fn measure(&self, probe: Probe, state: &State) -> Result<f64> {
        self.section.measure(probe.quantity, &padded(&state.input), &state.history)
    }
}
