//! Writes a script in sections, and gives its textures and files names that are safe in it.

use crate::files::{Files, Supply};
use crate::source::{self, Composer, Source, Span};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const COMMENT_WIDTH: usize = 110;
const LONGEST_NAME: usize = 60;

pub struct Writer<'a> {
    pub head: Composer,
    pub textures: Composer,
    pub passes: Composer,
    pub files: &'a mut Files,
    /// The user's file. The script and what it names lie below it, where no real file can.
    scene: PathBuf,
    /// In lower case, since a saved copy may be on a disk that ignores case.
    file_names: HashSet<String>,
    texture_names: HashSet<String>,
}

impl<'a> Writer<'a> {
    pub fn new(scene: &Path, files: &'a mut Files) -> Self {
        let (head, textures, passes, file_names, texture_names) = Default::default();
        Self { head, textures, passes, files, scene: scene.to_owned(), file_names, texture_names }
    }

    pub fn finish(mut self) -> Arc<Source> {
        for section in [self.textures, self.passes] {
            self.head.blank_line();
            self.head.append(section);
        }
        self.head.finish(self.scene.join("scene.glib"))
    }

    /// Returns what the script must call the file: `wanted`, or as near as is safe and free.
    pub fn supply(&mut self, wanted: &str, supply: Supply) -> String {
        let (stem, ending) = wanted.rsplit_once('.').unwrap_or((wanted, "txt"));
        let [stem, ending] = [stem, ending].map(|part| plain_word(part, '-'));
        let candidates =
            (1..).map(|count| if count == 1 { format!("{stem}.{ending}") } else { format!("{stem}-{count}.{ending}") });
        let name = candidates.into_iter().find(|name| self.file_names.insert(name.to_lowercase())).unwrap_or_default();
        self.files.supply(self.scene.join(&name), supply);
        name
    }

    pub fn alias(&mut self, real: &Path) -> String {
        self.supply(&source::file_name(real), Supply::Alias(real.to_owned()))
    }

    /// Supplies a shader of our own, whose faults are laid at `origin`.
    pub fn own_shader(&mut self, wanted: &str, text: &str, origin: &Span) -> String {
        let mut composer = Composer::default();
        composer.write(text, origin);
        self.supply(wanted, Supply::Text(composer.finish(self.scene.join(wanted))))
    }

    /// `wanted`, or as near as is safe and free.
    pub fn texture_name(&mut self, wanted: &str) -> String {
        let stem = plain_word(wanted, '_');
        let stem = if matches!(stem.to_lowercase().as_str(), "true" | "false") { format!("{stem}_") } else { stem };
        let mut candidates = (1..).map(|count| if count == 1 { stem.clone() } else { format!("{stem}{count}") });
        candidates.find(|name| self.texture_names.insert(name.clone())).unwrap_or_default()
    }

    /// Takes a name that a shader knows a texture by. False if that name has been given out.
    pub fn reserve(&mut self, name: &str) -> bool {
        self.texture_names.insert(name.to_owned())
    }

    /// A name that has a texture already keeps it.
    pub fn declare(&mut self, command: &str, name: &str, content: &str, origin: &Span) {
        if self.reserve(name) {
            self.textures.line(format!("{command} {name} {content}"), origin);
        }
    }

    /// Puts the user's prose at the top of the script.
    pub fn comment(&mut self, text: &str, origin: &Span) {
        for paragraph in text.lines() {
            let mut line = String::from("#");
            for word in one_line(paragraph).split_whitespace() {
                if line.len() > 1 && line.len() + word.len() > COMMENT_WIDTH {
                    self.head.line(std::mem::replace(&mut line, "#".into()), origin);
                }
                line.extend([" ", word]);
            }
            self.head.line(line, origin);
        }
    }

    /// Draws `texture` on the screen, pixel for pixel, and opaque.
    pub fn show(&mut self, texture: &str, origin: &Span) {
        let text = "uniform sampler2D uPicture;\n\nvoid main() {\n    gl_FragColor = vec4(texelFetch(uPicture, ivec2(gl_FragCoord.xy), 0).rgb, 1.);\n}\n";
        let file = self.own_shader("show.frag", text, origin);
        self.passes.blank_line();
        self.passes.line(
            format!("RenderToTexture\nFragment {file}\nProgram  Show  uPicture {texture}\nFullscreenQuad"),
            origin,
        );
    }
}

/// The user's text as one item of a script, whatever it holds.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", one_line(text).replace('"', "''"))
}

/// As a program's name.
pub fn program_name(text: &str) -> String {
    if crate::script::is_identifier(text) { text.to_owned() } else { quoted(text) }
}

fn one_line(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// ASCII letters and digits, with `joint` for anything else, and starting with a letter.
fn plain_word(text: &str, joint: char) -> String {
    let word: String = text
        .chars()
        .take(LONGEST_NAME)
        .map(|c| if c.is_ascii_alphanumeric() || c == '_' { c } else { joint })
        .collect();
    if word.starts_with(|c: char| c.is_ascii_alphabetic()) { word } else { format!("n{word}") }
}
