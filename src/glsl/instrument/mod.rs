//! Copies of a program that tell what it computes. Each is a further rewrite of the same tree.

mod capture;
mod keeper;
mod marker;
mod parts;
mod ports;
mod recording;
mod sites;
mod spy;
pub mod tape;

pub use parts::Part;
pub use sites::{Guard, Role, ScopeId, Site, SiteId, Sites};

use super::unit::Unit;
use super::{Calling, Fitting, Request, Storage, Translation, on_a_deep_stack, run_stages};
use crate::base::{Stage, Type};
use crate::diagnostic::Report;
use crate::files::Texts;
use crate::source::Shift;
use marker::Marks;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Instrument {
    /// Gives the inputs of the fragment that shows at a pixel.
    Inputs,
    /// Gives every value that one run of a stage computes.
    Steps(Stage, Means),
    /// Draws the value of an expression.
    Expression(Passage),
}

/// Some bytes of one version of a text. They are found again in a version that has been edited a little.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Passage {
    pub path: PathBuf,
    pub text: Arc<str>,
    pub bytes: Range<usize>,
}

impl Passage {
    pub fn bytes_in(&self, text: &str) -> Range<usize> {
        let shift = Shift::between(&self.text, text);
        shift.forward(self.bytes.start)..shift.forward(self.bytes.end)
    }
}

/// How steps get out of a shader.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Means {
    /// It is run once for each step, and gives that step as its output. This needs nothing beyond GL 3.3.
    Replay,
    /// It is run once, and writes to a storage buffer. A shader that stores could not be run again and do the same.
    Log,
}

pub struct Instrumented {
    pub translation: Arc<Translation>,
    pub sites: Arc<Sites>,
    /// Of the fragment shader, in the order that they are captured and given back.
    pub inputs: Vec<Part>,
    /// Where the log is bound.
    pub log_binding: u32,
    /// The expression's text and type, or why it has no picture. None if it is no part of this program.
    pub expression: Option<Result<(String, Type), String>>,
}

/// `texts` are those of the load that `original` came from.
pub fn instrument(original: &Translation, instrument: &Instrument, texts: &Texts) -> Result<Instrumented, String> {
    let calling = Calling { is_opaque: false, ..original.request.calling };
    let request = Request { calling, ..original.request.clone() };
    on_a_deep_stack(|| {
        let mut fitter = Fitter {
            instrument,
            discards: original.habits.discards,
            marks: Marks::default(),
            inputs: Vec::new(),
            log_binding: 0,
            expression: None,
        };
        let mut report = Report::default();
        let Some(translation) = run_stages(&request, &mut texts.files(), &mut report, &mut fitter) else {
            return Err(crate::diagnostic::Failure::Scene(report).into_summary());
        };
        let Fitter { marks, inputs, log_binding, expression, .. } = fitter;
        let translation = Arc::new(Translation { outputs: u8::MAX, ..translation });
        Ok(Instrumented { translation, sites: Arc::new(marks.sites), inputs, log_binding, expression })
    })?
}

struct Fitter<'a> {
    instrument: &'a Instrument,
    discards: bool,
    marks: Marks,
    inputs: Vec<Part>,
    log_binding: u32,
    expression: Option<Result<(String, Type), String>>,
}

impl Fitting for Fitter<'_> {
    fn mark(&mut self, unit: &mut Unit) {
        match self.instrument {
            Instrument::Steps(stage, _) if *stage == unit.stage => self.marks = marker::mark(unit, self.discards),
            Instrument::Expression(passage) if unit.stage == Stage::Fragment => {
                self.expression = spy::watch(unit, passage);
            }
            _ => {}
        }
    }

    fn harness(&mut self, units: &mut Vec<Unit>, storage: &[Storage]) {
        self.log_binding = storage.iter().filter(|storage| !storage.is_counters).count() as u32;
        match *self.instrument {
            Instrument::Inputs => self.inputs = capture::harness(units, self.discards),
            Instrument::Steps(stage, means) => {
                recording::harness(units, stage, means, self.log_binding, &mut self.marks);
            }
            Instrument::Expression(..) => units.last_mut().into_iter().for_each(spy::harness),
        }
    }
}
