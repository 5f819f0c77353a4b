//! WAV files of 16-bit stereo.

use super::{RATE, Sample};

const SAMPLE_BYTES: u32 = size_of::<Sample>() as u32;
/// What the file's length counts, besides the samples.
const COUNTED_HEADER_BYTES: u32 = 36;

/// None if that many samples do not fit in a WAV file.
pub fn header(samples: u64) -> Option<Vec<u8>> {
    const PLAIN_PCM: u16 = 1;
    let data_bytes = u32::try_from(samples).ok()?.checked_mul(SAMPLE_BYTES)?;
    let fields: [&[u8]; 12] = [
        b"RIFF",
        &data_bytes.checked_add(COUNTED_HEADER_BYTES)?.to_le_bytes(),
        b"WAVEfmt ",
        &16_u32.to_le_bytes(),
        &PLAIN_PCM.to_le_bytes(),
        &2_u16.to_le_bytes(),
        &RATE.to_le_bytes(),
        &(RATE * SAMPLE_BYTES).to_le_bytes(),
        &(SAMPLE_BYTES as u16).to_le_bytes(),
        &16_u16.to_le_bytes(),
        b"data",
        &data_bytes.to_le_bytes(),
    ];
    Some(fields.concat())
}

pub fn bytes(samples: &[Sample]) -> Vec<u8> {
    samples.iter().flatten().flat_map(|level| level.to_le_bytes()).collect()
}
