//! A cube unfolded into one picture.
//!
//! ```text
//!    +y               +y
//! -x +z +x -z      -x +z +x
//!    -y               -y
//!                     -z   (upside down)
//! ```

use crate::picture::{Picture, Texels};

/// A column and a row of the grid of faces, from the top left.
type Cell = [usize; 2];

pub struct Cross<'a> {
    /// Top row first.
    picture: &'a Picture,
    side: usize,
    is_vertical: bool,
}

impl<'a> Cross<'a> {
    pub fn of(picture: &'a Picture) -> Option<Self> {
        let [width, height, _] = picture.size.map(|side| side as usize);
        let side = width.min(height) / 3;
        let fits = width.min(height) == 3 * side && width.max(height) == 4 * side;
        fits.then_some(Self { picture, side, is_vertical: height > width })
    }

    fn cells(&self) -> [Cell; 6] {
        let back = if self.is_vertical { [1, 3] } else { [3, 1] };
        [[2, 1], [0, 1], [1, 0], [1, 2], [1, 1], back]
    }

    pub fn faces(&self) -> Vec<Picture> {
        let face = |cell| {
            let texels = match &self.picture.texels {
                Texels::Bytes(bytes) => Texels::Bytes(self.cut(bytes, cell)),
                Texels::Floats(floats) => Texels::Floats(self.cut(floats, cell)),
            };
            Picture { size: [self.side as u32, self.side as u32, 1], texels }
        };
        self.cells().map(face).into()
    }

    fn cut<T: Copy>(&self, values: &[T], cell: Cell) -> Vec<T> {
        let mut face = Vec::with_capacity(self.side * self.side * 4);
        for y in 0..self.side {
            face.extend_from_slice(&values[self.index(cell, 0, y)..][..self.side * 4]);
        }
        // Below -y, the back face has been folded over the cube's bottom rather than round its side.
        if cell == [1, 3] {
            face.as_chunks_mut::<4>().0.reverse();
        }
        face
    }

    fn index(&self, [column, row]: Cell, x: usize, y: usize) -> usize {
        ((row * self.side + y) * self.picture.size[0] as usize + column * self.side + x) * 4
    }

    /// True of an ordinary photograph, which is often 4:3 too. A caption in a corner or two does not count.
    pub fn has_picture_in_corners(&self) -> bool {
        let [columns, rows] = if self.is_vertical { [3, 4] } else { [4, 3] };
        let grid = (0..rows).flat_map(|row| (0..columns).map(move |column| [column, row]));
        let unused = grid.filter(|cell| !self.cells().contains(cell));
        unused.filter(|&cell| !self.is_blank(cell)).count() > 3
    }

    /// Leaves out the rim, into which lossy compression smears the faces.
    fn is_blank(&self, cell: Cell) -> bool {
        const TOLERANCE: f32 = 0.02;
        let value = |index: usize| match &self.picture.texels {
            Texels::Bytes(bytes) => f32::from(bytes[index]) / 255.0,
            Texels::Floats(floats) => floats[index],
        };
        let middle = self.index(cell, self.side / 2, self.side / 2);
        let is_like_middle =
            |index: usize| (0..4).all(|channel| (value(index + channel) - value(middle + channel)).abs() < TOLERANCE);
        let inner = || (self.side / 4..self.side * 3 / 4).step_by(self.side.div_ceil(32));
        inner().all(|y| inner().all(|x| is_like_middle(self.index(cell, x, y))))
    }
}
