//! Uniforms that a shader uses and nothing sets. They are zero, which is seldom what was meant.

use super::{Plan, Values};
use crate::base::{Base, Type};
use crate::diagnostic::{Diagnostic, Report};
use crate::glsl::UniformInfo;
use std::collections::HashSet;

/// For a uniform that has no value in the script and no meaning of its own. None where zero is plainly meant.
pub fn warning(info: &UniformInfo, is_partly_set: bool) -> Option<Diagnostic> {
    let ty = info.ty().filter(|_| info.used && !info.has_initializer && !is_partly_set)?;
    // A switch that nothing turns on is off.
    if ty.base == Base::Bool {
        return None;
    }
    let name = &info.name;
    let by_hand = match (ty.components(), info.array_length) {
        (1, None) => format!("write `// <0 1 2>` after it for a slider, or `{name} 1` on the `Program` line"),
        (3 | 4, None) if !ty.is_matrix() => {
            format!(
                "write `// {{1 1 1}}` after it for a colour, or give its numbers after `{name}` on the `Program` line"
            )
        }
        _ => format!("give its numbers after `{name}` on the `Program` line, or with `--set`"),
    };
    let renaming = likely_meaning(name, ty).map(|(what, ours)| format!("for {what}, call it `{ours}`"));
    Some(Diagnostic::warning(&info.span, format!("nothing sets `{name}`, so it is zero")).hints(renaming).hint(by_hand))
}

/// What the name suggests, and the uniform that would be given that.
fn likely_meaning(name: &str, ty: Type) -> Option<(&'static str, &'static str)> {
    let name = name.to_lowercase();
    let has = |clues: &[&str]| clues.iter().any(|clue| name.contains(clue));
    Some(match ty.components() {
        1 if has(&["time", "seconds"]) => ("the time in seconds", "uTime"),
        1 if has(&["frame"]) => ("the frame number", "uFrame"),
        2..=4 if has(&["mouse", "pointer", "cursor"]) => ("the pointer", "uMouse"),
        2 | 3 if has(&["resolution", "screen", "viewport", "window", "size"]) => ("the picture's size", "uResolution"),
        9 if has(&["normal"]) => ("the normal matrix", "uNormalMatrix"),
        16 if has(&["mvp", "viewproj"]) => ("the whole transform", "uModelViewProjectionMatrix"),
        16 if has(&["proj"]) => ("the projection", "uProjectionMatrix"),
        16 if has(&["view", "model"]) => ("the model-view matrix", "uModelViewMatrix"),
        _ => return None,
    })
}

impl Plan {
    /// Warns of each uniform that is drawn with and that neither the scene nor `values` sets.
    pub fn unset_uniforms(&self, values: &Values) -> Report {
        let drawn: HashSet<_> = self.passes.iter().flat_map(|pass| pass.calls()).map(|call| &call.parameters).collect();
        let mut drawn = Vec::from_iter(drawn);
        drawn.sort_by_key(|range| range.start);
        let parameters = drawn.into_iter().flat_map(|range| &self.parameters[range.clone()]);
        let mut report = Report::default();
        report.extend(parameters.filter(|it| values.get(it).is_none()).filter_map(|it| it.if_unset.clone()));
        report
    }
}
