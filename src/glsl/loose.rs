//! Turns a few literals into one uniform, so that they can be dragged without a compile for each value.

use super::origin::Sources;
use super::tree::{Expression, Form, Name, Statement, TypeName, Variable};
use super::types::Shape;
use super::walk;
use crate::base::Type;
use crate::base::digest::{Digest, digest};
use std::path::PathBuf;

/// Up to four literals of one text.
#[derive(Debug, Clone, PartialEq, Hash)]
pub struct Loose {
    pub path: PathBuf,
    /// Where each starts, after any sign.
    pub starts: Vec<usize>,
    /// They are the parts of a colour, which may take fractions though they are written as whole numbers.
    pub are_fractions: bool,
    /// Tells one drag from the next.
    pub serial: u64,
}

impl Loose {
    /// A `vec4`, which starts as the literals.
    pub const UNIFORM: &str = "glibLooseNumbers";

    /// Of the parameter that sets them.
    pub fn key(&self) -> Digest {
        digest(self)
    }
}

pub fn replace_literals(tree: &mut Vec<Statement>, sources: &Sources, loose: &Loose) {
    let mut originals = vec![Expression::own("0", Default::default()); 4];
    let mut found_at = None;
    walk::expressions(tree, &mut |expression| {
        let Form::Literal(text) = &expression.form else { return };
        let (at, written) = (expression.at, sources.span(expression.at.written).origin());
        let place = loose.starts.iter().position(|&start| start == written.range.start);
        let Some(place) = place.filter(|&place| place < 4 && written.source.path == loose.path) else { return };
        let ty = if loose.are_fractions { "float".to_owned() } else { Type::of_literal(text).to_string() };
        let uniform = Box::new(Expression::new(Form::Name(Name::new(Loose::UNIFORM, at)), at));
        let part = Expression::new(Form::Field(uniform, Name::new(&"xyzw"[place..=place], at)), at);
        originals[place] = std::mem::replace(expression, part);
        expression.pass_to(ty, &[]);
        found_at = Some(at);
    });
    let Some(at) = found_at else { return };
    let vec4 = TypeName::plain(Name::new("vec4", at));
    let mut uniform = Variable::plain(vec4.clone(), Name::new(Loose::UNIFORM, at), Shape::Unknown);
    uniform.qualifiers.add("uniform", at);
    uniform.initializer = Some(Expression::new(Form::Call(vec4, originals), at));
    tree.insert(0, Statement::Variable(uniform));
}
