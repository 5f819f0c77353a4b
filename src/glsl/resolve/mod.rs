//! Binds each name to its symbol, and works out the type of each expression.
//!
//! An unknown name is our error. Whether types fit together is left to the driver.

mod expression;
pub mod library;
mod overloads;
mod symbols;

pub use symbols::{Role, Symbol, Symbols};

use super::dialect::Dialect;
use super::origin::{Sources, Text};
use super::tree::{Block, Function, Name, Qualifiers, Statement, TypeName, Variable};
use super::types::{Shape, SymbolId};
use super::vocabulary::{is_type, modern_name};
use crate::base::{Base, Stage, Type};
use crate::diagnostic::{Report, did_you_mean};
use overloads::Overloads;
use std::collections::HashMap;
use symbols::{Member, Signature};

pub struct Setting<'a> {
    pub stage: Stage,
    pub dialect: Dialect,
    pub sources: &'a Sources,
    /// An extension may bring names that we do not know.
    pub has_extensions: bool,
    pub channels: [crate::picture::Kind; super::CHANNELS],
}

struct Resolver<'a> {
    setting: Setting<'a>,
    symbols: Symbols,
    /// For each name, the variables and structs in scope, the innermost last.
    visible: HashMap<Text, Vec<SymbolId>>,
    /// The names that open scopes have declared, in order.
    declared: Vec<Text>,
    overloads: Overloads,
    /// By struct and name.
    member_shapes: HashMap<(SymbolId, Text), Shape>,
    function: Option<SymbolId>,
    report: &'a mut Report,
}

pub fn run<'a>(tree: &mut [Statement], setting: Setting<'a>, report: &'a mut Report) -> Symbols {
    let mut resolver = Resolver {
        setting,
        symbols: Symbols::default(),
        visible: HashMap::new(),
        declared: Vec::new(),
        overloads: Overloads::default(),
        member_shapes: HashMap::new(),
        function: None,
        report,
    };
    tree.iter_mut().for_each(|statement| resolver.statement(statement));
    resolver.symbols
}

impl Resolver<'_> {
    fn in_scope(&mut self, work: impl FnOnce(&mut Self)) {
        let outer = self.declared.len();
        work(self);
        for name in self.declared.split_off(outer) {
            self.visible.get_mut(&name).and_then(Vec::pop);
        }
    }

    fn body(&mut self, body: &mut [Statement]) {
        self.in_scope(|resolver| body.iter_mut().for_each(|statement| resolver.statement(statement)));
    }

    fn declare(&mut self, name: &mut Name, role: Role, shape: Shape) -> SymbolId {
        let id = self.symbols.add(Symbol::new(name.text.clone(), role, shape, name.at));
        self.symbols[id].hides = self.struct_named(&name.text).is_some() && self.symbols[id].role == Role::Variable;
        self.visible.entry(name.text.clone()).or_default().push(id);
        self.declared.push(name.text.clone());
        *name.symbol.insert(id)
    }

    fn innermost(&self, name: &str) -> Option<SymbolId> {
        self.visible.get(name)?.last().copied()
    }

    fn struct_named(&self, name: &str) -> Option<SymbolId> {
        // Looking past one variable is enough for `Ray Ray;`, and keeps this quick.
        let candidates = self.visible.get(name)?.iter().rev().take(2);
        candidates.copied().find(|&id| matches!(self.symbols[id].role, Role::Struct(_)))
    }

    fn note_use(&mut self, name: &mut Name, id: SymbolId) {
        self.symbols[id].users.insert(self.function);
        name.symbol = Some(id);
    }

    fn use_built_in(&mut self, name: &mut Name, shape: Shape) -> SymbolId {
        let id = self.symbols.built_ins.get(&name.text).copied().unwrap_or_else(|| {
            let is_constant = library::is_constant_variable(&name.text);
            let id = self
                .symbols
                .add(Symbol { is_constant, ..Symbol::new(name.text.clone(), Role::BuiltIn, shape, name.at) });
            self.symbols.built_ins.insert(name.text.clone(), id);
            id
        });
        self.note_use(name, id);
        id
    }

    fn unknown(&mut self, name: &Name, what: &str) {
        // Each hint looks through every name.
        if self.report.all().len() > crate::base::limits::DIAGNOSTICS / 4 {
            return;
        }
        let common: Vec<String> = library::common_names().collect();
        let own = self
            .declared
            .iter()
            .chain(self.symbols.all.iter().filter(|it| matches!(it.role, Role::Function(_))).map(|it| &it.name));
        let similar = did_you_mean(&name.text, own.map(|text| &**text).chain(common.iter().map(String::as_str)));
        let hint = match library::variable(&name.text, Stage::Vertex) {
            Some(_) => "only a vertex shader has it; pass it on with an `out`".into(),
            None => similar.unwrap_or_else(|| "declare it before this line, or check its spelling".into()),
        };
        self.report.add(self.setting.sources.error(name.at, format!("`{}` is not {what}", name.text)).hint(hint));
    }

    fn statement(&mut self, statement: &mut Statement) {
        match statement {
            Statement::Variable(variable) => self.variable(variable),
            Statement::Struct(name, members) => {
                let members = self.members(members);
                let id = self.declare(name, Role::Struct(members), Shape::Unknown);
                self.index_members(id);
            }
            Statement::Block(block) => self.block(block),
            Statement::Qualify(qualifiers, names) => {
                self.qualifiers(qualifiers);
                names.iter_mut().for_each(|name| name.symbol = self.innermost(&name.text));
            }
            Statement::Function(function) => self.function(function),
            Statement::Expression(value) => self.expression(value),
            Statement::Scope(body) => self.body(body),
            Statement::If { condition, then, otherwise } => {
                self.expression(condition);
                self.body(then);
                self.body(otherwise);
            }
            Statement::For { condition, step, body, .. } => {
                condition.iter_mut().chain(step).for_each(|part| self.expression(part));
                self.body(body);
            }
            Statement::Do { body, condition: value, .. } | Statement::Switch(value, body) => {
                self.expression(value);
                self.body(body);
            }
            Statement::Label(_, value) | Statement::Jump(_, value) => {
                value.iter_mut().for_each(|it| self.expression(it))
            }
            Statement::Own(_) => {}
        }
    }

    fn qualifiers(&mut self, qualifiers: &mut Qualifiers) {
        let entries = qualifiers.0.iter_mut().flat_map(|qualifier| &mut qualifier.entries);
        entries.filter_map(|(_, value)| value.as_mut()).for_each(|value| self.expression(value));
    }

    /// None if the name is no type's.
    fn named_type(&mut self, name: &mut Name) -> Option<Shape> {
        // WebGL has no doubles, so a struct may take the name of one.
        let is_taken = |ty: &Type| {
            self.setting.dialect == Dialect::WebGl && ty.base == Base::Double && self.struct_named(&name.text).is_some()
        };
        if let Some(ty) = Type::parse(&name.text).filter(|ty| !is_taken(ty)) {
            return Some(Shape::Numeric(ty));
        } else if let Some(id) = self.struct_named(&name.text) {
            self.note_use(name, id);
            return Some(Shape::Struct(id));
        } else if is_type(&name.text) {
            let is_opaque = !name.text.starts_with("dmat");
            return Some(if name.is("void") {
                Shape::Void
            } else if is_opaque {
                Shape::Opaque(name.text.clone())
            } else {
                Shape::Unknown
            });
        }
        let is_legacy_struct =
            name.text.starts_with("gl_") && (name.text.ends_with("Parameters") || name.text.ends_with("Products"));
        let shape = Shape::from(modern_name(&name.text).and_then(|modern| Type::parse(&modern)));
        (is_legacy_struct || shape != Shape::Unknown).then(|| {
            self.use_built_in(name, shape.clone());
            shape
        })
    }

    fn with_lengths(&mut self, element: Shape, ty: &mut TypeName) -> Shape {
        ty.expressions().for_each(|length| self.expression(length));
        ty.lengths.iter().rev().fold(element, |element, length| {
            let length = length.as_ref().and_then(|length| self.symbols.evaluate(length)?.try_into().ok());
            Shape::Array(Box::new(element), length)
        })
    }

    fn type_name(&mut self, ty: &mut TypeName) -> Shape {
        let element = self.named_type(&mut ty.name).unwrap_or_else(|| {
            // A subroutine's type is declared like a function.
            if !self.setting.has_extensions && self.symbols.function(&ty.name.text).is_none() {
                self.unknown(&ty.name, "a type");
            }
            Shape::Unknown
        });
        self.with_lengths(element, ty)
    }

    fn variable(&mut self, variable: &mut Variable) {
        self.qualifiers(&mut variable.qualifiers);
        variable.shape = self.type_name(&mut variable.ty);
        if let Some(initializer) = &mut variable.initializer {
            self.expression(initializer);
            if let Shape::Array(_, length @ None) = &mut variable.shape {
                *length = initializer.shape.length();
            }
        }
        // Declaring a built-in again makes nothing new.
        if variable.name.text.starts_with("gl_") {
            return;
        }
        let id = self.declare(&mut variable.name, Role::Variable, variable.shape.clone());
        if let Some(initializer) =
            variable.initializer.as_ref().filter(|it| it.is_constant && variable.qualifiers.has("const"))
        {
            self.symbols[id].is_constant = true;
            let is_whole = variable.shape.numeric().is_some_and(|ty| ty.base < Base::Float);
            self.symbols[id].value = self.symbols.evaluate(initializer).filter(|_| is_whole);
        }
    }

    fn members(&mut self, members: &mut [Variable]) -> Vec<Member> {
        let describe = |member: &mut Variable| {
            self.qualifiers(&mut member.qualifiers);
            member.shape = self.type_name(&mut member.ty);
            Member { name: member.name.text.clone(), at: member.name.at, end: member.end, shape: member.shape.clone() }
        };
        members.iter_mut().map(describe).collect()
    }

    fn index_members(&mut self, id: SymbolId) {
        for member in self.symbols.members(&Shape::Struct(id)) {
            self.member_shapes.entry((id, member.name.clone())).or_insert_with(|| member.shape.clone());
        }
    }

    fn block(&mut self, block: &mut Block) {
        self.qualifiers(&mut block.qualifiers);
        let Some(instance) = block.instance.as_mut().filter(|instance| !instance.name.text.starts_with("gl_")) else {
            return block.members.iter_mut().for_each(|member| self.variable(member));
        };
        let members = Role::Struct(self.members(&mut block.members));
        let id = self.symbols.add(Symbol::new(block.name.text.clone(), members, Shape::Unknown, block.name.at));
        self.index_members(id);
        let shape = self.with_lengths(Shape::Struct(id), instance);
        self.declare(&mut instance.name, Role::Variable, shape);
    }

    fn function(&mut self, function: &mut Function) {
        function.result_shape = self.type_name(&mut function.result);
        let name = &mut function.name;
        let id = self.symbols.function(&name.text).unwrap_or_else(|| {
            self.symbols.add(Symbol::new(name.text.clone(), Role::Function(Vec::new()), Shape::Unknown, name.at))
        });
        self.symbols.functions.insert(name.text.clone(), id);
        name.symbol = Some(id);
        let outer = self.function.replace(id);
        self.in_scope(|resolver| {
            function.parameters.iter_mut().for_each(|parameter| resolver.variable(parameter));
            let is_output =
                |place: &usize| ["out", "inout"].iter().any(|word| function.parameters[*place].qualifiers.has(word));
            let signature = Signature {
                result: function.result_shape.clone(),
                parameters: function.parameters.iter().map(|parameter| parameter.shape.clone()).collect(),
                outputs: (0..function.parameters.len()).filter(is_output).collect(),
            };
            resolver.overloads.add(&mut resolver.symbols, id, signature);
            function.body.iter_mut().for_each(|body| resolver.body(body));
        });
        self.function = outer;
    }
}
