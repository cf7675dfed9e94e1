//! Ansourian's (1981) two-span composite beam CTB1, as Barbato (2007, section 4.6.1) models it, in N and mm: spans
//! of 4 and 5 m, an IPE200 under a slab of 800 by 100, 18 elements, and a load in the middle of the short span.
//!
//! The thesis gives no materials, bars or connectors for it. They are chosen here, so no match with its curves
//! or with the test is claimed.

use fesra::{Model, Part, Result};

const VARIABLES: [&str; 4] = ["material[0].E", "material[0].fy", "fc", "fmax"];
const STEPS: usize = 100;

fn beam() -> Result<Model> {
    let steel = Part::material("j2", &[2.0e5, 277.0, 0.0, 2000.0])?;
    let concrete = Part::material("popovics_saenz", &[3.0e4, 27.0, 0.0022, 12.0, 0.01])?;
    let bars = Part::material("j2", &[2.0e5, 430.0, 0.0, 2000.0])?;
    let studs = Part::material("shear_connector", &[700.0, 6.0, 70.0, 5000.0, 0.7])?;
    let shape = [200.0, 5.6, 100.0, 8.5, 100.0, 8.5, 800.0, 100.0, 800.0, 25.0, 320.0, 25.0];
    let section = Part::section("composite_2d", &shape, &[&steel, &concrete, &bars, &studs], "")?;

    let mut model = Model::new(2, "")?;
    model.add_node(&[0.0, 0.0], 4)?;
    for node in 1..=18 {
        model.add_node(&[500.0 * node as f64, 0.0], 4)?;
        model.add_element("composite_beam_2d", &[node - 1, node], &[], &[&section], "")?;
    }
    model.add_constraint("fixed", &[0, 8, 18], &[1])?;
    model.add_constraint("fixed", &[8], &[0])?;
    let load = model.add_load("linear", &[])?;
    model.add_nodal_load(load, 4, &[0.0, -1000.0, 0.0, 0.0])?;
    model.add_stage("displacement_control", STEPS, &[-0.4], "node=4 dof=1")?;
    for response in ["load_factor", "node[13].displacement[1]", "element[0].section[0].shear_flow"] {
        model.add_response(response, &[])?;
    }
    VARIABLES.iter().try_for_each(|path| model.add_variable(path).map(drop))?;
    Ok(model)
}

fn main() -> Result<()> {
    let mut model = beam()?;
    model.run("ddm")?;
    let results = model.results()?;
    let (response, gradient) = (results.get("response")?, results.get("gradient_history")?);
    println!("# The last columns are the % change of the long span's rise for 1% of each parameter.");
    println!("deflection mm, load kN, rise mm, end shear flow N/mm, {}", VARIABLES.join(", "));
    for step in (4..STEPS).step_by(5) {
        let [load, rise, flow] = [0, 1, 2].map(|r| response[r + 3 * step]);
        print!("{:.0}, {load:.1}, {rise:.2}, {flow:.1}", 0.4 * (step + 1) as f64);
        for (variable, path) in VARIABLES.iter().enumerate() {
            print!(
                ", {:.3}",
                gradient[variable + VARIABLES.len() * (1 + 3 * step)] * model.parameter(path)? / rise
            );
        }
        println!();
    }
    Ok(())
}

#[cfg(test)]
#[path = "../tests/common/gradients.rs"]
mod gradients;

#[test]
fn gradients_match_the_adjoint_and_differences() {
    gradients::check(beam().unwrap(), &VARIABLES);
}
