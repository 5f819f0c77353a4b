//! The answers within a GLIB script.

use super::shader::topic_of;
use super::{Caret, Category, Completions, Form, Knowledge, Language, Program, Signatures, Texture, Topic, file_named};
use crate::glsl::{Definition, Meaning};
use crate::script::{self, Item, Spec};
use crate::source::{self, Shift, Source, Span};
use std::ops::Range;

pub struct Script<'a> {
    knowledge: &'a Knowledge,
    caret: Caret<'a>,
    /// The word that the caret is in, or at the end of. It may be empty.
    word: Range<usize>,
    /// Its place in its statement. The command's is 0.
    place: usize,
    command: Option<&'static Spec>,
    /// The caret is in a comment, or within brackets.
    is_quiet: bool,
}

impl<'a> Script<'a> {
    pub fn at(knowledge: &'a Knowledge, caret: Caret<'a>) -> Self {
        let Caret { text, offset, .. } = caret;
        let line_start = |offset: usize| text[..offset].rfind('\n').map_or(0, |at| at + 1);
        let mut start = line_start(offset);
        while start > 0 && text[line_start(start - 1)..start].trim_end().ends_with('\\') {
            start = line_start(start - 1);
        }
        let end = text[offset..].find('\n').map_or(text.len(), |length| offset + length);
        let items: Vec<Item> = script::lines(&Source::new(caret.path, &text[start..end])).unwrap_or_default().concat();
        let range = |item: &Item| start + item.span.range.start..start + item.span.range.end;
        let place = items.iter().take_while(|item| range(item).end < offset).count();
        let here = items.get(place).filter(|item| range(item).start <= offset);
        let gap_start = place.checked_sub(1).map_or(start, |before| range(&items[before]).end).max(line_start(offset));
        let gap = &text[gap_start..here.map_or(offset, |item| range(item).start.max(gap_start))];
        Self {
            knowledge,
            caret,
            word: here.map_or(offset..offset, range),
            place,
            command: items.first().and_then(|item| script::find_command(item.text())),
            is_quiet: gap.contains('#')
                || gap.contains("//")
                || here.is_some_and(|item| !item.is_word() && !item.is_quoted()),
        }
    }

    fn word(&self) -> &'a str {
        self.caret.text[self.word.clone()].trim_matches(['"', '\''])
    }

    fn command_name(&self) -> &'static str {
        self.command.and_then(|spec| spec.names().next()).unwrap_or_default()
    }

    /// Those of the latest `Program` line at or above the caret. `Controls` has all the programs'.
    fn uniforms(&self) -> impl Iterator<Item = &'a Definition> {
        let mut lines = self.knowledge.programs.iter().filter_map(|program| program.line.as_ref());
        let old_text = lines.find(|line| line.source.path == self.caret.path).map_or("", |line| &line.source.text);
        let offset = Shift::between(self.caret.text, old_text).forward(self.word.start);
        let is_above = |program: &&Program| program.line.as_ref().is_some_and(|line| line.range.start <= offset);
        let programs: Vec<&Program> = match self.command_name() {
            "Controls" => self.knowledge.programs.iter().collect(),
            "Program" | "" => self.knowledge.programs.iter().rfind(is_above).into_iter().collect(),
            _ => Vec::new(),
        };
        let definitions =
            programs.into_iter().flat_map(|program| program.stages.iter()).flat_map(|stage| &stage.definitions);
        definitions.filter(|definition| definition.meaning == Meaning::Uniform)
    }

    fn uniform(&self) -> Option<&'a Definition> {
        let name = self.word().split(['.', '[']).next()?;
        self.uniforms().find(|uniform| uniform.name == name)
    }

    fn texture(&self) -> Option<&'a Texture> {
        self.knowledge.textures.iter().find(|texture| Some(texture.name.as_str()) == self.word().rsplit('=').next())
    }

    /// Beside the script, or in the folder that has been typed.
    fn files(&self) -> Vec<Topic> {
        const MOST: usize = 500;
        let typed = &self.caret.text[self.word.start..self.caret.offset];
        let folder = &typed[..typed.rfind('/').map_or(0, |at| at + 1)];
        // Looking into another machine's folder could take for ever.
        let path = Some(source::folder(self.caret.path).join(folder)).filter(|_| !folder.starts_with(['/', '\\']));
        let entries = path.and_then(|path| std::fs::read_dir(path).ok()).into_iter().flatten().flatten();
        let name = |entry: std::fs::DirEntry| {
            let name =
                entry.file_name().into_string().ok().filter(|name| !name.starts_with('.') && !name.contains(' '))?;
            Some(format!("{folder}{name}{}", if entry.path().is_dir() { "/" } else { "" }))
        };
        let mut names: Vec<String> = entries.take(MOST).filter_map(name).collect();
        names.sort();
        names.into_iter().map(|name| Topic::plain(name, Category::File)).collect()
    }
}

fn command_topic(spec: &Spec, name: &str) -> Topic {
    Topic {
        declarations: vec![spec.usage()],
        help: format!("{}.", spec.summary),
        ..Topic::plain(name, Category::Keyword)
    }
}

fn texture_topic(texture: &Texture) -> Topic {
    let line = texture.declared.text().split_whitespace().collect::<Vec<_>>().join(" ");
    Topic { declarations: vec![line], ..Topic::plain(&texture.name, Category::Variable) }
}

impl Language for Script<'_> {
    fn candidates(&self) -> Option<Completions> {
        let mut topics = Vec::new();
        if self.is_quiet || self.place == 1 && matches!(self.command_name(), "Program" | "Controls") {
            return None;
        } else if self.place == 0 {
            topics.extend(script::COMMANDS.iter().flat_map(|spec| spec.names().map(|name| command_topic(spec, name))));
        }
        topics.extend(self.uniforms().map(topic_of));
        if let Some(spec) = self.command.filter(|_| self.place > 0) {
            topics.extend(script::keywords_of(spec).into_iter().map(|word| Topic::plain(word, Category::Keyword)));
            if ["unit", "uniforms", "from", "other"].iter().any(|word| spec.parameters.contains(word)) {
                topics.extend(self.knowledge.textures.iter().map(texture_topic));
            }
            if spec.parameters.contains("file") {
                topics.extend(self.files());
            }
        }
        Some(Completions { start: self.word.start, topics })
    }

    fn signatures(&self) -> Option<Signatures> {
        let spec = self.command.filter(|_| self.place > 0 && (!self.is_quiet || !self.word.is_empty()))?;
        let text = spec.usage();
        // Brackets hold the forms that one argument may take.
        let mut depth = 0;
        let ends_one = |&(_, character): &(usize, char)| {
            depth += i32::from("([<".contains(character)) - i32::from(")]>".contains(character));
            character == ' ' && depth == 0
        };
        let gaps: Vec<usize> = text.char_indices().filter(ends_one).map(|(at, _)| at).chain([text.len()]).collect();
        let parameters: Vec<Range<usize>> = gaps.windows(2).map(|pair| pair[0] + 1..pair[1]).collect();
        let argument = (self.place - 1).min(parameters.len().checked_sub(1)?);
        Some(Signatures {
            forms: vec![Form { text, parameters }],
            active: 0,
            argument,
            help: format!("{}.", spec.summary),
        })
    }

    fn hover(&self) -> Option<(Range<usize>, Topic)> {
        let command = self.command.filter(|_| self.place == 0).map(|spec| command_topic(spec, self.word()));
        let topic = command.or_else(|| self.uniform().map(topic_of)).or_else(|| self.texture().map(texture_topic));
        Some((self.word.clone(), topic.filter(|_| !self.is_quiet)?))
    }

    fn definition(&self) -> Option<Span> {
        let declared =
            self.uniform().map(|uniform| uniform.at.clone()).or_else(|| Some(self.texture()?.declared.clone()));
        declared.or_else(|| file_named(self.caret.path, self.word()).filter(|_| self.place > 0))
    }
}
