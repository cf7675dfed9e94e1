//! Natural modes.

use std::f64::consts::PI;

use fesra::Model;

use crate::case::list;
use crate::common::{data, gap};
use crate::structures::{beam, chain, material};

#[test]
fn the_shear_frame_has_the_modes_of_barbato_and_conte() {
    let file = data("papers/shear_frame_modes.json");
    let [mass, stiffness] =
        ["storey_mass_kg", "storey_stiffness_N_per_m"].map(|key| file["inputs"][key].as_f64().unwrap());
    let modes = chain(&[&material("bilinear", &[stiffness, 734e3, 0.1]); 3], mass).modes(3).unwrap();
    let percent = 100.0 / (3.0 * mass);
    let pairs = [
        ("omega", "omega_rad_per_s", 1.0),
        ("period", "period_s", 1.0),
        ("effective_mass", "effective_mass_percent", percent),
    ];
    for (name, key, scale) in pairs {
        assert_eq!(modes.get(name).unwrap().len(), 3);
        for (found, entry) in modes.get(name).unwrap().iter().zip(list(&file, key)) {
            let [published, recomputed, tolerance] =
                ["published", "recomputed", "abs_tolerance"].map(|key| entry[key].as_f64().unwrap());
            assert!(
                (scale * found - published).abs() <= tolerance
                    && (scale * found / recomputed - 1.0).abs() < 1e-11
            );
        }
    }
}

#[test]
fn a_long_chain_has_sines_for_its_modes() {
    let n = 300;
    let modes = chain(&vec![&material("elastic", &[18.0]); n], 2.0).modes(12).unwrap();
    assert_eq!(modes.shape("shape").unwrap(), [1, n + 1, 12]);
    for (j, shape) in modes.get("shape").unwrap().chunks(n + 1).enumerate() {
        let wave = (2 * j + 1) as f64 * PI / (2 * n + 1) as f64;
        let scale = (2.0 / (2 * n + 1) as f64).sqrt().copysign(shape[1]);
        assert!(
            gap(shape, &(0..=n).map(|i| scale * (wave * i as f64).sin()).collect::<Vec<_>>(), 0.0) < 1e-8
        );
        assert!(gap(&modes.get("omega").unwrap()[j..=j], &[6.0 * (wave / 2.0).sin()], 0.0) < 1e-10);
    }
}

#[test]
fn a_simple_beam_converges_to_its_frequencies_with_either_mass() {
    for options in ["mass=lumped", "mass=consistent"] {
        let mut model = beam(40, [1e7, 4.0], "linear", options);
        model.add_constraint("fixed", &[0, 40], &[0, 1]).unwrap();
        let expected = [1.0, 4.0, 9.0].map(|square| 2.0 * square * PI * PI);
        assert!(gap(model.modes(3).unwrap().get("omega").unwrap(), &expected, 0.0) < 1e-5);
    }
}

/// One mass beside the master moves three equations, and still has only two modes.
#[test]
fn a_mass_on_a_diaphragm_feels_the_floors_twist() {
    let mut model = Model::new(3, "").unwrap();
    [[0.0; 3], [0.0; 3], [0.0, 2.0, 0.0]].iter().for_each(|place| _ = model.add_node(place, 6).unwrap());
    model
        .add_constraint("fixed", &[0], &[0, 1, 5])
        .and(model.add_constraint("fixed", &[0, 1, 2], &[2, 3, 4]))
        .unwrap();
    model.add_constraint("rigid_diaphragm", &[1, 2], &[]).unwrap();
    model.set_mass(2, &[3.0, 3.0, 0.0, 0.0, 0.0, 0.0]).unwrap();
    for (dof, stiffness) in [(0.0, 24.0), (1.0, 27.0), (5.0, 96.0)] {
        model.add_element("spring", &[0, 1], &[dof], &[&material("elastic", &[stiffness])], "").unwrap();
    }
    let modes = model.modes(2).unwrap();
    assert!(gap(modes.get("omega").unwrap(), &[2.0, 3.0], 0.0) < 1e-12);
    assert!(gap(modes.get("effective_mass").unwrap(), &[3.0, 0.0, 0.0, 0.0, 3.0, 0.0], 0.0) < 1e-10);
    assert!(model.modes(3).unwrap_err().to_string().contains("the masses give 2"));
}
