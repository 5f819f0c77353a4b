//! Opening a scene: by path, from the recent files, or from the gallery.

use super::shown::Shown;
use super::widgets::faint;
use super::{path_field, theme};
use crate::app::action::{Action, DialogAction};
use crate::app::stage::THUMBNAIL_SIZE;
use crate::app::state::PathPrompt;
use crate::gpu::Loan;
use crate::source::{self, bundled};
use egui::{Align2, FontId, Rect, ScrollArea, Sense, Ui, WidgetInfo, vec2};
use std::collections::HashMap;
use std::path::PathBuf;

pub fn show(ui: &mut Ui, prompt: &PathPrompt, recent: &[PathBuf], thumbnails: &HashMap<usize, Loan>) -> Vec<Action> {
    let entry = path_field::show(ui, prompt, "Path of a .glib, .frag, .fs or .json file");
    let answers = entry.actions.into_iter().chain(entry.is_entered.then_some(DialogAction::Confirm));
    let mut actions: Vec<Action> = answers.map(Action::from).collect();
    path_field::show_problem(ui, prompt);
    let mut chosen = None;
    let height = ui.ctx().content_rect().height() - 170.0;
    ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
        if !recent.is_empty() {
            ui.add_space(6.0);
            ui.label(faint("Recent"));
            ui.horizontal_wrapped(|ui| {
                for path in recent {
                    if ui.button(source::file_name(path)).on_hover_text(path.display().to_string()).clicked() {
                        chosen = Some(path.clone());
                    }
                }
            });
        }
        ui.add_space(6.0);
        ui.label(faint("Bundled scenes"));
        chosen = gallery(ui, thumbnails).or(chosen.take());
    });
    if let Some(path) = chosen {
        actions.extend([DialogAction::Close.into(), Action::Open(path)]);
    }
    actions
}

fn gallery(ui: &mut Ui, thumbnails: &HashMap<usize, Loan>) -> Option<PathBuf> {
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
                if let Some(thumbnail) = thumbnails.get(&(row * columns + column)) {
                    Shown::Thumbnail(thumbnail.clone())
                        .paint(ui, Rect::from_min_size(rect.min + vec2(4.0, 4.0), picture));
                }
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
