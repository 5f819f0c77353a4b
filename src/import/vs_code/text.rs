//! Makes plain GLSL of the files that have the extension's own lines.

use super::keyboard::Keyboard;
use super::uniform;
use crate::diagnostic::Report;
use crate::files::{Files, Supply};
use crate::import::directives::Directive;
use crate::source::Composer;
use std::sync::Arc;

/// Each file's directives must lie together, in order.
pub fn supply_as_glsl(directives: &[Directive], keyboard: Option<&Keyboard>, files: &mut Files, report: &mut Report) {
    for of_file in directives.chunk_by(|one, next| Arc::ptr_eq(&one.span.source, &next.span.source)) {
        let source = &of_file[0].span.source;
        let mut composer = Composer::default();
        let mut copied = 0;
        for directive in of_file {
            composer.copy(&source.span(copied..directive.span.range.start));
            copied = directive.span.range.end;
            match (directive.name.as_str(), keyboard) {
                ("iUniform", _) => _ = report.take(uniform::write(directive, &mut composer)),
                ("iKeyboard", Some(keyboard)) => composer.write(keyboard.glsl(), &directive.span),
                // The script says what it said, so the line goes.
                _ => copied = source.text.len().min(copied + 1),
            }
        }
        composer.copy(&source.span(copied..source.text.len()));
        files.supply(source.path.clone(), Supply::Text(composer.finish(&source.path)));
    }
}
