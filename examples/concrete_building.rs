//! The probabilistic pushover of the three-storey concrete building of Barbato, Gu and Conte (2010), in kN and m:
//! the roof displacement's mean and standard deviation by FOSM, from one run, beside 1,000 Monte Carlo runs.
//!
//! The geometry, mesh, loads and the random materials of Table 1 are the paper's. The sections are only in a
//! figure, so they are chosen here, and no match with its numbers is claimed.

#[path = "shared/pushover.rs"]
mod pushover;

use fesra::{Model, Part, Result, Variables};
use pushover::{CONCRETE_CORRELATIONS, Curve, Pushover};

const BAY: f64 = 6.1;
const STOREY: f64 = 3.66;
const STEPS: usize = 100;
/// The path, the mean and the coefficient of variation of each lognormal variable. Material 0 is the core.
const LOGNORMAL: [(&str, f64, f64); 9] = [
    ("material[0].fc", 34.47e3, 0.2),
    ("material[0].eps_c", 0.005, 0.2),
    ("material[0].fcu", 24.13e3, 0.2),
    ("material[0].eps_cu", 0.02, 0.2),
    ("material[1].fc", 27.58e3, 0.2),
    ("material[1].eps_c", 0.002, 0.2),
    ("material[1].eps_cu", 0.006, 0.2),
    ("E", 201e6, 0.033),
    ("material.b", 0.02, 0.2),
];

fn variables() -> Result<Variables> {
    let mut variables = Variables::new();
    LOGNORMAL
        .iter()
        .try_for_each(|&(path, mean, cov)| variables.add(path, "lognormal", &[mean, cov * mean]).map(drop))?;
    variables.add("fy", "beta", &[307.46e3, 0.106 * 307.46e3, 227.53e3, 427.48e3])?;
    CONCRETE_CORRELATIONS.iter().try_for_each(|&(i, j, rho)| variables.correlate(i, j, rho))?;
    Ok(variables)
}

/// Joins two nodes by `pieces` elements, and returns those.
fn member(
    model: &mut Model,
    ends: [(usize, [f64; 3]); 2],
    pieces: usize,
    section: &Part,
    xz: [f64; 3],
) -> Result<Vec<usize>> {
    let mut nodes = vec![ends[0].0];
    for share in (1..pieces).map(|piece| piece as f64 / pieces as f64) {
        nodes.push(
            model.add_node(&[0, 1, 2].map(|i| ends[0].1[i] + share * (ends[1].1[i] - ends[0].1[i])), 6)?,
        );
    }
    nodes.push(ends[1].0);
    nodes
        .windows(2)
        .map(|pair| model.add_element("displacement_beam_3d", pair, &xz, &[section], ""))
        .collect()
}

fn building(variables: &Variables) -> Result<Model> {
    let core = Part::material("kent_scott_park", &[34.47e3, 0.005, 24.13e3, 0.02])?;
    let cover = Part::material("kent_scott_park", &[27.58e3, 0.002, 0.0, 0.006])?;
    let steel = Part::material("bilinear", &[201e6, 307.46e3, 0.02])?;
    let section = |shape: [f64; 5]| {
        Part::section(
            "rc_rectangle_3d",
            &shape,
            &[&core, &cover, &steel],
            "n_core=6 n_cover=1 n_width=3 n_bars=3",
        )
    };
    let (column, beam) = (section([0.5, 0.5, 0.05, 6.5e-4, 5e4])?, section([0.6, 0.45, 0.05, 6.5e-4, 5e4])?);

    let mut model = Model::new(3, "")?;
    let (gravity, lateral) = (model.add_load("constant", &[])?, model.add_load("linear", &[600.0])?);
    let corners = |model: &mut Model, z: f64| -> Result<Vec<_>> {
        [[0.0, 0.0], [BAY, 0.0], [BAY, BAY], [0.0, BAY]]
            .into_iter()
            .map(|[x, y]| Ok((model.add_node(&[x, y, z], 6)?, [x, y, z])))
            .collect()
    };
    let (mut below, mut master) = (corners(&mut model, 0.0)?, 0);
    model.add_constraint("fixed", &[0, 1, 2, 3], &[0, 1, 2, 3, 4, 5])?;
    for floor in [1.0, 2.0, 3.0] {
        let above = corners(&mut model, floor * STOREY)?;
        master = model.add_node(&[0.5 * BAY, 0.5 * BAY, floor * STOREY], 6)?;
        model.add_constraint("fixed", &[master], &[2, 3, 4])?;
        model.add_constraint(
            "rigid_diaphragm",
            &[master, above[0].0, above[1].0, above[2].0, above[3].0],
            &[],
        )?;
        model.add_nodal_load(lateral, master, &[floor / 6.0, 0.0, 0.0, 0.0, 0.0, 0.0])?;
        for (i, xz) in
            [[0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-1.0, 0.0, 0.0]].into_iter().enumerate()
        {
            member(&mut model, [below[i], above[i]], 2, &column, [0.0, 1.0, 0.0])?;
            // Local y points up, and each beam carries a quarter of the floor's 8 kN/m².
            for element in member(&mut model, [above[i], above[(i + 1) % 4]], 3, &beam, xz)? {
                model.add_element_load(gravity, element, &[0.0, -2.0 * BAY, 0.0])?;
            }
        }
        below = above;
    }
    model.add_stage("load_control", 1, &[0.0], "")?;
    model.add_stage("load_control", STEPS, &[1.0 / STEPS as f64], "")?;
    model.add_response(&format!("node[{master}].displacement[0]"), &[1000.0])?;
    model.set_recorded_steps(&(2..=STEPS + 1).collect::<Vec<_>>())?;
    (0..variables.len()).try_for_each(|i| model.add_variable(variables.name(i)?).map(drop))?;
    Ok(model)
}

fn pushover() -> Result<Pushover> {
    let variables = variables()?;
    let paths = LOGNORMAL.iter().map(|entry| entry.0).chain(["fy"]).map(|path| vec![path.into()]).collect();
    Ok(Pushover {
        curve: Curve { model: building(&variables)?, paths },
        variables,
        recorded_steps: STEPS,
        shear: 600.0,
    })
}

fn main() -> Result<()> {
    pushover()?.compare(1000)
}

#[test]
fn fosm_is_near_a_few_samples_and_threads_change_no_bit() {
    let pushover = pushover().unwrap();
    let fosm = pushover.moments("fosm", &[]).unwrap();
    let [one, two] = [1, 2]
        .map(|threads| pushover.moments("sampled_moments", &[("samples", 6), ("threads", threads)]).unwrap());
    let at_half = |results: &fesra::Results, name| results.get(name).unwrap()[STEPS / 2];
    assert!(
        one == two && (at_half(&one, "mean") - at_half(&fosm, "mean")).abs() < 1.7 * at_half(&fosm, "sd")
    );
    assert!((0.3..3.0).contains(&(at_half(&one, "sd") / at_half(&fosm, "sd"))));
}
