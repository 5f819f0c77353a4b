//! A card for each pass, then one for each texture that no pass draws.

use super::widgets::faint;
use super::{App, Inspection, theme};
use crate::app::actions::Action;
use crate::app::paint::Shown;
use crate::render::{Renderer, Subject};
use crate::scene::{Pass, SCREEN, TextureId};
use crate::source::Span;
use egui::{
    Align, Label, Layout, Rect, RichText, ScrollArea, Sense, Stroke, StrokeKind, Ui, UiBuilder, WidgetInfo, vec2,
};
use std::time::{Duration, Instant};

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

pub fn show(app: &mut App, ui: &mut Ui) {
    let is_timing = app
        .player
        .renderer
        .as_mut()
        .and_then(|renderer| renderer.probe.as_mut())
        .is_none_or(|probe| probe.collect_times());
    let Some(plan) = app.player.plan() else { return };
    // The strip is laid out before the scene is drawn, so it looks once more after each drawing.
    let seen = ui.scope_id().with("frames seen");
    if is_timing || ui.data(|data| data.get_temp(seen)) != Some(app.player.frames_drawn) || app.player.is_due() {
        ui.data_mut(|data| data.insert_temp(seen, app.player.frames_drawn));
        app.wake_by(Instant::now() + Duration::from_millis(100));
    }
    let Some(renderer) = &app.player.renderer else { return };
    let order = plan.frames.iter().flat_map(|frame| &frame.passes);
    let passes = order.map(|&index| pass_card(renderer, index, &plan.passes[index]));
    let textures =
        plan.textures.iter().enumerate().filter(|(_, texture)| !texture.is_target).map(|(id, texture)| Card {
            subject: Subject::Texture(id),
            name: &texture.name,
            span: &texture.span,
            note: String::new(),
            lines: [describe(renderer, id), format!("{} on unit {}", texture.kind.name(), texture.unit)],
        });
    ui.style_mut().always_scroll_the_only_direction = true;
    ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
        ui.horizontal_top(|ui| {
            for card in passes.chain(textures) {
                let is_selected = app.view.inspection.as_ref().is_some_and(|inspection| inspection.is_of(card.subject));
                let response = show_card(ui, renderer, &card, is_selected);
                if response.clicked() {
                    app.view.inspection = (!is_selected).then(|| Inspection::new(card.subject));
                    ui.ctx().request_repaint();
                }
                response.context_menu(|ui| {
                    app.actions
                        .extend(ui.button("Show in the editor").clicked().then(|| Action::GoTo(card.span.clone())))
                });
            }
        });
    });
}

fn describe(renderer: &Renderer, id: TextureId) -> String {
    let texture = renderer.texture(id);
    format!("{} {}", texture.kind.describe_size(texture.size).replace('x', "×"), texture.format.name())
}

fn pass_card<'a>(renderer: &Renderer, index: usize, pass: &'a Pass) -> Card<'a> {
    let unit = |&id: &TextureId| {
        if id == SCREEN { "screen".to_owned() } else { renderer.plan().textures[id].unit.to_string() }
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
    let time = renderer.probe.as_ref().and_then(|probe| probe.time(index)).map(|time| time.as_secs_f64() * 1e3);
    let note = match time {
        _ if pass.runs_once => "once".into(),
        Some(milliseconds) => {
            format!("{milliseconds:.*} ms", usize::from(milliseconds < 10.0) + usize::from(milliseconds < 1.0))
        }
        None => String::new(),
    };
    let size = pass.writes.first().map(|&id| describe(renderer, id)).unwrap_or_default();
    Card {
        subject: Subject::Output { pass: index, output: 0 },
        name: &pass.name,
        span: &pass.span,
        note,
        lines: [size, flow],
    }
}

fn show_card(ui: &mut Ui, renderer: &Renderer, card: &Card<'_>, is_selected: bool) -> egui::Response {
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
    if let Some(texture) = renderer.subject_id(card.subject).map(|id| renderer.texture(id)) {
        let shape = vec2(texture.size[0] as f32, texture.size[1] as f32);
        Shown::Thumbnail(card.subject)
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
