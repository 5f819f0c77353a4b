//! Play, pause, step, reset, speed and the scrubber.

use super::theme;
use super::widgets::{Icon, code, icon_button};
use crate::app::action::{Action, Command, SceneAction};
use crate::app::stage::Moment;
use crate::scene::{Automatic, Plan};
use egui::{Align, ComboBox, Layout, Slider, Ui};

const SPEEDS: [f64; 7] = [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0];

pub struct TransportView<'a> {
    pub plan: &'a Plan,
    pub moment: Moment,
    pub is_playing: bool,
    pub speed: f64,
    pub is_muted: bool,
}

pub fn show(ui: &mut Ui, view: &TransportView<'_>) -> Vec<Action> {
    let mut actions = Vec::new();
    ui.horizontal(|ui| {
        let (play_icon, play_name) = if view.is_playing { (Icon::Pause, "Pause") } else { (Icon::Play, "Play") };
        let buttons = [
            (Icon::Rewind, "Reset", Command::Restart),
            (play_icon, play_name, Command::PlayOrPause),
            (Icon::Step, "Step", Command::Step),
        ];
        for (icon, name, command) in buttons {
            if icon_button(ui, icon, name).clicked() {
                actions.push(command.into());
            }
        }
        let (sound_icon, sound_name) = if view.is_muted { (Icon::Muted, "Unmute") } else { (Icon::Speaker, "Mute") };
        if view.plan.has_sound() && icon_button(ui, sound_icon, sound_name).clicked() {
            actions.push(Command::Mute.into());
        }
        let is_roomy = ui.available_width() > 380.0;
        if ui.available_width() > 180.0 {
            ui.label(code(format!("{:6.2} s", view.moment.seconds), theme::TEXT));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            actions.extend(speeds(ui, view.speed));
            if is_roomy {
                ui.label(code(format!("frame {:<5}", view.moment.frame), theme::FAINT));
            }
            // A simulation can only be reached by running it.
            if !view.plan.has_history && ui.available_width() > 50.0 {
                actions.extend(scrubber(ui, view));
            }
        });
    });
    actions
}

fn speeds(ui: &mut Ui, current: f64) -> Option<Action> {
    let mut chosen = current;
    let list = ComboBox::from_id_salt("speed").width(58.0).selected_text(format!("{current}×"));
    let shown = list.show_ui(ui, |ui| {
        for speed in SPEEDS {
            ui.selectable_value(&mut chosen, speed, format!("{speed}×"));
        }
    });
    shown.response.accessible_name("Speed");
    (chosen != current).then(|| SceneAction::SetSpeed(chosen).into())
}

fn scrubber(ui: &mut Ui, view: &TransportView<'_>) -> Option<Action> {
    let timer = view.plan.parameters.iter().find_map(|parameter| match parameter.automatic {
        Some(Automatic::Sawtooth(period)) => Some(period),
        _ => None,
    });
    let period = timer.unwrap_or(10.0);
    let mut seconds = view.moment.seconds;
    let end = (seconds / period).ceil().max(1.0) * period;
    ui.spacing_mut().slider_width = ui.available_width() - 10.0;
    let slider = ui.add(Slider::new(&mut seconds, 0.0..=end).show_value(false).smart_aim(false));
    slider.accessible_name("Time").changed().then(|| SceneAction::Scrub(seconds).into())
}
