//! What a program does that limits how it may be drawn.

use super::tree::Statement;
use super::unit::Unit;
use super::walk;
use crate::base::Stage;

#[derive(Debug, Clone, Copy)]
pub struct Habits {
    pub discards: bool,
    /// A stage before the fragment shader writes to an image or a buffer, so a primitive must be sent only once.
    pub stores_per_vertex: bool,
    /// It reads `gl_PrimitiveID`, which starts again in each draw call.
    pub counts_primitives: bool,
    /// It finds texels by number, so what it reads must have the size that it is told.
    pub addresses_texels: bool,
    /// It compares a pixel with its neighbours itself, and not only through mip levels.
    pub takes_derivatives: bool,
    /// Its fragment shader is short and has no loop, so no pixel can take long.
    pub is_brief: bool,
}

impl Habits {
    pub(super) fn of(units: &mut [Unit], storage: &[super::Storage]) -> Self {
        let mut discards = false;
        for unit in units.iter_mut() {
            walk::statements(&mut unit.tree, &mut |statement| {
                discards |= matches!(statement, Statement::Jump(keyword, _) if keyword.is("discard"));
            });
        }
        let is_brief = units.last_mut().is_some_and(is_brief);
        let uses = |unit: &Unit, starts: &[&str]| {
            unit.symbols.built_ins().any(|symbol| starts.iter().any(|start| symbol.name.starts_with(start)))
        };
        let any_uses = |starts: &[&str]| units.iter().any(|unit| uses(unit, starts));
        let mut early_stages = units.iter().filter(|unit| unit.stage < Stage::Fragment);
        Self {
            discards,
            is_brief,
            stores_per_vertex: storage.iter().any(|storage| storage.is_written_early)
                || early_stages.any(|unit| uses(unit, &["imageStore", "imageAtomic"])),
            counts_primitives: any_uses(&["gl_PrimitiveID"]),
            addresses_texels: any_uses(&["texelFetch", "textureSize"]),
            takes_derivatives: any_uses(&["dFd", "fwidth", "ddx", "ddy", "textureQueryLod"]),
        }
    }
}

fn is_brief(unit: &mut Unit) -> bool {
    const MOST_EXPRESSIONS: usize = 500;
    let mut has_loop = false;
    walk::statements(&mut unit.tree, &mut |statement| {
        has_loop |= matches!(statement, Statement::For { .. } | Statement::Do { .. });
    });
    let mut expressions = 0;
    walk::expressions(&mut unit.tree, &mut |_| expressions += 1);
    !has_loop && expressions <= MOST_EXPRESSIONS
}
