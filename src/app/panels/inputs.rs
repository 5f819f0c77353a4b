//! A slot for each of the scene's inputs: what it holds, and how to give it a file.

use super::shown::Shown;
use super::theme;
use super::widgets::{Icon, faint, icon_button};
use crate::app::action::{Action, SceneAction};
use crate::app::stage::Shot;
use crate::render::Subject;
use crate::scene::{Content, Input, Plan};
use crate::source;
use egui::{Label, Rect, RichText, Sense, Ui, WidgetInfo, vec2};

const THUMBNAIL: egui::Vec2 = vec2(72.0, 44.0);

pub fn show(ui: &mut Ui, plan: &Plan, shot: Option<&Shot>) -> Vec<Action> {
    let slots = plan.inputs.iter().map(|input| ui.horizontal(|ui| slot(ui, input, plan, shot)).inner);
    let actions = slots.flatten().map(Action::from).collect();
    ui.label(faint("Drop a file on the window to fill the next.").small());
    actions
}

fn slot(ui: &mut Ui, input: &Input, plan: &Plan, shot: Option<&Shot>) -> Option<SceneAction> {
    let name = &input.name;
    let (well, response) = ui.allocate_exact_size(THUMBNAIL, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(egui::accesskit::Role::Image, true, format!("Input {name}")));
    ui.painter().rect_filled(well, 3, theme::BACKDROP);
    // A picture of an earlier plan numbers its textures in another way.
    let shot = shot.filter(|shot| std::ptr::eq(&*shot.plan, plan));
    if let Some(thumbnail) = shot.zip(input.texture).and_then(|(shot, id)| shot.thumbnails.get(&Subject::Texture(id))) {
        let shape = vec2(thumbnail.size[0] as f32, thumbnail.size[1] as f32);
        let size = if shape.max_elem() > 8.0 * shape.min_elem() {
            well.size()
        } else {
            shape * (well.size() / shape).min_elem()
        };
        Shown::Thumbnail(thumbnail.clone()).paint(ui, Rect::from_center_size(well.center(), size));
    }
    let holds = match (&input.file, input.texture.map(|id| &plan.textures[id].content)) {
        (Some(file), _) => source::file_name(file),
        (None, None) => "Nothing, so black".into(),
        (None, Some(Content::Sound(..))) => "Silence".into(),
        (None, Some(_)) => "Test card".into(),
    };
    let mut action = response.clicked().then(|| SceneAction::BrowseInput(name.clone()));
    let words = |ui: &mut Ui| {
        ui.vertical(|ui| {
            ui.add(Label::new(RichText::new(input.label.as_ref().unwrap_or(name)).color(theme::STRONG)).truncate());
            ui.add(Label::new(faint(holds).small()).truncate());
        });
    };
    egui::Sides::new().height(THUMBNAIL.y).shrink_left().truncate().show(ui, words, |ui| {
        if input.file.is_some() && icon_button(ui, Icon::Close, &format!("Empty {name}")).clicked() {
            action = Some(SceneAction::ClearInput(name.clone()));
        }
        if ui.button("Choose…").accessible_name(format!("Choose {name}")).clicked() {
            action = Some(SceneAction::BrowseInput(name.clone()));
        }
    });
    action
}
