//! Are the error bars honest? Prints the calibration table of docs/reliability-methods.md, and fails if more than 5
//! of 100 seeds give a pf beyond three of its reported standard errors.
//!
//! `cargo run --release --example calibration [METHOD [PART OF A PROBLEM'S NAME]]`

mod problems;

use std::process::ExitCode;

use problems::{METHODS, problems};

const SEEDS: usize = 100;

fn main() -> fesra::Result<ExitCode> {
    let wanted =
        |position: usize, name: &str| std::env::args().nth(position).is_none_or(|part| name.contains(&part));
    let methods: Vec<&str> = METHODS.into_iter().filter(|method| wanted(1, method)).collect();
    println!("| Problem | Variables | pf | `{}` |", methods.join("` | `"));
    println!("|---|---|---|{}", "---|".repeat(methods.len()));
    let mut misses = 0;
    for problem in problems().iter().filter(|problem| wanted(2, problem.name)) {
        print!("| {} | {} | {:.1e} |", problem.name, problem.size, problem.pf);
        for &method in &methods {
            // These two take far more runs, so they get a looser target than the default.
            let options: &[_] = match method {
                "monte_carlo" => &[("target_cov", 0.1), ("max_samples", 2e4)],
                "subset" => &[("target_cov", 0.1)],
                _ => &[],
            };
            let score = problem.score(method, SEEDS, options)?;
            let runs = (score.runs / SEEDS as f64 / 10.0).round() * 10.0;
            match score.refused {
                0 => print!(" {} ({runs}) |", score.within),
                SEEDS => print!(" refuses |"),
                refused => print!(" {} + {refused} refused ({runs}) |", score.within),
            }
            if let Some(refusal) = score.refusal {
                eprintln!("{}: {refusal}", problem.name);
            }
            misses += usize::from(20 * score.outside > SEEDS);
        }
        println!();
    }
    if misses > 0 {
        eprintln!("{misses} entries have too many seeds beyond three standard errors");
    }
    Ok(ExitCode::from(u8::from(misses > 0)))
}
