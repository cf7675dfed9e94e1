//! Runs a case in JSON on the embedded model, and prints its responses, gradients and time as JSON.

mod analysis;
mod case;
mod variables;

use std::io::Write;
use std::process::ExitCode;
use std::time::Instant;

use case::Outcome;

const USAGE: &str = "usage: run_case CASE.json [--method response|ddm|adjoint] [--repeat N]";

fn run() -> Outcome<()> {
    let (mut path, mut method, mut repeat) = (None, "ddm".to_owned(), 1);
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match &*argument {
            "--method" => method = arguments.next().ok_or(USAGE)?,
            "--repeat" => {
                repeat = arguments.next().and_then(|n| n.parse().ok()).filter(|&n| n > 0).ok_or(USAGE)?
            }
            _ if path.is_none() && !argument.starts_with("--") => path = Some(argument),
            _ => return Err(USAGE.into()),
        }
    }
    let path = path.ok_or(USAGE)?;
    let bytes = std::fs::read(&path).map_err(|error| format!("{path}: {error}"))?;
    let case = serde_json::from_slice(&bytes).map_err(|error| format!("{path}: {error}"))?;
    let (mut seconds, mut results) = (f64::INFINITY, fesra::Results::default());
    for _ in 0..repeat {
        let start = Instant::now();
        results = analysis::analyse(&case, &method)?;
        seconds = seconds.min(start.elapsed().as_secs_f64());
    }
    let mut report = analysis::report(&case, &method, &results)?;
    report["seconds"] = seconds.into();
    Ok(writeln!(std::io::stdout(), "{report}")?)
}

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    eprintln!("run_case: {error}");
    ExitCode::FAILURE
}
