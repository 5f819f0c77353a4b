//! Colours, type and spacing. The greys are neutral so that they do not tint the picture.

use egui::{Color32, CornerRadius, FontId, Frame, Margin, Shadow, Stroke, TextStyle, Theme, vec2};

pub const BACKDROP: Color32 = Color32::from_rgb(0x0c, 0x0d, 0x0f);
pub const PANEL: Color32 = Color32::from_rgb(0x15, 0x17, 0x1a);
pub const RAISED: Color32 = Color32::from_rgb(0x1d, 0x20, 0x24);
pub const WIDGET: Color32 = Color32::from_rgb(0x2a, 0x2e, 0x34);
pub const HOVER: Color32 = Color32::from_rgb(0x39, 0x3e, 0x46);
pub const FAINT: Color32 = Color32::from_rgb(0x8d, 0x95, 0xa1);
pub const TEXT: Color32 = Color32::from_rgb(0xd2, 0xd7, 0xde);
pub const STRONG: Color32 = Color32::from_rgb(0xfa, 0xfb, 0xfc);
pub const ACCENT: Color32 = Color32::from_rgb(0x5a, 0xa2, 0xff);
pub const SELECTED: Color32 = Color32::from_rgb(0x24, 0x55, 0x9c);
pub const ERROR: Color32 = Color32::from_rgb(0xff, 0x73, 0x70);
pub const WARNING: Color32 = Color32::from_rgb(0xf2, 0xbd, 0x55);
/// X, Y and Z, or red, green and blue.
pub const AXES: [Color32; 3] =
    [Color32::from_rgb(0xff, 0x7a, 0x7a), Color32::from_rgb(0x7d, 0xdc, 0x82), Color32::from_rgb(0x74, 0xb2, 0xff)];

pub fn code() -> FontId {
    FontId::monospace(13.0)
}

/// For what floats over the picture.
pub fn card() -> Frame {
    Frame::new()
        .fill(PANEL.gamma_multiply(0.96))
        .stroke(Stroke::new(1.0, WIDGET))
        .corner_radius(6)
        .inner_margin(Margin::symmetric(10, 7))
}

pub fn apply(context: &egui::Context) {
    context.set_theme(Theme::Dark);
    context.all_styles_mut(|style| {
        let sizes =
            [(TextStyle::Small, 11.5), (TextStyle::Body, 13.5), (TextStyle::Button, 13.5), (TextStyle::Heading, 18.0)];
        style.text_styles.extend(sizes.map(|(name, size)| (name, FontId::proportional(size))));
        style.text_styles.insert(TextStyle::Monospace, code());
        style.interaction.selectable_labels = false;
        style.spacing.item_spacing = vec2(6.0, 5.0);
        style.spacing.button_padding = vec2(8.0, 3.0);
        style.spacing.interact_size.y = 22.0;
        style.spacing.slider_rail_height = 4.0;
        style.spacing.menu_margin = Margin::same(6);

        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (PANEL, RAISED, BACKDROP);
        (visuals.error_fg_color, visuals.warn_fg_color, visuals.hyperlink_color) = (ERROR, WARNING, ACCENT);
        (visuals.selection.bg_fill, visuals.selection.stroke) = (SELECTED, Stroke::new(1.0, STRONG));
        (visuals.window_stroke, visuals.window_corner_radius) = (Stroke::new(1.0, WIDGET), CornerRadius::same(8));
        visuals.popup_shadow = Shadow { offset: [0, 4], blur: 16, spread: 0, color: Color32::from_black_alpha(110) };
        visuals.weak_text_color = Some(FAINT);
        visuals.slider_trailing_fill = true;
        visuals.indent_has_left_vline = false;
        // A blinking cursor would keep an idle window drawing.
        visuals.text_cursor.blink = false;
        let widgets = &mut visuals.widgets;
        let states = [
            (&mut widgets.noninteractive, PANEL, TEXT),
            (&mut widgets.inactive, WIDGET, TEXT),
            (&mut widgets.hovered, HOVER, STRONG),
            (&mut widgets.active, HOVER, STRONG),
            (&mut widgets.open, HOVER, STRONG),
        ];
        for (state, fill, text) in states {
            (state.bg_fill, state.weak_bg_fill, state.fg_stroke) = (fill, fill, Stroke::new(1.2, text));
            (state.bg_stroke, state.corner_radius, state.expansion) = (Stroke::NONE, CornerRadius::same(4), 0.0);
        }
        widgets.noninteractive.bg_stroke = Stroke::new(1.0, WIDGET);
    });
}
