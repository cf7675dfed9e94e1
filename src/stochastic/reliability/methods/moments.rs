//! The means and covariances of many responses: to first order (Barbato 2007, chapter 10), and by sampling.

use std::sync::{Arc, Mutex};

use nalgebra::{DMatrix, DVector};

use crate::base::error::fail;
use crate::base::options::Options;
use crate::base::{Kind, Result, Results, check};
use crate::stochastic::probability::Variables;
use crate::stochastic::probability::stream::{LARGEST_SEED, Stream};
use crate::stochastic::reliability::driver::answer::Response;
use crate::stochastic::reliability::driver::batch::BATCH_NUMBERS;
use crate::stochastic::reliability::driver::host::{Host, lock};
use crate::stochastic::reliability::driver::method::{Method, Task, fields_with};
use crate::stochastic::reliability::sampling::hypercube::{self, Hypercubes};

pub(crate) const FOSM: Method = Method {
    kind: Kind {
        name: "fosm",
        parameters: &[],
        options: fields_with![; "responses" = 1.0],
        results: fields_with![counts; "mean", "sd", "covariance", "correlation", "gradient", "variable_correlation", "mean_sensitivity", "sd_sensitivity", "marginal_share", "cross_share"],
    },
    prepare: first_order,
};

pub(crate) const SAMPLED: Method = Method {
    kind: Kind {
        name: "sampled_moments",
        parameters: &[],
        options: fields_with![threaded; "responses" = 1.0, "seed" = 0.0, "samples" = 1000.0, "latin_hypercube" = 0.0],
        results: fields_with![counts; "mean", "sd", "covariance", "correlation", "minimum", "maximum", "samples", "conditional"],
    },
    prepare: sampled,
};

/// The results hold square matrices of this many rows.
const MOST_RESPONSES: usize = 5000;

/// A ratio, and zero where its divisor is: a response with no scatter is correlated with nothing.
fn over(value: f64, divisor: f64) -> f64 {
    if divisor == 0.0 { 0.0 } else { value / divisor }
}

fn push_matrix(results: &mut Results, name: &str, matrix: DMatrix<f64>) {
    results.push_array(name, &[matrix.nrows(), matrix.ncols()], matrix.data.into());
}

/// The results that both methods have, and the standard deviations.
fn report(mean: Vec<f64>, covariance: DMatrix<f64>) -> (Results, Vec<f64>) {
    let (mut results, sd): (_, Vec<f64>) =
        (Results::default(), covariance.diagonal().iter().map(|v| v.max(0.0).sqrt()).collect());
    results.push_vector("mean", mean);
    results.push_vector("sd", sd.clone());
    let correlation = covariance.map_with_location(|i, j, value| over(over(value, sd[i]), sd[j]));
    push_matrix(&mut results, "covariance", covariance);
    push_matrix(&mut results, "correlation", correlation);
    (results, sd)
}

fn first_order(options: &Options, variables: Variables, host: Host) -> Result<Task> {
    let (n, m) = (variables.len(), options.whole("responses", 1, MOST_RESPONSES)?);
    host.needs(8 * m * (8 * n + 3 * m));
    Ok(Box::pin(async move {
        let (means, sds): (Vec<f64>, Vec<f64>) =
            (0..n).map(|i| variables.moments(i)).collect::<Result<_>>()?;
        let Response { values, gradient } = match host.evaluate(means.clone(), true).await.remove(0) {
            Ok(response) => response,
            Err(reason) => {
                fail!(HostFailed, "the host failed at the means ({reason}); make it converge there")
            }
        };
        // The covariance of each variable with each response.
        let joint = DMatrix::from_iterator(
            n,
            m,
            gradient.chunks(n).flat_map(|column| variables.covariance_times(column)),
        );
        let gradient = DMatrix::from_vec(n, m, gradient);
        let covariance = gradient.tr_mul(&joint);
        check::finite("the covariance", covariance.as_slice())?;
        let (mut results, sd) = report(values.clone(), covariance);
        let scaled = gradient.map_with_location(|i, j, slope| over(slope * sds[i], sd[j]));
        let correlation = joint.map_with_location(|i, j, value| over(over(value, sds[i]), sd[j]));
        let marginal = scaled.component_mul(&scaled);
        push_matrix(
            &mut results,
            "mean_sensitivity",
            gradient.map_with_location(|i, j, slope| slope * means[i] / values[j]),
        );
        push_matrix(&mut results, "cross_share", scaled.component_mul(&correlation) - &marginal);
        for (name, matrix) in [
            ("marginal_share", marginal),
            ("sd_sensitivity", scaled),
            ("variable_correlation", correlation),
            ("gradient", gradient),
        ] {
            push_matrix(&mut results, name, matrix);
        }
        host.report(results);
        Ok(())
    }))
}

/// Welford's running sums over the samples that the host answered.
struct Sums {
    count: usize,
    left_out: usize,
    mean: DVector<f64>,
    products: DMatrix<f64>,
    extremes: [DVector<f64>; 2],
}

impl Sums {
    fn add(&mut self, values: DVector<f64>) {
        self.count += 1;
        let (step, count) = (&values - &self.mean, self.count as f64);
        self.mean.axpy(1.0 / count, &step, 1.0);
        self.products.ger((count - 1.0) / count, &step, &step, 1.0);
        self.extremes = [self.extremes[0].inf(&values), self.extremes[1].sup(&values)];
    }

    fn report(&self) -> Results {
        let mut results = Results::default();
        if self.count > 1 {
            results = report(self.mean.as_slice().into(), &self.products / (self.count - 1) as f64).0;
            results.push_vector("minimum", self.extremes[0].as_slice().into());
            results.push_vector("maximum", self.extremes[1].as_slice().into());
        }
        results.push_scalar("samples", self.count as f64);
        results.push_scalar("conditional", f64::from(self.left_out > 0));
        results
    }
}

fn sampled(options: &Options, variables: Variables, host: Host) -> Result<Task> {
    let (m, samples) =
        (options.whole("responses", 1, MOST_RESPONSES)?, options.whole("samples", 2, 1_000_000_000)?);
    let seed = options.whole("seed", 0, LARGEST_SEED)? as u64;
    let strata = hypercube::read(options, &variables)?;
    let mut cubes = Hypercubes::new(seed, variables.standard_len(), strata);
    host.needs(24 * m * m + hypercube::bytes(strata, &variables));
    Ok(Box::pin(async move {
        let extremes = [f64::INFINITY, f64::NEG_INFINITY].map(|bound| DVector::repeat(m, bound));
        let sums =
            Sums { count: 0, left_out: 0, mean: DVector::zeros(m), products: DMatrix::zeros(m, m), extremes };
        let sums = Arc::new(Mutex::new(sums));
        let (shared, batch) = (Arc::clone(&sums), (BATCH_NUMBERS / variables.len().max(m)).clamp(1, 100));
        host.report_with(move || lock(&shared).report());
        for first in (0..samples).step_by(batch) {
            let mut points = Vec::new();
            for k in first..samples.min(first + batch) {
                points.extend(variables.to_physical(&cubes.draw(k, &mut Stream::new(seed, k as u64)))?);
            }
            for answer in host.evaluate(points, false).await {
                match answer {
                    Ok(response) => lock(&sums).add(response.values.into()),
                    Err(_) => lock(&sums).left_out += 1,
                }
            }
        }
        if lock(&sums).count < 2 {
            fail!(
                HostFailed,
                "the host answered fewer than two of {samples} samples; check that it runs at the medians"
            );
        }
        check::finite("the covariance", lock(&sums).products.as_slice())
    }))
}
