//! Initializers that only NVIDIA or GLSL 4.20 would take.

use crate::glsl::origin::Origin;
use crate::glsl::resolve::Symbols;
use crate::glsl::tree::{Expression, Form, Name, Statement, TypeName, Variable};
use crate::glsl::types::Shape;
use crate::glsl::unit::Unit;
use crate::glsl::walk;

pub fn repair(unit: &mut Unit) {
    let is_old = unit.declared_version() < 420;
    let Unit { tree, symbols, sources, notes, .. } = unit;
    let mut repair = |variable: &mut Variable, is_global: bool| {
        let Some(initializer) = &mut variable.initializer else { return };
        if variable.qualifiers.has("const") && !initializer.is_constant {
            variable.qualifiers.remove("const");
            if is_global || is_old {
                let what = "a `const` set from something that varies";
                notes.add(sources.not_portable(first_varying_part(initializer), what, "remove `const`"));
            }
        }
        if is_old && matches!(initializer.form, Form::Braces(_)) {
            let fix = "use a constructor, such as `float[](1., 2.)`";
            notes.add(sources.not_portable(initializer.at, "a `{...}` initializer", fix));
        }
        use_constructors(initializer, &variable.shape, symbols);
    };
    walk::variables(tree).for_each(|variable| repair(variable, true));
    for body in walk::functions(tree).filter_map(|function| function.body.as_mut()) {
        walk::statements(body, &mut |statement| {
            if let Statement::Variable(variable) = statement {
                repair(variable, false);
            }
        });
    }
}

fn first_varying_part(expression: &mut Expression) -> Origin {
    let mut first = None;
    expression.for_each_child(|part| {
        if first.is_none() && !part.is_constant {
            first = Some(first_varying_part(part));
        }
    });
    first.unwrap_or(expression.at)
}

fn use_constructors(initializer: &mut Expression, shape: &Shape, symbols: &Symbols) {
    // Arrays of arrays came after braces did, so a driver that has the one has the other.
    let has_constructor = !matches!(shape.element(), Shape::Array(..));
    let Form::Braces(parts) = &mut initializer.form else { return };
    let Some(constructor) = symbols.spell(shape).filter(|_| has_constructor) else { return };
    for (index, part) in parts.iter_mut().enumerate() {
        let member = symbols.members(shape).get(index).map(|member| member.shape.clone());
        use_constructors(part, &member.unwrap_or_else(|| shape.element()), symbols);
    }
    initializer.form = Form::Call(TypeName::plain(Name::new(constructor, initializer.at)), std::mem::take(parts));
}
