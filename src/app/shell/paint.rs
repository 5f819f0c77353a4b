//! Puts egui's triangles and the render thread's finished pictures on the window, in order.
//!
//! The pictures are drawn here rather than registered with egui_glow, which would delete them.

use crate::app::panels::{Shown, theme};
use crate::gpu::{self, Borrower, Gpu, Program, Rect, Texture};
use crate::picture::{Filter, Sampling, Wrap};
use crate::render::{Look, Viewer};
use egui::epaint::{PaintCallback, Primitive};
use egui::{ClippedPrimitive, TexturesDelta};

const COPY: &str = "
uniform sampler2D uPicture;
in vec2 vST;
out vec4 color;
void main() { color = texture(uPicture, vST); }";

pub struct Painter {
    gpu: Gpu,
    egui: egui_glow::Painter,
    viewer: Viewer,
    borrower: Borrower,
    /// Draws the picture where it cannot be blitted.
    copier: Option<Program>,
}

impl Painter {
    pub fn new(gpu: &Gpu) -> Result<Self, String> {
        let egui = egui_glow::Painter::new(gpu.for_egui(), "", None, false)
            .map_err(|error| format!("cannot draw the controls: {error}"))?;
        let copier = (!gpu.window_takes_blits()).then(|| Program::fullscreen(gpu, COPY)).transpose()?;
        Ok(Self { gpu: gpu.clone(), egui, viewer: Viewer::new(gpu), borrower: Borrower::new(gpu), copier })
    }

    pub fn max_texture_side(&self) -> usize {
        self.egui.max_texture_side()
    }

    pub fn paint(
        &mut self,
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
            deltas.into_iter().for_each(|delta| self.egui.set_texture(id, &delta));
        }
        let is_mesh = |clipped: &ClippedPrimitive| matches!(clipped.primitive, Primitive::Mesh(_));
        for run in primitives.chunk_by(|a, b| is_mesh(a) && is_mesh(b)) {
            if let Primitive::Callback(PaintCallback { rect, callback }) = &run[0].primitive {
                self.gpu.draw_into_window(to_pixels(*rect), Some(to_pixels(run[0].clip_rect.intersect(*rect))));
                if let Some(shown) = callback.downcast_ref::<Shown>() {
                    self.paint_shown(shown, to_pixels(*rect))?;
                }
            } else {
                self.gpu.draw_into_window(whole, None);
                self.egui.paint_primitives(size, scale, run);
            }
        }
        textures.free.drain().for_each(|id| self.egui.free_texture(id));
        self.gpu.take_errors();
        if self.gpu.is_lost() { Err(gpu::LOST.into()) } else { Ok(()) }
    }

    /// To be called once the frame has been presented.
    pub fn end_frame(&mut self) -> Result<(), String> {
        self.borrower.end_frame()
    }

    fn paint_shown(&mut self, shown: &Shown, into: Rect) -> Result<(), String> {
        match shown {
            Shown::Backdrop => self.gpu.clear_color(theme::BACKDROP.to_normalized_gamma_f32()),
            Shown::Picture(loan) => {
                let picture = self.borrower.open(loan)?;
                self.paint_picture(&picture, into)?;
            }
            Shown::Thumbnail(loan) => {
                let thumbnail = self.borrower.open(loan)?;
                self.viewer.draw(&thumbnail, all_of(&thumbnail), &Look::default())?;
            }
            Shown::Inspected(loan, area, look) => self.viewer.draw(&*self.borrower.open(loan)?, *area, look)?,
        }
        Ok(())
    }

    fn paint_picture(&mut self, picture: &Texture, into: Rect) -> Result<(), String> {
        // A blit takes four texels for each pixel, too few for a photograph in a small window.
        if picture.size[0] > 2 * into.size[0] + 1 {
            return self.viewer.draw(picture, all_of(picture), &Look::default());
        }
        let is_stretched = picture.sides() != into.size;
        if self.copier.is_none() {
            self.gpu.take_errors();
            picture.blit_to(Rect::whole(picture.sides()), into, is_stretched);
            // A driver that forces multisampling need not admit to it.
            if !self.gpu.take_errors().is_empty() {
                self.copier = Some(Program::fullscreen(&self.gpu, COPY)?);
            }
        }
        if let Some(copier) = &self.copier {
            picture.bind(
                0,
                Sampling::new(if is_stretched { Filter::Linear } else { Filter::Nearest }, Wrap::Clamp),
                false,
            );
            copier.cover(&[]);
        }
        Ok(())
    }
}

fn all_of(texture: &Texture) -> [f64; 4] {
    [0.0, 0.0, texture.size[0].into(), texture.size[1].into()]
}

impl Drop for Painter {
    fn drop(&mut self) {
        self.egui.destroy();
    }
}
