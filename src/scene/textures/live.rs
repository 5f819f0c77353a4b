//! Textures that hold no file's pixels: the keyboard, a sound's spectrum, and the test card.

use super::made::{Made, still};
use crate::base::digest::digest;
use crate::diagnostic::{Diagnostic, Report};
use crate::files::Files;
use crate::picture::clip::Clip;
use crate::picture::{Contents, card};
use crate::scene::{Content, Extent};
use crate::script::{FileName, SoundRows, TextureOptions};
use crate::sound::Track;
use std::sync::Arc;

pub fn keyboard() -> Made {
    (Content::Keyboard, Extent::Fixed([256, 3, 1]), digest("keyboard"))
}

pub fn sound(
    file: Option<&FileName>,
    rows: SoundRows,
    files: &mut Files,
    report: &mut Report,
) -> Result<Made, Diagnostic> {
    let extent = Extent::Fixed([rows.width, 2, 1]);
    let Some(file) = file else { return Ok((Content::Sound(None, rows), extent, digest(("silence", rows)))) };
    let cannot_read = |cause: &str| Diagnostic::error(&file.span, format!("cannot read `{}`: {cause}", file.name));
    let path = files.find(&file.name, &file.span, report)?;
    let key = digest((&path, files.touch(&path).ok_or_else(|| cannot_read("it is not a regular file"))?));
    let track = match files.memo.get(key) {
        Some(track) => track,
        None => {
            let track = Track::read(&path).map_err(|cause| cannot_read(&cause))?;
            files.memo.insert(key, track.ok_or_else(|| cannot_read("it holds no sound"))?)
        }
    };
    Ok((Content::Sound(Some(track), rows), extent, digest((key, rows))))
}

/// It moves if it is given a rate. Still ones differ by `number`, so that a transition between two can be seen.
pub fn test_card(number: usize, options: &TextureOptions, files: &mut Files) -> Made {
    let key = digest(("test card", number % card::VARIANTS, options.flip, options.fps.map(f64::to_bits)));
    let Some(rate) = options.fps else {
        let draw = || Contents::from(card::still(number).flipped_if(options.flip));
        return still(&files.memo.get_or_make(key, draw), key);
    };
    let content = Content::Clip { clip: Arc::new(Clip::test_card(rate)), flip: options.flip, rate: Some(rate) };
    (content, Extent::Fixed([card::SIZE[0], card::SIZE[1], 1]), key)
}
