//! Small parts that several panels use.

use super::theme;
use egui::text::{LayoutJob, TextFormat};
use egui::{
    Align, Align2, Button, Color32, Layout, Pos2, Rect, Response, RichText, Sense, Shape, Stroke, Ui, UiBuilder, Vec2,
    WidgetInfo, vec2,
};

#[derive(Clone, Copy)]
pub enum Icon {
    Play,
    Pause,
    Step,
    Rewind,
    Undo,
    Close,
    Speaker,
    Muted,
    Back,
    Forward,
}

/// Icons are drawn rather than typeset, so that they are sharp and of one weight.
pub fn icon_button(ui: &mut Ui, icon: Icon, name: &str) -> Response {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(22.0), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Button, true, name));
    let painter = ui.painter();
    if response.hovered() || response.has_focus() {
        painter.rect_filled(rect, 4, theme::HOVER);
    }
    let color = if response.hovered() { theme::STRONG } else { theme::TEXT };
    let at = |x: f32, y: f32| rect.center() + vec2(x, y);
    let triangle = |back: f32, tip: f32| {
        Shape::convex_polygon(vec![at(back, -5.5), at(tip, 0.0), at(back, 5.5)], color, Stroke::NONE)
    };
    let bar = |x: f32| Shape::rect_filled(Rect::from_center_size(at(x, 0.0), vec2(2.6, 11.0)), 0.5, color);
    let line = |points: Vec<Pos2>| Shape::line(points, Stroke::new(1.3, color));
    let arc = (0..=14).map(|step| rect.center() + 4.5 * Vec2::angled(-2.5 + step as f32 * 0.36));
    let horn = || {
        let cone = vec![at(-5.0, -2.2), at(-0.5, -5.5), at(-0.5, 5.5), at(-5.0, 2.2)];
        let neck = Shape::rect_filled(Rect::from_min_max(at(-7.0, -2.2), at(-4.5, 2.2)), 0.5, color);
        [neck, Shape::convex_polygon(cone, color, Stroke::NONE)]
    };
    let wave =
        |radius: f32| line((-3..=3).map(|step| rect.center() + radius * Vec2::angled(step as f32 * 0.27)).collect());
    painter.extend(match icon {
        Icon::Speaker => [horn(), [wave(3.2), wave(6.4)]].concat(),
        Icon::Muted => {
            [horn(), [line(vec![at(2.0, -2.5), at(7.0, 2.5)]), line(vec![at(2.0, 2.5), at(7.0, -2.5)])]].concat()
        }
        Icon::Back => vec![line(vec![at(2.0, -4.5), at(-2.5, 0.0), at(2.0, 4.5)])],
        Icon::Forward => vec![line(vec![at(-2.0, -4.5), at(2.5, 0.0), at(-2.0, 4.5)])],
        Icon::Play => vec![triangle(-4.0, 5.5)],
        Icon::Pause => vec![bar(-2.8), bar(2.8)],
        Icon::Step => vec![triangle(-5.0, 2.5), bar(4.0)],
        Icon::Rewind => vec![triangle(5.0, -2.5), bar(-4.0)],
        Icon::Undo => vec![line(arc.collect()), line(vec![at(-4.4, -5.6), at(-4.4, -1.8), at(-0.6, -1.8)])],
        Icon::Close => vec![line(vec![at(-4.0, -4.0), at(4.0, 4.0)]), line(vec![at(-4.0, 4.0), at(4.0, -4.0)])],
    });
    response.on_hover_text(name)
}

/// Of a menu.
pub fn item(label: &str, is_on: bool) -> Button<'static> {
    Button::new(RichText::new(label).color(if is_on { theme::ACCENT } else { theme::TEXT }))
}

pub fn primary_button(ui: &mut Ui, text: &str) -> Response {
    ui.add(Button::new(RichText::new(text).color(theme::STRONG)).fill(theme::SELECTED))
}

/// A row of buttons that starts at the right edge with the main one. Returns what the one that was clicked stands for.
pub fn choose<T, const N: usize>(ui: &mut Ui, choices: [(&str, T); N]) -> Option<T> {
    let mut chosen = None;
    ui.add_space(8.0);
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for (index, (name, choice)) in choices.into_iter().enumerate() {
                if if index == 0 { primary_button(ui, name) } else { ui.button(name) }.clicked() {
                    chosen = Some(choice);
                }
            }
        });
    });
    chosen
}

/// A label that takes just this width, so that what follows lines up.
pub fn fixed_label(ui: &mut Ui, text: impl Into<RichText>, width: f32) -> Response {
    let add = |ui: &mut Ui| {
        ui.set_width(width);
        ui.add(egui::Label::new(text.into()).truncate())
    };
    ui.allocate_ui_with_layout(vec2(width, 22.0), Layout::left_to_right(Align::Center), add).inner
}

/// A heading that folds what is under it.
pub fn section(ui: &mut Ui, title: &str, starts_open: bool, contents: impl FnOnce(&mut Ui)) {
    let id = ui.scope_id().with(("section", title));
    let mut is_open = ui.data(|data| data.get_temp(id)).unwrap_or(starts_open);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 26.0), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Button, true, title));
    is_open ^= response.clicked();
    ui.data_mut(|data| data.insert_temp(id, is_open));
    let painter = ui.painter().with_clip_rect(rect.intersect(ui.clip_rect()));
    painter.rect_filled(rect, 0, if response.hovered() { theme::WIDGET } else { theme::RAISED });
    let chevron = [vec2(-3.5, -1.8), vec2(0.0, 1.8), vec2(3.5, -1.8)]
        .map(|at| rect.left_center() + vec2(15.0, 0.0) + if is_open { at } else { at.yx() });
    painter.line(chevron.into(), Stroke::new(1.3, theme::FAINT));
    painter.text(
        rect.left_center() + vec2(28.0, 0.0),
        Align2::LEFT_CENTER,
        title,
        egui::FontId::proportional(13.5),
        theme::STRONG,
    );
    if is_open {
        egui::Frame::new().inner_margin(egui::Margin { left: 12, right: 6, top: 7, bottom: 9 }).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 4.0;
            ui.push_id(title, contents);
        });
    }
}

/// A card that floats at one edge of `area` and takes only the room that it needs.
pub fn floating(ui: &mut Ui, name: &str, area: Rect, anchor: Align2, contents: impl FnOnce(&mut Ui)) {
    let (id, area) = (ui.scope_id().with(name), area.shrink(10.0));
    // The size is known only once it has been laid out, so last frame's is used and a change asks for another pass.
    let known: Vec2 = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let corner = anchor.align_size_within_rect(known, area).min.max(area.min);
    let mut child = ui.new_child(
        UiBuilder::new()
            .id_salt(name)
            .max_rect(Rect::from_min_size(corner, area.size().max(Vec2::ZERO)))
            .layout(Layout::top_down(Align::Min)),
    );
    // It keeps clicks from the picture beneath.
    child.interact(Rect::from_min_size(corner, known), id, Sense::CLICK | Sense::DRAG);
    let size = theme::card().show(&mut child, contents).response.rect.size();
    if (size - known).length() > 0.5 {
        ui.data_mut(|data| data.insert_temp(id, size));
        ui.ctx().request_discard("a floating card changed size");
        ui.ctx().request_repaint();
    }
}

pub fn code(text: impl Into<String>, color: Color32) -> RichText {
    RichText::new(text).font(theme::code()).color(color)
}

/// "2", "1" or "1/4".
pub fn scale_name(scale: f32) -> String {
    if scale < 1.0 { format!("1/{}", scale.recip()) } else { scale.to_string() }
}

pub fn faint(text: impl Into<String>) -> RichText {
    RichText::new(text).color(theme::FAINT)
}

/// Messages start in lower case, to follow `error:` in a terminal.
fn sentence(message: &str) -> String {
    let is_plain_word = message.split(' ').next().is_some_and(|word| word.chars().all(|c| c.is_ascii_lowercase()));
    message.char_indices().map(|(at, c)| if at == 0 && is_plain_word { c.to_ascii_uppercase() } else { c }).collect()
}

/// A message with what it quotes in backticks set as code.
pub fn prose(message: &str, color: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    let fonts = [egui::FontId::proportional(13.5), theme::code()];
    for (part, font) in sentence(message).split('`').zip(fonts.iter().cycle()) {
        let background = if *font == theme::code() { color.gamma_multiply(0.12) } else { Color32::TRANSPARENT };
        job.append(
            part,
            0.0,
            TextFormat { background, valign: Align::Center, ..TextFormat::simple(font.clone(), color) },
        );
    }
    job
}
