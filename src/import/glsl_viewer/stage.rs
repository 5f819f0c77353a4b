//! The picture itself: a quad or a model, the buffers that show it again, and its post-processing.

use super::Importer;
use super::branches::Family;
use super::companions::{Companions, Model};
use std::ops::RangeInclusive;

const DEGREES: u32 = 60;
/// A model of another reach would cross the near or the far plane, and is scaled.
const REACH: RangeInclusive<f32> = 0.2..=100.0;

/// The samplers that ask for a view of the model, with the program's name and text.
const VIEWS: [(&str, &str, &str); 2] = [
    (
        "u_sceneNormal",
        "Normal",
        "varying vec3 v_normal;\n\nvoid main() {\n    gl_FragColor = vec4(normalize(v_normal), 1.);\n}\n",
    ),
    (
        "u_scenePosition",
        "Position",
        "uniform mat4 u_viewMatrix;\nvarying vec4 v_position;\n\nvoid main() {\n    gl_FragColor = u_viewMatrix * v_position;\n}\n",
    ),
];

/// The lines that draw the quad or the model.
struct Subject {
    vertex: Option<String>,
    shape: String,
}

impl Importer<'_> {
    /// For the `Controls` line: the light's uniforms that the shader declares and gives no value.
    pub(super) fn light(&self, model: Option<&Model>) -> String {
        let height = 10.0 * model.map_or(1.0, |model| model.reach);
        let [least, most] = [-2.0 * height, 2.0 * height].map(|bound| format!("{bound} {bound} {bound}"));
        let values = [
            ("u_light", format!("<{least}  0 {height} {height}  {most}>")),
            ("u_lightColor", "{1 1 1}".into()),
            ("u_lightIntensity", "<0 1 4>".into()),
            ("u_iblLuminance", "<0 1 4>".into()),
            ("u_lightFalloff", "0".into()),
        ];
        let is_wanted = |name: &str| self.survey.uniform(name).is_some_and(|uniform| !uniform.has_own_value());
        values
            .iter()
            .filter(|(name, _)| is_wanted(name))
            .map(|(name, value)| format!(" \\\n    {name} {value}"))
            .collect()
    }

    pub(super) fn write_stage(&mut self, companions: &Companions) {
        let at = self.start.clone();
        let subject = Subject {
            vertex: companions.vertex.as_ref().map(|vertex| self.writer.alias(&vertex.path)),
            shape: companions.model.as_ref().map_or_else(|| "FullscreenQuad".into(), |model| self.place(model)),
        };
        if companions.model.is_none() && self.survey.uniform("u_camera").is_some() {
            // A ray marcher's ground is usually at 0, so the eye starts above it.
            self.writer.head.line("LookAt 0 2 5  0 0 0  0 1 0", &at);
        }
        self.write_views(&subject);
        let post_processing = self.branches.post_processing.as_ref();
        if let Some(define) = post_processing {
            self.writer.declare("Texture2D", "u_scene", "window", define);
            let has_depth = self.survey.uniform("u_sceneDepth").is_some();
            if has_depth {
                self.writer.declare("Texture2D", "u_sceneDepth", "window format=depth filter=nearest", define);
            }
            self.begin(if has_depth { "u_scene depth=u_sceneDepth" } else { "u_scene" }, define);
            self.writer.passes.line("Clear", define);
        } else if !self.writer.passes.is_empty() {
            self.begin("", &at);
        }
        // A shader with nothing but the usual uniforms is drawn as any lone shader is, with its alpha unheeded.
        if self.branches.has_any() || companions.model.is_some() || self.survey.uniform("u_tex0").is_some() {
            self.writer.head.line("Background 0 0 0 0", &at);
            if let Some(define) = self.branches.named("BACKGROUND").filter(|_| companions.model.is_some()) {
                self.link(define.text(), "Backdrop", define);
                self.writer.passes.line("FullscreenQuad", define);
            }
            self.writer.passes.line("Enable blend", &at);
        }
        let program = format!("Fragment {}\nProgram  {}", self.fragment, self.name);
        self.draw(&subject, |importer| importer.writer.passes.line(program, &at));
        if let Some(define) = post_processing {
            self.begin("", define);
            self.writer.passes.line("Disable blend", define);
            self.link(define.text(), "PostProcessing", define);
            self.writer.passes.line("FullscreenQuad", define);
        }
    }

    /// Aims the camera, and returns the line that draws it.
    fn place(&mut self, model: &Model) -> String {
        let scale = model.reach.clamp(*REACH.start(), *REACH.end()) / model.reach;
        let [x, y, z] = (model.center * scale).to_array();
        let eye = z + 2.0 * model.reach * scale;
        self.writer.head.line(format!("Perspective {DEGREES}\nLookAt {x} {y} {eye}  {x} {y} {z}  0 1 0"), &self.start);
        if scale != 1.0 {
            self.writer.head.line(format!("Scale {scale}"), &self.start);
        }
        format!("Model {}", self.writer.alias(&model.path))
    }

    fn write_views(&mut self, subject: &Subject) {
        let content = "window format=rgba32f filter=nearest";
        for (sampler, program, text) in VIEWS {
            let Some(at) = self.survey.uniform(sampler).map(|uniform| &uniform.name) else { continue };
            self.writer.declare("Texture2D", sampler, content, at);
            self.begin(&format!("{sampler}\nClear"), at);
            let file = self.writer.own_shader(&format!("{}.frag", program.to_lowercase()), text, at);
            self.draw(subject, |importer| {
                importer.writer.passes.line(format!("Fragment {file}\nProgram  {program}"), at)
            });
        }
        for pass in self.branches.passes.iter().filter(|pass| pass.family == Family::SceneBuffer) {
            let at = &pass.define;
            self.writer.declare("Texture2D", &pass.texture(), content, at);
            self.begin(&format!("{}\nClear", pass.texture()), at);
            self.draw(subject, |importer| importer.link(at.text(), &pass.program(), at));
        }
    }

    /// The vertex shader is the subject's alone.
    fn draw(&mut self, subject: &Subject, link: impl FnOnce(&mut Self)) {
        if let Some(vertex) = &subject.vertex {
            self.writer.passes.line(format!("Vertex   {vertex}"), &self.start);
        }
        link(self);
        self.writer.passes.line(&subject.shape, &self.start);
        if subject.vertex.is_some() {
            self.writer.passes.line("Vertex", &self.start);
        }
    }
}
