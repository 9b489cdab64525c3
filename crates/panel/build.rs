//! Lists the files of modules/ for the compiler to include.

use std::fmt::Write;
use std::path::PathBuf;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=../../modules");
    let mut names = Vec::new();
    for entry in std::fs::read_dir("../../modules")? {
        names.extend(entry?.file_name().to_string_lossy().strip_suffix(".toml").map(str::to_owned));
    }
    names.sort();
    let mut list = String::new();
    for name in names {
        let path = format!("/../../modules/{name}.toml");
        writeln!(list, "({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),")?;
    }
    std::fs::write(PathBuf::from(std::env::var("OUT_DIR")?).join("modules.rs"), format!("&[{list}]"))?;
    Ok(())
}
