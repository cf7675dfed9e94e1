//! The host's g at points of standard normal space, with the cause where it has none.

use crate::base::Result;
use crate::stochastic::probability::Variables;
use crate::stochastic::reliability::driver::answer::{Answer, Cause};
use crate::stochastic::reliability::driver::batch::BATCH_NUMBERS;
use crate::stochastic::reliability::driver::host::Host;
use crate::stochastic::reliability::vector::Vector;

/// g at one point, or why the host has no answer there.
pub(crate) type Outcome = std::result::Result<f64, Cause>;

/// Whether a point is anything but safe: g ≤ 0, or the host has no answer.
pub(crate) fn is_unsafe(outcome: &Outcome) -> bool {
    !outcome.is_ok_and(|g| g > 0.0)
}

/// The standard normal space of some variables, and the host that answers in it.
#[derive(Clone)]
pub(crate) struct Space {
    pub variables: Variables,
    pub host: Host,
    /// g is `side` × (the host's value − `level`).
    side: f64,
    level: f64,
}

impl Space {
    pub fn new(variables: Variables, host: Host) -> Self {
        Self { variables, host, side: 1.0, level: 0.0 }
    }

    /// The space in which failure is a response that passes `level`, coming from its value at the origin.
    pub fn passing(self, level: f64, at_origin: f64) -> Self {
        Self { side: (at_origin - level).signum(), level, ..self }
    }

    /// The number of dimensions.
    pub fn size(&self) -> usize {
        self.variables.standard_len()
    }

    /// The most points in one batch.
    pub fn batch(&self) -> usize {
        (BATCH_NUMBERS / self.size().max(self.variables.len())).max(1)
    }

    /// All responses at each point, from one batch.
    pub async fn answers(&self, points: &[Vector]) -> Result<Vec<Answer>> {
        let mut numbers = Vec::with_capacity(points.len() * self.variables.len());
        for u in points {
            numbers.extend(self.variables.to_physical(u.as_slice())?);
        }
        Ok(self.host.evaluate(numbers, false).await)
    }

    /// g at each point, from as few batches as will hold them.
    pub async fn outcomes(&self, points: &[Vector]) -> Result<Vec<Outcome>> {
        let mut outcomes = Vec::with_capacity(points.len());
        for batch in points.chunks(self.batch()) {
            let answers = self.answers(batch).await?.into_iter();
            outcomes.extend(answers.map(|answer| {
                answer
                    .map(|found| self.side * (found.values[0] - self.level))
                    .map_err(|failure| failure.cause)
            }));
        }
        Ok(outcomes)
    }

    pub async fn outcome(&self, u: Vector) -> Result<Outcome> {
        Ok(self.outcomes(&[u]).await?[0])
    }
}
