//! One step's numbers, as text.

use crate::base::Base;
use crate::glsl::Part;

#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub parts: &'a [Part],
    pub numbers: &'a [f64],
}

impl Value<'_> {
    /// With the fewest digits that read back as the same numbers.
    pub fn exact(self) -> String {
        self.write(
            |base, number| if base == Base::Float { format!("{:?}", number as f32) } else { format!("{number:?}") },
        )
    }

    /// To about four digits.
    pub fn brief(self) -> String {
        self.write(|_, number| Self::round(number))
    }

    /// One number, as [`Self::brief`] would write it.
    pub fn round(number: f64) -> String {
        let size = number.abs();
        if size != 0.0 && size.is_finite() && !(1e-3..1e6).contains(&size) {
            return format!("{number:.1e}");
        }
        let decimals = [(1000.0, 0), (100.0, 1), (10.0, 2), (0.1, 3)].iter().find(|(least, _)| size >= *least);
        let text = format!("{number:.*}", decimals.map_or(4, |(_, decimals)| *decimals));
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
    }

    /// Red, green and blue, if it could be a colour.
    pub fn color(self) -> Option<[f32; 3]> {
        const BRIGHTEST: f64 = 4.0;
        let is_vector = matches!(self.parts, [only] if only.ty.base == Base::Float && only.ty.rows >= 3);
        let is_light = self.numbers.iter().take(3).all(|number| (0.0..=BRIGHTEST).contains(number));
        (is_vector && is_light).then(|| std::array::from_fn(|index| self.numbers[index] as f32))
    }

    /// The kind of each number.
    pub fn bases(self) -> impl Iterator<Item = Base> {
        self.parts.iter().flat_map(|part| std::iter::repeat_n(part.ty.base, part.ty.rows))
    }

    fn write(self, fraction: impl Fn(Base, f64) -> String) -> String {
        let mut numbers = self.numbers.iter().copied();
        let mut write_part = |part: &Part| {
            let write_number = |number: f64| match part.ty.base {
                Base::Bool => (number != 0.0).to_string(),
                Base::Int | Base::Uint => number.to_string(),
                _ if !number.is_finite() => number.to_string(),
                base => fraction(base, number),
            };
            let texts: Vec<String> = numbers.by_ref().take(part.ty.rows).map(write_number).collect();
            let text = if texts.len() == 1 { texts.concat() } else { format!("({})", texts.join(", ")) };
            // The columns of a matrix and the elements of an array speak for themselves.
            if part.label.contains('.') { format!("{}: {text}", part.label.trim_start_matches('.')) } else { text }
        };
        match self.parts {
            [only] if only.label.is_empty() => write_part(only),
            parts => format!("{{{}}}", parts.iter().map(write_part).collect::<Vec<_>>().join(", ")),
        }
    }
}
