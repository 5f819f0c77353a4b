//! Turns each uniform block into plain uniforms, so that its members are fed like any others.

use super::tree::{Block, Qualifiers, Statement, TypeName, Variable};
use super::types::Shape;

/// For a tree that is yet to be resolved.
pub fn dissolve(tree: &mut Vec<Statement>) {
    for statement in std::mem::take(tree) {
        match statement {
            Statement::Block(block) if block.qualifiers.has("uniform") => tree.extend(plain_uniforms(block)),
            other => tree.push(other),
        }
    }
}

fn plain_uniforms(Block { name, members, instance, .. }: Block) -> Vec<Statement> {
    let mut uniform = Qualifiers::default();
    uniform.add("uniform", name.at);
    let with = |qualifiers: &Qualifiers| {
        members.iter().map(|member| Variable { qualifiers: qualifiers.clone(), ..member.clone() }).collect::<Vec<_>>()
    };
    let Some(instance) = instance else { return with(&uniform).into_iter().map(Statement::Variable).collect() };
    let whole = Variable {
        qualifiers: uniform,
        ty: TypeName { name: name.clone(), lengths: instance.lengths },
        end: instance.name.at,
        name: instance.name,
        initializer: None,
        shape: Shape::Unknown,
    };
    vec![Statement::Struct(name, with(&Qualifiers::default())), Statement::Variable(whole)]
}
