//! Reads whole files, bundled or on disk, within the limits.

use super::{bundled, encoding, explain, extension};
use crate::base::limits;
use std::path::Path;

pub fn read_text(path: &Path) -> Result<String, String> {
    let most = if extension(path) == "json" { limits::JSON_BYTES } else { limits::TEXT_BYTES };
    read_at_most(path, most).map(|bytes| encoding::decode(&bytes))
}

pub fn read_asset(path: &Path) -> Result<Vec<u8>, String> {
    read_at_most(path, limits::ASSET_BYTES)
}

pub fn read_at_most(path: &Path, most: u64) -> Result<Vec<u8>, String> {
    if let Some(bytes) = bundled::read(path) {
        return Ok(bytes.to_vec());
    }
    let metadata = std::fs::metadata(path).map_err(|error| explain(&error))?;
    if metadata.is_dir() {
        Err("it is a folder".into())
    } else if !metadata.is_file() {
        // A pipe or device could block or never end.
        Err("it is not a regular file".into())
    } else if metadata.len() > most {
        Err(format!("it holds {}, and the limit is {}", limits::mebibytes(metadata.len()), limits::mebibytes(most)))
    } else {
        std::fs::read(path).map_err(|error| explain(&error))
    }
}
