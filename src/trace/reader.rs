//! Slots to steps, and steps to the calls and turns that they belong to.

use super::{OUTERMOST, Run, RunId, Slot, Step, Trace};
use crate::base::limits;
use crate::glsl::tape::Summary;
use crate::glsl::{Role, ScopeId, Sites};
use std::sync::Arc;

struct Reader {
    trace: Trace,
    current: RunId,
    /// So far, by scope.
    calls: Vec<usize>,
}

impl Trace {
    /// None if the shader never ran.
    pub fn read(sites: Arc<Sites>, slots: &[Slot]) -> Option<Self> {
        let (summary, mut slots) = slots.split_first()?;
        let summary = Some(Summary::from(summary.words)).filter(|summary| summary.has_run)?;
        let trace = Self {
            steps: Vec::new(),
            runs: vec![Run::default()],
            outputs: Vec::new(),
            discard: summary.discard.filter(|&site| site < sites.all.len()),
            stopped_short_of: Some(summary.steps).filter(|&steps| steps > limits::TRACE_STEPS),
            numbers: Vec::new(),
            sites: sites.clone(),
        };
        let mut reader = Reader { trace, current: OUTERMOST, calls: vec![0; sites.scopes.len()] };
        while let Some(step) = reader.next_step(&mut slots) {
            reader.place(step);
        }
        Some(reader.trace)
    }
}

impl Reader {
    fn next_step(&mut self, slots: &mut &[Slot]) -> Option<Step> {
        let Trace { sites, numbers, .. } = &mut self.trace;
        let id = slots.first()?.site;
        let site = sites.all.get(id)?;
        let (own, rest) = slots.split_at_checked(site.slots())?;
        *slots = rest;
        let start = numbers.len();
        numbers.extend(site.parts.iter().zip(own).flat_map(|(part, slot)| part.numbers(slot.words)));
        Some(Step { site: id, run: OUTERMOST, numbers: start..numbers.len() })
    }

    fn place(&mut self, step: Step) {
        let role = self.trace.site(&step).role;
        let is_loop = |scope: ScopeId| self.trace.sites.scopes[scope].function.is_none();
        match role {
            Role::Output => return self.trace.outputs.extend(self.trace.discard.is_none().then_some(step)),
            Role::Entry(scope) if is_loop(scope) => self.begin_turn(scope),
            Role::Entry(scope) => self.begin_call(scope, &step),
            Role::Exit(scope) if is_loop(scope) => return self.end_loop(scope, step),
            _ => {}
        }
        self.add(step);
        if matches!(role, Role::Return | Role::Exit(_)) {
            let call = self.trace.lineage(self.current).find(|&run| self.trace.is_call(run));
            self.current = self.trace.runs[call.unwrap_or(OUTERMOST)].parent;
        }
    }

    fn add(&mut self, step: Step) {
        self.trace.runs[self.current].steps.push(self.trace.steps.len());
        self.trace.steps.push(Step { run: self.current, ..step });
    }

    fn begin(&mut self, run: Run) {
        self.current = self.trace.runs.len();
        for &step in &run.steps {
            self.trace.steps[step].run = self.current;
        }
        self.trace.runs.push(run);
    }

    fn begin_call(&mut self, scope: ScopeId, entry: &Step) {
        let given = self.trace.value(entry).numbers.first().filter(|&&site| site >= 0.0).map(|&site| site as usize);
        let caller = given.filter(|&site| site < self.trace.sites.all.len());
        self.calls[scope] += 1;
        self.begin(Run {
            scope: Some(scope),
            parent: self.current,
            number: self.calls[scope] - 1,
            caller,
            steps: Vec::new(),
        });
    }

    /// The `i = 0` or `i++` that led to a turn is counted as its start.
    fn begin_turn(&mut self, scope: ScopeId) {
        let steps = self.take_heading(scope);
        let before = &self.trace.runs[self.current];
        let (parent, number) =
            if before.scope == Some(scope) { (before.parent, before.number + 1) } else { (self.current, 0) };
        self.begin(Run { scope: Some(scope), parent, number, caller: None, steps });
    }

    /// The last `i++` led to no turn, and is shown in none.
    fn end_loop(&mut self, scope: ScopeId, exit: Step) {
        if self.trace.runs[self.current].scope == Some(scope) {
            self.take_heading(scope);
            self.current = self.trace.runs[self.current].parent;
        }
        self.add(exit);
    }

    /// Takes from the current run the steps that a loop's first line has just made.
    fn take_heading(&mut self, scope: ScopeId) -> Vec<usize> {
        let Trace { sites, steps, runs, .. } = &mut self.trace;
        let own = &mut runs[self.current].steps;
        let count = own.iter().rev().take_while(|&&step| sites.all[steps[step].site].heads == Some(scope)).count();
        own.split_off(own.len() - count)
    }
}
