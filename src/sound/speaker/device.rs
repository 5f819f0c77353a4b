//! Sound through the system's own interface, which Windows and macOS always have.

use crate::sound::{RATE, Sample};
use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use std::sync::mpsc::{SyncSender, sync_channel};

pub struct Output {
    queue: SyncSender<Sample>,
    _stream: cpal::Stream,
}

impl Output {
    pub fn open() -> Result<Self, String> {
        let device = cpal::default_host().default_output_device().ok_or("there is no sound device")?;
        let config = device.default_output_config().map_err(|error| error.to_string())?.config();
        let channels = usize::from(config.channels);
        let step = f64::from(RATE) / f64::from(config.sample_rate);
        let (queue, waiting) = sync_channel::<Sample>(RATE as usize / 4);
        // The device has a rate of its own, so each of its samples lies between two of ours.
        let mut pair = [[0; 2]; 2];
        let mut between = 0.0;
        let fill = move |levels: &mut [f32], _: &cpal::OutputCallbackInfo| {
            for sample in levels.chunks_mut(channels) {
                between += step;
                while between >= 1.0 {
                    between -= 1.0;
                    pair = [pair[1], waiting.try_recv().unwrap_or_default()];
                }
                sample.fill(0.0);
                for (level, side) in sample.iter_mut().zip(0..2) {
                    let [from, to] = pair.map(|each: Sample| f64::from(each[side]));
                    *level = ((from + (to - from) * between) / 32_768.0) as f32;
                }
            }
        };
        let stream = device.build_output_stream(config, fill, drop, None).map_err(|error| error.to_string())?;
        stream.play().map_err(|error| error.to_string())?;
        Ok(Self { queue, _stream: stream })
    }

    pub fn send(&mut self, samples: &[Sample]) -> Result<(), String> {
        for &sample in samples {
            // A device that has fallen behind loses the surplus, and so catches up.
            let _ = self.queue.try_send(sample);
        }
        Ok(())
    }
}
