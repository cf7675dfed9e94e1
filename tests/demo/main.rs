//! The C host of the demo, against benchmark B1; and the manual.

#[path = "../common/mod.rs"]
mod common;
mod manual;

use std::process::Command;

use common::{compile_c, data, gap, largest, numbers, output_of};
use serde_json::Value;

#[test]
fn the_c_host_matches_the_response_and_all_gradients_of_b1() {
    let case = data("benchmarks/b1_steel_frame.json");
    let printed = output_of(Command::new(compile_c("b1_host", &["benches/b1_host.c"])).args(["ddm", "1"]));
    let (found, expected): (Value, _) = (serde_json::from_str(&printed).unwrap(), &case["expected"]);
    let response = numbers(&expected["response"][0]);
    let response_error = gap(&numbers(&found["response"][0]), &response, 0.0);
    let error = |parameter: &Value| {
        let (name, moved) = (parameter["name"].as_str().unwrap(), parameter["moves"].as_object().unwrap());
        let scale =
            parameter.get("scale").or(case.pointer(moved.keys().next().unwrap())).unwrap().as_f64().unwrap();
        let [found, expected] = [&found, expected].map(|block| numbers(&block["gradient"][name][0]));
        gap(&found, &expected, 1e-3 * largest(&response) / scale.abs())
    };
    let errors: Vec<f64> = case["parameters"].as_array().unwrap().iter().map(error).collect();
    println!("response {response_error:.1e}, gradients {:.1e}", largest(&errors));
    assert!(response_error < 1e-9 && errors.len() == 179 && largest(&errors) < 1e-5);
}

#[test]
fn four_methods_give_the_table_of_the_manual() {
    let printed = output_of(&mut Command::new(compile_c("methods", &["examples/c/steel_frame_methods.c"])));
    let numbers =
        |line: &str| Vec::from_iter(line.split([' ', ';']).filter_map(|word| word.parse::<f64>().ok()));
    let table =
        include_str!("../../docs/reliability-methods.md").split_once("| The demo's frame, by").unwrap().1;
    assert_eq!(printed.lines().count(), 4);
    for (line, row) in printed.lines().zip(table.lines().skip(2)) {
        let (found, shown) = (numbers(line), numbers(row.splitn(3, '|').last().unwrap()));
        assert!(
            (found[0] - shown[0]).abs() < 6e-5 && found[1..3] == shown[shown.len() - 2..],
            "{line}\n{row}"
        );
    }
}

#[test]
fn the_demo_finds_the_published_index_and_ranking() {
    let expected = &data("benchmarks/b1_steel_frame.json")["reliability"];
    let printed = output_of(&mut Command::new(compile_c("demo", &["examples/c/demo.c"])));
    let value = |name: &str| -> f64 {
        printed.lines().find_map(|line| line.strip_prefix(name)).unwrap().parse().unwrap()
    };
    assert!((value("beta = ") - expected["beta"].as_f64().unwrap()).abs() < 1e-3, "{printed}");
    assert!((value("pf = ") - 0.02216).abs() < 1e-4 && value("analyses = ") <= 10.0, "{printed}");
    let rows: Vec<Vec<&str>> = printed.lines().map(|line| line.split_whitespace().collect()).collect();
    let ranking: Vec<&Vec<&str>> = rows.iter().filter(|row| row.len() == 3 && row[1] != "=").collect();
    assert_eq!(ranking.len(), 25);
    for row in ranking {
        let gamma =
            expected["gamma"][row[1]].as_f64().unwrap_or_else(|| panic!("{} is not in the file", row[1]));
        assert!((row[2].parse::<f64>().unwrap() - gamma).abs() < 1e-3, "{row:?}");
    }
}
