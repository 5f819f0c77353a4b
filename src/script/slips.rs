//! Slips of the hand that have one sensible reading: a decimal comma, and a wrong closing bracket.

use super::items::{Closing, Item, Kind};
use crate::diagnostic::Diagnostic;

pub const DECIMAL_COMMA_HINT: &str =
    "a decimal comma is the likely cause: commas separate numbers, so write 0.5, not 0,5";

/// Whether two items are joined like `0,01`.
fn is_joined(first: &Item, second: &Item) -> bool {
    let between = first.span.source.text.get(first.span.range.end..second.span.range.start);
    let is_whole = |item: &Item| item.is_number() && !item.text().contains(['.', 'e', 'E']);
    between == Some(",") && is_whole(first) && is_whole(second) && !second.text().starts_with(['-', '+'])
}

/// The places of the items that are joined to the next.
fn joints(items: &[Item]) -> Vec<usize> {
    (1..items.len()).filter(|&next| is_joined(&items[next - 1], &items[next])).map(|next| next - 1).collect()
}

pub fn has_decimal_comma(items: &[Item]) -> bool {
    !joints(items).is_empty() || items.iter().any(|item| has_decimal_comma(item.members()))
}

fn join(items: &[Item], joints: &[usize]) -> Vec<Item> {
    let mut joined: Vec<Item> = Vec::new();
    for (index, item) in items.iter().enumerate() {
        match joined.last_mut().filter(|_| joints.binary_search(&(index - 1)).is_ok()) {
            Some(whole) => whole.span = whole.span.to(&item.span),
            None => joined.push(item.clone()),
        }
    }
    joined
}

/// The items with every joining comma read as a decimal point. None if there are none, or if a run such as `0,5,1`
/// shows that commas part numbers too.
pub fn with_decimal_points(items: &[Item]) -> Option<Vec<Item>> {
    let joints = joints(items);
    if !has_decimal_comma(items) || joints.windows(2).any(|pair| pair[1] == pair[0] + 1) {
        return None;
    }
    let mut joined = join(items, &joints);
    for item in &mut joined {
        if let Kind::Group(_, members, _) = &mut item.kind
            && has_decimal_comma(members)
        {
            *members = with_decimal_points(members)?;
        }
    }
    Some(joined)
}

/// Each way of reading just one comma as a decimal point.
pub fn with_one_decimal_point(items: &[Item]) -> impl Iterator<Item = Vec<Item>> {
    joints(items).into_iter().map(|joint| join(items, &[joint]))
}

/// Says how the numbers in `joined` that have a comma were read.
pub fn decimal_comma_warnings(joined: &[Item]) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for item in joined {
        if item.is_number() && item.text().contains(',') {
            let meant = item.text().replace(',', ".");
            let message = format!("`{}` has a decimal comma, and is read as {meant}", item.text());
            warnings.push(Diagnostic::warning(&item.span, message).hint(format!("write `{meant}`")));
        }
        warnings.extend(decimal_comma_warnings(item.members()));
    }
    warnings
}

/// For numbers that can be read either way, and are taken as written: `Scale 1,5`.
pub fn doubtful_comma(items: &[Item]) -> Option<Diagnostic> {
    let has_points = items.iter().any(|item| item.is_number() && item.text().contains('.'));
    with_decimal_points(items).filter(|_| !has_points)?;
    // `50,50` and `4,4` are pairs more often than not; `0,25` and `1,5` seldom are.
    let is_doubtful = |&joint: &usize| {
        let (whole, fraction) = (items[joint].text(), items[joint + 1].text());
        fraction.parse() != Ok(0) && (whole.parse() == Ok(0) || fraction.len() == 1 && fraction != whole)
    };
    let joint = joints(items).into_iter().find(is_doubtful)?;
    let (first, second) = (items[joint].text(), items[joint + 1].text());
    let message = format!("`{first},{second}` is read as two numbers, since commas separate numbers");
    let warning = Diagnostic::warning(&items[joint].span.to(&items[joint + 1].span), message);
    Some(warning.hint(format!("write `{first}.{second}` for one number, or `{first} {second}` for two")))
}

/// For `uGain (0 .5 1)`. Round brackets are letters, so this is otherwise a run of nonsense.
pub fn round_brackets_warning(items: &[Item]) -> Option<Diagnostic> {
    let starts_a_number =
        |rest: &str| rest.is_empty() || rest.starts_with(|c: char| c.is_ascii_digit() || "-.".contains(c));
    let open = items.iter().position(|item| item.text().strip_prefix('(').is_some_and(starts_a_number))?;
    let close = items[open..].iter().find(|item| item.text().ends_with(')'))?;
    let warning = Diagnostic::warning(&items[open].span.to(&close.span), "round brackets do not make a value");
    Some(warning.hint("write `<min value max>` for a slider, `{r g b}` for a colour, or `[x y z]` for a vector"))
}

/// `taken_for` is the bracket that the group is read as having.
pub fn wrong_bracket_warning(group: &Item, taken_for: &str) -> Option<Diagnostic> {
    let Kind::Group(bracket, _, Closing::Wrong(found)) = group.kind else { return None };
    let message =
        format!("this opens with `{}` and closes with `{found}`, and is read as `{taken_for}`", bracket.opening());
    Some(Diagnostic::warning(&group.span, message).hint("make the two brackets match"))
}
