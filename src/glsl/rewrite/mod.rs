//! Small changes to the tree, which together turn any dialect into core GLSL.

mod builtins;
mod conversions;
mod entry;
mod geometry;
mod initializers;
mod legacy_varyings;
mod names;
mod packing;
mod varyings;
mod webgl;
mod zeroing;

pub use entry::{WHOLE_PICTURE_COORD, entry_uniforms, write_main};
pub use geometry::Layouts;
pub use names::{restore_user_names, safe_spelling};

use super::Request;
use super::dialect::Dialect;
use super::unit::Unit;

/// Those after which a stage still reads much as the user wrote it.
pub fn modernise(unit: &mut Unit) {
    names::protect_own(unit);
    conversions::write_out(unit);
    names::modernise(unit);
    initializers::repair(unit);
    builtins::declare(unit);
}

/// Those that add code, to define what GLSL leaves undefined.
pub fn make_safe(unit: &mut Unit) {
    if unit.dialect == Dialect::WebGl {
        webgl::clamp_indices(unit);
        webgl::complete_returns(unit);
        webgl::supply_assertions(unit);
        packing::supply(unit);
    }
    zeroing::start_at_zero(unit);
}

/// Those that join the stages. Also returns a bit for each colour output.
pub fn program(units: &mut [Unit], request: &Request) -> (Layouts, u8) {
    let layouts = geometry::translate(units, request);
    varyings::connect(units);
    legacy_varyings::connect(units, request.flat);
    units.iter_mut().for_each(builtins::remove_redeclarations);
    (layouts, entry::prepare(units, request.calling.is_opaque))
}
