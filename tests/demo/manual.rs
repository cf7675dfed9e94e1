//! The manual: its programs are those that the tests run, they print what it says, and its links lead somewhere.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::common::{compile_c, output_of, root, run_c_test};

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap_or_default()
}

fn pages() -> Vec<PathBuf> {
    let all = files(&root().join("docs")).into_iter().chain([root().join("README.md")]);
    all.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

#[test]
fn each_program_in_the_manual_is_taken_from_an_example_or_a_test() {
    let sources = ["examples", "tests", "bindings/python/tests"].map(|folder| files(&root().join(folder)));
    let sources: Vec<String> = sources.iter().flatten().map(|path| read(path)).collect();
    let (mut checked, mut loose) = (0, Vec::new());
    for page in pages() {
        for block in read(&page).split("```").skip(1).step_by(2) {
            let (language, code) = block.split_once('\n').unwrap();
            // Whole programs in Rust are documentation tests.
            if ["", "sh", "text"].contains(&language) || (language == "rust" && code.contains("fn main")) {
                continue;
            }
            let holds = |source: &String| {
                let mut rest = lines(source);
                lines(code).all(|line| rest.any(|own| own == line))
            };
            checked += 1;
            loose.extend((!sources.iter().any(holds)).then(|| format!("{}:\n{code}", page.display())));
        }
    }
    assert!(checked > 20 && loose.is_empty(), "no tested file has these:\n{}", loose.join("\n"));
}

#[test]
fn each_link_in_the_manual_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| -> String {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.chars().filter(|&c| c.is_alphanumeric() || "-_".contains(c)).collect()
    };
    let (mut linked, mut broken) = (Vec::new(), Vec::new());
    for page in pages() {
        let text = read(&page);
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            let found = heading.is_empty()
                || read(&target).lines().any(|line| line.starts_with('#') && anchor(line) == heading);
            broken.extend((!target.exists() || !found).then(|| format!("{}: {link}", page.display())));
            linked.extend(page.ends_with("README.md").then_some(target));
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
    for page in pages().iter().filter(|page| !page.ends_with("README.md")) {
        assert!(linked.contains(page), "the README does not list {}", page.display());
    }
}

#[test]
fn the_programs_in_c_print_what_the_manual_says() {
    let printed =
        |name: &str| output_of(&mut Command::new(compile_c(name, &[&format!("examples/c/{name}.c")])));
    let (first, bar) = (printed("first_gradient"), printed("bar_host"));
    assert_eq!(first, "stress = 432, d stress / d fy = 0.98\n");
    let (ddm, adjoint) = bar.trim().split_once('\n').unwrap();
    assert_eq!(ddm, "u = 44.2, du/dE = -0.000221, du/dfy = -0.49");
    assert_eq!(adjoint, "by the adjoint: du/dE = -0.000221, du/dfy = -0.49");
    for (page, line) in [("README.md", first.trim()), ("docs/ddm.md", ddm), ("docs/adjoint.md", adjoint)] {
        assert!(read(&root().join(page)).contains(line), "{page} lacks {line}");
    }
    run_c_test("manual");
}
