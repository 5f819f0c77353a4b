//! Textures that one thread has finished and another shows.
//!
//! The lender keeps each texture, and leaves it alone while any [`Loan`] of it lives. The borrower keeps its loans
//! until a fence shows that the GPU has done reading them. Between contexts that share nothing, a loan carries texels.

use super::fence::Fence;
use super::object::Object;
use super::{Gpu, Texture};
use crate::picture::{Format, Kind, Picture};
use std::rc::Rc;
use std::sync::{Arc, Weak};

#[derive(Clone)]
pub struct Loan(Arc<Parcel>);

pub struct Parcel {
    pub kind: Kind,
    pub size: [u32; 3],
    pub format: Format,
    contents: Contents,
}

enum Contents {
    Shared(glow::Texture),
    /// One picture, or six faces.
    Copied(Vec<Picture>),
}

impl std::ops::Deref for Loan {
    type Target = Parcel;

    fn deref(&self) -> &Parcel {
        &self.0
    }
}

impl Loan {
    fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

struct Lent {
    texture: Rc<Texture>,
    parcel: Weak<Parcel>,
    /// It is the lender's own copy, to be filled again once it is back.
    is_reusable: bool,
}

impl Lent {
    fn is_back(&self) -> bool {
        self.parcel.strong_count() == 0
    }
}

/// The lender must wait for its GPU before it sends a loan away.
pub struct Lender {
    shares: bool,
    lent: Vec<Lent>,
}

impl Lender {
    pub fn new(shares: bool) -> Self {
        Self { shares, lent: Vec::new() }
    }

    /// Lends what a texture holds now.
    pub fn lend_copy(&mut self, source: &Texture) -> Result<Loan, String> {
        let place =
            self.lent.iter().position(|lent| lent.is_reusable && lent.is_back() && lent.texture.is_like(source));
        let copy = match place {
            Some(place) => self.lent.swap_remove(place).texture,
            None => Rc::new(source.twin()?),
        };
        copy.copy_overlap(source)?;
        Ok(self.lend(copy, true))
    }

    /// Lends a texture that never changes.
    pub fn lend_constant(&mut self, texture: &Rc<Texture>) -> Loan {
        self.lend(texture.clone(), false)
    }

    fn lend(&mut self, texture: Rc<Texture>, is_reusable: bool) -> Loan {
        let contents = if self.shares {
            Contents::Shared(texture.object.name)
        } else {
            let is_float = !texture.format.is_8_bit();
            Contents::Copied((0..texture.face_count()).map(|face| texture.read_face(face, is_float)).collect())
        };
        let parcel = Arc::new(Parcel { kind: texture.kind, size: texture.size, format: texture.format, contents });
        self.lent.push(Lent { texture, parcel: Arc::downgrade(&parcel), is_reusable });
        Loan(parcel)
    }

    /// The texture behind one of this lender's loans.
    pub fn texture(&self, loan: &Loan) -> Option<&Texture> {
        let lent = self.lent.iter().find(|lent| std::ptr::eq(lent.parcel.as_ptr(), Arc::as_ptr(&loan.0)))?;
        Some(&lent.texture)
    }

    /// Frees what has come back, but for the likes of what is still out: those will soon be wanted.
    pub fn tidy(&mut self) {
        let (back, mut kept): (Vec<Lent>, Vec<Lent>) = self.lent.drain(..).partition(Lent::is_back);
        let mut unmatched: Vec<Rc<Texture>> = kept.iter().map(|lent| lent.texture.clone()).collect();
        for lent in back.into_iter().filter(|lent| lent.is_reusable) {
            if let Some(place) = unmatched.iter().position(|out| out.is_like(&lent.texture)) {
                unmatched.swap_remove(place);
                kept.push(lent);
            }
        }
        self.lent = kept;
    }
}

struct Borrowed {
    loan: Loan,
    texture: Rc<Texture>,
    /// Follows its last use. None if that was in the frame that is being drawn.
    last_use: Option<Rc<Fence>>,
}

pub struct Borrower {
    gpu: Gpu,
    borrowed: Vec<Borrowed>,
}

impl Borrower {
    pub fn new(gpu: &Gpu) -> Self {
        Self { gpu: gpu.clone(), borrowed: Vec::new() }
    }

    /// The loan as a texture of this context, for use until [`Self::end_frame`].
    pub fn open(&mut self, loan: &Loan) -> Result<Rc<Texture>, String> {
        if let Some(borrowed) = self.borrowed.iter_mut().find(|borrowed| borrowed.loan.is(loan)) {
            borrowed.last_use = None;
            return Ok(borrowed.texture.clone());
        }
        let Parcel { kind, size, format, ref contents } = **loan;
        let texture = Rc::new(match contents {
            Contents::Shared(name) => Texture { object: Object::borrowed(&self.gpu, *name), kind, size, format },
            Contents::Copied(faces) => {
                // Depth is read back as grey.
                let format = if format == Format::Depth { Format::R32f } else { format };
                let texture = Texture::new(&self.gpu, kind, size, format)?;
                faces.iter().zip(0..).for_each(|(picture, face)| texture.upload(picture, face, 0));
                texture
            }
        });
        self.borrowed.push(Borrowed { loan: loan.clone(), texture: texture.clone(), last_use: None });
        Ok(texture)
    }

    /// Gives back what this frame did not use, once the GPU has done with it. It never waits.
    pub fn end_frame(&mut self) -> Result<(), String> {
        self.borrowed.retain(|borrowed| borrowed.last_use.as_ref().is_none_or(|fence| !fence.is_passed()));
        let fence = Rc::new(Fence::new(&self.gpu)?);
        for borrowed in &mut self.borrowed {
            borrowed.last_use.get_or_insert_with(|| fence.clone());
        }
        Ok(())
    }
}
