//! Finds the shaders in any of the four shapes of file, and picks one.

use crate::diagnostic::{Diagnostic, Report, Severity, did_you_mean};
use crate::import::Choices;
use crate::source::{Json, Source};
use std::path::PathBuf;
use std::sync::Arc;

const MOST_SHADERS: usize = 50_000;
const MOST_LISTED: usize = 12;
const LONGEST_TITLE: usize = 100;

pub struct Entry {
    pub json: Json,
    /// The keys and list places that lead to it.
    pub route: Vec<String>,
    /// What its passes are named below: the file, and its number there if the file has several.
    pub home: PathBuf,
}

impl Entry {
    /// None for a field that is missing or blank.
    pub fn info(&self, key: &str) -> Option<String> {
        self.json.get("info")?.get(key)?.string().filter(|text| !text.trim().is_empty())
    }

    fn step(&self, step: impl ToString, json: Json) -> Self {
        Self { json, route: [&self.route[..], &[step.to_string()]].concat(), home: self.home.clone() }
    }

    /// The API wraps each shader in an object.
    fn unwrapped(self) -> Self {
        match self.json.get("Shader") {
            Some(inner) => self.step("Shader", inner),
            None => self,
        }
    }
}

pub fn choose(
    source: &Arc<Source>,
    wanted: Option<&str>,
    choices: &mut Choices,
    report: &mut Report,
) -> Result<Entry, Diagnostic> {
    let mut entries = entries(source)?;
    let title =
        |entry: &Entry| entry.info("name").unwrap_or_else(|| "Untitled".into()).chars().take(LONGEST_TITLE).collect();
    let titles: Vec<String> = entries.iter().map(title).collect();
    let chosen = wanted.map_or(Ok(0), |wanted| find(wanted, &entries, &titles));
    if entries.len() == 1 {
        return Ok(entries.remove(chosen?));
    } else if wanted.is_none() {
        let message = format!("`{}` holds {} shaders, and this is the first", source.name(), titles.len());
        report.add(Diagnostic::new(Severity::Warning, None, message).hint(listing(&titles)));
    }
    *choices = Choices { titles: titles.into(), chosen: chosen.clone().unwrap_or(0) };
    let entry = entries.swap_remove(chosen?);
    Ok(Entry { home: entry.home.join((choices.chosen + 1).to_string()), ..entry })
}

/// Never empty.
fn entries(source: &Arc<Source>) -> Result<Vec<Entry>, Diagnostic> {
    let json = Json::parse(&source.whole());
    let json = json.map_err(|fault| Diagnostic::error(&fault.at, format!("this JSON is damaged: {}", fault.cause)))?;
    let whole = Entry { json, route: Vec::new(), home: source.path.clone() };
    let list = match whole.json.get("shaders") {
        Some(list) => whole.step("shaders", list),
        None if whole.json.is_list() => whole,
        None => return Ok(vec![whole.unwrapped()]),
    };
    let entry = |(place, json): (usize, Json)| list.step(place, json).unwrapped();
    let entries: Vec<Entry> = list.json.items().take(MOST_SHADERS + 1).enumerate().map(entry).collect();
    match entries.get(MOST_SHADERS) {
        Some(surplus) => {
            Err(Diagnostic::error(&surplus.json.start(), format!("the limit is {MOST_SHADERS} shaders in a file")))
        }
        None if entries.is_empty() => Err(Diagnostic::error(&list.json.start(), "there are no shaders in this list")),
        None => Ok(entries),
    }
}

fn find(wanted: &str, entries: &[Entry], titles: &[String]) -> Result<usize, Diagnostic> {
    let by_number =
        wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1)).filter(|&place| place < entries.len());
    let by_id = || entries.iter().position(|entry| entry.info("id").as_deref() == Some(wanted));
    let by_title = || titles.iter().position(|title| title.trim().to_lowercase() == wanted.trim().to_lowercase());
    by_number.or_else(by_id).or_else(by_title).ok_or_else(|| {
        let error = Diagnostic::unplaced(format!("the file has no shader `{wanted}`"));
        error.hints(did_you_mean(wanted, titles.iter().map(String::as_str))).hint(listing(titles))
    })
}

fn listing(titles: &[String]) -> String {
    let listed: Vec<String> =
        titles.iter().zip(1..=MOST_LISTED).map(|(title, number)| format!("{number} {title:?}")).collect();
    let more = if titles.len() > MOST_LISTED { format!(", and so on to {}", titles.len()) } else { String::new() };
    format!("`--shader` takes a number, an id or a title: {}{more}", listed.join(", "))
}
