//! Writes what pages need of each locale in locales.txt as one text, which src/locale.rs reads.
//!
//! As constants of the program, the tens of thousands of names would each take a pointer that has to be
//! relocated at every start, and so memory, whether a locale is used or not.

use std::path::PathBuf;

use pure_rust_locales::{Locale, locale_match};

fn line(name: &str, locale: Locale) -> String {
    let fields = [
        name.to_owned(),
        locale_match!(locale => LC_NUMERIC::DECIMAL_POINT).to_owned(),
        locale_match!(locale => LC_TIME::ABDAY).join(";"),
        locale_match!(locale => LC_TIME::DAY).join(";"),
        locale_match!(locale => LC_TIME::ABMON).join(";"),
        locale_match!(locale => LC_TIME::MON).join(";"),
        locale_match!(locale => LC_TIME::ALT_MON).unwrap_or_default().join(";"),
        locale_match!(locale => LC_TIME::AM_PM).join(";"),
        locale_match!(locale => LC_TIME::D_FMT).to_owned(),
        locale_match!(locale => LC_TIME::T_FMT).to_owned(),
        locale_match!(locale => LC_TIME::D_T_FMT).to_owned(),
    ];
    fields.join("\t") + "\n"
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=locales.txt");
    let mut table = String::new();
    for name in std::fs::read_to_string("locales.txt")?.split_whitespace() {
        table += &line(name, name.parse().map_err(|_| format!("there is no locale {name}"))?);
    }
    std::fs::write(PathBuf::from(std::env::var("OUT_DIR")?).join("locales.tsv"), table)?;
    Ok(())
}
