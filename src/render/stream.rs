//! Keeps a texture showing the right picture of a clip.

use crate::gpu::{Gpu, Texture, Upload};
use crate::picture::clip::{Clip, Decoded, Frames};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, TryRecvError};

pub struct Stream {
    clip: Arc<Clip>,
    flip: bool,
    upload: Upload,
    decoder: Option<Decoder>,
    pub shown: Option<usize>,
}

struct Decoder {
    pictures: Receiver<Decoded>,
    /// The index of the next picture that it will give.
    next: usize,
    has_delivered: bool,
}

impl Stream {
    pub fn new(gpu: &Gpu, clip: Arc<Clip>, flip: bool) -> Result<Self, String> {
        Ok(Self { clip, flip, upload: Upload::new(gpu)?, decoder: None, shown: None })
    }

    /// Uploads picture `wanted`, or without `wait` the nearest before it that has been decoded.
    pub fn show(&mut self, wanted: usize, wait: bool, texture: &Texture) -> Result<(), String> {
        const WORTH_DECODING_PAST: usize = 8;
        if self.shown == Some(wanted) {
            return Ok(());
        }
        let length = self.clip.length();
        let is_on_its_way = |decoder: &Decoder| {
            // Video has to be decoded from the start anyway, so going forwards is never worth a restart.
            let is_video_ahead = matches!(self.clip.frames, Frames::Video(_)) && wanted >= decoder.next;
            is_video_ahead
                || (wanted + length - decoder.next) % length <= WORTH_DECODING_PAST
                || !wait && !decoder.has_delivered
        };
        let restart = || Decoder {
            pictures: self.clip.clone().decode_from(wanted, self.flip),
            next: wanted,
            has_delivered: false,
        };
        let decoder = self.decoder.take().filter(is_on_its_way).unwrap_or_else(restart);
        let decoder = self.decoder.insert(decoder);
        let mut latest = None;
        while latest.as_ref().is_none_or(|(index, _)| *index != wanted) {
            let picture =
                match if wait { decoder.pictures.recv().map_err(Into::into) } else { decoder.pictures.try_recv() } {
                    Ok(picture) => picture?,
                    Err(TryRecvError::Empty) => break,
                    Err(TryRecvError::Disconnected) => return Err("the clip stopped at a damaged frame".into()),
                };
            latest = Some((decoder.next, picture));
            (decoder.next, decoder.has_delivered) = ((decoder.next + 1) % length, true);
        }
        if let Some((index, picture)) = latest {
            self.upload.send(&picture, texture);
            self.shown = Some(index);
        }
        Ok(())
    }
}
