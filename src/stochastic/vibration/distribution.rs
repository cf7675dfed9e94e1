//! The distribution of the response at one time (Sessa 2008, section 5.1).

use super::statistic::{Statistic, TAIL};
use super::system::{SAME, System, Systems};
use crate::base::error::fail;
use crate::base::kind::fields;
use crate::base::{Field, Kind, Result, Results, check, interrupt};
use crate::stochastic::probability::normal;

/// Thresholds whose normal values are closer than this are no use for a difference.
const LEAST_SPACING: f64 = 0.05;

pub(super) const STATISTIC: Statistic = Statistic {
    kind: Kind {
        name: "distribution",
        parameters: &[Field::number("time", 0.0), TAIL],
        options: &[],
        results: fields!["beta", "pf", "cdf", "pdf", "mean", "sd"],
    },
    compute,
};

/// The Gaussian response of one threshold's system.
struct Point<'a> {
    system: System<'a>,
    mean: f64,
    sd: f64,
}

impl Point<'_> {
    fn z(&self) -> f64 {
        (self.system.threshold - self.mean) / self.sd
    }

    /// What the change of excitation and time has done to the standard deviation.
    fn gain(&self) -> f64 {
        self.sd / self.system.identified_sd.0
    }

    /// φ(z) dz/dx. The system changes with the threshold x. How its standard deviation did so under the first
    /// excitation is known from the gradient (equation 5.5); the rest comes from the neighbours in its tail.
    fn density(&self, all: &[Option<Self>]) -> f64 {
        let x = |point: &Self| point.system.threshold;
        let neighbour = |way: f64| {
            let tail = all.iter().flatten().filter(|other| other.system.side == self.system.side);
            let apart = tail.filter(|other| way * (x(other) - x(self)) > LEAST_SPACING * self.sd);
            apart.min_by(|a, b| (way * x(a)).total_cmp(&(way * x(b)))).unwrap_or(self)
        };
        let (below, above) = (neighbour(-1.0), neighbour(1.0));
        let rate = |change: f64| if x(above) > x(below) { change / (x(above) - x(below)) } else { 0.0 };
        let (sd, sd_rate) = self.system.identified_sd;
        let sd_rate = self.gain() * sd_rate + sd * rate(above.gain() - below.gain());
        let z_rate = (1.0 - rate(above.mean - below.mean) - self.z() * sd_rate) / self.sd;
        if z_rate >= 0.0 { normal::ln_pdf(self.z()).exp() * z_rate } else { f64::NAN }
    }
}

fn compute(systems: &Systems, values: &[f64]) -> Result<Results> {
    let (time, tail) = (values[0], values[1]);
    let (last, dt) = (systems.excitation.steps() as f64, systems.excitation.dt());
    let steps = if time == 0.0 { last } else { (time / dt).round() };
    let on_grid = time == 0.0 || ((time / dt - steps).abs() <= SAME * steps && (1.0..=last).contains(&steps));
    let rule = format!("a multiple of dt = {dt:?} up to {}, or 0 for the last step", (last * dt) as f32);
    check::require("time", time, on_grid, &rule)?;

    let point = |system| {
        interrupt::check()?;
        System::check_reach(&system, steps as usize, tail)?;
        let (mean, gradient) = system.at(steps as usize - 1);
        let sd = gradient.norm();
        if sd == 0.0 {
            fail!(InvalidValue, "the response is not yet random at that time; choose a later one");
        }
        check::finite("the response", &[mean, sd])?;
        Ok(Point { system, mean, sd })
    };
    let points =
        systems.each.iter().map(|system| system.map(point).transpose()).collect::<Result<Vec<_>>>()?;
    let mut results = Results::default();
    let mut push = |name, value: &dyn Fn(&Point) -> f64| {
        results
            .push_vector(name, points.iter().map(|point| point.as_ref().map_or(f64::NAN, value)).collect());
    };
    push("beta", &|point| point.system.side * point.z());
    push("pf", &|point| normal::cdf(-point.system.side * point.z()));
    push("cdf", &|point| normal::cdf(point.z()));
    push("pdf", &|point| point.density(&points));
    push("mean", &|point| point.mean);
    push("sd", &|point| point.sd);
    Ok(results)
}
