//! The answer to one question, found a turn at a time.

use super::bench::Bench;
use super::capture::Capture;
use super::question::is_called;
use super::recorder::{self, Replay, Subject};
use super::{Question, Spot, Toolbox};
use crate::base::Stage;
use crate::diagnostic::plural;
use crate::glsl::{Instrument, Means};
use crate::gpu::Rect;
use crate::render::programs::Placing;
use crate::render::{Inputs, Pace, Renderer};
use crate::scene::{Call, Work};
use crate::trace::{Slot, Trace};

pub struct Answer {
    pub pass: String,
    pub program: String,
    /// From 0 within the pass.
    pub draw: usize,
    pub spot: Spot,
    /// For a pixel, a vertex of the primitive that covers it.
    pub corner: Option<Spot>,
    pub trace: Trace,
}

impl Answer {
    /// Where a vertex lands, from 0 to 1 across its pass.
    pub fn place(&self) -> Option<[f32; 2]> {
        let position = self.trace.outputs.first().filter(|_| self.spot.stage() == Stage::Vertex)?;
        let &[x, y, _, w] = self.trace.value(position).numbers else { return None };
        Some([x, y].map(|at| (at / w * 0.5 + 0.5) as f32))
            .filter(|place| w > 0.0 && place.iter().all(|at| (0.0..=1.0).contains(at)))
    }
}

enum Phase {
    Choosing,
    /// With the inputs that have been read so far.
    Capturing(Capture, Vec<[[u32; 4]; 4]>),
    Replaying(Box<Replay>),
}

pub struct Examination {
    question: Question,
    /// Once a draw has been chosen, only its own is left.
    benches: Vec<Bench>,
    draw: usize,
    corner: Option<Spot>,
    phase: Phase,
}

impl Examination {
    /// `passes` are those of the question, and must have been sampled.
    pub fn new(renderer: &Renderer, question: &Question, passes: &[usize], inputs: &Inputs) -> Result<Self, String> {
        let benches =
            passes.iter().map(|&pass| renderer.bench(pass, question.face, inputs)).collect::<Result<_, _>>()?;
        Ok(Self { question: question.clone(), benches, draw: 0, corner: None, phase: Phase::Choosing })
    }

    /// None until it is done. The toolbox must hold what the question needs.
    pub fn work(&mut self, toolbox: &mut Toolbox, pace: Pace) -> Result<Option<Answer>, String> {
        let slots = self.advance(toolbox, pace);
        let bench = &self.benches[0];
        bench.gpu().clip(None);
        if let Some(error) = bench.gpu().take_errors().first() {
            return Err(format!("GL reports an error in the trace: {error}"));
        }
        let Some(slots) = slots? else { return Ok(None) };
        let (call, spot) = (bench.call(self.draw), self.question.spot);
        let sites = toolbox.tool(call, spot.instrument(call))?.instrumented.sites.clone();
        let trace = Trace::read(sites, &slots).ok_or_else(|| format!("the shader did not run for {spot}"))?;
        let (pass, program) = (bench.pass().name.clone(), call.name.clone());
        Ok(Some(Answer { pass, program, draw: self.draw, spot, corner: self.corner, trace }))
    }

    fn advance(&mut self, toolbox: &mut Toolbox, pace: Pace) -> Result<Option<Vec<Slot>>, String> {
        match (std::mem::replace(&mut self.phase, Phase::Choosing), self.question.spot) {
            (Phase::Choosing, Spot::Pixel(pixel)) => self.choose_fragment(pixel, toolbox).map(|()| None),
            (Phase::Choosing, Spot::Vertex { index, instance }) => self.run_vertex(index, instance, toolbox),
            (Phase::Choosing, Spot::Invocation(invocation)) => self.run_invocation(invocation, toolbox).map(Some),
            (Phase::Capturing(capture, lanes), _) => self.capture(capture, lanes, toolbox),
            (Phase::Replaying(mut replay), _) => {
                let slots = replay.work(&mut self.benches[0], self.draw, pace);
                self.phase = Phase::Replaying(replay);
                Ok(slots)
            }
        }
    }

    /// The name of one of a pass's programs picks that program's draws.
    fn is_candidate(question: &Question, bench: &Bench, draw: usize) -> bool {
        let is_named = |call: &Call| question.pass.as_ref().is_some_and(|name| is_called(&call.name, name));
        match question.draw {
            Some(wanted) => wanted == draw,
            None => is_named(bench.call(draw)) || !bench.pass().calls().any(is_named),
        }
    }

    fn check_draw(&self) -> Result<(), String> {
        let most = self.benches.iter().map(|bench| bench.pass().draws().len()).max().unwrap_or(0);
        match self.question.draw {
            Some(draw) if draw >= most => Err(format!("there is no draw {}; the pass has {most}", draw + 1)),
            _ => Ok(()),
        }
    }

    fn keep_only(&mut self, bench: usize, draw: usize) {
        self.benches = vec![self.benches.swap_remove(bench)];
        self.draw = draw;
    }

    fn choose_fragment(&mut self, pixel: [u32; 2], toolbox: &mut Toolbox) -> Result<(), String> {
        self.check_draw()?;
        let mut capture = Capture::new(&self.benches[0], pixel, toolbox)?;
        let is_candidate = |bench: &Bench, draw: usize| Self::is_candidate(&self.question, bench, draw);
        let origin = capture.find(&self.benches, is_candidate, toolbox)?;
        let origin =
            origin.ok_or_else(|| format!("nothing is drawn at {}, so no shader ran there", self.question.spot))?;
        self.keep_only(origin.bench, origin.draw);
        // Other stages make vertices of their own.
        let is_direct = self.benches[0].call(self.draw).shaders.shaders.len() == 2;
        self.corner = is_direct.then_some(Spot::Vertex { index: origin.vertex, instance: origin.instance });
        self.phase = Phase::Capturing(capture, Vec::new());
        Ok(())
    }

    fn capture(
        &mut self,
        capture: Capture,
        mut lanes: Vec<[[u32; 4]; 4]>,
        toolbox: &mut Toolbox,
    ) -> Result<Option<Vec<Slot>>, String> {
        let (bench, draw) = (&self.benches[0], self.draw);
        let call = bench.call(draw);
        let instrument = self.question.spot.instrument(call);
        let is_logged = instrument == Instrument::Steps(Stage::Fragment, Means::Log);
        let inputs = toolbox.tool(call, Instrument::Inputs)?.instrumented;
        if let Some(part) = inputs.inputs.get(lanes.len()).filter(|_| lanes.is_empty() || !is_logged) {
            lanes.push(capture.input(bench, draw, lanes.len(), part, toolbox)?);
            self.phase = Phase::Capturing(capture, lanes);
            return Ok(None);
        }
        let (tool, lane) = (toolbox.tool(call, instrument)?, capture.lane());
        if is_logged {
            let depth = lanes[0][lane][2];
            let run = |bench: &Bench, call: &Call| {
                capture.start(bench);
                tool.program.set_by_name(&[("glib_Depth", &[depth.into()])]);
                bench.draw(draw, call, capture.corner());
            };
            return recorder::log(bench, draw, &tool, run).map(Some);
        }
        let picks_levels = call.bindings.iter().any(|it| it.sampling.uses_levels() || it.sampling.anisotropy > 1);
        let subject =
            Subject::Fragment { lanes, lane, needs_neighbours: picks_levels || call.shaders.habits.takes_derivatives };
        self.phase = Phase::Replaying(Box::new(Replay::new(toolbox.step_tape(bench.gpu())?, tool, subject)));
        Ok(None)
    }

    fn run_vertex(&mut self, index: u32, instance: u32, toolbox: &mut Toolbox) -> Result<Option<Vec<Slot>>, String> {
        self.check_draw()?;
        let last_draw = |(place, bench): (usize, &Bench)| {
            Some((
                place,
                (0..bench.pass().draws().len()).rfind(|&draw| Self::is_candidate(&self.question, bench, draw))?,
            ))
        };
        let (bench, draw) =
            self.benches.iter().enumerate().rev().find_map(last_draw).ok_or("this pass draws nothing")?;
        self.keep_only(bench, draw);
        let bench = &self.benches[0];
        let drawn = &bench.pass().draws()[draw];
        let vertices =
            Some(drawn.geometry.mesh.vertices.len()).filter(|&count| count > 0).unwrap_or(drawn.indices.end as usize);
        if index as usize >= vertices || instance >= drawn.instances {
            let instances = plural(drawn.instances as usize, "instance");
            return Err(format!(
                "there is no {}: this draw of the pass `{}` has {instances} of {vertices} vertices",
                self.question.spot,
                bench.pass().name
            ));
        }
        let tool = toolbox.tool(&drawn.call, self.question.spot.instrument(&drawn.call))?;
        let tape = toolbox.step_tape(bench.gpu())?;
        if drawn.call.stores() {
            let run = |bench: &Bench, _: &Call| {
                tape.aim(Rect::whole(tape.size), Rect::whole([1, 1]));
                recorder::draw_vertex(bench, draw, &tool, [index, instance], 1);
            };
            return recorder::log(bench, draw, &tool, run).map(Some);
        }
        self.phase = Phase::Replaying(Box::new(Replay::new(tape, tool, Subject::Vertex { index, instance })));
        Ok(None)
    }

    /// Its whole work group runs, for the sake of shared memory.
    fn run_invocation(&mut self, invocation: [u32; 3], toolbox: &Toolbox) -> Result<Vec<Slot>, String> {
        let bench = &self.benches[0];
        let Work::Dispatch { call, groups } = &bench.pass().work else { return Err("this is no compute pass".into()) };
        let tool = toolbox.tool(call, self.question.spot.instrument(call))?;
        let size = tool.program.group_size();
        let group = [0, 1, 2].map(|axis| invocation[axis] / size[axis]);
        if group.iter().zip(groups).any(|(group, count)| group >= count) {
            let [x, y, z] = [0, 1, 2].map(|axis| u64::from(groups[axis]) * u64::from(size[axis]));
            return Err(format!("there is no {}: the dispatch has {x}x{y}x{z}", self.question.spot));
        }
        recorder::log(bench, 0, &tool, |bench, call| {
            bench.renderer.set_placing(call, Placing::GroupCount, &groups.map(f64::from));
            bench.renderer.set_placing(call, Placing::FirstGroup, &group.map(f64::from));
            tool.program
                .set_by_name(&[("glib_Invocation", &[0, 1, 2].map(|axis| (invocation[axis] % size[axis]).into()))]);
            bench.gpu().dispatch([1; 3]);
        })
    }
}
