//! The list of completions, the signature of the call that is being typed, and what hovering shows.

use super::page::Page;
use crate::app::action::{Action, EditorAction};
use crate::app::panels::widgets::{code, prose};
use crate::app::panels::{highlight, theme};
use crate::app::state::{Completion, Editor};
use crate::assist::{Category, Signatures, Topic};
use egui::text::{LayoutJob, TextFormat};
use egui::{Align2, Area, Color32, Id, Order, Pos2, Sense, Ui, WidgetInfo, vec2};

const ROWS: usize = 8;
const WIDTH: f32 = 380.0;

pub fn show(ui: &Ui, editor: &Editor, page: &Page<'_>) -> Option<Action> {
    let caret = page.text.selection().caret;
    let place = page.rect_of(caret..caret);
    if !page.view.intersects(place) {
        return None;
    }
    // The list goes below the line and the signature above, unless that leaves the list no room.
    let is_low = ui.ctx().content_rect().bottom() - place.bottom() < 250.0;
    let beside = |x: f32, is_above: bool| match is_above {
        true => (Pos2::new(x, place.top() - 2.0), Align2::LEFT_BOTTOM),
        false => (Pos2::new(x, place.bottom() + 2.0), Align2::LEFT_TOP),
    };
    if let Some(signatures) = editor.signatures.as_ref().filter(|_| !is_low || editor.completion.is_none()) {
        card(ui, "signature", beside(page.view.left() + 20.0, true), |ui| signature(ui, signatures));
    }
    let completion = editor.completion.as_ref()?;
    let x = page.rect_of(completion.offered.start.min(caret)..caret).left() - 14.0;
    card(ui, "completions", beside(x, is_low), |ui| list(ui, completion, page))
        .map(|place| EditorAction::Accept(place).into())
}

fn card<T>(ui: &Ui, name: &str, (at, pivot): (Pos2, Align2), contents: impl FnOnce(&mut Ui) -> T) -> T {
    let area = Area::new(Id::unique(name)).order(Order::Foreground).fixed_pos(at).pivot(pivot).fade_in(false);
    let frame = theme::card().fill(theme::RAISED).stroke((1.0, theme::HOVER));
    area.show(ui.ctx(), |ui| frame.show(ui, contents).inner).inner
}

fn color_of(category: Category) -> Color32 {
    match category {
        Category::Function | Category::File => highlight::CALL,
        Category::Type => highlight::TYPE,
        Category::Keyword | Category::Macro => highlight::KEYWORD,
        Category::Variable | Category::Field => theme::STRONG,
    }
}

/// Returns the place of one that has been clicked.
fn list(ui: &mut Ui, Completion { offered, chosen }: &Completion, page: &Page<'_>) -> Option<usize> {
    ui.set_width(WIDTH);
    ui.spacing_mut().item_spacing.y = 0.0;
    let mut clicked = None;
    for (place, topic) in offered.topics.iter().enumerate().skip(chosen.saturating_sub(ROWS - 1)).take(ROWS) {
        let (rect, row) = ui.allocate_exact_size(vec2(WIDTH, page.line_height + 2.0), Sense::CLICK);
        row.widget_info(|| {
            WidgetInfo::labeled(egui::accesskit::Role::ListBoxOption, true, format!("Complete {}", topic.name))
        });
        let painter = ui.painter().with_clip_rect(rect);
        if place == *chosen || row.hovered() {
            painter.rect_filled(rect, 3, if place == *chosen { theme::SELECTED } else { theme::WIDGET });
        }
        let start = rect.left_center() + vec2(4.0, 0.0);
        let name = painter.text(start, Align2::LEFT_CENTER, &topic.name, page.font.clone(), color_of(topic.category));
        if let Some(declaration) = topic.declarations.first().filter(|it| **it != topic.name) {
            let at = Pos2::new((name.right() + 14.0).max(rect.left() + 130.0), start.y);
            let font = egui::FontId::monospace(page.font.size - 2.0);
            let mut job = LayoutJob::simple_singleline(declaration.clone(), font, theme::FAINT);
            job.wrap = egui::text::TextWrapping::truncate_at_width((rect.right() - at.x).max(0.0));
            let galley = painter.layout_job(job);
            painter.galley(at - vec2(0.0, galley.size().y / 2.0), galley, theme::FAINT);
        }
        clicked = clicked.or(row.clicked().then_some(place));
    }
    if let Some(topic) = offered.topics.get(*chosen).filter(|topic| !topic.help.is_empty()) {
        ui.add_space(5.0);
        ui.label(prose(&topic.help, theme::TEXT));
    }
    clicked
}

fn signature(ui: &mut Ui, signatures: &Signatures) {
    ui.set_max_width(WIDTH * 1.4);
    ui.spacing_mut().item_spacing.y = 2.0;
    for (place, form) in signatures.forms.iter().enumerate().take(ROWS) {
        let plain = if place == signatures.active { theme::TEXT } else { theme::FAINT };
        let current = form.parameters.get(signatures.argument).cloned().unwrap_or(0..0);
        let mut job = LayoutJob::default();
        for (bytes, color) in
            [(0..current.start, plain), (current.clone(), theme::ACCENT), (current.end..form.text.len(), plain)]
        {
            job.append(&form.text[bytes], 0.0, TextFormat::simple(theme::code(), color));
        }
        ui.label(job);
    }
    if !signatures.help.is_empty() {
        ui.label(prose(&signatures.help, theme::FAINT));
    }
}

pub fn topic(ui: &mut Ui, topic: &Topic) {
    ui.spacing_mut().item_spacing.y = 2.0;
    for declaration in topic.declarations.iter().take(ROWS) {
        ui.label(code(declaration, color_of(topic.category)));
    }
    if !topic.help.is_empty() {
        ui.label(prose(&topic.help, theme::TEXT));
    }
}
