//! What each pass reads and writes, how it uses depth, and what to call it.

use super::{BufferUse, Call, Depth, Draw, Frame, Pass, Raster, SCREEN, Texture, TextureId, Work};
use crate::base::Stage;
use crate::glsl::Opaque;
use crate::picture::Format;
use std::collections::{BTreeSet, HashMap, HashSet};

pub fn describe_passes(passes: &mut [Pass], frames: &[Frame], textures: &mut [Texture]) {
    let mut names: HashMap<String, u32> = HashMap::new();
    for pass in passes.iter_mut() {
        list_accesses(pass);
        pass.writes.iter().for_each(|&id| textures[id].is_target = true);
        let name = name(pass);
        let count = *names.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
        pass.name = if count == 1 { name } else { format!("{name} ({count})") };
    }
    for frame in frames {
        // The textures whose depth some pass of this frame has drawn, inside `Once` or outside it.
        let mut has_depth: HashSet<(TextureId, bool)> = HashSet::new();
        for &index in &frame.passes {
            let pass = &mut passes[index];
            let samples_target = pass.reads.iter().any(|&id| textures[id].is_target);
            let is_filter = matches!(pass.draws(), [only] if only.is_flat_quad && samples_target);
            pass.follows_camera = !is_filter && pass.faces() == 1 && pass.has_camera();
            let stores = pass.calls().any(Call::stores);
            if let Work::Raster(raster) = &mut pass.work {
                if raster.clear.is_some() && !pass.optional {
                    has_depth.remove(&(raster.depth_owner(), pass.runs_once));
                }
                plan_depth(raster, is_filter, pass.runs_once, &mut has_depth, textures);
                pass.overwrites = !stores && (raster.clear.is_some() || is_covered(raster));
            }
            if let Work::Copy { to, .. } = pass.work
                && textures[to].format == Format::Depth
            {
                has_depth.insert((to, pass.runs_once));
            }
        }
    }
}

fn list_accesses(pass: &mut Pass) {
    let (mut reads, mut writes) = match &pass.work {
        Work::Raster(Raster { colors, depth: Depth::Texture(depth), .. }) => {
            (Vec::new(), [colors.as_slice(), &[*depth]].concat())
        }
        Work::Raster(raster) => (Vec::new(), raster.colors.clone()),
        Work::Copy { from, to } | Work::SummedArea { from, to } => (vec![*from], vec![*to]),
        Work::Swap(pair) => (pair.to_vec(), pair.to_vec()),
        Work::Dispatch { .. } | Work::ResetBuffer(_) => (Vec::new(), Vec::new()),
    };
    for (id, is_read, is_written) in pass.calls().flat_map(accesses) {
        reads.extend(is_read.then_some(id));
        writes.extend((is_written && !writes.contains(&id)).then_some(id));
    }
    reads.sort_unstable();
    reads.dedup();
    pass.overwrites =
        matches!(pass.work, Work::Copy { .. } | Work::SummedArea { .. } | Work::Swap(_) | Work::ResetBuffer(_));
    let buffers = |is_wanted: fn(&BufferUse) -> bool| {
        let uses = pass.calls().flat_map(|call| &call.buffers).filter(|used| is_wanted(used));
        Vec::from_iter(uses.map(|used| used.buffer).collect::<BTreeSet<_>>())
    };
    (pass.buffers_read, pass.buffers_written) = match pass.work {
        Work::ResetBuffer(buffer) => (Vec::new(), vec![buffer]),
        _ => (buffers(|used| used.reads), buffers(|used| used.writes)),
    };
    (pass.reads, pass.writes) = (reads, writes);
}

fn name(pass: &Pass) -> String {
    let mut programs: Vec<&str> = pass.calls().map(|call| call.name.as_str()).collect();
    programs.dedup();
    match (&pass.work, &programs[..]) {
        (Work::Copy { .. }, _) => "Copy".into(),
        (Work::SummedArea { .. }, _) => "Summed area".into(),
        (Work::Swap(_), _) => "Swap".into(),
        (Work::ResetBuffer(_), _) => "Reset".into(),
        (_, []) => "Clear".into(),
        (_, [_] | [_, _]) => programs.join(" + "),
        (_, [first, rest @ ..]) => format!("{first} + {} more", rest.len()),
    }
}

/// Depth starts afresh in each pass, unless the pass carries on drawing a target of the same frame.
fn plan_depth(
    raster: &mut Raster,
    is_filter: bool,
    once: bool,
    has_depth: &mut HashSet<(TextureId, bool)>,
    textures: &mut [Texture],
) {
    let owner = raster.depth_owner();
    // A filter is never hidden by what its texture showed before.
    let is_tested = raster.draws.iter().any(|draw| draw.state.depth_test) && (!is_filter || owner == SCREEN);
    if raster.depth == Depth::Unused && is_tested {
        raster.depth = Depth::Buffer;
    }
    // The faces take turns with one buffer.
    if raster.depth != Depth::Unused && !raster.is_cube {
        raster.resumes_depth = !has_depth.insert((owner, once)) && raster.clear.is_none();
        textures[owner].keeps_depth |= raster.resumes_depth && raster.depth == Depth::Buffer;
    }
}

/// Whether the first draw is sure to write every texel of every output.
fn is_covered(raster: &Raster) -> bool {
    raster.draws.first().is_some_and(|Draw { call, lens, state, .. }| {
        // A vertex shader of the user's could move the quad.
        let is_plain = call.shaders.shaders.iter().all(|shader| shader.stage == Stage::Fragment || shader.is_built_in);
        let writes_all = call.shaders.outputs.trailing_ones() as usize >= raster.colors.len();
        lens.is_none()
            && is_plain
            && writes_all
            && state.blend.is_none()
            && !call.shaders.habits.discards
            && !raster.resumes_depth
    })
}

/// Each texture of a call, whether it is read, and whether it is written.
fn accesses(call: &Call) -> impl Iterator<Item = (TextureId, bool, bool)> {
    call.bindings.iter().filter_map(|binding| match binding.opaque {
        Opaque::Sampler { .. } => Some((binding.texture?, true, false)),
        Opaque::Image { reads, writes } => Some((binding.texture?, reads, writes)),
    })
}
