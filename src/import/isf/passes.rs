//! An effect's passes, and the targets that they draw into.

use super::header::{Entry, Header, flag};
use super::images;
use super::prelude::{PASS_MACRO, Prelude};
use crate::diagnostic::{Diagnostic, Report};
use crate::import::MOST_PASSES;
use crate::import::survey::Survey;
use crate::import::writer::{Writer, program_name};
use crate::source::{Composer, Json, Span};

const SHOW: &str = "uniform sampler2D uPicture;\nvarying vec2 vST;\n\nvoid main() {\n    gl_FragColor = texture2D(uPicture, vST);\n}\n";

/// The one program that every pass runs.
pub struct Program<'a> {
    pub name: String,
    /// It may leave some of a target undrawn.
    pub clears: bool,
    pub survey: &'a Survey,
}

pub struct Passes {
    /// Never empty.
    list: Vec<Pass>,
    targets: Vec<Target>,
}

struct Pass {
    at: Span,
    target: Option<usize>,
}

struct Target {
    entry: Entry,
    is_persistent: bool,
    is_float: bool,
    sides: [Option<Json>; 2],
}

impl Target {
    fn take_settings(&mut self, json: &Json) {
        self.is_persistent |= flag(json, "PERSISTENT") == Some(true);
        self.is_float |= flag(json, "FLOAT") == Some(true);
        for (side, key) in self.sides.iter_mut().zip(["WIDTH", "HEIGHT"]) {
            *side = json.get(key).filter(|side| !side.word().trim().is_empty()).or(side.take());
        }
    }

    fn is_sized(&self) -> bool {
        self.sides.iter().any(Option::is_some)
    }

    /// Writes its size so that each side leads back to its own line of the header.
    fn write_size(&self, line: &mut Composer) {
        if !self.is_sized() {
            return line.write(" window", &self.entry.at);
        }
        for (side, whole) in self.sides.iter().zip(["width", "height"]) {
            match side {
                Some(side) => line.write(format!(" \"{}\"", formula(side)), &side.span),
                None => line.write(format!(" \"{whole}\""), &self.entry.at),
            }
        }
    }
}

fn formula(side: &Json) -> String {
    let word = |word: &str| match word
        .split_at(word.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(word.len()))
    {
        (name @ ("WIDTH" | "HEIGHT"), rest) => name.to_lowercase() + rest,
        _ => format!("${word}"),
    };
    let text = side.word().replace(|c: char| c.is_control() || c == '"', " ");
    let mut parts = text.split('$');
    parts.next().unwrap_or_default().to_owned() + &parts.map(word).collect::<String>()
}

pub fn read(header: &Header, report: &mut Report) -> Result<Passes, Diagnostic> {
    let mut passes = Passes { list: Vec::new(), targets: Vec::new() };
    for entry in header.named_entries("PERSISTENT_BUFFERS")? {
        let target = passes.target_for(entry);
        passes.targets[target].is_persistent = true;
    }
    let written = header.objects("PASSES")?;
    if let Some(surplus) = written.get(MOST_PASSES) {
        return Err(Diagnostic::error(&surplus.start(), format!("the limit is {MOST_PASSES} passes in an effect")));
    }
    for (index, json) in written.iter().enumerate() {
        let has_target = json.get("TARGET").is_some_and(|name| !name.word().is_empty());
        let target = has_target.then(|| Entry::named_by(json.clone(), "TARGET")).transpose()?;
        if !has_target && index + 1 < written.len() {
            report.add(Diagnostic::warning(
                &json.start(),
                "this pass has no `TARGET` and is not the last, so it is left out",
            ));
        } else if let Some(side) = json.get("WIDTH").or(json.get("HEIGHT")).filter(|_| !has_target) {
            report.add(Diagnostic::warning(
                &side.span,
                "only a pass with a `TARGET` has a size of its own, so this is ignored",
            ));
        }
        let target = target.map(|entry| passes.target_for(entry));
        passes.list.push(Pass { at: json.start(), target });
    }
    if passes.list.is_empty() {
        passes.list.push(Pass { at: header.json.start(), target: None });
    }
    Ok(passes)
}

impl Passes {
    fn target_for(&mut self, entry: Entry) -> usize {
        let json = entry.json.clone();
        let place = self.targets.iter().position(|known| known.entry.name == entry.name).unwrap_or_else(|| {
            self.targets.push(Target { entry, is_persistent: false, is_float: false, sides: [None, None] });
            self.targets.len() - 1
        });
        self.targets[place].take_settings(&json);
        place
    }

    pub fn write(
        &self,
        program: &Program<'_>,
        prelude: &mut Prelude<'_>,
        writer: &mut Writer<'_>,
        report: &mut Report,
    ) {
        for target in &self.targets {
            if report.take(images::reserve(&target.entry, "sampler2D", prelude, writer)).is_some() {
                declare(&target.entry.name, target, target.is_float, writer);
            }
        }
        // Until it is drawn, a target that does not persist reads as zero. So no frame depends on the one before.
        let mut blanks = self.declare_blanks(program.survey, writer);
        for (index, Pass { at, target }) in self.list.iter().enumerate() {
            let is_last = index + 1 == self.list.len();
            let kept = target
                .map(|place| &self.targets[place])
                .filter(|target| !is_last || target.is_persistent || target.is_sized());
            let destination = match kept {
                Some(target) if program.clears => format!(" {}\nClear", target.entry.name),
                Some(target) => format!(" {}", target.entry.name),
                None if is_last => "\nEnable blend".into(),
                None => continue,
            };
            let name = if self.list.len() == 1 { program_name(&program.name) } else { format!("Pass{index}") };
            let unwritten = self.targets.iter().zip(&blanks);
            let unwritten: String = unwritten
                .filter_map(|(target, blank)| Some(format!("  {} {}", target.entry.name, blank.as_ref()?)))
                .collect();
            writer.passes.blank_line();
            if program.survey.mentions("PASSINDEX") {
                writer.passes.line(format!("Define {PASS_MACRO} {index}"), at);
            }
            writer.passes.line(format!("RenderToTexture{destination}\nProgram {name}{unwritten}\nFullscreenQuad"), at);
            if let Some(place) = *target {
                blanks[place] = None;
            }
            if let Some(shown) = kept.filter(|_| is_last) {
                show(&shown.entry.name, at, writer);
            }
        }
    }

    /// One texel does for all, unless the effect asks for sizes.
    fn declare_blanks(&self, survey: &Survey, writer: &mut Writer<'_>) -> Vec<Option<String>> {
        let mut shared = None;
        let blank = |target: &Target| {
            let Entry { name, at, .. } = &target.entry;
            if target.is_persistent {
                None
            } else if survey.mentions("IMG_SIZE") || survey.mentions(&format!("_{name}_imgSize")) {
                let blank = writer.texture_name(&format!("{name}Blank"));
                declare(&blank, target, false, writer);
                Some(blank)
            } else {
                if shared.is_none() {
                    let blank = shared.insert(writer.texture_name("blank"));
                    writer.textures.line(format!("Texture2D {blank} 1 1"), at);
                }
                shared.clone()
            }
        };
        self.targets.iter().map(blank).collect()
    }
}

fn declare(name: &str, target: &Target, is_float: bool, writer: &mut Writer<'_>) {
    writer.textures.write(format!("Texture2D {name}"), &target.entry.at);
    target.write_size(&mut writer.textures);
    writer.textures.line(if is_float { " format=rgba32f" } else { "" }, &target.entry.at);
}

fn show(texture: &str, at: &Span, writer: &mut Writer<'_>) {
    let file = writer.own_shader("show.frag", SHOW, at);
    writer.passes.blank_line();
    let lines = format!(
        "Common\nVertex\nControls\nRenderToTexture\nEnable blend\nFragment {file}\nProgram  Show  uPicture {texture}\nFullscreenQuad"
    );
    writer.passes.line(lines, at);
}
