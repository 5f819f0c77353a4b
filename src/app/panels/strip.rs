//! A card for each pass, then one for each texture that no pass draws, and for each storage buffer.

use super::shown::Shown;
use super::theme;
use super::widgets::faint;
use crate::app::action::{Action, EditorAction, LayoutAction};
use crate::app::stage::Shot;
use crate::app::state::Inspection;
use crate::diagnostic::plural;
use crate::render::{Rows, Subject};
use crate::scene::{Buffer, BufferId, Pass, SCREEN, TextureId};
use crate::source::Span;
use egui::{
    Align, Label, Layout, Rect, RichText, ScrollArea, Sense, Stroke, StrokeKind, Ui, UiBuilder, WidgetInfo, vec2,
};

pub const HEIGHT: f32 = CARD.y + 24.0;
const CARD: egui::Vec2 = vec2(150.0, 146.0);
const THUMBNAIL_HEIGHT: f32 = 80.0;

/// What a click on a card inspects.
#[derive(Clone, Copy)]
enum Opens {
    Picture(Subject),
    Buffer(BufferId),
}

struct Card<'a> {
    opens: Opens,
    name: &'a str,
    span: &'a Span,
    /// At the right of the name.
    note: String,
    lines: [String; 2],
}

pub struct StripView<'a> {
    pub shot: Option<&'a Shot>,
    pub inspection: Option<Inspection>,
    pub rows: Option<Rows>,
}

pub fn show(ui: &mut Ui, view: &StripView<'_>) -> Option<Action> {
    let shot = view.shot?;
    let plan = &shot.plan;
    let mut action = None;
    let order = plan.frames.iter().flat_map(|frame| &frame.passes);
    let passes = order.map(|&index| pass_card(shot, index, &plan.passes[index]));
    let textures =
        plan.textures.iter().enumerate().filter(|(_, texture)| !texture.is_target).map(|(id, texture)| Card {
            opens: Opens::Picture(Subject::Texture(id)),
            name: &texture.name,
            span: &texture.span,
            note: String::new(),
            lines: [describe(shot, id), place_of(texture)],
        });
    let buffers = plan
        .buffers
        .iter()
        .enumerate()
        .filter(|(_, buffer)| buffer.bytes > 0)
        .map(|(id, buffer)| buffer_card(id, buffer));
    ui.style_mut().always_scroll_the_only_direction = true;
    ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
        ui.horizontal_top(|ui| {
            for card in passes.chain(textures).chain(buffers) {
                let (is_selected, opening) = match card.opens {
                    Opens::Picture(subject) => (
                        view.inspection.is_some_and(|inspection| inspection.is_of(subject)),
                        LayoutAction::Inspect(Some(Inspection::new(subject))),
                    ),
                    Opens::Buffer(buffer) => {
                        let table = plan.buffers[buffer].tables.iter().rposition(|table| table.is_array).unwrap_or(0);
                        (
                            view.rows.is_some_and(|rows| rows.buffer == buffer),
                            LayoutAction::ShowRows(Some(Rows { buffer, table, first: 0 })),
                        )
                    }
                };
                let response = show_card(ui, shot, &card, is_selected);
                if response.clicked() {
                    action = Some(if is_selected { LayoutAction::Inspect(None) } else { opening }.into());
                }
                response.context_menu(|ui| {
                    if ui.button("Show in the editor").clicked() {
                        action = Some(EditorAction::GoTo(card.span.clone()).into());
                    }
                });
            }
        });
    });
    action
}

fn place_of(texture: &crate::scene::Texture) -> String {
    match texture.unit.written_number() {
        Some(number) => format!("{} on unit {number}", texture.kind.name()),
        None => texture.kind.name().to_owned(),
    }
}

fn describe(shot: &Shot, id: TextureId) -> String {
    let texture = &shot.plan.textures[id];
    format!("{} {}", texture.kind.describe_size(shot.sizes[id]).replace('x', "×"), texture.format.name())
}

fn pass_card<'a>(shot: &Shot, index: usize, pass: &'a Pass) -> Card<'a> {
    let unit = |&id: &TextureId| {
        if id == SCREEN { "screen".to_owned() } else { shot.plan.textures[id].unit.word() }
    };
    let names = |textures: &[TextureId], buffers: &[BufferId]| {
        let all = textures.iter().map(unit).chain(buffers.iter().map(|&id| shot.plan.buffers[id].name.clone()));
        // One unit may hold several textures in the course of a pass.
        let mut seen = std::collections::HashSet::new();
        all.filter(|name| seen.insert(name.clone())).collect::<Vec<_>>().join(", ")
    };
    let written = names(&pass.writes, &pass.buffers_written);
    let flow = match names(&pass.reads, &pass.buffers_read) {
        read if read.is_empty() => format!("writes {written}"),
        read => format!("reads {read}; writes {written}"),
    };
    let time = shot.pass_seconds[index].map(|seconds| seconds * 1e3);
    let note = match time {
        _ if pass.runs_once => "once".into(),
        Some(milliseconds) => {
            format!("{milliseconds:.*} ms", usize::from(milliseconds < 10.0) + usize::from(milliseconds < 1.0))
        }
        None => String::new(),
    };
    let size = pass.writes.first().map(|&id| describe(shot, id)).unwrap_or_default();
    let buffer = pass.buffers_written.first().filter(|_| pass.writes.is_empty());
    Card {
        opens: buffer.map_or(Opens::Picture(Subject::Output { pass: index, output: 0 }), |&id| Opens::Buffer(id)),
        name: &pass.name,
        span: &pass.span,
        note,
        lines: [size, flow],
    }
}

fn buffer_card(id: BufferId, buffer: &Buffer) -> Card<'_> {
    let rows = buffer.tables.iter().map(|table| table.rows_in(buffer.bytes)).max().unwrap_or(0);
    let size = format!("{}, {}", plural(rows as usize, "row"), plural(buffer.bytes as usize, "byte"));
    Card {
        opens: Opens::Buffer(id),
        name: &buffer.name,
        span: &buffer.span,
        note: String::new(),
        lines: [size, "storage buffer".into()],
    }
}

/// In place of a thumbnail.
fn list_members(ui: &Ui, well: Rect, buffer: &Buffer) {
    let members = buffer.tables.iter().flat_map(|table| table.columns.iter().map(move |column| (table, column)));
    let text: String = members.take(4).map(|(table, column)| table.heading(column) + "\n").collect();
    ui.painter().with_clip_rect(well.intersect(ui.clip_rect())).text(
        well.shrink(6.0).min,
        egui::Align2::LEFT_TOP,
        text,
        theme::code(),
        theme::FAINT,
    );
}

fn show_card(ui: &mut Ui, shot: &Shot, card: &Card<'_>, is_selected: bool) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(CARD, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Button, true, format!("Inspect {}", card.name)));
    if !ui.is_rect_visible(rect) {
        return response;
    }
    let outline = if is_selected {
        theme::ACCENT
    } else if response.hovered() {
        theme::HOVER
    } else {
        theme::RAISED
    };
    ui.painter().rect(rect, 6, theme::RAISED, Stroke::new(1.5, outline), StrokeKind::Inside);
    let (well, text) = rect.shrink(6.0).split_top_bottom_at_y(rect.top() + 6.0 + THUMBNAIL_HEIGHT);
    ui.painter().rect_filled(well, 3, theme::BACKDROP);
    match card.opens {
        Opens::Buffer(id) => list_members(ui, well, &shot.plan.buffers[id]),
        Opens::Picture(subject) => {
            if let Some(thumbnail) = shot.thumbnails.get(&subject) {
                let shape = vec2(thumbnail.size[0] as f32, thumbnail.size[1] as f32);
                let place = Rect::from_center_size(well.center(), shape * (well.size() / shape).min_elem());
                Shown::Thumbnail(thumbnail.clone()).paint(ui, place);
            }
        }
    }
    let mut ui = ui.new_child(
        UiBuilder::new()
            .max_rect(text.with_min_y(text.top() + 4.0).shrink2(vec2(2.0, 0.0)))
            .layout(Layout::top_down(Align::Min)),
    );
    (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (2.0, 16.0);
    egui::Sides::new().shrink_left().truncate().show(
        &mut ui,
        |ui| ui.label(RichText::new(card.name).color(theme::STRONG)),
        |ui| ui.label(faint(&card.note).small()),
    );
    card.lines.iter().for_each(|line| drop(ui.add(Label::new(faint(line).small()).truncate())));
    response
}
