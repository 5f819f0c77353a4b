//! Chooses among the overloads of a shader's own functions, without trying each of them at every call.

use super::symbols::{Role, Signature, Symbols};
use crate::base::{Base, Type};
use crate::glsl::types::{Shape, SymbolId};
use std::collections::HashMap;

/// How well a call's arguments suit an overload.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
enum Fit {
    No,
    Possible,
    Exact,
}

/// Places in the functions' lists of signatures.
#[derive(Default)]
pub struct Overloads {
    by_parameters: HashMap<(SymbolId, Vec<Shape>), usize>,
    /// Under None are those with a parameter of unknown type, which any argument may suit.
    by_outlines: HashMap<(SymbolId, Option<Vec<Shape>>), Vec<usize>>,
}

impl Overloads {
    /// A definition adds nothing to its prototype.
    pub fn add(&mut self, symbols: &mut Symbols, function: SymbolId, signature: Signature) {
        let Role::Function(signatures) = &mut symbols[function].role else { return };
        let place = signatures.len();
        let outlines = outlines(&signature.parameters);
        if outlines.is_some() {
            let first = *self.by_parameters.entry((function, signature.parameters.clone())).or_insert(place);
            if signatures.get(first) == Some(&signature) {
                return;
            }
        }
        self.by_outlines.entry((function, outlines)).or_default().push(place);
        signatures.push(signature);
    }

    /// Its result is unknown if several suit equally well and differ in theirs.
    pub fn best(&self, symbols: &Symbols, function: SymbolId, arguments: &[&Shape]) -> Option<Signature> {
        let Role::Function(signatures) = &symbols[function].role else { return None };
        let arguments: Vec<Shape> = arguments.iter().copied().cloned().collect();
        if let Some(&exact) = self.by_parameters.get(&(function, arguments.clone())) {
            return Some(signatures[exact].clone());
        }
        let Some(outlines) = outlines(&arguments) else { return best_of(signatures.iter(), &arguments) };
        let lists = [Some(outlines), None].into_iter().filter_map(|key| self.by_outlines.get(&(function, key)));
        let mut places: Vec<usize> = lists.flatten().copied().collect();
        places.sort_unstable();
        best_of(places.iter().map(|&place| &signatures[place]), &arguments)
    }
}

/// None if the type of any is unknown.
fn outlines(shapes: &[Shape]) -> Option<Vec<Shape>> {
    shapes.iter().map(outline).collect()
}

/// What no conversion can change.
fn outline(shape: &Shape) -> Option<Shape> {
    match shape {
        Shape::Unknown => None,
        Shape::Numeric(ty) => Some(Shape::Numeric(Type { base: Base::Float, ..*ty })),
        Shape::Array(element, _) => Some(Shape::Array(Box::new(outline(element)?), None)),
        Shape::Void | Shape::Opaque(_) | Shape::Struct(_) => Some(shape.clone()),
    }
}

fn best_of<'a>(candidates: impl Iterator<Item = &'a Signature> + Clone, arguments: &[Shape]) -> Option<Signature> {
    let fit_of = |signature: &Signature| {
        let fits = signature.parameters.iter().zip(arguments).map(|(wanted, given)| fit(wanted, given));
        if signature.parameters.len() == arguments.len() { fits.min().unwrap_or(Fit::Exact) } else { Fit::No }
    };
    let best = candidates.clone().map(fit_of).max().filter(|&best| best != Fit::No)?;
    let mut equals = candidates.filter(|signature| fit_of(signature) == best);
    let first = equals.next()?.clone();
    let is_sure = equals.all(|other| other.result == first.result);
    Some(if is_sure { first } else { Signature { result: Shape::Unknown, ..first } })
}

fn fit(wanted: &Shape, given: &Shape) -> Fit {
    match (wanted, given) {
        (Shape::Unknown, _) | (_, Shape::Unknown) => Fit::Possible,
        _ if wanted == given => Fit::Exact,
        (Shape::Numeric(wanted), Shape::Numeric(given)) => {
            let widens = (wanted.rows, wanted.columns) == (given.rows, given.columns) && given.base < wanted.base;
            if widens { Fit::Possible } else { Fit::No }
        }
        (Shape::Array(wanted, one), Shape::Array(given, other)) if one.is_none() || other.is_none() => {
            fit(wanted, given).min(Fit::Possible)
        }
        _ => Fit::No,
    }
}
