//! The C programs.

use std::process::Command;

use fesra::{Model, Part};

use crate::common::{compile_c, gap, output_of, run_c_test};
use crate::structures::{ask, material, result};

#[test]
fn c_hosts_build_run_and_misuse_a_model() {
    assert_eq!(run_c_test("model"), "");
    assert_eq!(run_c_test("model_refusals"), "");
}

/// The portal of examples/c/newmark_host.c.
fn portal() -> fesra::Result<Model> {
    let steel = material("bilinear", &[200e6, 300e3, 0.02]);
    let (section, mut model) =
        (Part::section("wide_flange_2d", &[0.25, 0.02, 0.25, 0.02], &[&steel], "")?, Model::new(2, "")?);
    for place in [[0.0, 0.0], [6.0, 0.0], [0.0, 4.0], [6.0, 4.0]] {
        model.add_node(&place, 3)?;
    }
    model.add_constraint("fixed", &[0, 1], &[0, 1, 2])?;
    for (ends, mass) in [([0, 2], 0.0), ([1, 3], 0.0), ([2, 3], 8.0)] {
        model.add_element("force_beam_2d", &ends, &[mass], &[&section], "")?;
    }
    let record = [6.0, 0.02].into_iter().chain((0..=150).map(|step| (0.18 * f64::from(step)).sin()));
    let ground = model.add_load("path", &record.collect::<Vec<_>>())?;
    model.add_ground_motion(ground, 0)?;
    model.add_stage("newmark", 150, &[0.02, 0.5, 0.25, 0.3, 0.002], "")?;
    ask(
        &mut model,
        &["node[2].displacement[0]"],
        &["E", "fy", "element[0].d", "element[2].mass", "load[0].factor"],
    );
    model.seed(2, "element[1].d", 1.0).and(model.set_recorded_steps(&[150]))?;
    Ok(model)
}

#[test]
fn the_c_newmark_host_matches_the_embedded_model_three_ways() {
    let printed = output_of(&mut Command::new(compile_c("newmark_host", &["examples/c/newmark_host.c"])));
    let found: Vec<f64> = printed.split_whitespace().filter_map(|word| word.parse().ok()).collect();
    let mut model = portal().unwrap();
    let gradient = result(&mut model, "ddm", "gradient");
    assert!(gradient[1] != 0.0, "the frame must yield");
    let expected = result(&mut model, "response", "response")
        .into_iter()
        .chain(gradient.iter().flat_map(|&slope| [slope; 2]));
    let errors: Vec<f64> =
        found.iter().zip(expected).map(|(found, expected)| gap(&[*found], &[expected], 0.0)).collect();
    println!("{printed}{errors:?}");
    assert!(errors.len() == 11 && errors.iter().all(|&error| error < 1e-9));
}
