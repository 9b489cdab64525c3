//! Figures as the Markdown tables of docs/performance.md.

pub fn head(titles: &[&str]) {
    println!("\n| {} |\n{}|", titles.join(" | "), "|---".repeat(titles.len()));
}

pub fn row(name: &str, cells: &[String]) {
    println!("| {name} | {} |", cells.join(" | "));
}

/// With at least three digits.
pub fn rounded(figure: f64) -> String {
    let decimals = [100.0, 10.0, 1.0].iter().filter(|&&power| figure < power).count();
    format!("{figure:.decimals$}")
}

pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
