//! Every key, and what the mouse does.

use super::bindings::MENUS;
use super::theme;
use super::widgets::{choose, code, faint, fixed_label};
use egui::{ScrollArea, Ui};

const MOUSE: [(&str, &str); 7] = [
    ("Drag", "Orbit, or paint"),
    ("Right-drag", "Orbit, always"),
    ("Shift+drag", "Pan"),
    ("Wheel", "Zoom"),
    ("Ctrl+click", "Trace a pixel; go to a definition"),
    ("Ctrl+drag", "Change a number in the text"),
    ("Drop", "Open it, or feed an input"),
];

const OTHER_KEYS: [(&str, &str); 4] = [
    ("Ctrl+Z, Y", "Undo, redo"),
    ("Tab", "Indent; with Shift, outdent"),
    ("Arrows", "Move the traced pixel"),
    ("Esc", "Leave the text or the inspector"),
];

/// Says whether it has been closed.
pub fn show(ui: &mut Ui) -> bool {
    let context = ui.ctx().clone();
    let keys = |menu: usize| {
        MENUS[menu]
            .1
            .iter()
            .filter_map(|binding| Some((context.format_shortcut(&binding.shortcut?), binding.label)))
            .collect()
    };
    let as_named_here = |(keys, effect): (&str, &'static str)| {
        (if context.os().is_mac() { keys.replace("Ctrl", "Cmd") } else { keys.to_owned() }, effect)
    };
    let height = context.content_rect().height() - 170.0;
    ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
        ui.columns_const(|[left, right]| {
            group(left, MENUS[0].0, keys(0));
            group(left, MENUS[1].0, keys(1));
            group(right, MENUS[2].0, keys(2));
            group(right, MENUS[3].0, keys(3));
            group(left, "Other keys", OTHER_KEYS.map(as_named_here).into());
            group(left, "Mouse", MOUSE.map(as_named_here).into());
        });
    });
    choose(ui, [("Close", ())]).is_some()
}

fn group(ui: &mut Ui, title: &str, rows: Vec<(String, &str)>) {
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.label(faint(title));
    for (keys, effect) in rows {
        ui.horizontal(|ui| (fixed_label(ui, code(keys, theme::ACCENT), 86.0), ui.label(effect.trim_end_matches('…'))));
        // Rows of text need less room than controls, and all must fit a window of the usual size.
        ui.add_space(-3.0);
    }
    ui.add_space(12.0);
}
