//! All that a picture file holds, and which reader gets it.

use super::{Kind, Omission, Picture, dds_file, exr_file, image_file, pfm, raw, tiff, volume_file};
use image::ImageFormat;
use std::sync::Arc;

pub const FORMAT_NAMES: &str = "PNG, JPEG, BMP, TGA, WebP, TIFF, PNM, HDR, EXR or DDS";

#[derive(Debug, Clone, PartialEq)]
pub struct Contents {
    /// One picture, or the six of a cube map.
    pub faces: Vec<Arc<Picture>>,
    /// The file's own mip levels, from level 1 on.
    pub levels: Vec<Arc<Picture>>,
    pub omissions: Vec<Omission>,
}

impl From<Picture> for Contents {
    fn from(picture: Picture) -> Self {
        Self { faces: vec![Arc::new(picture)], levels: Vec::new(), omissions: Vec::new() }
    }
}

impl Contents {
    /// Decodes by content, whatever the file's name claims. Refuses texels of more than `budget` bytes unread.
    pub fn decode(bytes: &[u8], kind: Kind, budget: u64) -> Result<Self, String> {
        if bytes.is_empty() {
            return Err("it is empty".into());
        } else if let Some(header) =
            volume_file::header(bytes).filter(|_| kind == Kind::Volume && !raw::is_exact(bytes, kind))
        {
            return volume_file::decode(bytes, header, budget).map(Self::from);
        }
        let format = recognise(bytes).filter(|_| !raw::is_exact(bytes, kind));
        let read = || match format {
            Some(ImageFormat::Dds) => dds_file::decode(bytes, kind, budget),
            Some(_) if kind == Kind::Volume => raw::decode(bytes, kind, budget).map(Self::from),
            Some(ImageFormat::OpenExr) => exr_file::decode(bytes, budget),
            Some(ImageFormat::Tiff) => tiff::decode(bytes, budget),
            Some(ImageFormat::Pnm) if matches!(bytes[1], b'F' | b'f') => pfm::decode(bytes, budget),
            Some(format) => image_file::decode(bytes, format, budget),
            None => raw::decode(bytes, kind, budget).map(Self::from),
        };
        // Other people's decoders may panic on a damaged file, which must not end a live session.
        std::panic::catch_unwind(read).unwrap_or_else(|_| Err("it is damaged in a way that broke its decoder".into()))
    }

    pub fn flipped_if(self, flip: bool) -> Self {
        if !flip {
            return self;
        }
        let flip_all = |pictures: Vec<Arc<Picture>>| {
            pictures.into_iter().map(|picture| Arc::new(Arc::unwrap_or_clone(picture).flipped())).collect()
        };
        Self { faces: flip_all(self.faces), levels: flip_all(self.levels), omissions: self.omissions }
    }

    /// For a use that has no place for the file's own mip levels.
    pub fn without_levels(&self) -> Self {
        let contents = Self { levels: Vec::new(), ..self.clone() };
        contents.omitting_if(!self.levels.is_empty(), Omission::Levels)
    }

    pub(super) fn omitting_if(mut self, is_omitted: bool, omission: Omission) -> Self {
        if is_omitted {
            self.omissions.push(omission);
        }
        self
    }
}

pub fn recognise(bytes: &[u8]) -> Option<ImageFormat> {
    // TGA has no signature, only fields with few legal values.
    let is_tga = matches!(
        bytes,
        [_, 0 | 1, 1..=3 | 9..=11, _, _, _, _, _, _, _, _, _, _, _, _, _, 8 | 15 | 16 | 24 | 32, _, ..]
    );
    match signature(bytes) {
        None | Some(ImageFormat::Ico) if is_tga => Some(ImageFormat::Tga),
        format => format,
    }
}

/// The format of still picture that a file's first bytes name.
pub fn signature(start: &[u8]) -> Option<ImageFormat> {
    match start {
        // The third byte tells these from a raw texture whose width happens to spell `P1`.
        [b'P', b'1'..=b'7' | b'F' | b'f', next, ..] => {
            (next.is_ascii_whitespace() || *next == b'#').then_some(ImageFormat::Pnm)
        }
        // The name of the program that wrote the file follows, and is not always `RADIANCE`.
        [b'#', b'?', name, ..] if name.is_ascii_alphabetic() => Some(ImageFormat::Hdr),
        [b'I', b'I', 43, 0, ..] | [b'M', b'M', 0, 43, ..] => Some(ImageFormat::Tiff),
        _ => image::guess_format(start).ok(),
    }
}
