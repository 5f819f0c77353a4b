//! What a browser makes safe or shows, and desktop GL leaves undefined.

use crate::base::Base;
use crate::glsl::resolve::library::ASSERTION;
use crate::glsl::tree::{Expression, Form, Name, Statement, Variable};
use crate::glsl::types::Shape;
use crate::glsl::unit::Unit;
use crate::glsl::{Entry, walk};

/// An index past either end reaches the element at that end.
pub fn clamp_indices(unit: &mut Unit) {
    walk::expressions(&mut unit.tree, &mut |expression| {
        if let Form::Index(whole, index) = &mut expression.form
            && !index.is_constant
            && let Some(last) = whole.shape.length().and_then(|length| length.checked_sub(1))
        {
            if index.shape == Shape::vector(Base::Uint, 1) {
                index.pass_to("min", &[&format!("{last}u")]);
            } else {
                index.pass_to("int", &[]);
                index.pass_to("clamp", &["0", &last.to_string()]);
            }
        }
    });
}

/// A function that runs off its end returns a variable that nothing has set, and so zero.
pub fn complete_returns(unit: &mut Unit) {
    for function in walk::functions(&mut unit.tree).filter(|function| function.result_shape != Shape::Void) {
        let Some(body) = &mut function.body else { continue };
        if matches!(body.last(), Some(Statement::Jump(keyword, _)) if keyword.is("return")) {
            continue;
        }
        let at = function.name.at;
        let name = Name::new("glib_Result", at);
        let result = Variable::plain(function.result.clone(), name.clone(), function.result_shape.clone());
        body.push(Statement::Variable(result));
        body.push(Statement::Jump(Name::new("return", at), Some(Expression::new(Form::Name(name), at))));
    }
}

/// An assertion that fails turns its pixel red. Only an image has a pixel to show it on.
pub fn supply_assertions(Unit { entry, symbols, additions, .. }: &mut Unit) {
    let name = format!("glibw_{ASSERTION}");
    if !symbols.respell(ASSERTION, &name) {
        return;
    }
    additions.declare("bool glib_HasFailed = false;");
    additions.declare(format!("void {name}(bool holds) {{ if (!holds) glib_HasFailed = true; }}"));
    additions.declare(format!("void {name}(bool holds, int kind) {{ {name}(holds); }}"));
    if *entry == Some(Entry::Image) {
        additions.on_exit += "if (glib_HasFailed) glib_FragColor = vec4(1, 0, 0, 1); ";
    }
}
