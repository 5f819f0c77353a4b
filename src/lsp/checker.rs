//! Publishes diagnostics. The driver's take a compile, so this has a thread of its own.

use super::workspace::Round;
use super::{places, wire};
use crate::base::digest::Digest;
use crate::base::threads;
use crate::diagnostic::{Diagnostic, Report};
use crate::gpu::Gpu;
use crate::render;
use crate::scene::{Loaded, Values};
use crate::source::{Source, Span, tidy};
use serde_json::{Value, json};
use std::cell::LazyCell;
use std::collections::{BTreeMap, HashSet};
use std::sync::mpsc::{Receiver, Sender, channel};

pub struct Checker(Sender<Round>);

impl Checker {
    pub fn start() -> Result<Self, String> {
        let (sender, rounds) = channel();
        // A fault loses one round, and its context.
        threads::spawn("checker", move || while threads::catch(|| run(&rounds)).is_err() {})?;
        Ok(Self(sender))
    }

    pub fn check(&self, round: Round) {
        // The thread ends only with the process.
        let _ = self.0.send(round);
    }
}

fn run(rounds: &Receiver<Round>) {
    // With no driver, there is still all that the front end finds.
    let gpu = LazyCell::new(|| Gpu::headless().ok());
    let (mut accepted, mut marked) = (HashSet::new(), Vec::new());
    while let Ok(first) = rounds.recv() {
        let Round { loads, strays: mut report, uris } = rounds.try_iter().last().unwrap_or(first);
        for (path, loaded) in loads {
            let place = |diagnostic: &Diagnostic| {
                let span = diagnostic.span.clone().unwrap_or_else(|| Source::new(&path, "").span(0..0));
                Diagnostic { span: Some(span), ..diagnostic.clone() }
            };
            report.extend(examine(gpu.as_ref(), loaded, &mut accepted).shown().map(place));
        }
        // An empty list takes away the marks of the last round.
        let mut lists: BTreeMap<String, Vec<Value>> =
            marked.drain(..).chain(uris.values().cloned()).map(|uri| (uri, Vec::new())).collect();
        for (diagnostic, span) in report.shown().filter_map(|diagnostic| Some((diagnostic, diagnostic.span.as_ref()?)))
        {
            let path = tidy(&span.source.path);
            let uri = uris.get(&path).cloned().unwrap_or_else(|| places::uri_of(&path));
            lists.entry(uri).or_default().push(to_protocol(diagnostic, span));
        }
        for (uri, diagnostics) in lists {
            marked.extend((!diagnostics.is_empty()).then(|| uri.clone()));
            wire::notify("textDocument/publishDiagnostics", json!({ "uri": uri, "diagnostics": diagnostics }));
        }
    }
}

/// `accepted` has the keys of the programs that the driver has already taken.
fn examine(gpu: Option<&Gpu>, Loaded { plan, mut report, .. }: Loaded, accepted: &mut HashSet<Digest>) -> Report {
    let Some(plan) = plan else { return report };
    for (shaders, span) in &plan.programs {
        match gpu.filter(|_| !accepted.contains(&shaders.key)).map(|gpu| render::link(gpu, shaders, span)) {
            Some(Ok(_)) => _ = accepted.insert(shaders.key),
            Some(Err(errors)) => report.extend(errors),
            None => {}
        }
    }
    if !report.has_errors() {
        report.merge(&plan.unset_uniforms(&Values::default()));
    }
    report
}

fn to_protocol(diagnostic: &Diagnostic, span: &Span) -> Value {
    let hints: String = diagnostic.hints.iter().map(|hint| format!("\nhint: {hint}")).collect();
    let related = diagnostic.related.iter().filter(|(span, _)| span.source.path.is_absolute());
    let related: Vec<Value> =
        related.map(|(span, note)| json!({ "location": places::location(span), "message": note })).collect();
    json!({
        "range": places::range(span),
        "severity": if diagnostic.is_error() { 1 } else { 2 },
        "source": "glibpad",
        "message": format!("{}{hints}", diagnostic.message),
        "relatedInformation": related,
    })
}
