//! Dragging a number in the text, and the swatch of each colour that is written there.

use super::page::Page;
use crate::app::action::{Action, CodeCommand, Command, EditorAction};
use crate::app::panels::widgets::prose;
use crate::app::panels::{bindings, color, theme};
use crate::app::state::Editor;
use crate::app::text::Literal;
use egui::{
    CursorIcon, Popup, PopupCloseBehavior, Pos2, Rect, Response, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2,
};

pub fn under(page: &Page<'_>, at: Pos2) -> Option<Literal> {
    page.text
        .literal_at(page.offset_at(at))
        .filter(|literal| page.rect_of(literal.range.clone()).expand2(vec2(2.0, 0.0)).contains(at))
}

pub fn advice(ui: &mut Ui, is_script: bool) {
    let key = if cfg!(target_os = "macos") { "Cmd" } else { "Ctrl" };
    let slider = bindings::keys_of(ui.ctx(), Command::Code(CodeCommand::MakeUniform));
    let more = if is_script { String::new() } else { format!("; `{slider}` gives it a slider") };
    ui.label(prose(&format!("`{key}`+drag changes it{more}"), theme::TEXT));
}

/// None unless the pointer is busy with a number.
pub fn drag(ui: &Ui, response: &Response, editor: &Editor, page: &Page<'_>) -> Option<Vec<Action>> {
    let (pointer, modifiers) = ui.input(|input| (input.pointer.clone(), input.modifiers));
    let action = match editor.tweak.as_ref().filter(|tweak| !tweak.is_color()) {
        Some(tweak) => match pointer.press_origin().zip(pointer.latest_pos()) {
            Some((from, to)) => {
                let values = vec![tweak.literals[0].rounded(tweak.literals[0].dragged(to.x - from.x))];
                (values != tweak.values).then_some(EditorAction::Tweak(values))
            }
            None => Some(EditorAction::EndTweak),
        },
        None => {
            let literal = under(page, response.hover_pos().filter(|_| modifiers.command || modifiers.alt)?)?;
            let digits = page.rect_of(literal.range.clone());
            ui.painter().hline(digits.x_range(), digits.bottom() - 1.0, Stroke::new(1.0, theme::ACCENT));
            pointer.primary_pressed().then(|| {
                response.request_focus();
                EditorAction::BeginTweak(vec![literal])
            })
        }
    };
    ui.ctx().set_cursor_icon(CursorIcon::ResizeHorizontal);
    Some(Vec::from_iter(action.map(Action::from)))
}

/// They stand after the end of their line.
pub fn colors(ui: &Ui, editor: &Editor, page: &Page<'_>) -> Vec<Action> {
    let mut actions = Vec::new();
    let side = page.font.size - 2.0;
    for index in page.lines_in_view() {
        let colors = page.text.colors(index);
        for (place, (_, literals)) in colors.iter().enumerate() {
            let end = page.rect_of(page.text.line(index)).right();
            let center = egui::pos2(end + side + place as f32 * (side + 5.0), page.band(index).center().y);
            let rect = Rect::from_center_size(center, Vec2::splat(side));
            if !page.view.contains_rect(rect) {
                continue;
            }
            let fill = color::shown(std::array::from_fn(|part| literals[part].value as f32));
            ui.painter().with_clip_rect(page.view).rect(
                rect,
                2,
                fill,
                Stroke::new(1.0, theme::FAINT),
                StrokeKind::Outside,
            );
            let swatch = ui.interact(rect.expand(2.0), ui.scope_id().with(("color", index, place)), Sense::CLICK);
            swatch.widget_info(|| {
                WidgetInfo::labeled(egui::accesskit::Role::ColorWell, true, format!("Colour on line {}", index + 1))
            });
            if swatch.on_hover_cursor(CursorIcon::PointingHand).clicked() {
                ui.data_mut(|data| data.insert_temp(picker_id(), rect));
                actions.push(EditorAction::BeginTweak(literals.clone()).into());
            }
        }
    }
    if actions.is_empty() {
        actions.extend(picker(ui, editor).map(Action::from));
    }
    actions
}

fn picker_id() -> egui::Id {
    egui::Id::unique("colour in the text")
}

/// It stays where its swatch was, though the text grows and shrinks.
fn picker(ui: &Ui, editor: &Editor) -> Option<EditorAction> {
    let tweak = editor.tweak.as_ref().filter(|tweak| tweak.is_color())?;
    let anchor: Rect = ui.data(|data| data.get_temp(picker_id()))?;
    let (mut is_open, mut values) = (true, tweak.values.clone());
    let popup = Popup::new(picker_id().with(tweak.serial), ui.ctx().clone(), anchor.expand(3.0), ui.layer_id());
    popup.open_bool(&mut is_open).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        ui.spacing_mut().item_spacing.y = 5.0;
        color::picker(ui, "Literal", picker_id(), &mut values);
    });
    if is_open { (values != tweak.values).then_some(EditorAction::Tweak(values)) } else { Some(EditorAction::EndTweak) }
}
