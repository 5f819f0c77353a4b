//! The choices for saving a picture or recording a clip.

use super::widgets::{choose, faint};
use super::{path_field, theme};
use crate::app::action::DialogAction;
use crate::app::state::{ExportForm, PathPrompt};
use crate::base::limits;
use egui::{DragValue, Grid, RichText, Ui};
use std::path::Path;

pub fn show(ui: &mut Ui, prompt: &PathPrompt, before: &ExportForm) -> Vec<DialogAction> {
    let mut form = *before;
    let path_field::Entry { mut actions, is_entered } = path_field::show(ui, prompt, "File name");
    ui.label(
        faint(if form.is_clip {
            "End it in .mp4, .webm, .gif or .wav, or number pictures as f_%04d.png"
        } else {
            "End it in .png, .jpg, .bmp, .exr or .tex"
        })
        .small(),
    );
    ui.add_space(4.0);
    Grid::new("export").spacing([14.0, 6.0]).show(ui, |ui| {
        ui.label("Size");
        ui.horizontal(|ui| {
            for (side, name) in form.size.iter_mut().zip(["Width", "Height"]) {
                ui.add(DragValue::new(side).range(1..=limits::OUTPUT_SIDE)).accessible_name(name);
            }
            ui.label(faint("pixels"));
        });
        ui.end_row();
        if form.is_clip {
            ui.label("Length");
            ui.horizontal(|ui| {
                ui.add(DragValue::new(&mut form.seconds).range(0.01..=3600.0).speed(0.1)).accessible_name("Seconds");
                ui.label(faint("seconds at"));
                ui.add(DragValue::new(&mut form.fps).range(1.0..=240.0)).accessible_name("Frames a second");
                ui.label(faint("frames a second"));
            });
            ui.end_row();
        }
        ui.label("Smoothing");
        ui.horizontal(|ui| {
            [(1, "Off"), (2, "2×2"), (4, "4×4")]
                .map(|(factor, name)| ui.selectable_value(&mut form.supersample, factor, name))
        });
        ui.end_row();
        ui.label("");
        ui.checkbox(&mut form.alpha, "Keep transparency");
    });
    if form != *before {
        actions.push(DialogAction::EditExport(form));
    }
    let name = match actions.first() {
        Some(DialogAction::EditPrompt(edited)) => &edited.text,
        _ => &prompt.text,
    };
    let replaces = Path::new(name.trim()).exists();
    if replaces {
        ui.label(RichText::new("A file of that name is there already.").color(theme::WARNING));
    }
    path_field::show_problem(ui, prompt);
    let verb = if replaces {
        "Replace"
    } else if form.is_clip {
        "Record"
    } else {
        "Save"
    };
    let answer = choose(ui, [(verb, DialogAction::Confirm), ("Cancel", DialogAction::Close)]);
    actions.extend(answer.or((is_entered && !replaces).then_some(DialogAction::Confirm)));
    actions
}
