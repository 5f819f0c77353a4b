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

pub use entry::entry_uniforms;
pub use geometry::Layouts;
pub use names::restore_user_names;

use super::Request;
use super::unit::{Dialect, Unit};

/// Those that concern one stage alone.
pub fn stage(unit: &mut Unit) {
    names::protect_own(unit);
    conversions::write_out(unit);
    names::modernise(unit);
    initializers::repair(unit);
    builtins::declare(unit);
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
    (layouts, entry::wrap(units, request.calling.is_opaque))
}
