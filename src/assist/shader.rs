//! The answers within a shader.

use super::context::{Context, Link};
use super::{Caret, Category, Completions, Form, Knowledge, Language, Signatures, Topic, file_named, manual};
use crate::base::{Stage, Type};
use crate::glsl::vocabulary::is_type;
use crate::glsl::{self, Definition, Meaning, Outline};
use crate::source::{self, Shift, Source, Span};
use std::ops::Range;
use std::path::Path;

const DIRECTIVES: [&str; 11] =
    ["define", "include", "if", "ifdef", "ifndef", "else", "elif", "endif", "undef", "version", "pragma"];

pub struct Shader<'a> {
    caret: Caret<'a>,
    context: Context<'a>,
    stage: Stage,
    outline: Option<&'a Outline>,
    /// As the scene names it, which may be in a roundabout way.
    outlined_path: &'a Path,
    /// Where the caret's word was when the outline was made.
    outlined_offset: usize,
}

pub fn likely_stage(source: &Source) -> Stage {
    let by_text = || if source.text.contains("gl_Position") { Stage::Vertex } else { Stage::Fragment };
    Stage::of_ending(&source::extension(&source.path)).unwrap_or_else(by_text)
}

pub fn topic_of(definition: &Definition) -> Topic {
    let category = match definition.meaning {
        Meaning::Variable | Meaning::Uniform => Category::Variable,
        Meaning::Member => Category::Field,
        Meaning::Function => Category::Function,
        Meaning::Struct => Category::Type,
        Meaning::Macro => Category::Macro,
    };
    let automatic = manual::find(&definition.name).filter(|_| definition.meaning == Meaning::Uniform);
    let help = automatic.map(|topic| topic.help.clone()).or(definition.comment.clone()).unwrap_or_default();
    Topic { name: definition.name.clone(), category, declarations: vec![definition.declaration.clone()], help }
}

impl<'a> Shader<'a> {
    pub fn at(knowledge: &'a Knowledge, caret: Caret<'a>) -> Self {
        let context = Context::at(caret);
        let with_text = |outline: &'a Outline| {
            Some((outline, outline.texts.iter().find(|text| source::tidy(&text.path) == source::tidy(caret.path))?))
        };
        let found = knowledge.programs.iter().rev().flat_map(|program| program.stages.iter().rev()).find_map(with_text);
        Self {
            stage: found.map_or_else(|| likely_stage(&Source::new(caret.path, "")), |(outline, _)| outline.stage),
            outline: found.map(|(outline, _)| outline),
            outlined_path: found.map_or(caret.path, |(_, text)| &text.path),
            outlined_offset: found
                .map_or(0, |(_, text)| Shift::between(caret.text, &text.text).forward(context.word.start)),
            caret,
            context,
        }
    }

    fn word(&self) -> &'a str {
        &self.caret.text[self.context.word.clone()]
    }

    fn definitions(&self) -> impl DoubleEndedIterator<Item = &'a Definition> + use<'a> {
        self.outline.into_iter().flat_map(|outline| &outline.definitions)
    }

    /// The innermost and latest first.
    fn visible(&self) -> impl Iterator<Item = &'a Definition> {
        let is_in_scope = |definition: &&Definition| {
            definition.scope.as_ref().is_some_and(|scope| {
                scope.source.path == self.outlined_path
                    && (definition.at.range.start..scope.range.end).contains(&self.outlined_offset)
            })
        };
        let globals = self.definitions().filter(|definition| definition.scope.is_none());
        self.definitions().rev().filter(is_in_scope).chain(globals)
    }

    /// Every overload of a function, or else one.
    fn named(&self, name: &str) -> Vec<&'a Definition> {
        let mut found: Vec<&Definition> = self.visible().filter(|definition| definition.name == name).collect();
        if found.first().is_some_and(|first| first.meaning != Meaning::Function) {
            found.truncate(1);
        } else if found.iter().any(|function| !function.is_prototype) {
            found.retain(|function| function.meaning == Meaning::Function && !function.is_prototype);
        }
        found
    }

    fn topic(&self, name: &str) -> Option<Topic> {
        if let own @ [first, ..] = &self.named(name)[..] {
            return Some(Topic {
                declarations: own.iter().map(|it| it.declaration.clone()).collect(),
                ..topic_of(first)
            });
        }
        let undescribed = || {
            let declarations = vec![format!("{} {name}", glsl::built_in_type(name, self.stage)?)];
            Some(Topic { declarations, ..Topic::plain(name, Category::Variable) })
        };
        manual::find(name).filter(|topic| !manual::needs_declaring(topic)).cloned().or_else(undescribed)
    }

    fn members_of(&self, type_name: &str) -> &'a [Definition] {
        let structure = self.definitions().find(|it| it.meaning == Meaning::Struct && it.name == type_name);
        structure.map_or(&[], |structure| &structure.members)
    }

    fn type_of_name(&self, name: &str) -> Option<String> {
        let own = self.named(name).first().map(|definition| definition.type_name.clone());
        own.or_else(|| glsl::built_in_type(name, self.stage))
    }

    /// A vector of unknown size counts as a `vec4`.
    fn type_of(&self, chain: &[Link<'_>]) -> Option<String> {
        chain.iter().try_fold(String::new(), |whole, link| match *link {
            Link::Name(name) => self.type_of_name(name),
            Link::Call(name, _) if is_type(name) => Some(name.to_owned()),
            Link::Call(name, argument) => self.type_of_name(name).or_else(|| {
                let result = manual::find(name)?.declarations[0].split(' ').next().filter(|result| is_type(result));
                let like_argument = || self.type_of_name(argument?).filter(|ty| ty.contains("vec"));
                result.map(str::to_owned).or_else(like_argument).or(Some("vec4".into()))
            }),
            Link::Bracketed => Some("vec4".into()),
            Link::Index => {
                whole.strip_suffix("[]").map(str::to_owned).or_else(|| Some(Type::parse(&whole)?.element().to_string()))
            }
            Link::Field(name) => match Type::parse(&whole) {
                Some(ty) => (name.len() <= 4).then(|| Type::vector(ty.base, name.len()).to_string()),
                None => Some(self.members_of(&whole).iter().find(|member| member.name == name)?.type_name.clone()),
            },
        })
    }

    fn fields_of(&self, type_name: &str) -> Vec<Topic> {
        if type_name.ends_with("[]") {
            return vec![Topic {
                declarations: vec!["int length()".into()],
                ..Topic::plain("length", Category::Function)
            }];
        }
        let Some(ty) = Type::parse(type_name).filter(|ty| !ty.is_matrix() && ty.rows > 1) else {
            return self.members_of(type_name).iter().map(topic_of).collect();
        };
        let singles = |set: &'static str| (0..ty.rows).map(move |place| &set[place..=place]);
        let runs = |set: &'static str| (2..=ty.rows).map(move |length| &set[..length]);
        let names = ["xyzw", "rgba", "stpq"].into_iter().flat_map(|set| singles(set).chain(runs(set)));
        names.map(|name| swizzle(ty, name)).collect()
    }

    fn member(&self, chain: &[Link<'_>]) -> Option<&'a Definition> {
        self.members_of(&self.type_of(chain)?).iter().find(|member| member.name == self.word())
    }
}

fn swizzle(ty: Type, name: &str) -> Topic {
    Topic {
        declarations: vec![format!("{} {name}", Type::vector(ty.base, name.len()))],
        ..Topic::plain(name, Category::Field)
    }
}

/// Finds the parameters between a declaration's first brackets.
fn form_of(text: String) -> Option<Form> {
    let mut start = text.find('(')? + 1;
    let listed = &text[start..start + text[start..].find(')')?];
    let mut parameters = Vec::new();
    for parameter in listed.split(',').filter(|parameter| !parameter.is_empty()) {
        parameters.push(start + parameter.len() - parameter.trim_start().len()..start + parameter.len());
        start += parameter.len() + 1;
    }
    Some(Form { text, parameters })
}

impl Language for Shader<'_> {
    fn candidates(&self) -> Option<Completions> {
        let Context { word, line, is_in_comment, .. } = &self.context;
        let is_new_name = is_type(self.context.previous()) && !line.trim().is_empty();
        let directive = line.trim_start().strip_prefix('#').map(str::trim_start);
        let is_include = directive.is_some_and(|directive| directive.starts_with("include"));
        let topics = if *is_in_comment || self.context.is_in_number(self.word()) || is_include {
            return None;
        } else if line.trim() == "#" {
            DIRECTIVES.map(|name| Topic::plain(name, Category::Keyword)).into()
        } else if self.context.previous() == "." {
            self.fields_of(&self.type_of(&self.context.chain()?)?)
        } else if is_new_name {
            let is_uniform = line.trim_start().starts_with("uniform ");
            manual::TOPICS.iter().filter(|topic| is_uniform && manual::needs_declaring(topic)).cloned().collect()
        } else {
            let is_usable = |topic: &&Topic| {
                topic.category != Category::Variable || glsl::built_in_type(&topic.name, self.stage).is_some()
            };
            // There may be thousands, and each key asks again.
            let typed = self.caret.text[word.start..self.caret.offset].to_ascii_lowercase();
            let may_fit = |name: &str| {
                typed.is_empty()
                    || name.as_bytes().windows(typed.len()).any(|it| it.eq_ignore_ascii_case(typed.as_bytes()))
            };
            let own = self.visible().filter(|it| may_fit(&it.name) && !it.name.starts_with("glib")).map(topic_of);
            own.chain(manual::TOPICS.iter().filter(|topic| may_fit(&topic.name)).filter(is_usable).cloned()).collect()
        };
        Some(Completions { start: word.start, topics })
    }

    fn signatures(&self) -> Option<Signatures> {
        let (name, argument) = self.context.call().filter(|_| !self.context.is_in_comment)?;
        let Topic { mut declarations, help, .. } = self.topic(name)?;
        if let [own] = self.named(name)[..]
            && own.meaning != Meaning::Function
        {
            declarations = vec![format!("{name}({})", own.parameters.as_ref()?.join(", "))];
        }
        let forms: Vec<Form> = declarations.into_iter().filter_map(form_of).collect();
        let active = forms.iter().position(|form| form.parameters.len() > argument).unwrap_or(0);
        (!forms.is_empty()).then_some(Signatures { forms, active, argument, help })
    }

    fn hover(&self) -> Option<(Range<usize>, Topic)> {
        let word = Some(self.word()).filter(|word| !word.is_empty() && !self.context.is_in_comment)?;
        let topic = match self.context.chain() {
            Some(chain) => self
                .member(&chain)
                .map(topic_of)
                .or_else(|| Some(swizzle(Type::parse(&self.type_of(&chain)?).filter(|_| word.len() <= 4)?, word))),
            None => self.topic(word),
        };
        Some((self.context.word.clone(), topic?))
    }

    fn definition(&self) -> Option<Span> {
        let rest = self.caret.text[self.context.word.start - self.context.line.len()..].lines().next()?;
        if rest.trim_start().starts_with('#') && rest.contains("include") {
            let name = rest.split(['"', '<', '>']).nth(1)?;
            let included =
                self.outline.into_iter().flat_map(|outline| &outline.texts).find(|text| text.path.ends_with(name));
            return included.map(|text| text.span(0..0)).or_else(|| file_named(self.caret.path, name));
        }
        let found = match self.context.chain() {
            Some(chain) => self.member(&chain),
            None => self.named(self.word()).first().copied(),
        };
        found.map(|definition| definition.at.clone())
    }
}
