//! Opening a scene: by path, from the recent files, or from the gallery.

use super::dialogs::show_problem;
use super::path_field::{Entry, PathField, Purpose};
use super::widgets::faint;
use super::{App, theme};
use crate::app::actions::Action;
use crate::app::gallery::THUMBNAIL_SIZE;
use crate::app::paint::Shown;
use crate::source::{self, bundled};
use egui::{Align2, FontId, Rect, ScrollArea, Sense, Ui, WidgetInfo, vec2};
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Says whether a scene has been chosen.
pub fn show(app: &mut App, ui: &mut Ui, field: &mut PathField, problem: &mut Option<String>) -> bool {
    let entry = field.show(ui, "Path of a .glib or .frag file", Purpose::Open);
    let mut chosen = (entry != Entry::Unfinished && !field.text.trim().is_empty())
        .then(|| bundled::resolve(Path::new(field.text.trim())));
    if let Some(absent) = chosen.take_if(|path| !path.is_file() && !bundled::holds(path)) {
        *problem = Some(format!("there is no file `{}`", absent.display()));
    }
    show_problem(ui, problem.as_ref());
    let height = ui.ctx().content_rect().height() - 170.0;
    ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
        if !app.settings.recent.is_empty() {
            ui.add_space(6.0);
            ui.label(faint("Recent"));
            ui.horizontal_wrapped(|ui| {
                for path in &app.settings.recent {
                    if ui.button(source::file_name(path)).on_hover_text(path.display().to_string()).clicked() {
                        chosen = Some(path.clone());
                    }
                }
            });
        }
        ui.add_space(6.0);
        ui.label(faint("Bundled scenes"));
        chosen = gallery(ui).or(chosen.take());
    });
    if app.gallery.work(&app.gpu) {
        app.wake_by(Instant::now());
    }
    app.actions.extend(chosen.clone().map(Action::Open));
    chosen.is_some()
}

fn gallery(ui: &mut Ui) -> Option<PathBuf> {
    let (scenes, gap) = (bundled::scenes(), ui.spacing().item_spacing.x);
    let columns = ((ui.available_width() / 135.0) as usize).max(1);
    let width = (ui.available_width() + gap) / columns as f32 - gap;
    let picture = vec2(1.0, THUMBNAIL_SIZE[1] as f32 / THUMBNAIL_SIZE[0] as f32) * (width - 8.0);
    let mut chosen = None;
    for (row, scenes) in scenes.chunks(columns).enumerate() {
        ui.horizontal(|ui| {
            for (column, scene) in scenes.iter().enumerate() {
                let (rect, response) = ui.allocate_exact_size(vec2(width, picture.y + 32.0), Sense::click());
                response.widget_info(|| {
                    WidgetInfo::labeled(egui::accesskit::Role::Button, true, format!("Open {}", scene.name))
                });
                ui.painter().rect_filled(
                    rect,
                    6,
                    if response.hovered() || response.has_focus() { theme::HOVER } else { theme::PANEL },
                );
                Shown::Gallery(row * columns + column)
                    .paint(ui, Rect::from_min_size(rect.min + vec2(4.0, 4.0), picture));
                ui.painter().text(
                    rect.left_bottom() + vec2(8.0, -14.0),
                    Align2::LEFT_CENTER,
                    scene.name,
                    FontId::proportional(13.5),
                    theme::STRONG,
                );
                if response.on_hover_text(scene.summary).clicked() {
                    chosen = bundled::path(scene.name);
                }
            }
        });
    }
    chosen
}
