//! Fuzzes the parser that `PARSER` names. `docs/development.md` has the command.

#![no_main]

use glibpad::fuzz;
use std::sync::LazyLock;

static PARSER: LazyLock<fn(&[u8])> = LazyLock::new(|| match std::env::var("PARSER").as_deref() {
    Ok("script") => fuzz::script,
    Ok("import") => fuzz::import,
    Ok("shaders") => fuzz::shaders,
    Ok("log") => fuzz::log,
    Ok("texture") => fuzz::texture,
    Ok("model") => fuzz::model,
    _ => panic!("set PARSER to script, import, shaders, log, texture or model"),
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| PARSER(bytes));
