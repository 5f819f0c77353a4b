//! What one run of a shader computed: its steps in order, within their calls and the turns of their loops.

mod listing;
mod present;
mod reader;
mod value;

pub use listing::{Annotated, Choices, Chooser, Line, Listing, Plot};
pub use value::Value;

use crate::glsl::{Role, ScopeId, Site, SiteId, Sites};
use crate::source::Span;
use std::ops::Range;
use std::sync::Arc;

/// What a shader has put on its tape.
#[derive(Clone, Copy)]
pub struct Slot {
    pub site: SiteId,
    pub words: [u32; 4],
}

pub type RunId = usize;
/// What happens outside any function: the globals.
const OUTERMOST: RunId = 0;

pub struct Trace {
    pub sites: Arc<Sites>,
    pub steps: Vec<Step>,
    /// In the order that they began.
    pub runs: Vec<Run>,
    /// They are known even if the steps are not all here. A discarded fragment has none.
    pub outputs: Vec<Step>,
    pub discard: Option<SiteId>,
    /// How many steps there were, if that was past the limit.
    pub stopped_short_of: Option<usize>,
    numbers: Vec<f64>,
}

#[derive(Clone)]
pub struct Step {
    pub site: SiteId,
    pub run: RunId,
    numbers: Range<usize>,
}

/// One call of a function, or one turn of a loop.
#[derive(Default)]
pub struct Run {
    /// None for the outermost.
    pub scope: Option<ScopeId>,
    pub parent: RunId,
    /// From 0: among all the calls of its function, or among the turns of this time through its loop.
    pub number: usize,
    pub caller: Option<SiteId>,
    /// Its own, and not those of the runs within it.
    pub steps: Vec<usize>,
}

/// A value that is not finite, and where it came from.
pub struct Fault {
    pub step: Step,
    pub at: Span,
    pub is_nan: bool,
}

impl Trace {
    pub fn site(&self, step: &Step) -> &Site {
        &self.sites.all[step.site]
    }

    pub fn value(&self, step: &Step) -> Value<'_> {
        Value { parts: &self.site(step).parts, numbers: &self.numbers[step.numbers.clone()] }
    }

    /// Whether it is one that the user is shown, as opposed to a mark of the shader's course.
    pub fn has_value(&self, step: &Step) -> bool {
        !step.numbers.is_empty() && !matches!(self.site(step).role, Role::Entry(_))
    }

    /// The first value that is not finite. If that is an infinity, which may well be meant, also the first NaN.
    pub fn faults(&self) -> Vec<Fault> {
        let first = |is_wrong: fn(&f64) -> bool| {
            let mut steps = self.steps.iter().chain(&self.outputs);
            let step = steps.find(|step| self.value(step).numbers.iter().any(is_wrong))?;
            // An argument was worked out on the line of the call.
            let caller = self.runs[step.run].caller.filter(|_| self.site(step).role == Role::Argument);
            let at = self.sites.all[caller.unwrap_or(step.site)].at.clone();
            Some(Fault {
                step: step.clone(),
                at,
                is_nan: self.value(step).numbers.iter().any(|number| number.is_nan()),
            })
        };
        let earliest = first(|number| !number.is_finite());
        let nan = earliest.as_ref().filter(|fault| !fault.is_nan).and_then(|_| first(|number| number.is_nan()));
        earliest.into_iter().chain(nan).collect()
    }

    /// Where the stage's own entry point begins.
    pub fn start(&self) -> Option<&Span> {
        let entry = self.runs.iter().rfind(|run| run.parent == OUTERMOST && run.scope.is_some())?;
        Some(&self.sites.scopes[entry.scope?].extent)
    }

    /// Whether the last value that was worked out is already the whole of an output.
    fn ends_with(&self, output: &Step) -> bool {
        let bits = |step: &Step| self.value(step).numbers.iter().map(|number| number.to_bits()).collect::<Vec<_>>();
        let last = self.steps.iter().rfind(|step| self.is_computed(step));
        last.is_some_and(|last| self.site(last).name == self.site(output).name && bits(last) == bits(output))
    }

    /// Whether it is a declaration, an assignment or a return.
    fn is_computed(&self, step: &Step) -> bool {
        self.has_value(step) && matches!(self.site(step).role, Role::Declaration | Role::Assignment | Role::Return)
    }

    /// Whether a step is in a loop, or in a function that is called more than once.
    pub fn is_repeated(&self, step: &Step) -> bool {
        let scope = self.runs[step.run].scope;
        self.has_value(step) && self.runs.iter().any(|run| run.scope == scope && run.number > 0)
    }

    /// Where a call was made from.
    pub fn caller_of(&self, run: RunId) -> Option<&Span> {
        Some(&self.sites.all[self.runs.get(run)?.caller?].at)
    }

    /// Itself first.
    fn lineage(&self, run: RunId) -> impl Iterator<Item = RunId> {
        std::iter::successors(Some(run), |&run| Some(self.runs[run].parent)).take_while(|&run| run != OUTERMOST)
    }

    fn is_call(&self, run: RunId) -> bool {
        self.runs[run].scope.is_some_and(|scope| self.sites.scopes[scope].function.is_some())
    }
}
