//! How contents flow from frame to frame, and what follows for time, pausing and stepping.

use super::{BufferId, Content, Pass, Plan, SCREEN, TextureId};
use std::collections::{HashMap, HashSet};

/// Something that passes read and write.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Store {
    Texture(TextureId),
    Buffer(BufferId),
}

const ON_SCREEN: Store = Store::Texture(SCREEN);

fn stores(textures: &[TextureId], buffers: &[BufferId]) -> Vec<Store> {
    textures.iter().map(|&id| Store::Texture(id)).chain(buffers.iter().map(|&id| Store::Buffer(id))).collect()
}

impl Pass {
    pub fn stores_read(&self) -> Vec<Store> {
        stores(&self.reads, &self.buffers_read)
    }

    fn stores_written(&self) -> Vec<Store> {
        stores(&self.writes, &self.buffers_written)
    }
}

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
    let everything = || plan.passes.iter().flat_map(Pass::stores_written).filter(|&store| store != ON_SCREEN).collect();
    mark_history(plan, if has_frames { everything() } else { &fed_back | &kept });
    for frame in &plan.frames {
        mark_advancing(&mut plan.passes, &frame.passes, &fed_back | &accumulated);
    }
    for pass in plan.passes.iter().filter(|pass| pass.feeds_history || pass.advances) {
        for &id in pass.writes.iter().filter(|&&id| id != SCREEN) {
            plan.textures[id].holds_history = true;
        }
        for &id in &pass.buffers_written {
            plan.buffers[id].holds_history = true;
        }
    }
}

/// The ways in which the contents of a texture or a buffer outlive a frame.
#[derive(Default)]
struct Carried {
    /// Read before the frame has drawn it.
    fed_back: HashSet<Store>,
    /// Drawn over without being cleared.
    kept: HashSet<Store>,
    /// Kept, and added to on purpose.
    accumulated: HashSet<Store>,
}

fn carried(plan: &Plan) -> Carried {
    let changing: HashSet<Store> =
        plan.passes.iter().filter(|pass| !pass.runs_once).flat_map(Pass::stores_written).collect();
    let mut carried = Carried::default();
    for frame in &plan.frames {
        let (mut drawn, mut replaced) = (HashSet::new(), HashSet::from([ON_SCREEN]));
        for pass in frame.passes.iter().map(|&index| &plan.passes[index]).filter(|pass| !pass.runs_once) {
            let written = pass.stores_written();
            let reads_itself = |id: &Store| written.contains(id) && !replaced.contains(id);
            carried.fed_back.extend(
                pass.stores_read()
                    .into_iter()
                    .filter(|id| changing.contains(id) && !drawn.contains(id) || reads_itself(id)),
            );
            for id in written {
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
fn mark_history(plan: &mut Plan, carried: HashSet<Store>) {
    let mut writers: HashMap<Store, Vec<usize>> = HashMap::new();
    let mut pending: Vec<Store> = carried.into_iter().collect();
    for (index, pass) in plan.passes.iter().enumerate() {
        pass.stores_written().into_iter().for_each(|id| writers.entry(id).or_default().push(index));
        pending.extend(pass.stores_written().into_iter().filter(|&id| pass.runs_once && id != ON_SCREEN));
    }
    while let Some(id) = pending.pop() {
        for index in writers.remove(&id).unwrap_or_default() {
            plan.passes[index].feeds_history = true;
            pending.extend(plan.passes[index].stores_read().into_iter().chain(plan.passes[index].stores_written()));
        }
    }
}

/// Marks the passes that a paused redraw must leave out: those that write a simulation's state, and
/// those whose input the frame has since overwritten.
fn mark_advancing(passes: &mut [Pass], order: &[usize], mut frozen: HashSet<Store>) {
    let last_write: HashMap<Store, usize> = order
        .iter()
        .enumerate()
        .flat_map(|(at, &index)| passes[index].stores_written().into_iter().map(move |id| (id, at)))
        .collect();
    loop {
        let before = frozen.len();
        for (at, &index) in order.iter().enumerate() {
            let pass = &mut passes[index];
            let input_is_gone = pass
                .stores_read()
                .iter()
                .any(|id| frozen.contains(id) && last_write.get(id).is_some_and(|&last| last > at));
            if !pass.is_on_screen()
                && !pass.runs_once
                && (input_is_gone || pass.stores_written().iter().any(|id| frozen.contains(id)))
            {
                pass.advances = true;
                pass.is_fleeting = pass.stores_written().iter().any(|id| last_write[id] > at);
                frozen.extend(pass.stores_written());
            }
        }
        if frozen.len() == before {
            break;
        }
    }
}
