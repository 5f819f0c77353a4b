//! The scenes of a file that holds many.

use super::widgets::faint;
use crate::app::action::{Action, DialogAction};
use crate::import::Choices;
use egui::{Button, Key, ScrollArea, TextEdit, Ui, vec2};

const ROW_HEIGHT: f32 = 24.0;

pub fn show(ui: &mut Ui, choices: &Choices, filter: &str) -> Vec<Action> {
    let mut edited = filter.to_owned();
    let field = TextEdit::singleline(&mut edited).hint_text("Type to narrow the list").margin(vec2(6.0, 4.0));
    ui.add(field.desired_width(f32::INFINITY)).accessible_name("Filter").request_focus();
    let wanted = edited.trim().to_lowercase();
    let titles = &choices.titles;
    let places: Vec<usize> =
        (0..titles.len()).filter(|&place| titles[place].to_lowercase().contains(&wanted)).collect();
    let mut chosen = places.first().copied().filter(|_| ui.input(|input| input.key_pressed(Key::Enter)));
    let height = (titles.len() as f32 * (ROW_HEIGHT + ui.spacing().item_spacing.y))
        .min(ui.ctx().content_rect().height() - 190.0);
    let list = ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink(false);
    list.show_rows(ui, ROW_HEIGHT, places.len(), |ui, rows| {
        for &place in &places[rows] {
            let row =
                Button::selectable(place == choices.chosen, &titles[place]).right_text(faint((place + 1).to_string()));
            let row = ui.add(row.truncate().min_size(vec2(ui.available_width(), ROW_HEIGHT)));
            if row.accessible_name(format!("Open {}", titles[place])).clicked() {
                chosen = Some(place);
            }
        }
    });
    match chosen {
        Some(place) => vec![DialogAction::Close.into(), Action::Choose(place)],
        None => Vec::from_iter((edited != filter).then(|| DialogAction::EditFilter(edited).into())),
    }
}
