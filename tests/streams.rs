//! The seeded streams give the numbers of release 0.1.0, on every platform. The values here were printed by it.

mod common;

use common::gap;
use fesra::{Analysis, Variables, simulate};

/// The first two points that a method asks for, of two standard normal variables.
fn first_points(method: &str, options: &[(&str, f64)]) -> Vec<f64> {
    let mut variables = Variables::new();
    for name in ["a", "b"] {
        variables.add(name, "normal", &[0.0, 1.0]).unwrap();
    }
    let mut analysis = Analysis::new(method, &variables).unwrap();
    for (name, value) in options {
        analysis.set(name, &[*value]).unwrap();
    }
    analysis.ask().unwrap().unwrap().points().take(2).flatten().copied().collect()
}

fn realisation(kind: &str, parameters: &[f64], method: &str, values: &[f64]) -> Vec<f64> {
    let mut process = Variables::new();
    process.add_process("a", kind, parameters).unwrap();
    simulate(method, &process, values).unwrap().get("realisations").unwrap().to_vec()
}

#[track_caller]
fn pinned(found: &[f64], released: &[f64]) {
    assert!(gap(found, released, 0.0) < 1e-12, "{found:?} is not {released:?}");
}

#[test]
fn sampling_methods_draw_the_points_of_the_first_release() {
    pinned(
        &first_points("monte_carlo", &[]),
        &[-0.14406163542784764, 0.30288628024558556, 0.8177696010418348, 0.5449939174267551],
    );
    pinned(
        &first_points("monte_carlo", &[("seed", 7.0)]),
        &[-1.3834217200084091, 0.8897130187430372, -1.8126389963000868, 0.8288601889671354],
    );
    let plain = [-0.7753719332177971, -1.3834217200084091, 1.026385675375612, -1.8126389963000868];
    pinned(&first_points("subset", &[("seed", 7.0)]), &plain);
    pinned(&first_points("sampled_moments", &[("seed", 7.0), ("samples", 10.0)]), &plain);
    pinned(
        &first_points("sampled_moments", &[("seed", 7.0), ("samples", 10.0), ("latin_hypercube", 1.0)]),
        &[-1.0035569907819104, -0.9621411110034837, 2.4139079377044914, -2.363508312344406],
    );
}

#[test]
fn simulations_draw_the_realisations_of_the_first_release() {
    let ground = [500.0, 0.02, 1.5, 2.0, 1.0, 0.0, 2.0, 12.0];
    for (method, released) in [
        ("filter", [0.7939333461556148, 0.8971852915735558, 0.15009130729432246]),
        ("interpolated_filter", [0.26744262732399876, 0.9264006632897126, 0.0868706815932646]),
        ("cosines", [-0.03798666751258086, -0.7448812396956757, -0.22534577628737673]),
        ("fft", [-0.0379866675125793, -0.7448812396956771, -0.22534577628737718]),
    ] {
        let x = realisation("conte_peng", &ground, method, &[1.0, 7.0, 2.0]);
        pinned(&[x[99], x[199], x[299]], &released);
    }
    // A period that is no power of two.
    let x = realisation("conte_peng", &ground, "fft", &[1.0, 7.0, 2.0, 700.0, 100.0]);
    pinned(&[x[99], x[199]], &[0.28207467024939825, -0.13999041158183134]);
}

/// One draw that took another branch of the ziggurat would shift all those after it.
#[test]
fn a_million_normal_numbers_have_the_tails_and_the_end_of_the_first_release() {
    let x = realisation("white_noise", &[1e6, 0.02, 1.0], "filter", &[1.0, 7.0]);
    let (largest, least) = (x.iter().copied().fold(0.0, f64::max), x.iter().copied().fold(0.0, f64::min));
    pinned(&[largest, least, x[999_999]], &[81.05324937883276, -85.1690244309585, 12.605558020699384]);
    pinned(&[x.iter().sum()], &[33577.307713278904]);
}
