//! TELM on Sessa's (2008) substation equipment with each of its three connectors, beside Monte Carlo.
//!
//! Usage: substation [DIRECTORY [MONTE_CARLO_RUNS]]. For each connector it writes three CSV files: the impulse
//! responses, the distribution at 12 s, and the probability of first passage within 12 s.

mod equipment;

use std::error::Error;
use std::path::{Path, PathBuf};

use fesra::{Analysis, ErrorKind, Model, Results, Variables, simulate, statistic};

use equipment::{CONNECTORS, DURATION};

const STEPS: usize = 600;
const THRESHOLDS: [f64; 12] = [-0.2, -0.175, -0.15, -0.125, -0.1, -0.05, 0.05, 0.1, 0.125, 0.15, 0.175, 0.2];

type Outcome<T> = Result<T, Box<dyn Error>>;
type Column = (String, Vec<f64>);

fn write(path: &Path, columns: &[Column]) -> Outcome<()> {
    let mut lines = vec![columns.iter().map(|column| column.0.as_str()).collect::<Vec<_>>().join(",")];
    for row in 0..columns[0].1.len() {
        lines.push(
            columns.iter().map(|column| format!("{:.6e}", column.1[row])).collect::<Vec<_>>().join(","),
        );
    }
    Ok(std::fs::write(path, lines.join("\n") + "\n")?)
}

/// The share of runs that are beyond each threshold at the end, and the share that ever were.
fn monte_carlo(model: &mut Model, noise: &Variables, runs: usize) -> Outcome<[Vec<f64>; 2]> {
    let [mut at_end, mut ever] = [(); 2].map(|()| vec![0.0; THRESHOLDS.len()]);
    for run in 0..runs {
        let ground = simulate("filter", noise, &[1.0, 1.0, run as f64])?;
        let history = equipment::history(model, ground.get("realisations")?)?;
        for (k, threshold) in THRESHOLDS.iter().enumerate() {
            let beyond = |response: &f64| response / threshold >= 1.0;
            at_end[k] += f64::from(beyond(&history[STEPS - 1])) / runs as f64;
            ever[k] += f64::from(history.iter().any(beyond)) / runs as f64;
        }
    }
    Ok([at_end, ever])
}

fn impulse_responses(systems: &Results) -> Outcome<Vec<Column>> {
    let dt = systems.scalar("dt")?;
    let mut columns = vec![("time".into(), (0..STEPS).map(|k| k as f64 * dt).collect())];
    let each = THRESHOLDS.iter().zip(systems.get("irf")?.chunks(STEPS));
    columns.extend(each.map(|(threshold, irf)| (threshold.to_string(), irf.to_vec())));
    Ok(columns)
}

fn distribution(systems: &Results, noise: &Variables) -> Outcome<Vec<Column>> {
    let found = statistic("distribution", systems, noise, &[])?;
    let mut columns = vec![("threshold".into(), THRESHOLDS.to_vec())];
    for (results, names) in [(&found, &["cdf", "pdf"][..]), (systems, &["beta", "pf", "pf_sampled", "cov"])] {
        for name in names {
            columns.push((name.to_string(), results.get(name)?.to_vec()));
        }
    }
    Ok(columns)
}

/// The stationary estimates are NaN where an impulse response has not decayed.
fn first_passage(systems: &Results, noise: &Variables) -> Outcome<Vec<Column>> {
    let stationary = ["upper_bound", "poisson", "vanmarcke", "modified_vanmarcke"];
    let mut columns: Vec<Column> = stationary.iter().map(|name| (name.to_string(), Vec::new())).collect();
    let mut series = Vec::new();
    for threshold in THRESHOLDS {
        let found = match statistic("first_passage", systems, noise, &[DURATION, threshold]) {
            Err(error) if error.kind() == ErrorKind::NotConverged => None,
            other => Some(other?),
        };
        for (name, values) in &mut columns {
            values.push(found.as_ref().map_or(Ok(f64::NAN), |found| found.scalar(name))?);
        }
        series.push(statistic("series", systems, noise, &[threshold])?.scalar("pf")?);
    }
    Ok([vec![("threshold".into(), THRESHOLDS.to_vec())], columns, vec![("series".into(), series)]].concat())
}

fn main() -> Outcome<()> {
    let mut arguments = std::env::args().skip(1);
    let directory = PathBuf::from(arguments.next().unwrap_or("target/substation".into()));
    let runs = arguments.next().map_or(Ok(5000), |runs| runs.parse())?;
    std::fs::create_dir_all(&directory)?;
    let noise = equipment::white_noise(STEPS)?;
    for connector in CONNECTORS {
        let mut model = equipment::model(connector, STEPS)?;
        let mut telm = Analysis::new("telm", &noise)?;
        telm.set("thresholds", &THRESHOLDS)?;
        telm.set("max_samples", &[3000.0])?;
        telm.run(&mut model)?;
        let systems = telm.results()?;
        let [at_end, ever] =
            monte_carlo(&mut model, &noise, runs)?.map(|pf| vec![("monte_carlo".into(), pf)]);
        for (name, columns) in [
            ("irf", impulse_responses(&systems)?),
            ("distribution", [distribution(&systems, &noise)?, at_end].concat()),
            ("first_passage", [first_passage(&systems, &noise)?, ever].concat()),
        ] {
            let path = directory.join(format!("{}_{name}.csv", connector.0));
            write(&path, &columns)?;
            println!("{}", path.display());
        }
    }
    Ok(())
}
