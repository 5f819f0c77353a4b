//! A test mode that offers only the functions of one core version, as macOS does.
//!
//! Mesa hands out a pointer for any name, which hides a call to a function that another driver lacks.

use std::ffi::CStr;

/// Without their `gl`: those of core 3.3, a blank line, and those that 4.0 and 4.1 add.
const FUNCTIONS: &str = include_str!("core_functions.txt");

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CoreOnly {
    /// 330 or 410.
    pub version: u32,
}

impl CoreOnly {
    pub fn from_environment() -> Result<Option<Self>, String> {
        match std::env::var("GLIBPAD_CORE_ONLY").as_deref() {
            Ok("3.3") => Ok(Some(Self { version: 330 })),
            Ok("4.1") => Ok(Some(Self { version: 410 })),
            Ok("") | Err(_) => Ok(None),
            Ok(other) => Err(format!("GLIBPAD_CORE_ONLY may be 3.3 or 4.1, not `{other}`")),
        }
    }

    pub fn offers(self, function: &CStr) -> bool {
        let name = function.to_str().ok().and_then(|name| name.strip_prefix("gl"));
        let lines = FUNCTIONS.lines().take_while(|line| self.version > 330 || !line.is_empty());
        lines.flat_map(str::split_whitespace).any(|known| Some(known) == name)
    }
}

#[cfg(test)]
mod tests {
    use super::CoreOnly;

    #[test]
    fn each_version_offers_its_own_functions_and_no_alias() {
        let names = [
            c"glGetQueryObjectuiv",
            c"glPatchParameteri",
            c"glGetQueryObjectuivEXT",
            c"glCopyImageSubData",
            c"glBegin",
        ];
        let offered = |version: u32| names.map(|name| CoreOnly { version }.offers(name));
        assert_eq!(offered(330), [true, false, false, false, false]);
        assert_eq!(offered(410), [true, true, false, false, false]);
    }
}
