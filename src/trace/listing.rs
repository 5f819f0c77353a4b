//! A trace beside its source: one call of each function and one turn of each loop, and what each line did in them.

use super::{OUTERMOST, RunId, Step, Trace};
use crate::base::Base;
use crate::base::digest::Digest;
use crate::glsl::{Guard, Role, ScopeId};
use crate::source::{Source, Span};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

/// What the user has chosen to look at, by the keys of scopes. It carries over from one trace to the next.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Choices {
    numbers: HashMap<Digest, usize>,
    /// The name of the value that a loop plots.
    plotted: HashMap<Digest, String>,
}

#[derive(Default)]
pub struct Listing {
    pub texts: HashMap<PathBuf, Annotated>,
}

pub struct Annotated {
    /// As it was traced.
    pub source: Arc<Source>,
    /// From 0.
    pub lines: BTreeMap<usize, Line>,
}

#[derive(Default)]
pub struct Line {
    pub steps: Vec<Step>,
    /// None for a line with no code of its own.
    pub has_run: Option<bool>,
    pub choosers: Vec<Chooser>,
}

/// For a loop, or a function that was called more than once.
pub struct Chooser {
    pub is_loop: bool,
    pub runs: Vec<RunId>,
    /// A place in `runs`.
    pub chosen: usize,
    pub plot: Option<Plot>,
}

pub struct Plot {
    pub name: String,
    /// One for each run. NaN where it has none.
    pub values: Vec<f64>,
}

impl Choices {
    /// Shows a run. For a call, that takes the turns and calls that led to it.
    pub fn choose(&mut self, trace: &Trace, run: RunId) {
        self.note(trace, trace.lineage(run).take(if trace.is_call(run) { usize::MAX } else { 1 }));
    }

    pub fn reveal(&mut self, trace: &Trace, step: &Step) {
        self.note(trace, trace.lineage(step.run));
    }

    fn note(&mut self, trace: &Trace, runs: impl Iterator<Item = RunId>) {
        for run in runs.map(|run| &trace.runs[run]) {
            self.numbers.extend(run.scope.map(|scope| (trace.sites.scopes[scope].key, run.number)));
        }
    }

    /// Has the loop or function that a step is in plot it.
    pub fn plot(&mut self, trace: &Trace, step: &Step) {
        let scope = trace.runs[step.run].scope.map(|scope| trace.sites.scopes[scope].key);
        self.plotted.extend(scope.map(|key| (key, trace.site(step).name.clone())));
    }
}

struct Lister<'a> {
    trace: &'a Trace,
    choices: &'a Choices,
    /// By scope.
    runs: Vec<Vec<RunId>>,
    /// The runs that there are to choose from, and the one that is shown.
    settled: HashMap<ScopeId, Option<(Vec<RunId>, RunId)>>,
    listing: Listing,
}

impl Listing {
    pub fn new(trace: &Trace, choices: &Choices) -> Self {
        let mut runs = vec![Vec::new(); trace.sites.scopes.len()];
        for (id, run) in trace.runs.iter().enumerate() {
            run.scope.into_iter().for_each(|scope| runs[scope].push(id));
        }
        let mut lister = Lister { trace, choices, runs, settled: HashMap::new(), listing: Self::default() };
        let shown = (0..trace.sites.scopes.len()).filter_map(|scope| lister.shown(scope));
        let shown: Vec<RunId> = shown.chain([OUTERMOST]).collect();
        lister.add_values(&shown);
        lister.add_choosers();
        // Where the trace has stopped, nothing can be said of what did not run.
        if trace.stopped_short_of.is_none() {
            lister.add_course(&shown);
        }
        lister.listing
    }
}

impl Lister<'_> {
    fn line(&mut self, source: &Arc<Source>, index: usize) -> &mut Line {
        let fresh = || Annotated { source: source.clone(), lines: BTreeMap::new() };
        self.listing.texts.entry(source.path.clone()).or_insert_with(fresh).lines.entry(index).or_default()
    }

    fn line_at(&mut self, span: &Span) -> &mut Line {
        self.line(&span.source, span.line() - 1)
    }

    /// A loop shows its last turn, and a function its first call from code that is shown.
    fn shown(&mut self, scope: ScopeId) -> Option<RunId> {
        if let Some(settled) = self.settled.get(&scope) {
            return settled.as_ref().map(|(_, shown)| *shown);
        }
        // GLSL has no recursion, but a damaged tape must not make us loop.
        self.settled.insert(scope, None);
        let (trace, all) = (self.trace, self.runs[scope].clone());
        let mut is_led_to = |run: &RunId| {
            let parent = trace.runs[*run].parent;
            trace.runs[parent].scope.is_none_or(|outer| self.shown(outer) == Some(parent))
        };
        let led_to: Vec<RunId> = all.iter().copied().filter(&mut is_led_to).collect();
        let wanted = self.choices.numbers.get(&trace.sites.scopes[scope].key).copied();
        let chosen = |runs: &[RunId]| runs.iter().copied().find(|&run| Some(trace.runs[run].number) == wanted);
        let settled = if trace.sites.scopes[scope].function.is_some() {
            let shown = chosen(&led_to).or(led_to.first().copied()).or(chosen(&all)).or(all.first().copied());
            shown.map(|shown| (all, shown))
        } else {
            chosen(&led_to).or(led_to.last().copied()).map(|shown| (led_to, shown))
        };
        let shown = settled.as_ref().map(|(_, shown)| *shown);
        self.settled.insert(scope, settled);
        shown
    }

    fn add_values(&mut self, shown: &[RunId]) {
        let trace = self.trace;
        let mut steps: Vec<usize> = shown.iter().flat_map(|&run| &trace.runs[run].steps).copied().collect();
        steps.sort_unstable();
        let outputs = trace.outputs.iter().filter(|output| !trace.ends_with(output));
        for step in steps.into_iter().map(|step| &trace.steps[step]).chain(outputs) {
            if trace.has_value(step) || trace.site(step).role == Role::Discard {
                self.line_at(&trace.site(step).at).steps.push(step.clone());
            }
        }
    }

    fn add_choosers(&mut self) {
        for (id, scope) in self.trace.sites.scopes.iter().enumerate() {
            let is_loop = scope.function.is_none();
            let Some((runs, shown)) = self.settled.remove(&id).flatten() else { continue };
            if is_loop || runs.len() > 1 {
                let chosen = runs.iter().position(|&run| run == shown).unwrap_or(0);
                let chooser = Chooser { is_loop, plot: self.plot(id, &runs), runs, chosen };
                // A function's own line has its arguments to show, and the one above seldom has anything.
                let (source, own) = (&scope.extent.source, scope.extent.line() - 1);
                let is_free = |line: &Line| line.steps.is_empty() && line.choosers.is_empty();
                let above = own.checked_sub(1).filter(|&above| !is_loop && is_free(self.line(source, above)));
                self.line(source, above.unwrap_or(own)).choosers.push(chooser);
            }
        }
    }

    /// Unless the user has said, it is what a function returns, or the first number that a loop's body computes.
    fn plot(&self, scope: ScopeId, runs: &[RunId]) -> Option<Plot> {
        let trace = self.trace;
        let steps =
            |run: RunId| trace.runs[run].steps.iter().map(|&step| &trace.steps[step]).filter(|it| trace.has_value(it));
        let suitability = |step: &Step| {
            let site = trace.site(step);
            let is_wanted = self.choices.plotted.get(&trace.sites.scopes[scope].key) == Some(&site.name);
            let is_result = site.role == Role::Return && trace.is_call(step.run);
            let is_computed = matches!(site.role, Role::Declaration | Role::Assignment) && site.heads.is_none();
            let is_scalar = trace.value(step).numbers.len() == 1;
            (is_wanted, is_result, is_computed, is_scalar, site.parts[0].ty.base == Base::Float)
        };
        // A few runs are enough to meet what most of them compute.
        let seen = runs.iter().take(8).chain(runs.last()).flat_map(|&run| steps(run));
        let best = seen.min_by_key(|step| std::cmp::Reverse(suitability(step)))?;
        let site = trace.site(best);
        let size = |step: &Step| match trace.value(step).numbers {
            [only] => *only,
            numbers => numbers.iter().map(|number| number * number).sum::<f64>().sqrt(),
        };
        let last_in = |&run: &RunId| steps(run).rfind(|step| trace.site(step).name == site.name).map_or(f64::NAN, size);
        let name = if trace.value(best).numbers.len() == 1 { site.name.clone() } else { format!("|{}|", site.name) };
        Some(Plot { name, values: runs.iter().map(last_in).collect() })
    }

    /// Says which lines ran.
    fn add_course(&mut self, shown: &[RunId]) {
        let trace = self.trace;
        let guard = |step: &Step| {
            let outcome = (trace.site(step).role == Role::Condition).then(|| trace.value(step).numbers == [1.0]);
            Guard { site: step.site, outcome }
        };
        let steps = shown.iter().flat_map(|&run| &trace.runs[run].steps);
        let passed: HashSet<Guard> = steps.map(|&step| guard(&trace.steps[step])).collect();
        let cut_off = self.cut_off_by_discard(shown);
        for stretch in &trace.sites.stretches {
            let Span { source, range } = &stretch.span;
            let is_cut_off =
                cut_off.iter().any(|rest| rest.source.path == source.path && rest.range.contains(&range.start));
            let has_run = passed.contains(&stretch.guard) && !is_cut_off;
            for index in source.line_index(range.start)..=source.line_index(range.end) {
                *self.line(source, index).has_run.get_or_insert(false) |= has_run;
            }
        }
        for scope in trace.sites.scopes.iter().filter(|scope| scope.function.is_some()) {
            self.fill_gaps(&scope.extent);
        }
    }

    /// The rest of each function that was waiting for the call that discarded the fragment.
    fn cut_off_by_discard(&self, shown: &[RunId]) -> Vec<Span> {
        let trace = self.trace;
        let last = trace.steps.last().filter(|_| trace.discard.is_some()).map_or(OUTERMOST, |step| step.run);
        let rest_of_caller = |run: RunId| {
            let call = &trace.sites.all[trace.runs[run].caller?].at;
            let parent = Some(trace.runs[run].parent).filter(|parent| shown.contains(parent))?;
            let end = trace.sites.scopes[trace.runs[parent].scope?].extent.range.end;
            Some(call.source.span(call.range.end.min(end)..end))
        };
        trace.lineage(last).filter_map(rest_of_caller).collect()
    }

    /// Braces and comments go with the code around them.
    fn fill_gaps(&mut self, function: &Span) {
        let source = &function.source;
        let lines = source.line_index(function.range.start)..=source.line_index(function.range.end);
        let known: Vec<Option<bool>> = lines.clone().map(|index| self.line(source, index).has_run).collect();
        let text = |place: usize| &source.text[source.line_range(lines.start() + place)];
        let depth = |place: usize| text(place).len() - text(place).trim_start().len();
        for place in (1..known.len()).filter(|&place| known[place].is_none()) {
            let is_dim = if text(place).trim() == "}" && place + 1 < known.len() {
                let mut block =
                    (0..place).rev().take_while(|&line| depth(line) > depth(place) || text(line).is_empty());
                block.clone().any(|line| known[line].is_some()) && block.all(|line| known[line] != Some(true))
            } else {
                let before = known[..place].iter().rev().find_map(|has_run| *has_run);
                let after = known[place..].iter().find_map(|has_run| *has_run).or(known[0]);
                before == Some(false) && after == Some(false)
            };
            self.line(source, lines.start() + place).has_run = is_dim.then_some(false);
        }
    }
}
