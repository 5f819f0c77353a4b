//! Draws the parts of a model file as one object, and says what was left out of it.

use super::Builder;
use crate::base::Stage;
use crate::diagnostic::{Diagnostic, Report};
use crate::mesh::{ObjMaterials, Omission};
use crate::scene::meshes::Reading;
use crate::scene::{Call, Camera, Draw, Geometry, Matrices, Pass};
use crate::script::{FileName, ModelForm};
use crate::source::Span;
use glam::Vec3;
use std::collections::HashMap;

/// As a share of the picture's side.
const SPECK: f32 = 0.02;

impl Builder<'_> {
    pub(super) fn draw_model(&mut self, file: &FileName, form: ModelForm, span: &Span) -> Result<(), Diagnostic> {
        // glman reads no materials, so a scene written for it means its `Color` whatever lies beside the model.
        let materials = if self.has_color && has_glman_name(span) { ObjMaterials::Skip } else { ObjMaterials::Use };
        let model = self.meshes.model(file, Reading { form, materials }, self.color, self.files, self.report)?;
        let Some(call) = self.call(false, span)? else { return Ok(()) };
        for omission in &model.omissions {
            let is_worth_saying = match omission {
                // A program that samples a texture has already done what the hint would ask.
                Omission::Textures(_) => call.bindings.is_empty(),
                // glman's scenes travel without the materials that it never reads.
                Omission::MissingLibrary(_) | Omission::MissingMaterial(_) => !has_glman_name(span),
                _ => true,
            };
            if is_worth_saying {
                self.warn_of(file, &omission.message(), &omission.hint());
            }
        }
        let (drawn, left_out) = sort_parts(model.parts, &call);
        if !left_out.is_empty() {
            let kinds: Vec<&str> = left_out.iter().map(|part| part.mesh.primitive.layout()).collect();
            let message = format!("also has {}, which this program cannot draw", kinds.join(" and "));
            self.warn_of(file, &message, "remove them from the file, or draw it again with a program that takes them");
        }
        let mut first_object = None;
        for geometry in drawn {
            let draw = self.new_draw(call.clone(), geometry, Some(self.lens), span)?;
            let object = *first_object.get_or_insert(draw.object);
            self.model_files.insert(object, file.clone());
            self.add_draw(Draw { object, ..draw })?;
        }
        Ok(())
    }

    fn warn_of(&mut self, file: &FileName, message: &str, hint: &str) {
        self.report.add(Diagnostic::warning(&file.span, format!("`{}` {message}", file.name)).hint(hint));
    }
}

/// Models come in millimetres or map coordinates, and stepping back to frame one can leave it past the far plane,
/// or a speck.
pub(super) fn warn_of_distant(passes: &[Pass], model_files: &HashMap<usize, FileName>, report: &mut Report) {
    let mut objects = passes.iter().flat_map(Pass::draws).map(|draw| draw.object);
    let is_alone = objects.next().is_some_and(|first| objects.all(|object| object == first));
    for pass in passes {
        for draw in pass.draws() {
            let Some(file) = model_files.get(&draw.object) else { continue };
            let Matrices { projection, model_view, .. } = Matrices::new(pass, draw, &Camera::default(), [1, 1]);
            let [low, high] = draw.geometry.mesh.bounds;
            let center = low.midpoint(high);
            let clipped = projection * model_view * center.extend(1.0);
            let on_screen = |point: Vec3| (projection * model_view).project_point3(point).truncate();
            let spread = Vec3::AXES.map(|axis| on_screen(center + axis * (high - center)).distance(on_screen(center)));
            let is_speck = is_alone && high != low && spread.iter().all(|&reach| reach < SPECK);
            if clipped.w > 0.0 && (clipped.z > clipped.w || is_speck) {
                let reach = (high - center).max_element();
                let scale = if reach > 0.0 { reach.recip() } else { 1.0 };
                let Vec3 { x, y, z } = Vec3::ZERO - center;
                let message = match clipped.z > clipped.w {
                    true => format!("`{}` is too large or too far from the origin to be seen whole", file.name),
                    false => format!("`{}` is too small or too far from the origin to be more than a speck", file.name),
                };
                let hint = format!("put `Scale {scale:.2e}` and then `Translate {x} {y} {z}` above this line");
                report.add(Diagnostic::warning(&file.span, message).hint(hint));
            }
        }
    }
}

/// Whether the statement is `Obj`, `WireObj` or the like, rather than a form of `Model`.
fn has_glman_name(statement: &Span) -> bool {
    let name: String = statement.text().chars().take_while(char::is_ascii_alphabetic).collect();
    name.to_ascii_lowercase().contains("obj")
}

/// The parts to draw, and those to leave out because the program takes only one kind of primitive.
fn sort_parts(mut parts: Vec<Geometry>, call: &Call) -> (Vec<Geometry>, Vec<Geometry>) {
    let wanted = if call.shaders.has(Stage::TessEvaluation) {
        parts.first().map(|part| part.mesh.primitive.layout())
    } else {
        call.shaders.layouts.geometry_input
    };
    let suits = |part: &Geometry| wanted.is_none_or(|wanted| wanted == part.mesh.primitive.layout());
    if !parts.iter().any(suits) {
        // Drawing the first gives the usual message about a program that does not fit its geometry.
        parts.truncate(1);
        return (parts, Vec::new());
    }
    parts.into_iter().partition(suits)
}
