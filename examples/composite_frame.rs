//! The one-bay composite frame of Barbato (2007, section 5.3.3), in kN, m and s, with mixed elements: HE360A columns,
//! an IPE300 under a slab of 1 m by 0.12 m, the materials of its Table 5.1, and 46 kN/m of gravity load.
//!
//! The span, the height and the bars' cover are only in its figures, and the connectors' initial stiffness is not
//! given, so they are chosen here; no match with its numbers is claimed. The ground motion is made up, unless a
//! record in g is named: `composite_frame [FILE [SCALE]]`.

use fesra::{Model, Part, Result};

const SPAN: f64 = 6.0;
const HEIGHT: f64 = 4.0;
const GRAVITY: f64 = 46.0;
const VARIABLES: [&str; 4] = ["material[0].fy", "material[0].E", "fc", "fmax"];
const RESPONSES: [&str; 3] =
    ["node[0].displacement[0]", "node[2].displacement[1]", "element[0].section[0].slip"];

/// The frame under gravity. Nodes 0 to 4 lie along the beam.
fn frame() -> Result<Model> {
    let steel = Part::material("j2", &[2.1e8, 275e3, 0.0, 2.1e6])?;
    let concrete = Part::material("popovics_saenz", &[3.2e7, 33e3, 0.0022, 15e3, 0.039])?;
    let bars = Part::material("j2", &[2.1e8, 430e3, 0.0, 2.1e6])?;
    let studs = Part::material("shear_connector", &[423.0, 0.006, 42.3, 3e6, 700.0])?;
    let shape = [0.3, 0.0071, 0.15, 0.0107, 0.15, 0.0107, 1.0, 0.12, 5e-4, 0.03, 5e-4, 0.03];
    let beam = Part::section("composite_2d", &shape, &[&steel, &concrete, &bars, &studs], "")?;
    let column = Part::section("wide_flange_2d", &[0.35, 0.01, 0.3, 0.0175], &[&steel], "")?;

    let mut model = Model::new(2, "")?;
    let gravity = model.add_load("constant", &[GRAVITY])?;
    model.add_node(&[0.0, HEIGHT], 4)?;
    for node in 1..=4 {
        model.add_node(&[SPAN * node as f64 / 4.0, HEIGHT], 4)?;
        let element = model.add_element(
            "composite_mixed_beam_2d",
            &[node - 1, node],
            &[GRAVITY / 9.81],
            &[&beam],
            "",
        )?;
        model.add_element_load(gravity, element, &[0.0, -1.0])?;
    }
    for (x, top) in [(0.0, 0), (SPAN, 4)] {
        let base = model.add_node(&[x, 0.0], 3)?;
        model.add_constraint("fixed", &[base], &[0, 1, 2])?;
        model.add_element("mixed_beam_2d", &[base, top], &[0.112], &[&column], "degree=3")?;
    }
    model.add_stage("load_control", 1, &[0.0], "")?;
    RESPONSES.iter().try_for_each(|path| model.add_response(path, &[]).map(drop))?;
    VARIABLES.iter().try_for_each(|path| model.add_variable(path).map(drop))?;
    Ok(model)
}

fn pushed() -> Result<Model> {
    let mut model = frame()?;
    let lateral = model.add_load("linear", &[])?;
    [0, 4].into_iter().try_for_each(|node| model.add_nodal_load(lateral, node, &[0.5, 0.0, 0.0, 0.0]))?;
    model.add_stage("displacement_control", 120, &[0.001], "node=0 dof=0")?;
    Ok(model)
}

/// Under accelerations in g at steps of `dt`, with 5% damping in the first and third modes.
fn shaken(accelerations: &[f64], dt: f64, scale: f64) -> Result<Model> {
    let mut model = frame()?;
    let modes = model.modes(3)?;
    let [first, _, third] = modes.get("omega")?[..] else { unreachable!("three modes were asked for") };
    let ground = model.add_load("path", &[&[9.81 * scale, dt, 0.0], accelerations].concat())?;
    model.add_ground_motion(ground, 0)?;
    let (steps, damping) = ((accelerations.len() as f64 * dt / 0.005) as usize, 0.1 / (first + third));
    model.add_stage("newmark", steps, &[0.005, 0.5, 0.25, damping * first * third, damping], "")?;
    Ok(model)
}

fn made_up_motion() -> Vec<f64> {
    (1..=400)
        .map(|k| f64::from(k) / 100.0)
        .map(|t| 0.62 * (0.785 * t).sin() * (12.0 * t + 2.0 * t * t).sin())
        .collect()
}

fn print(title: &str, mut model: Model, every: usize) -> Result<()> {
    model.run("ddm")?;
    let results = model.results()?;
    let (times, response, gradient) =
        (results.get("time")?, results.get("response")?, results.get("gradient_history")?);
    println!(
        "# In mm. The last columns are the change of the midspan's deflection for 1% of each parameter."
    );
    println!("{title}, sway, midspan, end slip, {}", VARIABLES.join(", "));
    for (step, time) in times.iter().enumerate().step_by(every) {
        print!("{time:.2}");
        (0..RESPONSES.len()).for_each(|r| print!(", {:.3}", 1e3 * response[r + 3 * step]));
        for (variable, path) in VARIABLES.iter().enumerate() {
            print!(
                ", {:.4}",
                10.0 * model.parameter(path)? * gradient[variable + VARIABLES.len() * (1 + 3 * step)]
            );
        }
        println!();
    }
    Ok(())
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let dynamic = match arguments.first() {
        None => shaken(&made_up_motion(), 0.01, 1.0)?,
        Some(path) => {
            let (record, scale) =
                (fesra::read_record(path, "")?, arguments.get(1).map_or(Ok(1.0), |s| s.parse())?);
            shaken(record.get("acceleration")?, record.scalar("dt")?, scale)?
        }
    };
    print("base shear kN", pushed()?, 10)?;
    Ok(print("time s", dynamic, 20)?)
}

#[cfg(test)]
#[path = "../tests/common/gradients.rs"]
mod gradients;

#[test]
fn gradients_match_the_adjoint_and_differences() {
    gradients::check(pushed().unwrap(), &VARIABLES);
    gradients::check(shaken(&made_up_motion()[..250], 0.01, 1.0).unwrap(), &VARIABLES);
}
