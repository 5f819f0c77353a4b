//! How contents flow from frame to frame, and what follows for time, pausing and stepping.

use super::{Content, Pass, Plan, SCREEN, TextureId};
use std::collections::{HashMap, HashSet};

pub fn analyse(plan: &mut Plan) {
    let Carried { fed_back, accumulated, kept } = carried(plan);
    let every_frame = || plan.passes.iter().filter(|pass| !pass.runs_once);
    let used = every_frame()
        .flat_map(Pass::calls)
        .flat_map(|call| &plan.parameters[call.parameters.clone()])
        .filter(|parameter| parameter.used);
    let automatic: Vec<_> = used.filter_map(|parameter| parameter.automatic).collect();
    let read = || every_frame().flat_map(|pass| &pass.reads).map(|&id| &plan.textures[id].content);
    let plays = plan.has_sound() || read().any(Content::follows_time);
    plan.reads_keyboard = read().any(|content| matches!(content, Content::Keyboard));
    let has_frames = plan.frames.len() > 1;
    plan.reads_pointer = automatic.iter().any(|automatic| automatic.follows_pointer());
    plan.animated = plan.loops
        || has_frames
        || plays
        || !fed_back.is_empty()
        || automatic.iter().any(|automatic| automatic.follows_time());
    plan.has_history = has_frames || !fed_back.is_empty() || !kept.is_empty();
    mark_history(plan, if has_frames { (1..plan.textures.len()).collect() } else { &fed_back | &kept });
    for frame in &plan.frames {
        mark_advancing(&mut plan.passes, &frame.passes, &fed_back | &accumulated);
    }
    for pass in plan.passes.iter().filter(|pass| pass.feeds_history || pass.advances) {
        for &id in pass.writes.iter().filter(|&&id| id != SCREEN) {
            plan.textures[id].holds_history = true;
        }
    }
}

/// The ways in which a texture's contents outlive a frame.
#[derive(Default)]
struct Carried {
    /// Read before the frame has drawn it.
    fed_back: HashSet<TextureId>,
    /// Drawn over without being cleared.
    kept: HashSet<TextureId>,
    /// Kept, and added to on purpose.
    accumulated: HashSet<TextureId>,
}

fn carried(plan: &Plan) -> Carried {
    let changing: HashSet<TextureId> =
        plan.passes.iter().filter(|pass| !pass.runs_once).flat_map(|pass| pass.writes.clone()).collect();
    let mut carried = Carried::default();
    for frame in &plan.frames {
        let (mut drawn, mut replaced) = (HashSet::new(), HashSet::from([SCREEN]));
        for pass in frame.passes.iter().map(|&index| &plan.passes[index]).filter(|pass| !pass.runs_once) {
            let reads_itself = |id: &TextureId| pass.writes.contains(id) && !replaced.contains(id);
            carried.fed_back.extend(
                pass.reads.iter().filter(|id| changing.contains(id) && !drawn.contains(*id) || reads_itself(id)),
            );
            for &id in &pass.writes {
                drawn.insert(id);
                if pass.overwrites && !pass.optional {
                    replaced.insert(id);
                } else if !replaced.contains(&id) {
                    carried.kept.insert(id);
                    carried
                        .accumulated
                        .extend(pass.draws().iter().any(|draw| draw.state.blend_is_explicit).then_some(id));
                }
            }
        }
    }
    carried
}

/// Marks every pass that the carried textures depend on.
fn mark_history(plan: &mut Plan, carried: HashSet<TextureId>) {
    let mut writers: HashMap<TextureId, Vec<usize>> = HashMap::new();
    let mut pending: Vec<TextureId> = carried.into_iter().collect();
    for (index, pass) in plan.passes.iter().enumerate() {
        pass.writes.iter().for_each(|&id| writers.entry(id).or_default().push(index));
        pending.extend(pass.writes.iter().filter(|&&id| pass.runs_once && id != SCREEN));
    }
    while let Some(id) = pending.pop() {
        for index in writers.remove(&id).unwrap_or_default() {
            plan.passes[index].feeds_history = true;
            pending.extend(plan.passes[index].reads.iter().chain(&plan.passes[index].writes));
        }
    }
}

/// Marks the passes that a paused redraw must leave out: those that write a simulation's state, and
/// those whose input the frame has since overwritten.
fn mark_advancing(passes: &mut [Pass], order: &[usize], mut frozen: HashSet<TextureId>) {
    let last_write: HashMap<TextureId, usize> = order
        .iter()
        .enumerate()
        .flat_map(|(at, &index)| passes[index].writes.iter().map(move |&id| (id, at)))
        .collect();
    loop {
        let before = frozen.len();
        for (at, &index) in order.iter().enumerate() {
            let pass = &mut passes[index];
            let input_is_gone =
                pass.reads.iter().any(|id| frozen.contains(id) && last_write.get(id).is_some_and(|&last| last > at));
            if !pass.is_on_screen()
                && !pass.runs_once
                && (input_is_gone || pass.writes.iter().any(|id| frozen.contains(id)))
            {
                pass.advances = true;
                pass.is_fleeting = pass.writes.iter().any(|id| last_write[id] > at);
                frozen.extend(&pass.writes);
            }
        }
        if frozen.len() == before {
            break;
        }
    }
}
