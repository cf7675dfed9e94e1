//! DP-RS-Sim (Barbato 2007, chapter 13): sampling on a response surface that is built around the design point,
//! along its normal and its few most curved directions.

use nalgebra::DMatrix;

use super::sampling;
use crate::base::error::fail;
use crate::base::options::Options;
use crate::base::{Kind, Result};
use crate::stochastic::probability::Variables;
use crate::stochastic::reliability::driver::answer::Response;
use crate::stochastic::reliability::driver::host::Host;
use crate::stochastic::reliability::driver::method::{Method, Task, fields_with};
use crate::stochastic::reliability::driver::system::System;
use crate::stochastic::reliability::search::curvature;
use crate::stochastic::reliability::search::limit_state::LimitState;
use crate::stochastic::reliability::search::options::Search;
use crate::stochastic::reliability::vector::Vector;

pub(crate) const METHOD: Method = Method {
    kind: Kind {
        name: "dp_rs_sim",
        parameters: &[],
        options: fields_with![gridded, search, sampling, system; "directions" = -1.0, "decomposition" = 1.0],
        results: sampling::RESULTS,
    },
    prepare,
};

/// By default a direction is taken, up to `MOST_DIRECTIONS`, if it changes SORM's estimate by this share.
const NOTICEABLE: f64 = 0.005;
const MOST_DIRECTIONS: usize = 20;

/// g as a sum of polynomials in one or two of the coordinates along `axes`, from `centre`.
struct Surface {
    centre: Vector,
    axes: DMatrix<f64>,
    grid: Vec<f64>,
    at_centre: f64,
    /// The normal coordinate is held within these. Past them its polynomial turns, and would cross zero again.
    reach: [f64; 2],
    /// For one axis or a pair, what it adds to the lower terms at each point of the grid, the first axis fastest.
    terms: Vec<(Vec<usize>, Vec<f64>)>,
}

impl Surface {
    fn value(&self, u: &Vector) -> f64 {
        let (count, mut coordinates) = (self.grid.len(), self.axes.tr_mul(&(u - &self.centre)));
        coordinates[0] = coordinates[0].clamp(self.reach[0], self.reach[1]);
        let lagrange = |y: f64, at: f64| {
            self.grid.iter().filter(|&&other| other != at).map(|other| (y - other) / (at - other)).product()
        };
        let shapes: Vec<Vec<f64>> =
            coordinates.iter().map(|&y| self.grid.iter().map(|&at| lagrange(y, at)).collect()).collect();
        let term = |(axes, values): &(Vec<usize>, Vec<f64>)| {
            let shape = |k: usize| {
                axes.iter().zip([k % count, k / count]).map(|(&axis, i)| shapes[axis][i]).product::<f64>()
            };
            values.iter().enumerate().map(|(k, value)| value * shape(k)).sum::<f64>()
        };
        self.at_centre + self.terms.iter().map(term).sum::<f64>()
    }

    /// Fits the terms of these sets of axes to what the earlier terms leave of the host's g.
    async fn fit(&mut self, limit: &mut LimitState, sets: Vec<Vec<usize>>) -> Result<()> {
        let (count, mut fitted) = (self.grid.len(), Vec::new());
        for axes in sets {
            let offsets =
                |k: usize| axes.iter().zip([k % count, k / count]).map(|(&axis, i)| (axis, self.grid[i]));
            let mut values = vec![0.0; count.pow(axes.len() as u32)];
            // Where a coordinate is zero the lower terms are exact already.
            let needed: Vec<usize> =
                (0..values.len()).filter(|&k| offsets(k).all(|(_, y)| y != 0.0)).collect();
            let place = |&k: &usize| {
                offsets(k).fold(self.centre.clone(), |u, (axis, y)| u + self.axes.column(axis) * y)
            };
            let points: Vec<Vector> = needed.iter().map(place).collect();
            for ((&k, u), g) in needed.iter().zip(&points).zip(limit.values(&points).await?) {
                match g {
                    Ok(g) => values[k] = limit.sign() * g - self.value(u),
                    Err(reason) => {
                        fail!(HostFailed, "the host failed on the grid ({reason}); give a narrower \"grid\"")
                    }
                }
            }
            fitted.push((axes, values));
        }
        self.terms.extend(fitted);
        Ok(())
    }
}

/// The surface of one component. `directions` is `None` for those that matter.
async fn build(
    limit: &mut LimitState,
    search: Search,
    directions: Option<usize>,
    grid: &[f64],
    pairs: bool,
) -> Result<Surface> {
    let point = search.find(limit).await?.swap_remove(0);
    let mut axes = vec![point.direction.clone()];
    if directions != Some(0) {
        let (curvatures, found) =
            curvature::principal(limit, &point, search, directions.unwrap_or(MOST_DIRECTIONS)).await?;
        let matters = |(_, k): &(_, &f64)| {
            directions.is_some() || 0.5 * k.abs() * point.distance.max(1.0) >= NOTICEABLE
        };
        axes.extend(found.column_iter().zip(&curvatures).filter(matters).map(|(axis, _)| axis.into_owned()));
    }
    let (centre, at_centre) = (point.sample.u.clone(), limit.sign() * point.sample.g);
    let mut surface = Surface {
        centre,
        axes: DMatrix::from_columns(&axes),
        grid: grid.to_vec(),
        at_centre,
        reach: [f64::NEG_INFINITY, f64::INFINITY],
        terms: Vec::new(),
    };
    surface.fit(limit, (0..axes.len()).map(|i| vec![i]).collect()).await?;
    surface
        .fit(limit, (0..axes.len()).filter(|_| pairs).flat_map(|i| (0..i).map(move |j| vec![j, i])).collect())
        .await?;
    let along = |y: f64| limit.sign() * surface.value(&(&surface.centre + &point.direction * y));
    let turn = |step: f64| {
        (1..400).map(|k| f64::from(k) * step).find(|y| (along(y + step) - along(*y)) * step > 0.0)
    };
    surface.reach = [turn(-0.05).unwrap_or(f64::NEG_INFINITY), turn(0.05).unwrap_or(f64::INFINITY)];
    Ok(surface)
}

fn prepare(options: &Options, variables: Variables, host: Host) -> Result<Task> {
    let (search, plan, system) = (Search::read(options)?, sampling::plan(options)?, System::read(options)?);
    let (components, pairs) =
        (options.whole("responses", 1, 200)?, options.whole("decomposition", 1, 2)? == 2);
    let automatic = options.array("directions")? == [-1.0];
    let directions = (!automatic).then(|| options.whole("directions", 0, 100)).transpose()?;
    let grid =
        Some(options.array("grid")?).filter(|grid| !grid.is_empty()).unwrap_or(&[-1.0, 0.0, 1.0]).to_vec();
    if !(2..=11).contains(&grid.len()) || !grid.contains(&0.0) || !grid.is_sorted_by(|a, b| a < b) {
        fail!(InvalidValue, "the grid must be 2 to 11 rising numbers, among them 0");
    }
    let axes = 1 + directions.unwrap_or(MOST_DIRECTIONS).min(variables.standard_len());
    let n = variables.len().max(variables.standard_len());
    host.needs(n * (24 * (axes + grid.len().pow(2)) + 2048));
    Ok(Box::pin(async move {
        let (mut surfaces, mut centres) = (Vec::new(), Vec::new());
        for component in 0..components {
            let mut limit = search.limit(variables.clone(), host.component(component));
            let built = build(&mut limit, search, directions, &grid, pairs).await;
            let surface = built.map_err(|error| error.within(format!("component {component}")))?;
            centres.extend((limit.sign() > 0.0).then(|| surface.centre.clone()));
            surfaces.push(surface);
        }
        let mut standard = Variables::new();
        (0..variables.standard_len())
            .try_for_each(|i| standard.add(&i.to_string(), "normal", &[0.0, 1.0]).map(drop))?;
        let host = host.standing_in(
            move |u| {
                let u = Vector::from_column_slice(u);
                let mut response = Response {
                    values: surfaces.iter().map(|surface| surface.value(&u)).collect(),
                    gradient: Vec::new(),
                };
                system.reduce(&mut response);
                response
            },
            standard.len(),
        );
        sampling::around(centres, standard, host, plan).await
    }))
}
