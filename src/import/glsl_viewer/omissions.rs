//! What glslViewer gives a shader and glibpad does not.

use crate::diagnostic::Diagnostic;
use crate::import::Options;
use crate::import::survey::Survey;
use crate::source::{Source, Span};
use std::sync::Arc;

/// By the word that shows that a shader would use each.
const LEFT_OUT: [(&str, &str); 6] = [
    ("LIGHT_SHADOWMAP", "shadow maps"),
    ("u_lightShadowMap", "shadow maps"),
    ("u_SH", "light from spherical harmonics"),
    ("u_cubeMap", "an environment map"),
    ("FLOOR", "the floor"),
    ("MODEL_VERTEX_TANGENT", "tangent frames"),
];

/// A library asks about everything, so only the shader's own words count.
pub fn warning(source: &Arc<Source>, survey: &Survey, options: &Options) -> Option<Diagnostic> {
    let own_mention =
        |word: &str| survey.mention_of(word).filter(|at| Arc::ptr_eq(&at.source, source) && !options.is_fed(word));
    let found: Vec<(&Span, &str)> =
        LEFT_OUT.iter().filter_map(|(word, what)| Some((own_mention(word)?, *what))).collect();
    let first = found.iter().map(|(at, _)| *at).min_by_key(|at| at.range.start)?;
    let mut names: Vec<&str> = found.iter().map(|(_, what)| *what).collect();
    names.dedup();
    let warning = Diagnostic::warning(
        first,
        format!("part of glslViewer's lighting of 3D scenes is left out: {}", names.join(", ")),
    );
    Some(
        warning
            .hints(own_mention("u_cubeMap").map(|_| "`--texture u_cubeMap=FILE` gives it an environment".to_owned())),
    )
}
