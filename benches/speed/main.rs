//! The figures in `docs/performance.md`. Run `cargo bench`, or `cargo bench -- NAME` for some of the cases.

mod bare;
mod browser;
mod editing;
mod importing;
mod measure;
mod rendering;
#[path = "../../tests/support/mod.rs"]
mod support;
mod translating;
mod waiting;
mod watched;
mod window;
mod writing;

const CASES: [(&str, fn()); 21] = [
    ("start", rendering::start),
    ("life", rendering::life),
    ("sequence", rendering::sequence),
    ("pipe", rendering::pipe),
    ("video", rendering::video),
    ("browser", browser::browser),
    ("poster", rendering::poster),
    ("slider", editing::slider),
    ("edit", editing::edit),
    ("scaling", editing::scaling),
    ("growth", translating::growth),
    ("imported", importing::imported),
    ("save", window::save),
    ("idle", window::idle),
    ("rate", waiting::rate),
    ("answers", waiting::answers),
    ("drag", waiting::drag),
    ("slices", waiting::slices),
    ("typing", writing::typing),
    ("tracing", writing::tracing),
    ("closing", waiting::closing),
];

fn main() {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    if let [first, job] = &words[..]
        && first == "bare"
    {
        return rendering::bare(job);
    }
    for (name, case) in CASES.into_iter().filter(|(name, _)| words.is_empty() || words.iter().any(|word| word == name))
    {
        println!("{name}");
        measure::with_theft_noted(case);
    }
}
