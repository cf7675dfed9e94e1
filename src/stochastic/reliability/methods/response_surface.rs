//! DP-RS-Sim (Barbato 2007, chapter 13): sampling on response surfaces that are built around the design points,
//! along their normals and their few most curved directions. A few more runs of the host measure the fit's error.

use std::sync::Arc;

use crate::base::error::fail;
use crate::base::options::Options;
use crate::base::{Kind, Result};
use crate::stochastic::probability::tally::Tally;
use crate::stochastic::probability::{Variables, normal};
use crate::stochastic::reliability::driver::answer::Response;
use crate::stochastic::reliability::driver::host::Host;
use crate::stochastic::reliability::driver::method::{Method, Task, fields_with};
use crate::stochastic::reliability::driver::system::System;
use crate::stochastic::reliability::sampling::adaptive::{self, LEAST_BETA};
use crate::stochastic::reliability::sampling::log::{Log, Probability, Standing};
use crate::stochastic::reliability::sampling::mixture::Failure;
use crate::stochastic::reliability::sampling::modes::{MOST_MODES, Modes};
use crate::stochastic::reliability::sampling::plan::Plan;
use crate::stochastic::reliability::sampling::plane::{self, Plane, Source};
use crate::stochastic::reliability::sampling::space::Space;
use crate::stochastic::reliability::sampling::surface::Surface;
use crate::stochastic::reliability::search::curvature;
use crate::stochastic::reliability::search::descent::{DesignPoint, descend};
use crate::stochastic::reliability::search::limit_state::{Gradients, LimitState, Sample};
use crate::stochastic::reliability::search::options::Search;
use crate::stochastic::reliability::vector::Vector;

pub(crate) const METHOD: Method = Method {
    kind: Kind {
        name: "dp_rs_sim",
        parameters: &[],
        options: fields_with![gridded, search, sampling, system; "directions" = -1.0, "decomposition" = 1.0],
        results: fields_with![sampled, counts; "pf", "cov", "fit_error"],
    },
    prepare,
};

/// By default a direction is taken, up to `MOST_DIRECTIONS`, if it changes SORM's estimate by this share.
const NOTICEABLE: f64 = 0.005;
const MOST_DIRECTIONS: usize = 20;
/// A design point this much further out than the nearest of its component gets no surface.
const FAR: f64 = 2.5;
/// Samples on a surface cost the host nothing, so they go on at least to this coefficient of variation.
const LOOSEST_TARGET: f64 = 0.03;
/// The largest relative error of pf that the fit may cause.
const MOST_FIT_ERROR: f64 = 0.15;

/// How to build the surfaces.
struct Recipe {
    search: Search,
    plan: Plan,
    /// `None` for those that matter, and one mean curvature for the rest.
    directions: Option<usize>,
    grid: Vec<f64>,
    pairs: bool,
}

/// What stands in for the host: the surfaces of each component, and how the components make a system.
struct Surrogate {
    components: Vec<Vec<Surface>>,
    system: System,
}

fn prepare(options: &Options, variables: Variables, host: Host) -> Result<Task> {
    let (search, plan, system) =
        (Search::read(options, &variables)?, Plan::read(options, 10)?, System::read(options)?);
    let (count, pairs) = (options.whole("responses", 1, 200)?, options.whole("decomposition", 1, 2)? == 2);
    let automatic = options.array("directions")? == [-1.0];
    let directions = (!automatic).then(|| options.whole("directions", 0, 100)).transpose()?;
    let grid =
        Some(options.array("grid")?).filter(|grid| !grid.is_empty()).unwrap_or(&[-1.0, 0.0, 1.0]).to_vec();
    if !(2..=11).contains(&grid.len()) || !grid.contains(&0.0) || !grid.is_sorted_by(|a, b| a < b) {
        fail!(InvalidValue, "the grid must be 2 to 11 rising numbers, among them 0");
    }
    let axes = 1 + directions.unwrap_or(MOST_DIRECTIONS).min(variables.standard_len());
    let size = variables.len().max(variables.standard_len());
    host.needs(size * (24 * (axes + grid.len().pow(2)) + 2048) + adaptive::bytes(count + MOST_MODES, size));
    let recipe = Recipe { search, plan, directions, grid, pairs };
    Ok(Box::pin(async move {
        let (log, mut components) = (Log::new(&host, plan), Vec::new());
        for component in 0..count {
            let built = recipe.surfaces(Space::new(variables.clone(), host.component(component))).await;
            components.push(built.map_err(|error| error.within(format!("component {component}")))?);
        }
        let surrogate = Arc::new(Surrogate { components, system });
        log.conclude(estimate(&surrogate, &Space::new(variables, host), &recipe, &log).await)
    }))
}

impl Recipe {
    /// The surfaces of one component, at each design point that the search and the scouts find.
    async fn surfaces(&self, space: Space) -> Result<Vec<Surface>> {
        let mut limit = self.search.limit(space.variables.clone(), space.host.clone());
        let planes: Vec<Plane> = self.search.find(&mut limit).await?.into_iter().map(Plane::at).collect();
        let mut modes = Modes::new(space, planes, self.search.clone(), self.plan);
        if limit.sign() > 0.0 {
            modes.scout(plane::nearest(&modes.planes)).await?;
        }
        if modes.has_scattered_failed_runs && self.plan.count_failed_runs {
            fail!(
                HostFailed,
                "the host has no answer at scattered points, which no surface can stand for; use \"importance_sampling\""
            );
        }
        let (reach, mut surfaces) = (plane::nearest(&modes.planes) + FAR, Vec::new());
        for plane in modes.planes.iter().filter(|plane| plane.beta < reach) {
            match &plane.source {
                Source::DesignPoint(point) => surfaces.push(self.surface(&mut limit, point).await?),
                Source::Boundary if plane.beta < reach - 1.0 => fail!(
                    NotConverged,
                    "a failure mode {:.2} from the origin has no design point, as g jumps there or the host has no \
                     answer; use \"importance_sampling\"",
                    plane.beta
                ),
                Source::Boundary | Source::Flank => {}
            }
        }
        Ok(surfaces)
    }

    async fn surface(&self, limit: &mut LimitState, point: &DesignPoint) -> Result<Surface> {
        let mut tangents = Vec::new();
        if self.directions != Some(0) {
            let wanted = self.directions.unwrap_or(MOST_DIRECTIONS);
            let (curvatures, axes) = curvature::principal(limit, point, &self.search, wanted).await?;
            for (axis, curvature) in axes.column_iter().zip(curvatures) {
                if self.directions.is_some() || 0.5 * curvature.abs() * point.distance.max(1.0) >= NOTICEABLE
                {
                    tangents.push(axis.into_owned());
                }
            }
        }
        let mut surface = Surface::fit(limit, point, tangents, &self.grid, self.pairs).await?;
        if self.directions.is_none() {
            surface.fit_rest(limit, self.plan.seed).await?;
        }
        Ok(surface)
    }
}

/// Samples on the surrogate, and then checks it against the host.
async fn estimate(surrogate: &Arc<Surrogate>, real: &Space, recipe: &Recipe, log: &Log) -> Result<()> {
    let mut standard = Variables::new();
    (0..real.size()).try_for_each(|i| standard.add(&i.to_string(), "normal", &[0.0, 1.0]).map(drop))?;
    let shared = Arc::clone(surrogate);
    let host = real.host.standing_in(Arc::new(move |u, gradients| shared.respond(u, gradients)), real.size());
    let space = Space::new(standard, host.reduced(surrogate.system.clone()));
    let mut search = recipe.search.clone();
    search.gradients = Gradients::Host;
    let planes = surrogate.planes(&space, &search).await;
    let plan = Plan { target_cov: recipe.plan.target_cov.min(LOOSEST_TARGET), ..recipe.plan };
    let failures = if planes.is_empty() || plane::nearest(&planes) < LEAST_BETA {
        adaptive::sample_plain(space, plan, log).await?
    } else {
        let mut modes = Modes::new(space, planes, search, plan);
        // Far from the design points the polynomials mean nothing, so no scout goes there.
        modes.scouted_beta = f64::INFINITY;
        adaptive::sample(&mut modes, plan, log).await?
    };
    let standing = log.now();
    let Some(sampled) = standing.probability else { return Ok(()) };

    let errors = surrogate.errors(real, &failures).await?;
    let misfit = errors.mean.hypot(errors.standard_error());
    if misfit.is_nan() || misfit > MOST_FIT_ERROR {
        fail!(
            NotConverged,
            "{} runs of the host show that the response surface misses pf by about {:.0}%; set more \"directions\", \
             \"decomposition\" to 2 or a wider \"grid\", or use \"importance_sampling\"",
            errors.count,
            100.0 * misfit
        );
    }
    // A user who chooses the directions gets the pf of that very surface. Otherwise the check corrects it, and
    // half of the correction is taken as doubtful.
    let (pf, fit_error) = match recipe.directions {
        Some(_) => (sampled.pf, misfit),
        None => {
            ((sampled.pf * (1.0 + errors.mean)).min(1.0), (0.5 * errors.mean).hypot(errors.standard_error()))
        }
    };
    let cov = sampled.cov.hypot(fit_error);
    let probability = Some(Probability { pf, cov, reached_target: cov <= recipe.plan.target_cov, ..sampled });
    log.update(Standing { probability, fit_error: Some(fit_error), ..standing });
    Ok(())
}

/// One component's g along a line, to first order in the distance.
struct Slope {
    value: f64,
    slope: f64,
}

/// The probability of the part of a line on which all `components` fail. They are given at the normal variate `at`.
fn line_probability(components: &[Slope], at: f64) -> f64 {
    let (mut from, mut to) = (f64::NEG_INFINITY, f64::INFINITY);
    for Slope { value, slope } in components {
        match slope {
            ..0.0 => from = from.max(at - value / slope),
            0.0 if *value > 0.0 => return 0.0,
            0.0 => {}
            _ => to = to.min(at - value / slope),
        }
    }
    (normal::cdf(-from) - normal::cdf(-to)).max(0.0)
}

impl Surrogate {
    fn values(&self, u: &Vector) -> Vec<f64> {
        self.components.iter().map(|surfaces| Surface::ruling(surfaces, u).1).collect()
    }

    fn respond(&self, u: &[f64], gradients: bool) -> Response {
        let (u, mut gradient) = (Vector::from_column_slice(u), Vec::new());
        for surfaces in self.components.iter().filter(|_| gradients) {
            gradient.extend(&Surface::ruling(surfaces, &u).0.gradient(&u));
        }
        Response { values: self.values(&u), gradient }
    }

    /// The planes around which to sample. There are none if the origin fails.
    async fn planes(&self, space: &Space, search: &Search) -> Vec<Plane> {
        let (origin, mut planes) = (Vector::zeros(space.size()), Vec::<Plane>::new());
        let at_origin = self.values(&origin);
        if at_origin[self.system.ruling(&at_origin).1] <= 0.0 {
            return planes;
        }
        for set in &self.system.cut_sets {
            // The nearest point of a parallel system is a corner, and no design point of a component.
            if set.len() > 1 && planes.len() < 200 {
                let host = space.host.reduced(System::parallel(set.clone()));
                let mut limit = search.limit(space.variables.clone(), host);
                if let Some(start) = limit.sample(origin.clone()).await.ok().filter(Sample::has_plane)
                    && let Ok(corner) =
                        descend(&mut limit, start, search.settings, false, &|_: &Sample| {}).await
                {
                    planes.push(Plane::at(corner));
                    if set.iter().all(|&component| self.components[component].len() == 1) {
                        continue;
                    }
                }
            }
            let least = if set.len() > 1 { LEAST_BETA } else { 0.0 };
            for surface in set.iter().flat_map(|&component| &self.components[component]) {
                let plane = Plane { alpha: surface.alpha(), beta: surface.beta(), source: Source::Boundary };
                if plane.beta >= least && planes.iter().all(|known| known.distance_to(&plane) > 0.1) {
                    planes.push(plane);
                }
            }
        }
        planes
    }

    /// The relative errors of pf, along lines through failures that are chosen in proportion to their weights.
    ///
    /// The host runs where each line meets the surface. Its g there moves that point along the line, and so changes
    /// the line's probability. The mean of these changes is that of pf.
    async fn errors(&self, real: &Space, failures: &[Failure]) -> Result<Tally> {
        let count = (4 * real.size()).clamp(12, 32);
        let spacing = failures.iter().map(|failure| failure.weight).sum::<f64>() / count as f64;
        let (mut lines, mut due) = (Vec::new(), 0.5 * spacing);
        for failure in failures {
            due -= failure.weight;
            while due < 0.0 {
                due += spacing;
                lines.push(self.line(&failure.u));
            }
        }
        let mut errors = Tally::default();
        for line in lines {
            let Some(Line { point, alpha, members }) = line else {
                errors.add(0.0);
                continue;
            };
            let found = match real.answers(std::slice::from_ref(&point)).await?.remove(0) {
                Ok(response) => response.values,
                Err(reason) => fail!(
                    HostFailed,
                    "the host failed on the response surface ({reason}), so its fit is unknown; use \"importance_sampling\""
                ),
            };
            let probability = |values: &[f64]| {
                let slope = |&member: &usize| {
                    let slope =
                        Surface::ruling(&self.components[member], &point).0.gradient(&point).dot(&alpha);
                    Slope { value: values[member], slope }
                };
                line_probability(&members.iter().map(slope).collect::<Vec<_>>(), alpha.dot(&point))
            };
            let fitted = probability(&self.values(&point));
            errors.add(if fitted > 0.0 { probability(&found) / fitted - 1.0 } else { 0.0 });
        }
        Ok(errors)
    }

    /// Goes back from the failure `u` to the surface that rules there, against that surface's normal. `None` if the
    /// surface is not met, or is met inside another of its component, so that its place is of no account.
    fn line(&self, u: &Vector) -> Option<Line<'_>> {
        let (members, component) = self.system.ruling(&self.values(u));
        let surface = Surface::ruling(&self.components[component], u).0;
        let alpha = surface.alpha();
        let is_safe = |back: f64| surface.value(&(u - &alpha * back)) > 0.0;
        let mut safe = (1..=60).map(|k| 0.25 * f64::from(k)).find(|&back| is_safe(back))?;
        let mut failing = safe - 0.25;
        for _ in 0..20 {
            let middle = 0.5 * (safe + failing);
            *(if is_safe(middle) { &mut safe } else { &mut failing }) = middle;
        }
        let point = u - &alpha * safe;
        let rules = std::ptr::eq(Surface::ruling(&self.components[component], &point).0, surface);
        rules.then_some(Line { point, alpha, members })
    }
}

/// A line along `alpha` through a `point` of a surface, and the components of the cut set that fails beyond it.
struct Line<'a> {
    point: Vector,
    alpha: Vector,
    members: &'a [usize],
}
