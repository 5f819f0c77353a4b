//! Where a text that the user can edit is kept: in a file of its own, or as one string in a JSON file.

use super::{Json, Source, atomic, bundled, encoding, explain, read_asset, read_text};
use std::path::{Path, PathBuf};

#[derive(Debug, Clone, PartialEq)]
pub struct TextFile {
    /// What messages and tabs call it. For a string, that is a name below its JSON file.
    pub path: PathBuf,
    pub within: Option<JsonString>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct JsonString {
    pub file: PathBuf,
    /// The keys and list places that lead to it, from the outside in.
    pub route: Vec<String>,
}

impl TextFile {
    pub fn whole(path: &Path) -> Self {
        Self { path: path.to_owned(), within: None }
    }

    pub fn on_disk(&self) -> &Path {
        self.within.as_ref().map_or(&self.path, |string| &string.file)
    }

    pub fn exists(&self) -> bool {
        self.on_disk().exists() || bundled::holds(&self.path)
    }

    pub fn read(&self) -> Result<String, String> {
        let text = read_text(self.on_disk())?;
        match &self.within {
            Some(string) => Ok(encoding::with_plain_line_ends(string.find(text)?.word())),
            None => Ok(text),
        }
    }

    /// Keeps the file's encoding and line ends, and every byte of it that is not this text.
    pub fn write(&self, text: &str) -> Result<(), String> {
        let original = match read_asset(self.on_disk()) {
            Err(cause) if self.within.is_some() => return Err(format!("its JSON file cannot be read: {cause}")),
            read => read.unwrap_or_default(),
        };
        let text = match &self.within {
            Some(string) => string.replace(&original, text)?,
            None => text.to_owned(),
        };
        let bytes = encoding::encode_like(&original, &text)
            .map_err(|character| format!("its encoding, Windows-1252, has no `{character}`"))?;
        atomic::write(self.on_disk(), &bytes).map_err(|error| explain(&error))
    }
}

impl JsonString {
    fn find(&self, file_text: String) -> Result<Json, String> {
        let name = super::file_name(&self.file);
        let whole = Json::parse(&Source::new(&self.file, file_text).whole());
        let mut value =
            whole.map_err(|fault| format!("{name} is damaged on line {}: {}", fault.at.line(), fault.cause))?;
        let gone = || format!("{name} no longer holds it");
        for step in &self.route {
            let next = step.parse().map_or_else(|_| value.get(step), |place| value.items().nth(place));
            value = next.ok_or_else(gone)?;
        }
        value.string().map(|_| value).ok_or_else(gone)
    }

    /// The text of the whole file, with `text` in this string.
    fn replace(&self, file_bytes: &[u8], text: &str) -> Result<String, String> {
        let old = self.find(encoding::decode(file_bytes))?;
        let new = serde_json::Value::String(encoding::restore_line_ends(&old.word(), text));
        let mut whole = old.span.source.text.clone();
        whole.replace_range(old.span.range, &new.to_string());
        Ok(whole)
    }
}
