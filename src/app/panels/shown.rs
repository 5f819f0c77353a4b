//! What the window draws that is not egui's.

use crate::gpu::Loan;
use crate::render::Look;
use egui::epaint::PaintCallback;
use egui::{Rect, Ui};
use std::sync::Arc;

pub enum Shown {
    /// A plain fill, which a software renderer clears far faster than it would shade.
    Backdrop,
    Picture(Loan),
    Thumbnail(Loan),
    /// With the texels that fill the rectangle: left, bottom, width, height.
    Inspected(Loan, [f64; 4], Look),
}

impl Shown {
    pub fn paint(self, ui: &Ui, rect: Rect) {
        if ui.is_rect_visible(rect) {
            ui.painter().add(PaintCallback { rect, callback: Arc::new(self) });
        }
    }
}
