//! What is being traced, and what came of it.

use crate::app::action::{Action, EditorAction, LayoutAction, TraceAction};
use crate::app::panels::widgets::{Icon, code, faint, icon_button, prose};
use crate::app::panels::{color, theme};
use crate::app::stage::Shot;
use crate::app::state::{Inspection, Tracing};
use crate::render::Subject;
use crate::render::tracing::{Answer, Question, Spot};
use crate::scene::Pass;
use egui::{
    Align, Button, ComboBox, DragValue, Frame, Label, Layout, Margin, Sense, Stroke, StrokeKind, Ui, Vec2, vec2,
};

pub fn show(ui: &mut Ui, tracing: &Tracing, shot: Option<&Shot>) -> Vec<Action> {
    let mut question = tracing.question.clone();
    let mut actions = Vec::new();
    Frame::new().fill(theme::RAISED).inner_margin(Margin::symmetric(8, 5)).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing = vec2(5.0, 3.0);
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                actions
                    .extend(icon_button(ui, Icon::Close, "Stop tracing").clicked().then(|| TraceAction::Stop.into()));
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.set_clip_rect(ui.max_rect().expand(2.0));
                    actions.extend(shot.and_then(|shot| subject(ui, &mut question, tracing, shot)));
                });
            });
        });
        // One row whatever it says, so that the text below stays still.
        ui.horizontal(|ui| match &tracing.answer {
            None => drop(ui.label(faint("Compiling a copy of the shader that reports its values…"))),
            Some(Err(problem)) => drop(ui.add(Label::new(prose(problem, theme::WARNING)).truncate())),
            Some(Ok(answer)) => actions.extend(findings(ui, answer)),
        });
    });
    actions.extend((question != tracing.question).then(|| TraceAction::Ask(question).into()));
    actions
}

fn subject(ui: &mut Ui, question: &mut Question, tracing: &Tracing, shot: &Shot) -> Option<Action> {
    let [width, height] = tracing.pass_size(shot).unwrap_or([u32::MAX; 2]);
    let (answer, spot) = (tracing.answered(), question.spot);
    if matches!(spot, Spot::Invocation(_)) {
        ui.label("Invocation");
    } else {
        let is_pixel = matches!(spot, Spot::Pixel(_));
        if ui.selectable_label(is_pixel, "Pixel").clicked() && !is_pixel {
            let place = answer.and_then(|answer| answer.place()).unwrap_or([0.5; 2]);
            question.spot = Spot::Pixel(
                [(place[0], width), (place[1], height)].map(|(at, side)| ((at * side as f32) as u32).min(side - 1)),
            );
            question.draw = None;
        }
        if ui.selectable_label(!is_pixel, "Vertex").on_hover_text("A corner of what is drawn at the pixel").clicked()
            && is_pixel
        {
            question.spot = answer.and_then(|answer| answer.corner).unwrap_or(Spot::Vertex { index: 0, instance: 0 });
            question.draw = answer.map(|answer| answer.draw);
            question.pass = answer.map(|answer| answer.pass.clone()).or(question.pass.take());
        }
    }
    let mut number = |name: &str, value: &mut u32, count: u32| {
        let field = DragValue::new(value)
            .range(0..=count - 1)
            .clamp_existing_to_range(false)
            .speed(0.25)
            .prefix(format!("{name} "));
        ui.add(field).accessible_name(format!("Traced {name}"));
    };
    match &mut question.spot {
        Spot::Pixel([x, y]) => {
            [("x", x, width), ("y", y, height)].into_iter().for_each(|(name, at, side)| number(name, at, side))
        }
        Spot::Vertex { index, instance } => {
            number("number", index, u32::MAX);
            number("instance", instance, u32::MAX);
        }
        Spot::Invocation(place) => {
            ["x", "y", "z"].into_iter().zip(place).for_each(|(name, at)| number(name, at, u32::MAX))
        }
    }
    ui.label(faint("of"));
    choose_pass(ui, question, shot)
}

/// A pass that is not on the screen opens in the inspector, where its pixels can be chosen.
fn choose_pass(ui: &mut Ui, question: &mut Question, shot: &Shot) -> Option<Action> {
    const SCREEN: &str = "The picture";
    let in_frame = shot.plan.frame(shot.moment.frame).passes.iter().map(|&index| &shot.plan.passes[index]);
    let passes: Vec<&Pass> = in_frame.filter(|pass| pass.calls().next().is_some()).collect();
    let mut chosen = None;
    let list = |ui: &mut Ui| {
        for pass in [None].into_iter().chain(passes.iter().copied().map(Some)) {
            let name = pass.map(|pass| pass.name.as_str());
            chosen = chosen.or(ui
                .selectable_label(question.pass.as_deref() == name, name.unwrap_or(SCREEN))
                .clicked()
                .then_some(pass));
        }
    };
    let current = question.pass.as_deref().unwrap_or(SCREEN);
    ComboBox::from_id_salt("traced pass")
        .selected_text(current)
        .show_ui(ui, list)
        .response
        .accessible_name("Traced pass");
    if let Some(pass) = chosen {
        let target = pass.map_or(Some(crate::scene::SCREEN), |pass| pass.writes.first().copied());
        let [width, height, _] = target.map_or([1; 3], |id| shot.sizes[id]);
        let spot = match question.spot {
            _ if pass.is_some_and(|pass| pass.draws().is_empty()) => Spot::Invocation([0; 3]),
            Spot::Pixel([x, y]) if x < width && y < height => question.spot,
            _ => Spot::Pixel([width / 2, height / 2]),
        };
        *question = Question { pass: pass.map(|pass| pass.name.clone()), ..Question::about(spot) };
    }
    let draws =
        passes.iter().find(|pass| question.pass.as_ref() == Some(&pass.name)).map_or(0, |pass| pass.draws().len());
    if draws > 1 {
        let mut number = question.draw.map_or(0, |draw| draw + 1);
        let name = |number: f64, _| if number == 0.0 { "any draw".to_owned() } else { format!("draw {number}") };
        ui.add(DragValue::new(&mut number).range(0..=draws).speed(0.1).custom_formatter(name))
            .accessible_name("Traced draw");
        question.draw = number.checked_sub(1);
    }
    let hidden = chosen?.filter(|pass| !pass.is_on_screen() && !pass.writes.is_empty());
    let place = hidden.and_then(|hidden| shot.plan.passes.iter().position(|pass| std::ptr::eq(pass, hidden)));
    Some(LayoutAction::Inspect(place.map(|pass| Inspection::new(Subject::Output { pass, output: 0 }))).into())
}

/// What is wrong comes first, since the row may be cut short.
fn findings(ui: &mut Ui, answer: &Answer) -> Vec<Action> {
    let trace = &answer.trace;
    let mut actions = Vec::new();
    let mut link = |words: String, color| {
        ui.add(Button::new(prose(&words, color)).frame(false).truncate()).on_hover_text("Go there").clicked()
    };
    for fault in trace.faults() {
        if link(trace.describe_fault(&fault), theme::ERROR) {
            actions.push(TraceAction::Reveal(fault.step, fault.at).into());
        }
    }
    if let Some((words, at)) = trace.describe_discard()
        && link(words, theme::WARNING)
    {
        let last = trace.steps.last().cloned();
        actions.push(
            last.map_or(EditorAction::GoTo(at.clone()).into(), |step| TraceAction::Reveal(step, at.clone()).into()),
        );
    }
    if let Some(words) = trace.describe_stop() {
        ui.add(Label::new(prose(&words, theme::WARNING)).truncate());
    }
    if let Some(output) = trace.outputs.first() {
        ui.add_space(if trace.faults().is_empty() && trace.stopped_short_of.is_none() { 0.0 } else { 12.0 });
        if let Some(rgb) = trace.value(output).color().filter(|_| matches!(answer.spot, Spot::Pixel(_))) {
            let (rect, _) = ui.allocate_exact_size(Vec2::splat(14.0), Sense::hover());
            ui.painter().rect(rect, 2, color::shown(rgb), Stroke::new(1.0, theme::HOVER), StrokeKind::Outside);
        }
        let result = Label::new(code(trace.describe(output, |value| value.brief()), theme::TEXT)).truncate();
        ui.add(result).on_hover_text(code(trace.describe(output, |value| value.exact()), theme::STRONG));
    }
    actions
}
