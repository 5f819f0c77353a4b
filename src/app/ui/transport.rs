//! Play, pause, step, reset, speed and the scrubber.

use super::widgets::{Icon, code, icon_button};
use super::{App, theme};
use crate::app::actions::Action;
use crate::app::clock;
use crate::scene::Automatic;
use egui::{Align, ComboBox, Layout, Slider, Ui};

const SPEEDS: [f64; 7] = [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0];

pub fn show(app: &mut App, ui: &mut Ui) {
    let Some(plan) = app.player.plan() else { return };
    ui.horizontal(|ui| {
        let play = if app.player.clock.is_playing { (Icon::Pause, "Pause") } else { (Icon::Play, "Play") };
        for ((icon, name), action) in [
            ((Icon::Rewind, "Reset"), Action::Restart),
            (play, Action::PlayOrPause),
            ((Icon::Step, "Step"), Action::Step),
        ] {
            if icon_button(ui, icon, name).clicked() {
                app.actions.push(action);
            }
        }
        let (inputs, clock) = (&mut app.player.inputs, &mut app.player.clock);
        let is_roomy = ui.available_width() > 380.0;
        if ui.available_width() > 180.0 {
            ui.label(code(format!("{:6.2} s", inputs.seconds), theme::TEXT));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let speeds = ComboBox::from_id_salt("speed").width(58.0).selected_text(format!("{}×", clock.speed));
            let choose = |ui: &mut Ui| {
                SPEEDS
                    .into_iter()
                    .for_each(|speed| drop(ui.selectable_value(&mut clock.speed, speed, format!("{speed}×"))))
            };
            speeds.show_ui(ui, choose).response.accessible_name("Speed");
            if is_roomy {
                ui.label(code(format!("frame {:<5}", inputs.frame), theme::FAINT));
            }
            // A simulation can only be reached by running it.
            if !plan.has_history && ui.available_width() > 50.0 {
                let timer = plan.parameters.iter().find_map(|parameter| {
                    if let Some(Automatic::Sawtooth(period)) = parameter.automatic { Some(period) } else { None }
                });
                let period = timer.unwrap_or(10.0);
                let mut seconds = inputs.seconds;
                ui.spacing_mut().slider_width = ui.available_width() - 10.0;
                let slider = ui.add(
                    Slider::new(&mut seconds, 0.0..=(inputs.seconds / period).ceil().max(1.0) * period)
                        .show_value(false)
                        .smart_aim(false),
                );
                if slider.accessible_name("Time").changed() {
                    clock.is_playing = false;
                    clock::scrub(inputs, seconds);
                }
            }
        });
    });
}
