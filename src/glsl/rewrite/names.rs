//! Old names for new, and the user's own names out of the way of newer keywords and functions.
//!
//! `glib_X` stands for the built-in `gl_X`; `glib<letters>_x` stands for the user's `x`.

use crate::glsl::dialect::Dialect;
use crate::glsl::lexer::{Kind, lex};
use crate::glsl::origin::{Origin, Text};
use crate::glsl::resolve::library;
use crate::glsl::tree::{Block, Form, Name, Statement};
use crate::glsl::unit::Unit;
use crate::glsl::vocabulary::{cg_name, is_reserved, is_type, modern_name, version_name};
use crate::glsl::walk;

/// The name that the user wrote for one in the translated shader.
fn user_name(name: &str) -> String {
    match name.strip_prefix("glib").and_then(|rest| rest.split_once('_')) {
        Some(("", built_in)) => format!("gl_{built_in}"),
        Some(("n" | "w" | "s0" | "s1" | "s2" | "s3" | "s4", own)) => restore_user_names(own),
        _ => name.to_owned(),
    }
}

pub fn restore_user_names(message: &str) -> String {
    lex(message)
        .map(|(kind, range)| if kind == Kind::Word { user_name(&message[range]) } else { message[range].to_owned() })
        .collect()
}

/// Drivers differ on whether a user's name may hide a built-in function, so none is left to.
pub fn safe_spelling(name: &Text, dialect: Dialect) -> Text {
    let is_desktop_type = dialect == Dialect::WebGl && is_type(name);
    if is_desktop_type || is_reserved(name) || library::is_function(name) {
        format!("glibn_{name}").into()
    } else {
        name.clone()
    }
}

pub fn protect_own(unit: &mut Unit) {
    let is_recent = unit.declared_version() >= 400;
    let Unit { dialect, tree, symbols, sources, notes, .. } = unit;
    for symbol in symbols.all.iter_mut().filter(|symbol| !symbol.is_built_in()) {
        let name = &symbol.name;
        symbol.spelling = if symbol.hides { format!("glibn_{name}").into() } else { safe_spelling(name, *dialect) };
        let was_always_reserved = matches!(&**name, "half" | "input" | "output" | "long" | "short" | "fixed");
        if was_always_reserved || is_recent && is_reserved(name) {
            notes.add(sources.not_portable(symbol.at, format!("the reserved word `{name}` as a name"), "rename it"));
        }
    }
    // Members have no symbols.
    let protect = |name: &mut Name| name.text = safe_spelling(&name.text, *dialect);
    walk::statements(tree, &mut |statement| {
        if let Statement::Struct(_, members) | Statement::Block(Block { members, .. }) = statement {
            members.iter_mut().for_each(|member| protect(&mut member.name));
        }
    });
    walk::expressions(tree, &mut |expression| match &mut expression.form {
        Form::Field(whole, field) if whole.shape.numeric().is_none() => protect(field),
        _ => {}
    });
}

pub fn modernise(unit: &mut Unit) {
    let version = unit.declared_version();
    let Unit { dialect, tree, symbols, sources, notes, .. } = unit;
    let mut note = |at: Origin, what: &str, fix: String| notes.add(sources.not_portable(at, what, fix));
    let overloaded: Vec<Text> =
        symbols.built_ins().map(|it| it.name.clone()).filter(|it| symbols.function(it).is_some()).collect();
    for symbol in symbols.built_ins_mut() {
        let name = symbol.name.clone();
        if let Some(modern) = modern_name(&name) {
            symbol.spelling = modern.into();
        }
        if let Some(glsl) = cg_name(&name) {
            note(symbol.at, &format!("`{name}`"), format!("write `{glsl}`"));
        } else if let Some(since) =
            dialect.function_since(&name).filter(|&since| since > version && !overloaded.contains(&name))
        {
            let what = format!("`{name}` in a GLSL {} shader", version_name(version));
            note(symbol.at, &what, format!("start the file with `#version {}`", since.max(330)));
        }
    }
    walk::expressions(tree, &mut |expression| match &mut expression.form {
        Form::Call(callee, arguments) => match symbols.built_in_name(&callee.name) {
            Some("saturate") if arguments.len() == 1 => {
                note(expression.at, "`saturate`", "write `clamp(x, 0., 1.)`".into());
                *expression = arguments.remove(0);
                expression.pass_to("clamp", &["0.0", "1.0"]);
            }
            Some(name) if name.starts_with("shadow") => expression.pass_to("vec4", &[]),
            _ => {}
        },
        Form::Literal(text) => {
            let whole = text.strip_suffix(['f', 'F']).filter(|digits| digits.bytes().all(|b| b.is_ascii_digit()));
            if let Some(digits) = whole {
                note(expression.at, "an `f` after a whole number", format!("write `{digits}.0`"));
                *text = format!("{digits}.0").into();
            }
        }
        _ => {}
    });
}
