//! The JSON of a glTF or GLB file, if it is of a kind that can be drawn.

use super::schema::{Document, Preamble};
use crate::mesh::ModelError;
use crate::mesh::words::quote;
use serde::de::DeserializeOwned;

pub const GLB_MAGIC: &[u8] = b"glTF";
const NEEDS_VERSION_1: &str = "it is glTF 1, which is not supported; convert it to glTF 2";

pub struct Container<'a> {
    json: &'a [u8],
    /// The buffer that a GLB file holds.
    pub binary: Option<&'a [u8]>,
    /// Whether lines of the JSON are lines of the file.
    is_text: bool,
}

impl<'a> Container<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, String> {
        if !bytes.starts_with(GLB_MAGIC) {
            let json = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
            return Ok(Self { json, binary: None, is_text: true });
        }
        let mut rest = &bytes[GLB_MAGIC.len()..];
        match word(&mut rest)? {
            1 => return Err(NEEDS_VERSION_1.into()),
            2 => {}
            version => return Err(format!("it is GLB version {version}, and only 2 is supported")),
        }
        let length = word(&mut rest)?;
        if length > bytes.len() {
            return Err(format!("it is cut short: its header claims {length} bytes, and it holds {}", bytes.len()));
        }
        let json = chunk(&mut rest, b"JSON")?.ok_or("its first chunk is not JSON")?;
        let has_more = bytes.len() - rest.len() < length;
        let binary = if has_more { chunk(&mut rest, b"BIN\0")? } else { None };
        // The padding should be spaces, and is sometimes zeros.
        let end = json.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
        Ok(Self { json: &json[..end], binary, is_text: false })
    }

    pub fn document(&self) -> Result<Document, ModelError> {
        let document = self.parse::<Document>();
        let preamble: Preamble = self.parse()?;
        let asset = preamble.asset.ok_or_else(|| "it is JSON with no `asset`, so it is not glTF 2".to_owned())?;
        let version = asset.version.map_or("1".to_owned(), |version| version.to_string().replace('"', ""));
        match version.split('.').next() {
            Some("2") => {}
            Some("0" | "1") => return Err(NEEDS_VERSION_1.to_owned().into()),
            _ => return Err(format!("it is glTF {}, and only 2 is supported", quote(&version)).into()),
        }
        let document = document?;
        document.extensions_required.iter().try_for_each(|name| check_extension(name))?;
        Ok(document)
    }

    fn parse<T: DeserializeOwned>(&self) -> Result<T, ModelError> {
        serde_json::from_slice(self.json).map_err(|error| {
            let message = error.to_string();
            let message = message.rsplit_once(" at line ").map_or(message.as_str(), |(message, _)| message);
            let message = message.replace("expected usize", "expected a whole number from 0");
            let verdict = if error.is_eof() { "it is cut short" } else { "it is not valid glTF" };
            ModelError { line: self.is_text.then_some(error.line()), cause: format!("{verdict}: {message:.200}") }
        })
    }
}

fn word(rest: &mut &[u8]) -> Result<usize, String> {
    let (word, after) = rest.split_first_chunk().ok_or("it is cut short")?;
    *rest = after;
    Ok(u32::from_le_bytes(*word) as usize)
}

/// The next chunk, if it is of that kind.
fn chunk<'a>(rest: &mut &'a [u8], kind: &[u8; 4]) -> Result<Option<&'a [u8]>, String> {
    let length = word(rest)?;
    let is_wanted = word(rest)? == u32::from_le_bytes(*kind) as usize;
    let contents = rest.split_off(..length).ok_or_else(|| format!("it is cut short: a chunk claims {length} bytes"))?;
    Ok(is_wanted.then_some(contents))
}

/// Extensions for shading cannot stand in the way, since the scene's own shaders do that.
fn check_extension(name: &str) -> Result<(), String> {
    let subject = name.split_once('_').map_or("", |(_, subject)| subject);
    let is_for_shading =
        ["materials_", "texture_", "lights_", "technique"].iter().any(|start| subject.starts_with(start));
    let feature = match subject {
        "mesh_quantization" | "mesh_gpu_instancing" => return Ok(()),
        _ if is_for_shading => return Ok(()),
        "draco_mesh_compression" => "Draco compression",
        "meshopt_compression" => "meshopt compression",
        _ => "an extension",
    };
    Err(format!("it needs {feature} ({}), which is not supported; export it without that", quote(name)))
}
