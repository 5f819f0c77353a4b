//! glman's state machine: one statement at a time, into passes.

mod models;
mod work;

use super::buffers::Buffers;
use super::meshes::{self, ColoredVertex, Meshes};
use super::passes::Passes;
use super::preludes::Preludes;
use super::programs::Programs;
use super::target::Target;
use super::textures::Textures;
use super::{Draw, Lens, Options, Plan, State, Work, access, coarsening, flow, framing, keys};
use crate::base::{BlendFactor, Stage};
use crate::diagnostic::{Diagnostic, Report};
use crate::files::Files;
use crate::mesh::Shape;
use crate::script::{Capability, Command, FileName, RawMode, Statement};
use crate::source::{Source, Span};
use glam::{Mat4, Vec4};
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Default)]
struct MatrixStack {
    current: Mat4,
    saved: Vec<(Mat4, Span)>,
}

struct Builder<'a> {
    files: &'a mut Files,
    report: &'a mut Report,
    textures: Textures,
    buffers: Buffers,
    programs: Programs,
    meshes: Meshes,
    passes: Passes,
    lens: Lens,
    /// The model's, then the texture's.
    stacks: [MatrixStack; 2],
    active_stack: usize,
    color: Vec4,
    /// Whether a `Color` line has been met.
    has_color: bool,
    flat: bool,
    state: State,
    blend: Option<bool>,
    blend_factors: [BlendFactor; 2],
    point_size: f32,
    patch_vertices: Option<u32>,
    instances: u32,
    /// Between `glBegin` and `glEnd`.
    vertex_list: Option<(RawMode, Span, Vec<ColoredVertex>)>,
    objects: usize,
    /// The file of each object that is a model.
    model_files: HashMap<usize, FileName>,
    room: Option<f32>,
    /// The draw of `SoundTrack`, and its length in seconds.
    sound: Option<(Draw, f64)>,
}

pub fn build(
    script: &Arc<Source>,
    statements: &[Statement],
    options: &Options,
    files: &mut Files,
    report: &mut Report,
) -> Plan {
    let end = statements.iter().position(|statement| matches!(statement.command, Command::Animate));
    if let Some(unreached) = end.and_then(|end| statements.get(end + 1)) {
        report.add(
            Diagnostic::warning(&unreached.span, "nothing after `Animate` runs").hint("move `Animate` to the end"),
        );
    }
    let statements = &statements[..end.unwrap_or(statements.len())];
    let (mut size, mut messages, mut background, mut has_view) = (None, Vec::new(), None, false);
    let (mut lens, mut programs) = (Lens::default(), Programs::default());
    let (mut title, mut author) = (None, None);
    programs.timer_period = 10.0;
    programs.preludes = Preludes::new(options);
    programs.loose = options.loose.clone();
    for statement in statements {
        match &statement.command {
            Command::WindowSize(given) => size = Some(*given),
            Command::Message(text) => messages.push(text.clone()),
            Command::Title(text) => title = Some(text.clone()),
            Command::Author(text) => author = Some(text.clone()),
            Command::Background(color) => background = Some(*color),
            Command::Timer(period) => programs.timer_period = *period,
            _ => {}
        }
    }
    // Going backwards leaves the first view and projection, which earlier draws use too.
    for statement in statements.iter().rev() {
        has_view |= matches!(statement.command, Command::LookAt { .. });
        aim(&mut lens, &statement.command);
    }
    let mut builder = Builder {
        textures: Textures::declare(script, statements, options, files, report),
        buffers: Buffers::declare(statements, report),
        files,
        report,
        programs,
        meshes: Meshes::default(),
        passes: Passes::new(background),
        lens,
        stacks: Default::default(),
        active_stack: 0,
        color: Vec4::ONE,
        has_color: false,
        flat: false,
        state: State {
            blend: None,
            blend_is_explicit: false,
            depth_test: true,
            cull: false,
            line_width: 1.0,
            point_size: Some(1.0),
        },
        blend: None,
        blend_factors: [BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha],
        point_size: 1.0,
        patch_vertices: None,
        instances: 1,
        vertex_list: None,
        objects: 0,
        model_files: HashMap::new(),
        room: framing::room(statements),
        sound: None,
    };
    for (number, Statement { command, span }) in statements.iter().enumerate() {
        builder.textures.reach(number);
        if let Err(diagnostic) = builder.run(command, span) {
            builder.report.add(diagnostic);
        }
    }
    let last_line = statements.last().map_or_else(|| script.span(0..0), |statement| statement.span.clone());
    builder.finish(&last_line);
    let sound_track = builder.add_sound_pass();

    let Builder { mut textures, buffers, mut programs, mut passes, room, model_files, .. } = builder;
    access::describe_passes(&mut passes.list, &passes.frames, &mut textures.list);
    textures.settle_inputs(&passes.list, report);
    if !has_view {
        framing::frame(&mut passes.list, &programs.parameters, room, framing::probes_eye_space(statements));
        models::warn_of_distant(&passes.list, &model_files, report);
    }
    programs.mark_repeats();
    let mut plan = Plan {
        size,
        lens,
        buffers: buffers.list,
        inputs: std::mem::take(&mut textures.inputs),
        fed_samplers: std::mem::take(&mut textures.fed_samplers),
        textures: textures.finish(),
        programs: programs.linked,
        requests: programs.requests,
        texts: files.keep_texts(),
        parameters: programs.parameters,
        passes: passes.list,
        frames: passes.frames,
        messages,
        title,
        author,
        sound_track,
        loops: end.is_some(),
        animated: false,
        has_history: false,
        reads_pointer: false,
        reads_keyboard: false,
    };
    plan.size = plan.filtered_size().or(plan.size);
    if !report.has_errors() {
        plan.check_formulas(report);
    }
    keys::assign(&mut plan);
    flow::analyse(&mut plan);
    coarsening::analyse(&mut plan);
    plan
}

fn aim(lens: &mut Lens, command: &Command) {
    match *command {
        Command::Projection(projection) => lens.projection = projection,
        Command::LookAt { eye, center, up } => lens.look_at(eye, center, up),
        _ => {}
    }
}

impl Builder<'_> {
    fn run(&mut self, command: &Command, span: &Span) -> Result<(), Diagnostic> {
        let stack = &mut self.stacks[self.active_stack];
        match command {
            Command::Projection(_) | Command::LookAt { .. } => aim(&mut self.lens, command),
            Command::Transform(matrix) => stack.current *= *matrix,
            Command::PushMatrix => stack.saved.push((stack.current, span.clone())),
            Command::PopMatrix => {
                let unmatched = || Diagnostic::warning(span, "this pop has no `PushMatrix` before it, and is ignored");
                stack.current = stack.saved.pop().ok_or_else(unmatched)?.0;
            }
            Command::ModelViewMatrix => self.active_stack = 0,
            Command::TextureMatrix => self.active_stack = 1,

            Command::Shape { shape, wire } => self.draw_shape(*shape, *wire, Some(self.lens), span)?,
            Command::FullscreenQuad => self.draw_shape(Shape::FULLSCREEN, false, None, span)?,
            Command::Model { file, form } => self.draw_model(file, *form, span)?,
            Command::Vertices(primitive, positions) => {
                let vertices: Vec<ColoredVertex> = positions.iter().map(|position| (*position, self.color)).collect();
                self.draw_geometry(meshes::raw(RawMode::Native(*primitive), &vertices), span)?;
            }
            Command::Begin(mode) => {
                if let Some((_, earlier, _)) = self.vertex_list.replace((*mode, span.clone(), Vec::new())) {
                    return Err(unended_vertices(&earlier));
                }
            }
            Command::Vertex(position) => {
                self.vertex_list.as_mut().ok_or_else(|| outside_begin(span))?.2.push((*position, self.color))
            }
            Command::EndVertices => {
                let (mode, begin, vertices) = self.vertex_list.take().ok_or_else(|| outside_begin(span))?;
                self.draw_geometry(meshes::raw(mode, &vertices), &begin)?;
            }
            Command::DrawArrays(primitive, count) => self.draw_arrays(*primitive, *count, span)?,
            Command::Instances(count) => self.instances = *count,
            Command::PatchVertices(count) => self.patch_vertices = Some(*count),

            Command::Shader(stage, file) => self.programs.set_shader(*stage, file.as_ref(), self.files, self.report),
            Command::Fragment(file, calling) => {
                self.programs.calling = *calling;
                self.programs.set_shader(Stage::Fragment, file.as_ref(), self.files, self.report);
            }
            Command::Controls(shared) => self.programs.shared.clone_from(shared),
            Command::Common(file) => self.programs.preludes.share(file.as_ref(), self.files, self.report),
            Command::Define(name, value) => self.programs.preludes.define(name, value.as_deref(), span),
            Command::GeometryInput(layout) => self.programs.geometry_input = Some(layout),
            Command::GeometryOutput(layout) => self.programs.geometry_output = Some(layout),
            Command::Program { name, uniforms } => {
                self.programs.link(name, uniforms, span, &self.textures, self.files, self.report)
            }

            Command::RenderTo { colors, depth: None } if colors.is_empty() => {
                self.passes.retarget(Target::screen(Some(span.clone())))
            }
            Command::RenderTo { colors, depth } => {
                let colors =
                    colors.iter().map(|unit| self.textures.require_target(unit, span)).collect::<Result<_, _>>()?;
                let depth = depth.as_ref().map(|unit| self.textures.require(unit, span)).transpose()?;
                self.passes.retarget(Target::new(colors, depth, span, &self.textures.list)?);
            }
            Command::Background(color) => self.passes.set_background(*color),
            Command::Clear => self.passes.clear(span, self.report),
            Command::SwapBuffers => self.passes.end_frame(span, self.report),
            Command::Once => self.passes.begin_block(None, span, self.report),
            Command::Repeat(count) => {
                let turns = self.programs.add_count(count);
                self.passes.begin_block(Some(turns), span, self.report);
            }
            Command::End => self.passes.end_block(span, self.report),
            Command::Copy { from, to } => self.copy(from, to, span)?,
            Command::ResetBuffer(unit) => {
                self.passes.add(Work::ResetBuffer(self.buffers.require(unit, span)?), span, self.report)
            }
            Command::Swap(units) => self.swap(units, span)?,
            Command::SoundTrack(seconds) => self.sound_track(*seconds, span)?,
            Command::SummedArea { from, to } => self.summed_area(from, to, span)?,
            Command::Dispatch(groups) => {
                if let Some(call) = self.call(true, span)? {
                    self.passes.add(Work::Dispatch { call, groups: *groups }, span, self.report);
                }
            }

            Command::Color(color) => {
                self.color = *color;
                self.has_color = true;
            }
            Command::Flat(flat) => self.flat = *flat,
            Command::LineWidth(width) => self.state.line_width = *width,
            Command::PointSize(size) => {
                (self.point_size, self.state.point_size) = (*size, self.state.point_size.map(|_| *size))
            }
            Command::ShaderPointSize(by_shader) => self.state.point_size = (!by_shader).then_some(self.point_size),
            Command::Switch(Capability::Blend, on) => self.blend = Some(*on),
            Command::Switch(Capability::DepthTest, on) => self.state.depth_test = *on,
            Command::Switch(Capability::CullFace, on) => self.state.cull = *on,
            Command::Switch(Capability::IncludeOnce, on) => self.programs.preludes.include_once(*on),
            Command::BlendFunc(factors) => self.blend_factors = *factors,
            Command::Invalid => self.recover(span),
            // These were read before the first draw.
            Command::Texture { .. } | Command::Noise(..) | Command::Sampling(_) | Command::WindowSize(_) => {}
            Command::Timer(_) | Command::Message(_) | Command::Title(_) | Command::Author(_) => {}
            Command::StorageBuffer { .. } | Command::Animate | Command::Nothing => {}
        }
        Ok(())
    }

    /// Keeps a line that was reported from causing more reports further down.
    fn recover(&mut self, span: &Span) {
        match span.text().split_whitespace().next().unwrap_or_default().to_lowercase().as_str() {
            "repeat" => self.passes.begin_block(None, span, self.report),
            "glbegin" => self.vertex_list = Some((RawMode::Quads, span.clone(), Vec::new())),
            _ => {}
        }
    }

    fn finish(&mut self, last_line: &Span) {
        self.report.extend(self.vertex_list.take().map(|(_, begin, _)| unended_vertices(&begin)));
        for (_, push) in self.stacks.iter().flat_map(|stack| &stack.saved) {
            self.report.add(
                Diagnostic::warning(push, "this push has no `PopMatrix`")
                    .hint("its transforms apply to the rest of the script"),
            );
        }
        self.passes.end_frame(last_line, self.report);
        if self.report.has_errors() {
            return;
        }
        if let Some(shader) = &self.programs.unlinked {
            self.report.add(
                Diagnostic::warning(shader, "no `Program` line follows this shader, so it is not used")
                    .hint("add `Program Name` below it"),
            );
        }
        let draws_on_screen = |pass: &super::Pass| matches!(&pass.work, Work::Raster(raster) if raster.colors == [super::SCREEN] && !raster.draws.is_empty());
        if !self.passes.list.iter().any(draws_on_screen) && self.sound.is_none() {
            let (place, hint) = match self.objects {
                0 => ("", "add a shape, such as `Sphere` or `FullscreenQuad`, after `Program`"),
                _ => (
                    " on the screen",
                    "`RenderToTexture` with no unit goes back to the screen; draw something after it",
                ),
            };
            self.report.add(Diagnostic::warning(last_line, format!("{}{place}", super::DRAWS_NOTHING)).hint(hint));
        }
    }
}

fn unended_vertices(begin: &Span) -> Diagnostic {
    Diagnostic::error(begin, "this `glBegin` has no `glEnd`")
}

fn outside_begin(span: &Span) -> Diagnostic {
    Diagnostic::error(span, "this needs a `glBegin` before it")
}
