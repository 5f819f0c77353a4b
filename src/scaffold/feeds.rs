//! Writes into a copied script the files that `--texture` gave its scene.

use super::places::{Edit, Places};
use crate::diagnostic::{Diagnostic, Report, Severity};
use crate::files::Files;
use crate::scene::{Content, FedSampler, Plan, TextureId};
use crate::script::{self, SoundRows};
use crate::source::{Source, Span};
use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

/// Declares a texture for each file that a sampler was fed, and has its program read that.
pub fn edits(plan: &Plan, script: &Arc<Source>, places: &Places, files: &Files, report: &mut Report) -> Vec<Edit> {
    let lower_case = script.text.to_lowercase();
    let mut free_names = (1..).map(|number| format!("given{number}")).filter(|name| !lower_case.contains(name));
    let mut names: HashMap<TextureId, String> = HashMap::new();
    let (mut declarations, mut edits) = (String::new(), Vec::new());
    for fed in &plan.fed_samplers {
        let Some((command, arguments)) = declaration(plan, fed, places) else {
            report.add(left_out(&fed.name, &fed.file));
            continue;
        };
        let name = names.entry(fed.texture).or_insert_with(|| {
            let name = free_names.next().unwrap_or_default();
            declarations += &format!("{command} {name} {arguments}\n");
            name
        });
        let line = &fed.program.range;
        let is_on_line = |at: &&Span| Arc::ptr_eq(&at.source, script) && line.contains(&at.range.start);
        edits.push(match fed.given_at.as_ref().filter(is_on_line) {
            Some(at) => Edit { range: at.range.clone(), text: name.clone() },
            None => Edit { range: line.end..line.end, text: format!(" {} {name}", fed.name) },
        });
    }
    let is_named = |file: &Path| {
        plan.fed_samplers.iter().any(|fed| fed.file == file)
            || files.mentions().iter().any(|mention| Arc::ptr_eq(&mention.at.source, script) && mention.path == file)
    };
    let fed_textures = plan.inputs.iter().filter_map(|input| Some((&input.name, input.file.as_deref()?)));
    report.extend(fed_textures.filter(|(_, file)| !is_named(file)).map(|(name, file)| left_out(name, file)));
    edits.push(Edit { range: 0..0, text: declarations });
    edits
}

/// The command, and what follows the texture's name. None where one line would not say it all.
fn declaration(plan: &Plan, fed: &FedSampler, places: &Places) -> Option<(&'static str, String)> {
    let texture = plan.textures.get(fed.texture).filter(|_| !fed.name.contains('['))?;
    let command = match texture.content {
        Content::Sound(_, rows) => (rows == SoundRows::default()).then_some("SoundTexture")?,
        _ => script::texture_command(texture.kind),
    };
    let sampling = script::sampling_words(texture.sampling.filter, texture.sampling.wrap);
    let flip = if texture.is_flipped { " flip=true" } else { "" };
    Some((command, format!("\"{}\" {sampling}{flip}", places.name_in_script(&fed.file)?)))
}

fn left_out(name: &str, file: &Path) -> Diagnostic {
    let warning = Diagnostic::unplaced(format!("the copy does not give `{}` to `{name}`", file.display()));
    let warning = warning.hint("name it in the script, or open the copy with the same `--texture`");
    Diagnostic { severity: Severity::Warning, ..warning }
}
