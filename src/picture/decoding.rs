//! Gives a picture file to the reader of its format.

use super::signature::recognise;
use super::{Contents, Kind, dds_file, exr_file, image_file, pfm, raw, tiff, volume_file};
use image::ImageFormat;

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
}
