//! Typed arrays within buffers. They are read in place, so a primitive costs only what it draws.

use super::buffers::{Buffers, View};
use super::schema::{self, Document, item};
use crate::mesh::words::quote;
use glam::Vec4;

#[derive(Clone, Copy, PartialEq)]
enum Component {
    I8,
    U8,
    I16,
    U16,
    U32,
    F32,
}

impl Component {
    fn from_code(code: u32) -> Result<Self, String> {
        Ok(match code {
            5120 => Self::I8,
            5121 => Self::U8,
            5122 => Self::I16,
            5123 => Self::U16,
            5125 => Self::U32,
            5126 => Self::F32,
            _ => return Err(format!("{code} is not a component type")),
        })
    }

    fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::U32 | Self::F32 => 4,
        }
    }

    fn full_scale(self) -> f64 {
        match self {
            Self::I8 => i8::MAX.into(),
            Self::U8 => u8::MAX.into(),
            Self::I16 => i16::MAX.into(),
            Self::U16 => u16::MAX.into(),
            Self::U32 => u32::MAX.into(),
            Self::F32 => 1.0,
        }
    }

    fn read(self, bytes: &[u8]) -> f64 {
        match self {
            Self::I8 => (bytes[0] as i8).into(),
            Self::U8 => bytes[0].into(),
            Self::I16 => i16::from_le_bytes([bytes[0], bytes[1]]).into(),
            Self::U16 => u16::from_le_bytes([bytes[0], bytes[1]]).into(),
            Self::U32 => u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]).into(),
            Self::F32 => f32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]).into(),
        }
    }
}

/// Elements that are known to lie within their bytes.
struct Array<'a> {
    bytes: &'a [u8],
    stride: usize,
    count: usize,
}

impl<'a> Array<'a> {
    fn new(view: View<'a>, offset: usize, count: usize, size: usize) -> Result<Self, String> {
        let stride = view.stride.unwrap_or(size);
        if stride < size {
            return Err(format!("its elements of {size} bytes lie only {stride} apart"));
        }
        let length = count.checked_sub(1).map_or(0, |last| last.saturating_mul(stride).saturating_add(size));
        let bytes = view.bytes.get(offset..).and_then(|rest| rest.get(..length));
        let bytes = bytes.ok_or_else(|| format!("it claims {count} elements, more than its buffer view holds"))?;
        Ok(Self { bytes, stride, count })
    }

    fn element(&self, index: usize) -> &'a [u8] {
        &self.bytes[index * self.stride..]
    }
}

/// Elements that replace some of an accessor's.
struct Sparse<'a> {
    index_type: Component,
    indices: Array<'a>,
    values: Array<'a>,
}

impl<'a> Sparse<'a> {
    fn new(sparse: &schema::Sparse, size: usize, buffers: &'a Buffers<'_>) -> Result<Self, String> {
        let array = |array: &schema::SparseArray, size: usize| {
            Array::new(buffers.view(array.buffer_view)?, array.byte_offset, sparse.count, size)
        };
        let index_type = Component::from_code(sparse.indices.component_type)?;
        Ok(Self {
            index_type,
            indices: array(&sparse.indices, index_type.size())?,
            values: array(&sparse.values, size)?,
        })
    }

    /// The format requires the indices to rise.
    fn find(&self, index: usize) -> Option<&'a [u8]> {
        let mut range = 0..self.indices.count;
        while !range.is_empty() {
            let middle = range.start.midpoint(range.end);
            match (self.index_type.read(self.indices.element(middle)) as usize).cmp(&index) {
                std::cmp::Ordering::Less => range.start = middle + 1,
                std::cmp::Ordering::Equal => return Some(self.values.element(middle)),
                std::cmp::Ordering::Greater => range.end = middle,
            }
        }
        None
    }
}

pub struct Accessor<'a> {
    pub count: usize,
    component: Component,
    width: usize,
    is_normalized: bool,
    /// With none, the elements are zeros.
    dense: Option<Array<'a>>,
    sparse: Option<Sparse<'a>>,
}

impl<'a> Accessor<'a> {
    pub fn open(number: usize, document: &Document, buffers: &'a Buffers<'_>) -> Result<Self, String> {
        let accessor = item(&document.accessors, number, "accessor")?;
        let view = accessor.buffer_view.map(|view| buffers.view(view)).transpose()?;
        Self::new(accessor, view, buffers).map_err(|cause| format!("accessor {number} is not valid: {cause}"))
    }

    fn new(accessor: &schema::Accessor, view: Option<View<'a>>, buffers: &'a Buffers<'_>) -> Result<Self, String> {
        let component = Component::from_code(accessor.component_type)?;
        let width = match accessor.shape.as_str() {
            "SCALAR" => 1,
            "VEC2" => 2,
            "VEC3" => 3,
            "VEC4" => 4,
            other => return Err(format!("a mesh cannot use the type {}", quote(other))),
        };
        let size = width * component.size();
        Ok(Self {
            count: accessor.count,
            component,
            width,
            is_normalized: accessor.normalized,
            dense: view.map(|view| Array::new(view, accessor.byte_offset, accessor.count, size)).transpose()?,
            sparse: accessor.sparse.as_ref().map(|sparse| Sparse::new(sparse, size, buffers)).transpose()?,
        })
    }

    /// Whether the file holds bytes for every element, and so vouches for the count.
    pub fn is_dense(&self) -> bool {
        self.dense.is_some()
    }

    /// Whole numbers in a colour are fractions, whether or not the file remembers to say so.
    pub fn normalized(self) -> Self {
        Self { is_normalized: true, ..self }
    }

    fn element(&self, index: usize) -> Option<&'a [u8]> {
        let replaced = self.sparse.as_ref().and_then(|sparse| sparse.find(index));
        replaced.or_else(|| self.dense.as_ref().map(|dense| dense.element(index)))
    }

    /// `index` must be below the count.
    pub fn whole_number(&self, index: usize) -> usize {
        self.element(index).map_or(0, |bytes| self.component.read(bytes) as usize)
    }

    /// Components that the type lacks are those of (0, 0, 0, 1). `index` must be below the count.
    pub fn vector(&self, index: usize) -> Vec4 {
        let element = self.element(index);
        let mut vector = Vec4::W;
        for axis in 0..self.width {
            let mut value = element.map_or(0.0, |bytes| self.component.read(&bytes[axis * self.component.size()..]));
            if self.is_normalized && self.component != Component::F32 {
                value = (value / self.component.full_scale()).max(-1.0);
            }
            vector[axis] = value as f32;
        }
        vector
    }
}
