//! Checks a model's gradients at its last recorded step: DDM against the adjoint and against central differences.

use fesra::{Evaluator, Model};

/// `paths` are those of the model's variables.
pub fn check(mut model: Model, paths: &[&str]) {
    let x: Vec<f64> = paths.iter().map(|path| model.parameter(path).unwrap()).collect();
    let [ddm, adjoint] = ["ddm", "adjoint"].map(|method| {
        model.run(method).and_then(|()| model.results()).unwrap().get("gradient").unwrap().to_vec()
    });
    let mut values_at = |variable: usize, share: f64| {
        let (mut moved, mut values) = (x.clone(), vec![0.0; model.response_count()]);
        moved[variable] *= 1.0 + share;
        model.evaluate(&moved, &mut values, None).unwrap();
        values
    };
    for (variable, path) in paths.iter().enumerate() {
        let (up, down) = (values_at(variable, 1e-6), values_at(variable, -1e-6));
        for (response, (up, down)) in up.iter().zip(down).enumerate() {
            let (k, difference) = (variable + x.len() * response, (up - down) / (2e-6 * x[variable]));
            let size = ddm[k].abs().max(1e-3 * (up / x[variable]).abs());
            assert!((ddm[k] - adjoint[k]).abs() < 1e-9 * size, "{path}: {} and {}", ddm[k], adjoint[k]);
            assert!((ddm[k] - difference).abs() < 1e-5 * size, "{path}: {} and {difference}", ddm[k]);
        }
    }
}
