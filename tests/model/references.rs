//! The reference frames and the benchmarks, by all three methods, as run_case reports them.

use std::path::PathBuf;

use serde_json::Value;

use crate::analysis::{analyse, report};
use crate::case::list;
use crate::common::{gap, largest, numbers, root};

/// The worst error of the responses and of the gradients, and the worst gap between the two methods.
fn errors(case: &Value) -> [f64; 3] {
    let [plain, ddm, adjoint] = ["response", "ddm", "adjoint"]
        .map(|method| report(case, method, &analyse(case, method).unwrap()).unwrap());
    let (expected, mut worst) = (&case["expected"], [0.0_f64; 3]);
    for (r, response) in list(expected, "response").iter().map(numbers).enumerate() {
        for found in [&plain, &ddm, &adjoint] {
            worst[0] = worst[0].max(gap(&numbers(&found["response"][r]), &response, 0.0));
        }
        for parameter in list(case, "parameters") {
            let (name, moves) =
                (parameter["name"].as_str().unwrap(), parameter["moves"].as_object().unwrap());
            let scale = parameter.get("scale").or(case.pointer(moves.keys().next().unwrap())).unwrap();
            let [wanted, ddm, adjoint] =
                [expected, &ddm, &adjoint].map(|block| numbers(&block["gradient"][name][r]));
            let size = largest(&wanted).max(1e-3 * largest(&response) / scale.as_f64().unwrap().abs());
            let last = wanted.len() - 1;
            worst[1] = worst[1].max(gap(&ddm, &wanted, size)).max(gap(&adjoint, &wanted[last..], size));
            worst[2] = worst[2].max(gap(&adjoint, &ddm[last..], size));
        }
    }
    worst
}

fn check(files: impl IntoIterator<Item = PathBuf>, count: usize) {
    let (mut checked, mut worst) = (0, [0.0_f64; 3]);
    for file in files {
        let found = errors(&serde_json::from_slice(&std::fs::read(&file).unwrap()).unwrap());
        assert!(found[0] < 1e-9 && found[1] < 1e-5 && found[2] < 1e-9, "{}: {found:?}", file.display());
        (checked, worst) = (checked + 1, std::array::from_fn(|i| worst[i].max(found[i])));
    }
    println!(
        "{checked} cases: responses {:.0e}, gradients {:.0e}, between methods {:.0e}",
        worst[0], worst[1], worst[2]
    );
    assert_eq!(checked, count);
}

#[test]
fn static_frames_match_their_references() {
    let files =
        std::fs::read_dir(root().join("tests/data/frames")).unwrap().map(|entry| entry.unwrap().path());
    check(files.filter(|file| file.extension().is_some_and(|extension| extension == "json")), 20);
}

#[test]
fn benchmarks_b1_and_b3_match_their_references() {
    check(
        ["b1_steel_frame", "b3_bouc_wen"]
            .map(|name| root().join(format!("tests/data/benchmarks/{name}.json"))),
        2,
    );
}

#[test]
fn frames_under_el_centro_match_their_references() {
    let folder = root().join("../shared/reference");
    if !folder.exists() {
        return println!("skipped: the cases that hold El Centro are not beside the checkout");
    }
    let names = [
        "frames/shear_frame",
        "frames/portal_displacement_dynamic",
        "frames/portal_force_dynamic",
        "benchmarks/b2_rc_frame",
    ];
    check(names.map(|name| folder.join(format!("{name}.json"))), 4);
}

#[test]
fn a_pointer_to_a_number_without_a_derivative_is_refused() {
    let mut case = crate::common::data("frames/portal_force.json");
    for pointer in ["/elements/0/points", "/sections/0/n_web", "/analysis/0/steps", "/nodes/9/0", "/ndm"] {
        case["parameters"] = serde_json::json!([{ "name": "p", "moves": { pointer: 1 } }]);
        let message = analyse(&case, "ddm").unwrap_err().to_string();
        assert!(message.contains(pointer), "{message}");
    }
}
