//! The choices for saving a picture or recording a clip.

use super::dialogs::show_problem;
use super::path_field::{Entry, PathField, Purpose};
use super::widgets::{button_row, faint, primary_button};
use super::{App, theme};
use crate::limits;
use crate::source::{self, bundled};
use egui::{DragValue, Grid, RichText, Ui};
use std::path::Path;

pub struct ExportForm {
    pub is_clip: bool,
    pub path: PathField,
    pub size: [u32; 2],
    pub supersample: u32,
    pub alpha: bool,
    pub seconds: f64,
    pub fps: f64,
    problem: Option<String>,
}

impl ExportForm {
    pub fn new(scene: &Path, size: [u32; 2], is_clip: bool) -> Self {
        let folder =
            if bundled::holds(scene) { std::env::current_dir() } else { std::path::absolute(source::folder(scene)) };
        let stem = scene.file_stem().unwrap_or_default().to_string_lossy();
        let path = PathField::unused(&folder.unwrap_or_default(), &stem, if is_clip { ".mp4" } else { ".png" });
        let size = if is_clip { size.map(|side| side.next_multiple_of(2)) } else { size };
        Self { is_clip, path, size, supersample: 1, alpha: false, seconds: 5.0, fps: 60.0, problem: None }
    }
}

/// Says whether the dialog is done.
pub fn show(app: &mut App, ui: &mut Ui, form: &mut ExportForm) -> bool {
    let entry = form.path.show(ui, "File name", Purpose::Save);
    ui.label(
        faint(if form.is_clip {
            "End it in .mp4, .webm or .gif, or number pictures as f_%04d.png"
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
    let replaces = Path::new(&form.path.text).exists();
    if replaces {
        ui.label(RichText::new("A file of that name is there already.").color(theme::WARNING));
    }
    show_problem(ui, form.problem.as_ref());
    let verb = if replaces {
        "Replace"
    } else if form.is_clip {
        "Record"
    } else {
        "Save"
    };
    let (starts, cancels) = button_row(ui, |ui| (primary_button(ui, verb).clicked(), ui.button("Cancel").clicked()));
    if starts || entry == Entry::Typed && !replaces {
        form.problem = app.start_export(form).err();
        return form.problem.is_none();
    }
    cancels
}
