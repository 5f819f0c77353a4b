//! Where a text lies on the screen. Only the lines in view are ever laid out.

use crate::app::panels::highlight;
use crate::app::text::Text;
use egui::emath::GuiRounding;
use egui::text::CCursor;
use egui::{Context, FontId, Galley, Pos2, Rect, Ui, pos2, vec2};
use std::ops::Range;
use std::sync::Arc;

/// Above the first line.
pub const MARGIN: f32 = 6.0;

#[derive(Clone)]
pub struct Page<'a> {
    context: Context,
    pub text: &'a Text,
    pub font: FontId,
    pub line_height: f32,
    pub letter_width: f32,
    /// Of the first character.
    pub origin: Pos2,
    /// The part of the screen that shows the text, between its numbers and its values.
    pub view: Rect,
}

impl<'a> Page<'a> {
    /// As if the text began at the screen's corner.
    pub fn new(ui: &Ui, text: &'a Text, font_size: f32) -> Self {
        let font = FontId::monospace(font_size);
        let (height, letter_width) = ui.fonts_mut(|fonts| (fonts.row_height(&font), fonts.glyph_width(&font, '0')));
        let line_height = (height * 1.15).round_to_pixels(ui.pixels_per_point());
        Self {
            context: ui.ctx().clone(),
            text,
            font,
            line_height,
            letter_width,
            origin: Pos2::ZERO,
            view: Rect::NOTHING,
        }
    }

    /// For the line numbers.
    pub fn gutter_width(&self) -> f32 {
        (18.0 + self.letter_width * self.text.line_count().to_string().len().max(2) as f32).ceil()
    }

    pub fn lines_in_view(&self) -> Range<usize> {
        self.line_at(self.view.top())..self.line_at(self.view.bottom()) + 1
    }

    pub fn line_at(&self, y: f32) -> usize {
        (((y - self.origin.y) / self.line_height) as usize).min(self.text.line_count() - 1)
    }

    /// Across the whole view.
    pub fn band(&self, index: usize) -> Rect {
        let top = self.origin.y + index as f32 * self.line_height;
        Rect::from_x_y_ranges(self.view.x_range(), top..=top + self.line_height)
    }

    pub fn galley(&self, index: usize) -> Arc<Galley> {
        let job = highlight::layout(self.text, index, &self.font);
        self.context.fonts_mut(|fonts| fonts.layout_job(job))
    }

    /// Of some bytes of one line. Any that go past its end are left out.
    pub fn rect_of(&self, bytes: Range<usize>) -> Rect {
        let index = self.text.line_of(bytes.start);
        let (line, galley) = (self.text.line(index), self.galley(index));
        let x = |offset: usize| {
            let before = &self.text[line.start..self.text.floor_char_boundary(offset.min(line.end))];
            self.origin.x + galley.pos_from_cursor(CCursor::new(before.chars().count())).left()
        };
        Rect::from_x_y_ranges(x(bytes.start)..=x(bytes.end), self.band(index).y_range())
    }

    /// The nearest place between two characters, or the end if it is below the text.
    pub fn offset_at(&self, at: Pos2) -> usize {
        let index = self.line_at(at.y);
        if index + 1 == self.text.line_count() && at.y > self.band(index).bottom() {
            return self.text.len();
        }
        let (line, galley) = (self.text.line(index), self.galley(index));
        let column: usize = galley.cursor_from_pos(vec2(at.x - self.origin.x, galley.size().y / 2.0)).index.into();
        self.text[line.clone()].char_indices().nth(column).map_or(line.end, |(offset, _)| line.start + offset)
    }

    /// Where a line's galley goes.
    pub fn corner(&self, index: usize, galley: &Galley) -> Pos2 {
        pos2(self.origin.x, self.band(index).center().y - galley.size().y / 2.0)
    }
}
