//! Two items of substation equipment joined by a flexible connector (Sessa 2008, section 7.1), in N, m and s.

use std::f64::consts::TAU;

use fesra::{Model, Part, Result, Variables};

/// The standard deviation of the ground's acceleration at a time step of 0.02 s is 1 g.
const PSD: f64 = 9.81 * 9.81 * 0.02 / TAU;
pub const DURATION: f64 = 12.0;

/// Table 7.2: the name, k0 and β1 to β6.
pub type Connector = (&'static str, f64, [f64; 6]);
pub const CONNECTORS: [Connector; 3] = [
    ("30-2021", 147.6e3, [18.5, -4.65, 1.16, 4.53, -4.76, -4.41]),
    ("30-2022", 106.8e3, [16.5, -7.6, 6.85, 3.55, -6.14, -2.22]),
    ("30-2023", 33.3e3, [11.22, -3.61, 1.48, 4.17, -2.29, -2.19]),
];

pub fn white_noise(steps: usize) -> Result<Variables> {
    let mut noise = Variables::new();
    noise.add_process("ground", "white_noise", &[steps as f64, DURATION / steps as f64, PSD])?;
    Ok(noise)
}

/// Shakes a model's ground along DOF 0, and makes the acceleration at each step a variable.
pub fn shake(model: &mut Model, steps: usize, dt: f64) -> Result<()> {
    let load = model.add_load("path", &[&[1.0, dt], &vec![0.0; steps + 1][..]].concat())?;
    model.add_ground_motion(load, 0)?;
    (1..=steps).try_for_each(|k| model.add_variable(&format!("load[{load}].value[{k}]")).map(drop))
}

/// The response at every step, under these accelerations of the ground.
pub fn history(model: &mut Model, ground: &[f64]) -> Result<Vec<f64>> {
    for (k, &acceleration) in ground.iter().enumerate() {
        model.set_parameter(&format!("load[0].value[{}]", k + 1), acceleration)?;
    }
    model.run("response")?;
    Ok(model.results()?.get("response")?.to_vec())
}

/// The model, whose response is the connector's extension.
pub fn model((_, k0, betas): Connector, steps: usize) -> Result<Model> {
    // Equations 7.11 to 7.14: the frequencies, m1 = 2 m2, and k1 + k2 = 2 k0.
    let omega = [TAU, 5.0 * TAU];
    let lighter = 2.0 * k0 / (2.0 * omega[0].powi(2) + omega[1].powi(2));
    let mut model = Model::new(1, "")?;
    let ground = model.add_node(&[0.0], 1)?;
    model.add_constraint("fixed", &[ground], &[0])?;
    let mut items = Vec::new();
    for (mass, omega) in [2.0 * lighter, lighter].into_iter().zip(omega) {
        let (item, support) =
            (model.add_node(&[0.0], 1)?, Part::material("elastic", &[mass * omega * omega])?);
        model.set_mass(item, &[mass])?;
        model.add_element("spring", &[ground, item], &[0.0], &[&support], "")?;
        items.push(item);
    }
    let law =
        Part::material("generalized_bouc_wen", &[&[k0, 0.1, 1.0, 1.0], &betas[..], &[19.685]].concat())?;
    let connector = model.add_element("spring", &items, &[0.0], &[&law], "")?;
    model.add_response(&format!("element[{connector}].deformation"), &[])?;

    // Each item has 2% damping, and the connector has none.
    model.exclude_from_damping(connector)?;
    let (by_stiffness, dt) = (2.0 * 0.02 / (omega[0] + omega[1]), DURATION / steps as f64);
    model.add_stage(
        "newmark",
        steps,
        &[dt, 0.5, 0.25, by_stiffness * omega[0] * omega[1], by_stiffness],
        "",
    )?;
    shake(&mut model, steps, dt)?;
    Ok(model)
}
