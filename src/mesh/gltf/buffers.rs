//! The bytes of a document's buffers: in the GLB file, in a data URI, or in a local file.

use super::schema::{Document, item};
use crate::mesh::ReadSideFile;
use crate::mesh::words::quote;
use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;
use percent_encoding::percent_decode_str;
use std::borrow::Cow;

pub struct Buffers<'a> {
    document: &'a Document,
    /// A buffer that cannot be read matters only if geometry is in it.
    contents: Vec<Result<Cow<'a, [u8]>, String>>,
}

pub struct View<'a> {
    pub bytes: &'a [u8],
    pub stride: Option<usize>,
}

impl<'a> Buffers<'a> {
    pub fn load(document: &'a Document, binary: Option<&'a [u8]>, side_file: &mut ReadSideFile<'_>) -> Self {
        let mut contents = Vec::new();
        for (number, buffer) in document.buffers.iter().enumerate() {
            contents.push(match (&buffer.uri, binary) {
                (Some(uri), _) => fetch(uri, side_file).map(Cow::Owned),
                (None, Some(binary)) if number == 0 => Ok(Cow::Borrowed(binary)),
                (None, _) => Err(format!("buffer {number} has no data")),
            });
        }
        Self { document, contents }
    }

    pub fn view(&self, number: usize) -> Result<View<'_>, String> {
        let view = item(&self.document.buffer_views, number, "buffer view")?;
        let buffer = item(&self.contents, view.buffer, "buffer")?.as_ref().map_err(String::clone)?;
        let bytes = buffer.get(view.byte_offset..).and_then(|rest| rest.get(..view.byte_length)).ok_or_else(|| {
            format!("it is cut short: buffer view {number} runs past the {} bytes of its buffer", buffer.len())
        })?;
        Ok(View { bytes, stride: view.byte_stride.filter(|&stride| stride > 0) })
    }

    pub fn total_length(&self) -> usize {
        self.contents.iter().flatten().map(|buffer| buffer.len()).sum()
    }
}

fn fetch(uri: &str, side_file: &mut ReadSideFile<'_>) -> Result<Vec<u8>, String> {
    match scheme(uri) {
        Some(scheme) if scheme.eq_ignore_ascii_case("data") => decode_data(uri),
        Some(_) => Err(format!("its buffer {} is an address, and only local files are read", quote(uri))),
        None => {
            let name = file_name(uri);
            // Not every exporter escapes a `%` that is part of a name.
            let found = match side_file(&name) {
                Ok(None) if name != uri => side_file(uri),
                found => found,
            };
            let found = found.map_err(|cause| format!("cannot read its buffer {}: {cause}", quote(&name)))?;
            found.ok_or_else(|| format!("cannot find its buffer {}, which belongs beside it", quote(&name)))
        }
    }
}

/// A single letter before the colon is a Windows drive.
pub fn scheme(uri: &str) -> Option<&str> {
    let (scheme, _) = uri.split_once(':')?;
    let is_scheme =
        scheme.len() > 1 && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte));
    is_scheme.then_some(scheme)
}

pub fn file_name(uri: &str) -> String {
    percent_decode_str(uri).decode_utf8_lossy().into_owned()
}

fn decode_data(uri: &str) -> Result<Vec<u8>, String> {
    let (media_type, data) = uri.split_once(',').ok_or("a data URI has no comma before its data")?;
    let data = Cow::from(percent_decode_str(data));
    if !media_type.ends_with(";base64") {
        return Ok(data.into_owned());
    }
    STANDARD_PAD_INDIFFERENT.decode(data).map_err(|error| format!("a data URI is not valid base64: {error}"))
}
