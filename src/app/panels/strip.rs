//! A card for each pass, then one for each texture that no pass draws.

use super::shown::Shown;
use super::theme;
use super::widgets::faint;
use crate::app::action::{Action, EditorAction, LayoutAction};
use crate::app::stage::Shot;
use crate::app::state::Inspection;
use crate::render::Subject;
use crate::scene::{Pass, SCREEN, TextureId};
use crate::source::Span;
use egui::{
    Align, Label, Layout, Rect, RichText, ScrollArea, Sense, Stroke, StrokeKind, Ui, UiBuilder, WidgetInfo, vec2,
};

pub const HEIGHT: f32 = CARD.y + 24.0;
const CARD: egui::Vec2 = vec2(150.0, 146.0);
const THUMBNAIL_HEIGHT: f32 = 80.0;

struct Card<'a> {
    subject: Subject,
    name: &'a str,
    span: &'a Span,
    /// At the right of the name.
    note: String,
    lines: [String; 2],
}

pub struct StripView<'a> {
    pub shot: Option<&'a Shot>,
    pub inspection: Option<Inspection>,
}

pub fn show(ui: &mut Ui, view: &StripView<'_>) -> Option<Action> {
    let shot = view.shot?;
    let plan = &shot.plan;
    let mut action = None;
    let order = plan.frames.iter().flat_map(|frame| &frame.passes);
    let passes = order.map(|&index| pass_card(shot, index, &plan.passes[index]));
    let textures =
        plan.textures.iter().enumerate().filter(|(_, texture)| !texture.is_target).map(|(id, texture)| Card {
            subject: Subject::Texture(id),
            name: &texture.name,
            span: &texture.span,
            note: String::new(),
            lines: [describe(shot, id), place_of(texture)],
        });
    ui.style_mut().always_scroll_the_only_direction = true;
    ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
        ui.horizontal_top(|ui| {
            for card in passes.chain(textures) {
                let is_selected = view.inspection.is_some_and(|inspection| inspection.is_of(card.subject));
                let response = show_card(ui, shot, &card, is_selected);
                if response.clicked() {
                    action = Some(LayoutAction::Inspect((!is_selected).then(|| Inspection::new(card.subject))).into());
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
    let units = |ids: &[TextureId]| {
        // One unit may hold several textures in the course of a pass.
        let mut seen = std::collections::HashSet::new();
        ids.iter().map(unit).filter(|name| seen.insert(name.clone())).collect::<Vec<_>>().join(", ")
    };
    let flow = if pass.reads.is_empty() {
        format!("writes {}", units(&pass.writes))
    } else {
        format!("reads {}; writes {}", units(&pass.reads), units(&pass.writes))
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
    Card {
        subject: Subject::Output { pass: index, output: 0 },
        name: &pass.name,
        span: &pass.span,
        note,
        lines: [size, flow],
    }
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
    if let Some(thumbnail) = shot.thumbnails.get(&card.subject) {
        let shape = vec2(thumbnail.size[0] as f32, thumbnail.size[1] as f32);
        Shown::Thumbnail(thumbnail.clone())
            .paint(ui, Rect::from_center_size(well.center(), shape * (well.size() / shape).min_elem()));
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
