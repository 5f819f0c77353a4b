//! Small GLSL functions that report a value and hand it on, so that it is still computed once and in its place.

use super::parts::{Part, full_type_name, parts};
use crate::base::Type;
use crate::glsl::types::{Shape, SymbolId};
use crate::glsl::unit::Unit;
use std::collections::{HashMap, HashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Duty {
    /// `T f(T value, int site)` reports the value.
    Report,
    /// `T f(T value, int site, int change)` reports what a `++` or `--` has left behind.
    ReportChanged,
    /// `T f(T value, bool later)` only lets something be done after the value is known.
    Hold,
}

#[derive(Default)]
pub struct Keeper {
    /// A function can take no other.
    pub global_structs: HashSet<SymbolId>,
    names: HashMap<(Duty, Shape), String>,
    /// Definitions that must go before the code that is being marked.
    pub pending: String,
}

/// Statements that report a value that has a name.
pub fn report(site: impl std::fmt::Display, value: &str, parts: &[Part]) -> String {
    match parts {
        [] => format!("glib_Keep({site}); "),
        _ => parts.iter().map(|part| format!("glib_Keep({site}, {}); ", part.pack(value))).collect(),
    }
}

impl Keeper {
    /// None if no function could take a value of this type.
    pub fn function(&mut self, unit: &Unit, duty: Duty, shape: &Shape) -> Option<String> {
        if let Some(name) = self.names.get(&(duty, shape.clone())) {
            return Some(name.clone());
        } else if matches!(shape.innermost(), Shape::Struct(id) if !self.global_structs.contains(id)) {
            return None;
        }
        let ty = full_type_name(unit, shape)?;
        let parts = parts(unit, shape).unwrap_or_default();
        let (parameters, statements) = match duty {
            Duty::Report => ("int glib_At", report("glib_At", "glib_It", &parts)),
            Duty::ReportChanged => {
                let scalar = Type::vector(shape.numeric()?.base, 1);
                let changed = format!("(glib_It + {scalar}(glib_By))");
                ("int glib_At, int glib_By", report("glib_At", &changed, &parts))
            }
            Duty::Hold => ("bool glib_Later", String::new()),
        };
        let name = format!("glib_Pass{}", self.names.len());
        self.pending += &format!("{ty} {name}({ty} glib_It, {parameters}) {{ {statements}return glib_It; }} ");
        self.names.insert((duty, shape.clone()), name.clone());
        Some(name)
    }
}
