//! Resamples an equirectangular picture to six faces.
//!
//! It unrolls as the middle row of a cross does: +z is at its centre, +x to the right of that, and +y along the top.

use crate::picture::{Picture, Texels};
use glam::{Vec3, Vec4};
use std::f32::consts::{PI, TAU};

/// `picture` has its top row first. Four faces span its width.
pub fn faces(picture: &Picture) -> Result<Vec<Picture>, String> {
    let side = picture.size[0].div_ceil(4);
    let make = |face: usize| {
        let texels = match &picture.texels {
            Texels::Bytes(bytes) => Texels::Bytes(Panorama::new(picture.size, bytes).face(face, side)),
            Texels::Floats(floats) => Texels::Floats(Panorama::new(picture.size, floats).face(face, side)),
        };
        Picture { size: [side, side, 1], texels }
    };
    std::thread::scope(|scope| {
        let start = |face| std::thread::Builder::new().spawn_scoped(scope, move || make(face));
        let workers: Vec<_> = (0..6).map(start).collect();
        let finish = |(face, worker): (usize, std::io::Result<std::thread::ScopedJoinHandle<'_, Picture>>)| match worker
        {
            Ok(worker) => worker.join().map_err(|_| "it could not be resampled to a cube map".to_owned()),
            // The system has no thread to spare.
            Err(_) => Ok(make(face)),
        };
        workers.into_iter().enumerate().map(finish).collect()
    })
}

/// Where a point of a face lies on the cube, as the GL specification has it. `s` and `t` run from -1 to 1.
fn direction(face: usize, s: f32, t: f32) -> Vec3 {
    match face {
        0 => Vec3::new(1.0, -t, -s),
        1 => Vec3::new(-1.0, -t, s),
        2 => Vec3::new(s, 1.0, t),
        3 => Vec3::new(s, -1.0, -t),
        4 => Vec3::new(s, -t, 1.0),
        _ => Vec3::new(-s, -t, -1.0),
    }
}

trait Channel: Copy + Into<f32> {
    fn from_mean(mean: f32) -> Self;
}

impl Channel for u8 {
    fn from_mean(mean: f32) -> Self {
        (mean + 0.5) as u8
    }
}

impl Channel for f32 {
    fn from_mean(mean: f32) -> Self {
        mean
    }
}

struct Panorama<'a, T> {
    width: i32,
    height: i32,
    texels: &'a [[T; 4]],
}

impl<'a, T: Channel> Panorama<'a, T> {
    fn new([width, height, _]: [u32; 3], values: &'a [T]) -> Self {
        Self { width: width as i32, height: height as i32, texels: values.as_chunks().0 }
    }

    fn face(&self, face: usize, side: u32) -> Vec<T> {
        let step = 2.0 / side as f32;
        let mut values = Vec::with_capacity(side as usize * side as usize * 4);
        for row in 0..side {
            for column in 0..side {
                let mean = self.mean_over(face, column as f32 * step - 1.0, row as f32 * step - 1.0, step);
                values.extend(mean.to_array().map(T::from_mean));
            }
        }
        values
    }

    /// The mean over one texel of a face, whose corner is at `s`, `t`.
    ///
    /// Samples are never further apart than the panorama's texels, which crowd together towards the poles. So a sun
    /// of one texel is neither missed nor counted twice, and fine detail does not alias.
    fn mean_over(&self, face: usize, s: f32, t: f32, step: f32) -> Vec4 {
        const MOST_ACROSS: f32 = 32.0;
        let middle = direction(face, s + step / 2.0, t + step / 2.0);
        let from_axis = (middle.x * middle.x + middle.z * middle.z).sqrt();
        let columns_covered = step / from_axis * self.width as f32 / TAU;
        let across = columns_covered.ceil().clamp(2.0, MOST_ACROSS);
        let offset = |index: u32| (index as f32 + 0.5) / across * step;
        let mut mean = Vec4::ZERO;
        for down in 0..across as u32 {
            for along in 0..across as u32 {
                mean += self.sample(direction(face, s + offset(along), t + offset(down))) / (across * across);
            }
        }
        mean
    }

    fn sample(&self, toward: Vec3) -> Vec4 {
        let longitude = toward.x.atan2(toward.z);
        let from_top = (toward.x * toward.x + toward.z * toward.z).sqrt().atan2(toward.y);
        let x = (longitude / TAU + 0.5) * self.width as f32 - 0.5;
        let y = from_top / PI * self.height as f32 - 0.5;
        // Neither is below -1, and truncation is much quicker than `floor`.
        let left = (x + 1.0) as i32 - 1;
        let top = (y + 1.0) as i32 - 1;
        let along = |row| mix(self.texel(left, row), self.texel(left + 1, row), x - left as f32);
        mix(along(top), along(top + 1), y - top as f32)
    }

    /// The left edge joins the right, and past a pole lies the far side of the same row.
    fn texel(&self, mut column: i32, row: i32) -> Vec4 {
        let nearest_row = row.clamp(0, self.height - 1);
        if row != nearest_row {
            column += self.width / 2;
        }
        if !(0..self.width).contains(&column) {
            column = column.rem_euclid(self.width);
        }
        Vec4::from_array(self.texels[(nearest_row * self.width + column) as usize].map(Into::into))
    }
}

/// An infinite texel, such as a sun that overflowed a half float, must not turn into NaN.
fn mix(from: Vec4, to: Vec4, share: f32) -> Vec4 {
    if share <= 0.0 {
        from
    } else if share >= 1.0 {
        to
    } else {
        from * (1.0 - share) + to * share
    }
}
