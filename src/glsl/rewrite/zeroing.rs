//! Every variable and `out` parameter starts at zero, as WebGL promises and as NVIDIA's users have come to expect.

use super::names::safe_spelling;
use crate::base::limits;
use crate::glsl::dialect::Dialect;
use crate::glsl::resolve::Symbols;
use crate::glsl::tree::{Expression, Statement, Variable};
use crate::glsl::types::Shape;
use crate::glsl::unit::Unit;
use crate::glsl::walk;

pub fn start_at_zero(unit: &mut Unit) {
    let mut zeroer = Zeroer { symbols: &unit.symbols, dialect: unit.dialect, budget: limits::ZEROING_BYTES };
    for variable in walk::variables(&mut unit.tree) {
        unit.additions.on_entry += &zeroer.start(variable);
    }
    walk::statements(&mut unit.tree, &mut |statement| {
        statement.bodies().into_iter().for_each(|body| zeroer.start_locals(body));
        if let Statement::Function(function) = statement
            && let Some(body) = &mut function.body
        {
            let outputs = function.parameters.iter().filter(|parameter| is_output_only(parameter));
            body.insert(0, Statement::Own(outputs.map(|parameter| zeroer.fill_variable(parameter)).collect()));
        }
    });
    if zeroer.budget == 0 {
        let message = "this shader's structs are too large for all of them to start at zero";
        unit.notes.add(unit.sources.warning(Default::default(), message).hint("give each variable a value yourself"));
    }
}

fn is_output_only(parameter: &Variable) -> bool {
    parameter.qualifiers.has("out") && !parameter.qualifiers.has("in") && !parameter.name.text.is_empty()
}

struct Zeroer<'a> {
    symbols: &'a Symbols,
    dialect: Dialect,
    /// Structs of structs could otherwise ask for text without end.
    budget: usize,
}

impl Zeroer<'_> {
    fn start_locals(&mut self, body: &mut Vec<Statement>) {
        for mut statement in std::mem::take(body) {
            let filling = if let Statement::Variable(it) = &mut statement { self.start(it) } else { String::new() };
            body.push(statement);
            body.extend((!filling.is_empty()).then_some(Statement::Own(filling)));
        }
    }

    /// A number gets an initializer. For anything else, it returns the statements to run.
    fn start(&mut self, variable: &mut Variable) -> String {
        let is_plain = variable.qualifiers.0.iter().all(|qualifier| qualifier.word.is("precise"));
        let is_used = variable.name.symbol.is_none_or(|id| self.symbols[id].is_used());
        if variable.initializer.is_some() || !is_plain || !is_used {
            return String::new();
        }
        let Some(ty) = variable.shape.numeric() else { return self.fill_variable(variable) };
        variable.initializer = Some(Expression::own(format!("{ty}(0)"), variable.name.at));
        String::new()
    }

    fn fill_variable(&mut self, variable: &Variable) -> String {
        // An array that is sized by its uses has no length to ask for.
        let is_sized = variable.ty.lengths.iter().all(Option::is_some);
        if is_sized { self.fill(self.symbols.spelling(&variable.name), &variable.shape) } else { String::new() }
    }

    fn fill(&mut self, place: &str, shape: &Shape) -> String {
        self.budget = self.budget.saturating_sub(place.len() * usize::from(place.contains(['.', '['])));
        match shape {
            _ if self.budget == 0 => String::new(),
            Shape::Numeric(ty) => format!("{place} = {ty}(0); "),
            Shape::Array(element, _) => {
                let index = format!("glib_I{}", place.matches('[').count());
                let each = self.fill(&format!("{place}[{index}]"), element);
                format!("for (int {index} = 0; {index} < {place}.length(); {index}++) {{ {each}}} ")
            }
            _ => {
                let mut text = String::new();
                for member in self.symbols.members(shape) {
                    let name = safe_spelling(&member.name, self.dialect);
                    text += &self.fill(&format!("{place}.{name}"), &member.shape);
                    if self.budget == 0 {
                        break;
                    }
                }
                text
            }
        }
    }
}
