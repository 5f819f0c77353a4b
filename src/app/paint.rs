//! Puts egui's triangles and our own textures on the window, in order.
//!
//! Our textures are drawn here rather than registered with egui_glow, which would delete them.

use super::App;
use super::ui::theme;
use crate::gpu::{Rect, Texture};
use crate::render::{Look, Subject};
use egui::epaint::{PaintCallback, Primitive};
use egui::{ClippedPrimitive, TexturesDelta};
use std::sync::Arc;

/// Names a texture, which is looked up only when painting.
#[derive(Clone, Copy)]
pub enum Shown {
    /// A plain fill, which a software renderer clears far faster than it would shade.
    Backdrop,
    Picture,
    Thumbnail(Subject),
    Gallery(usize),
    /// With the texels that fill the rectangle: left, bottom, width, height.
    Inspected(Subject, [f64; 4], Look),
}

impl Shown {
    pub fn paint(self, ui: &egui::Ui, rect: egui::Rect) {
        if ui.is_rect_visible(rect) {
            ui.painter().add(PaintCallback { rect, callback: Arc::new(self) });
        }
    }
}

impl App {
    pub(super) fn paint(
        &self,
        painter: &mut egui_glow::Painter,
        size: [u32; 2],
        scale: f32,
        primitives: &[ClippedPrimitive],
        textures: &mut TexturesDelta,
    ) -> Result<(), String> {
        let whole = Rect::whole(size);
        let to_pixels = |rect: egui::Rect| {
            let [left, top, right, bottom] =
                [rect.min.x, rect.min.y, rect.max.x, rect.max.y].map(|at| (at * scale).clamp(-1e6, 1e6).round() as i32);
            Rect {
                origin: [left, size[1] as i32 - bottom],
                size: [right - left, bottom - top].map(|side| side.max(0) as u32),
            }
        };
        self.gpu.draw_into_window(whole, None);
        self.gpu.clear_color(theme::PANEL.to_normalized_gamma_f32());
        for (id, deltas) in textures.set.drain() {
            deltas.into_iter().for_each(|delta| painter.set_texture(id, &delta));
        }
        let is_mesh = |clipped: &ClippedPrimitive| matches!(clipped.primitive, Primitive::Mesh(_));
        for run in primitives.chunk_by(|a, b| is_mesh(a) && is_mesh(b)) {
            if let Primitive::Callback(PaintCallback { rect, callback }) = &run[0].primitive {
                self.gpu.draw_into_window(to_pixels(*rect), Some(to_pixels(run[0].clip_rect.intersect(*rect))));
                callback
                    .downcast_ref::<Shown>()
                    .map(|shown| self.paint_texture(*shown, to_pixels(*rect)))
                    .transpose()?;
            } else {
                self.gpu.draw_into_window(whole, None);
                painter.paint_primitives(size, scale, run);
            }
        }
        textures.free.drain().for_each(|id| painter.free_texture(id));
        // Or the next pass would be blamed for them.
        self.gpu.take_errors();
        self.check_context()
    }

    pub(super) fn check_context(&self) -> Result<(), String> {
        if self.gpu.is_lost() {
            Err("the graphics driver was reset, and the window cannot go on; a shader that never ends can cause this"
                .into())
        } else {
            Ok(())
        }
    }

    fn paint_texture(&self, shown: Shown, into: Rect) -> Result<(), String> {
        let renderer = self.player.renderer.as_ref();
        let whole = |texture: &Texture| {
            let look = Look { layer: texture.size[2] / 2, ..Look::default() };
            self.viewer.draw(texture, [0.0, 0.0, texture.size[0].into(), texture.size[1].into()], &look)
        };
        let result = match shown {
            Shown::Backdrop => {
                self.gpu.clear_color(theme::BACKDROP.to_normalized_gamma_f32());
                None
            }
            Shown::Picture => renderer.map(|renderer| renderer.screen()).map(|screen| {
                screen.blit_to(Rect::whole(screen.sides()), into, false);
                Ok(())
            }),
            Shown::Thumbnail(subject) => renderer.and_then(|renderer| renderer.thumbnail(subject)).map(whole),
            Shown::Gallery(index) => self.gallery.thumbnail(index).map(whole),
            Shown::Inspected(subject, area, look) => renderer
                .and_then(|renderer| renderer.view(subject))
                .map(|texture| self.viewer.draw(texture, area, &look)),
        };
        result.unwrap_or(Ok(()))
    }
}
