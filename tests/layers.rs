//! Imports run one way, in the order of the table in `docs/architecture.md`.

use std::path::Path;

/// The text of each file below a folder, without the files of tests.
fn sources(path: &Path) -> Vec<String> {
    match path.read_dir() {
        _ if path.file_stem().is_some_and(|name| name == "tests") => Vec::new(),
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![std::fs::read_to_string(path).unwrap()],
    }
}

#[test]
fn each_folder_uses_only_those_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let rows =
        page.lines().skip_while(|line| !line.starts_with("| folder")).skip(2).take_while(|line| !line.is_empty());
    let layers: Vec<&str> = rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2)).collect();
    for entry in root.join("src").read_dir().unwrap().map(Result::unwrap).filter(|entry| entry.path().is_dir()) {
        let name = entry.file_name().into_string().unwrap();
        let Some(place) = layers.iter().position(|&layer| layer == name) else {
            assert_eq!(name, "fuzzing", "the table lacks this folder");
            continue;
        };
        let below = layers[place + 1..].iter().chain((name == "syntax").then_some(&"kernel"));
        let code = sources(&entry.path()).concat();
        below.for_each(|other| assert!(!code.contains(&format!("crate::{other}")), "{name} uses {other}"));
    }
}
