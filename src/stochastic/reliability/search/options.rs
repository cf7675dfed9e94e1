//! The options of the search, which every method that looks for design points shares.

use super::descent::{DesignPoint, Settings};
use super::design_point;
use super::limit_state::{Gradients, LimitState};
use crate::base::Result;
use crate::base::options::Options;
use crate::stochastic::probability::Variables;
use crate::stochastic::reliability::driver::host::Host;

/// How to search for design points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Search {
    pub starts: usize,
    pub settings: Settings,
    pub gradients: Gradients,
}

impl Search {
    pub(crate) fn read(options: &Options) -> Result<Self> {
        let settings = Settings {
            max_iterations: options.whole("max_iterations", 1, 1_000_000)?,
            tolerance: options.number_in("tolerance", 1e-7, 0.05)?,
            damping: 0.0,
        };
        let step = options.number_in("difference_step", 1e-10, 0.5)?;
        let sources = [Gradients::Host, Gradients::Forward(step), Gradients::Central(step)];
        Ok(Self {
            starts: options.whole("starts", 1, 1000)?,
            settings,
            gradients: sources[options.whole("differences", 0, 2)?],
        })
    }

    pub(crate) fn limit(self, variables: Variables, host: Host) -> LimitState {
        LimitState::new(variables, host, self.gradients)
    }

    /// The design points, nearest first.
    pub(crate) async fn find(self, limit: &mut LimitState) -> Result<Vec<DesignPoint>> {
        design_point::find(limit, self.starts, self.settings, |_, _| {}).await
    }
}
