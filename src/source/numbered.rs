//! File names with a frame number in them, such as `frame_%04d.png`.

#[derive(Debug, Clone, PartialEq)]
pub struct Numbered {
    before: String,
    digits: usize,
    after: String,
}

impl Numbered {
    /// Finds the last `%d` or `%0Nd`.
    pub fn parse(name: &str) -> Option<Self> {
        name.rmatch_indices('%').find_map(|(at, _)| {
            let (digits, after) = name[at + 1..].split_once('d')?;
            // In `50%discount.png` it is part of a word.
            if after.starts_with(char::is_alphabetic) {
                return None;
            }
            let digits = if digits.is_empty() { 0 } else { digits.parse().ok().filter(|digits| *digits <= 20)? };
            Some(Self { before: name[..at].to_owned(), digits, after: after.to_owned() })
        })
    }

    pub fn name(&self, number: u64) -> String {
        format!("{}{number:0digits$}{}", self.before, self.after, digits = self.digits)
    }

    /// The number that gives `name`, ignoring letter case.
    pub fn number_in(&self, name: &str) -> Option<u64> {
        let number = name.get(self.before.len()..name.len().checked_sub(self.after.len())?)?.parse().ok()?;
        self.name(number).eq_ignore_ascii_case(name).then_some(number)
    }
}
