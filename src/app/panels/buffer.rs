//! A storage buffer, as the typed rows that its block declares.

use super::shown::Shown;
use super::theme;
use super::widgets::{Icon, code, faint, icon_button};
use crate::app::action::{Action, LayoutAction};
use crate::glsl::{Column, Table};
use crate::render::{Excerpt, Rows};
use crate::scene::Buffer;
use egui::{DragValue, Frame, Grid, Margin, Panel, RichText, ScrollArea, Slider, Ui};

const ROW_HEIGHT: f32 = 19.0;
const MOST_COLUMNS: usize = 64;
/// In characters. Numbers keep their places as they change.
const NUMBER_WIDTH: usize = 13;

pub struct BufferView<'a> {
    pub buffer: &'a Buffer,
    pub rows: Rows,
    pub excerpt: Option<&'a Excerpt>,
    pub has_dialog: bool,
}

impl BufferView<'_> {
    fn cell(&self, table: usize, row: u64, column: &Column) -> RichText {
        let place = Rows { table, first: row, ..self.rows };
        let bytes = self.excerpt.and_then(|excerpt| excerpt.row(place, &self.buffer.tables[table]));
        let numbers = bytes.and_then(|bytes| column.read(bytes)).unwrap_or_else(|| vec!["…".into(); column.ty.rows]);
        let is_broken = numbers.iter().any(|number| number.contains("NaN") || number.contains("inf"));
        let text: String = numbers.iter().map(|number| format!("{number:>NUMBER_WIDTH$} ")).collect();
        code(text, if is_broken { theme::ERROR } else { theme::TEXT })
    }
}

pub fn show(ui: &mut Ui, view: &BufferView<'_>) -> Option<Action> {
    Shown::Backdrop.paint(ui, ui.max_rect());
    let mut rows = view.rows;
    let frame = Frame::new().fill(theme::PANEL).inner_margin(Margin::symmetric(8, 5));
    let tools = Panel::top("buffer tools").resizable(false).frame(frame);
    let closes = tools.show(ui, |ui| ui.horizontal_wrapped(|ui| show_tools(ui, view.buffer, &mut rows)).inner).inner;
    Frame::new().inner_margin(12).show(ui, |ui| {
        single_members(ui, view);
        if let Some(table) =
            view.buffer.tables.get(rows.table).filter(|table| table.is_array && rows.table == view.rows.table)
        {
            array(ui, view, table, &mut rows.first);
        }
    });
    let escapes = !view.has_dialog && ui.input(|input| input.key_pressed(egui::Key::Escape));
    let wanted = (!closes && !escapes).then_some(rows);
    (wanted != Some(view.rows)).then(|| LayoutAction::ShowRows(wanted).into())
}

/// Says whether it is to be closed.
fn show_tools(ui: &mut Ui, buffer: &Buffer, rows: &mut Rows) -> bool {
    let closes = icon_button(ui, Icon::Close, "Close the inspector").clicked();
    ui.label(RichText::new(&buffer.name).color(theme::STRONG));
    for (index, table) in buffer.tables.iter().enumerate().filter(|(_, table)| table.is_array) {
        if ui
            .selectable_label(rows.table == index, format!("{}[{}]", table.name, table.rows_in(buffer.bytes)))
            .clicked()
        {
            *rows = Rows { table: index, first: 0, ..*rows };
        }
    }
    if let Some(table) = buffer.tables.get(rows.table).filter(|table| table.is_array) {
        let last = table.rows_in(buffer.bytes).saturating_sub(1);
        ui.label(faint("From row"));
        ui.add(DragValue::new(&mut rows.first).range(0..=last)).accessible_name("First row");
        ui.spacing_mut().slider_width = ui.available_size_before_wrap().x.max(60.0) - 12.0;
        ui.add(Slider::new(&mut rows.first, 0..=last).show_value(false)).accessible_name("Rows");
    }
    closes
}

fn single_members(ui: &mut Ui, view: &BufferView<'_>) {
    let singles = view.buffer.tables.iter().enumerate().filter(|(_, table)| !table.is_array);
    let members = singles.flat_map(|(index, table)| table.columns.iter().map(move |column| (index, table, column)));
    Grid::new("members").min_row_height(ROW_HEIGHT).show(ui, |ui| {
        for (index, table, column) in members.take(MOST_COLUMNS) {
            ui.label(code(format!("{} {}{}", column.ty, table.name, column.name), theme::FAINT));
            ui.label(view.cell(index, 0, column));
            ui.end_row();
        }
    });
}

fn array(ui: &mut Ui, view: &BufferView<'_>, table: &Table, first: &mut u64) {
    let count = table.rows_in(view.buffer.bytes);
    let fitting = (ui.available_height() / ROW_HEIGHT - 2.0).max(1.0) as u64;
    let shown = view.rows.first..count.min(view.rows.first + fitting);
    let columns = &table.columns[..table.columns.len().min(MOST_COLUMNS)];
    if ui.rect_contains_pointer(ui.max_rect()) {
        let turned = ui.input(|input| -input.smooth_scroll_delta.y / ROW_HEIGHT);
        *first = first.saturating_add_signed(turned.abs().ceil().copysign(turned) as i64).min(count.saturating_sub(1));
    }
    ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
        Grid::new("rows").striped(true).min_row_height(ROW_HEIGHT).spacing([14.0, 0.0]).show(ui, |ui| {
            ui.label(code("row", theme::FAINT));
            for column in columns {
                ui.label(code(format!("{:>NUMBER_WIDTH$}", table.heading(column)), theme::STRONG));
            }
            if columns.len() < table.columns.len() {
                ui.label(faint(format!("and {} more", table.columns.len() - columns.len())));
            }
            ui.end_row();
            for row in shown {
                ui.label(code(row.to_string(), theme::FAINT));
                for column in columns {
                    ui.label(view.cell(view.rows.table, row, column));
                }
                ui.end_row();
            }
        });
    });
}
