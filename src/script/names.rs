//! The names that a script gives its textures. Each stands for a unit.

use super::items::Item;
use crate::base::limits;
use crate::diagnostic::{Diagnostic, did_you_mean};
use crate::source::Span;
use std::collections::HashMap;
use std::sync::Arc;

/// So far past the last unit that no slip of the hand reaches it.
const FIRST_UNNUMBERED: u32 = 1 << 30;

/// Where a texture is kept.
#[derive(Debug, Clone, Default)]
pub struct Unit {
    /// A name with no `unit=` has a number that no script can write.
    pub number: u32,
    pub name: Option<Arc<str>>,
}

impl Unit {
    pub fn numbered(number: u32) -> Self {
        Self { number, name: None }
    }

    /// As a script writes it.
    pub fn word(&self) -> String {
        self.name.as_deref().map_or_else(|| self.number.to_string(), str::to_owned)
    }

    /// None for a texture that has only a name.
    pub fn written_number(&self) -> Option<u32> {
        Some(self.number).filter(|&number| number < limits::TEXTURE_UNITS)
    }

    pub fn is_called(&self, word: &str) -> bool {
        self.name.as_deref() == Some(word) || self.written_number().is_some_and(|number| word.parse() == Ok(number))
    }
}

impl std::fmt::Display for Unit {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.name {
            Some(name) => write!(formatter, "`{name}`"),
            None => write!(formatter, "unit {}", self.number),
        }
    }
}

/// The first name of the command that a word stands for.
pub type CommandOf = fn(&str) -> Option<&'static str>;

/// The words that mean something in one script.
pub struct Names {
    textures: HashMap<String, u32>,
    command_of: CommandOf,
}

impl Names {
    /// Looks through the whole script first, since a texture may be used above the line that declares it.
    pub fn declared_in(lines: &[Vec<Item>], command_of: CommandOf) -> Self {
        let mut numbers = HashMap::new();
        for line in lines {
            let place = match line.first().and_then(|command| command_of(command.text())) {
                Some("Texture2D" | "Texture3D" | "CubeMap" | "KeyboardTexture" | "SoundTexture" | "StorageBuffer") => 1,
                Some("SummedAreaTable") => 2,
                _ => continue,
            };
            let Some(name) = line.get(place).filter(|item| is_name(item)) else { continue };
            let given = line.iter().find_map(|item| item.text().to_lowercase().strip_prefix("unit=")?.parse().ok());
            let unused = FIRST_UNNUMBERED + numbers.len() as u32;
            let number = numbers.entry(name.text().to_owned()).or_insert(unused);
            *number = given.filter(|&given| given < limits::TEXTURE_UNITS).unwrap_or(*number);
        }
        Self { textures: numbers, command_of }
    }

    pub fn is_command(&self, word: &str) -> bool {
        (self.command_of)(word).is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.textures.is_empty()
    }

    pub fn has(&self, name: &str) -> bool {
        self.textures.contains_key(name)
    }

    pub fn unit(&self, name: &Span) -> Result<Unit, Diagnostic> {
        let word = name.text();
        let unknown = || {
            let mut known: Vec<&str> = self.textures.keys().map(String::as_str).collect();
            known.sort_unstable();
            let hint =
                did_you_mean(word, known).unwrap_or_else(|| format!("declare it, as in `Texture2D {word} window`"));
            Diagnostic::error(name, format!("no texture is called `{word}`")).hint(hint)
        };
        Ok(Unit { number: *self.textures.get(word).ok_or_else(unknown)?, name: Some(word.into()) })
    }
}

pub fn is_name(item: &Item) -> bool {
    item.is_word() && is_identifier(item.text()) && super::items::boolean(item).is_none()
}

pub fn is_identifier(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}
