//! Variables, structs, blocks and functions. Two words in a row start one, so no names need be known.

use super::{Parsed, Parser};
use crate::base::limits;
use crate::glsl::dialect::Dialect;
use crate::glsl::tree::{Block, Expression, Function, Name, Qualifier, Qualifiers, Statement, TypeName, Variable};
use crate::glsl::types::Shape;
use crate::glsl::vocabulary::{is_qualifier, is_type};

impl Parser<'_> {
    pub(super) fn global(&mut self, tree: &mut Vec<Statement>) -> Parsed<()> {
        self.depth = 0;
        if self.peek(0) == ";" {
            self.report.add(self.sources.not_portable(self.here(), "a `;` that ends no declaration", "remove it"));
            return self.expect(";");
        } else if !self.is_word(0) {
            return Err(self.unexpected("a declaration"));
        }
        self.declaration(tree)
    }

    pub(super) fn starts_declaration(&self) -> bool {
        let is_bare_type = is_type(self.peek(0)) && matches!(self.peek(1), ";" | ",");
        self.peek(0) == "struct" || is_bare_type || self.is_word(0) && self.is_word(self.past_lengths(1))
    }

    /// How far ahead the token is that follows any square brackets at `ahead`.
    pub(super) fn past_lengths(&self, mut ahead: usize) -> usize {
        // Lengths are short, and looking further for every index would not be linear.
        const FURTHEST: usize = 200;
        let mut open = 0;
        while (open > 0 || self.peek(ahead) == "[") && ahead < FURTHEST {
            open += i32::from(self.peek(ahead) == "[") - i32::from(self.peek(ahead) == "]");
            ahead += 1;
        }
        if open > 0 { 1 } else { ahead }
    }

    pub(super) fn declaration(&mut self, list: &mut Vec<Statement>) -> Parsed<()> {
        // Desktop GL ignores precision.
        if self.peek(0) == "precision" && self.is_word(1) && self.is_word(2) {
            self.next += 3;
            return self.end_statement("`;`");
        }
        let qualifiers = self.qualifiers()?;
        let names_no_type = self.peek(0) == ";" || matches!(self.peek(1), ";" | ",") && !is_type(self.peek(0));
        if !qualifiers.0.is_empty() && names_no_type {
            return self.qualification(qualifiers, list);
        } else if !qualifiers.0.is_empty() && self.peek(0) != "struct" && self.peek(1) == "{" {
            return self.block(qualifiers).map(|block| list.push(Statement::Block(block)));
        }
        let ty = self.type_name();
        list.append(&mut self.hoisted);
        if self.is_word(0) && self.peek(1) == "(" {
            return self.function(qualifiers, ty?).map(|function| list.push(Statement::Function(function)));
        }
        let mut variables = Vec::new();
        let outcome = self.variables(&qualifiers, &ty?, &mut variables);
        list.extend(variables.into_iter().map(Statement::Variable));
        outcome
    }

    /// A variable is kept even if its initializer cannot be read.
    fn variables(&mut self, qualifiers: &Qualifiers, ty: &TypeName, list: &mut Vec<Variable>) -> Parsed<()> {
        if self.take(";") {
            return Ok(());
        }
        self.take(",");
        loop {
            let variable = self.declarator(qualifiers.clone(), ty.clone())?;
            let place = list.len();
            list.push(variable);
            if self.take("=") {
                list[place].initializer = Some(self.initializer()?);
            }
            list[place].end = self.here();
            if !self.take(",") {
                return self.end_statement("`,` or `;`");
            }
        }
    }

    pub(super) fn declarator(&mut self, qualifiers: Qualifiers, mut ty: TypeName) -> Parsed<Variable> {
        let name = self.name()?;
        ty.lengths.splice(0..0, self.lengths()?);
        Ok(Variable { qualifiers, ..Variable::plain(ty, name, Shape::Unknown) })
    }

    /// A qualifier's word is a plain name unless a word follows it, as in `float sample;`.
    pub(super) fn qualifiers(&mut self) -> Parsed<Qualifiers> {
        let mut qualifiers = Qualifiers::default();
        loop {
            let has_entries = matches!(self.peek(0), "layout" | "subroutine") && self.peek(1) == "(";
            let qualifies = is_qualifier(self.peek(0)) && !self.taken_qualifiers.contains(self.peek(0));
            let is_plain = qualifies && (self.is_word(1) || self.peek(1) == ";");
            if !has_entries && !is_plain {
                return Ok(qualifiers);
            }
            let word = self.advance();
            let entries = if has_entries { self.entries()? } else { Vec::new() };
            if !matches!(&*word.text, "lowp" | "mediump" | "highp") {
                qualifiers.0.push(Qualifier { word, entries });
            }
        }
    }

    fn entries(&mut self) -> Parsed<Vec<(Name, Option<Expression>)>> {
        let mut entries = Vec::new();
        self.expect("(")?;
        loop {
            let key = self.name()?;
            entries.push((key, self.take("=").then(|| self.assignment()).transpose()?));
            if !self.take(",") {
                return self.expect(")").map(|()| entries);
            }
        }
    }

    fn qualification(&mut self, qualifiers: Qualifiers, list: &mut Vec<Statement>) -> Parsed<()> {
        let mut names = Vec::new();
        while self.is_word(0) {
            names.push(self.advance());
            self.take(",");
        }
        list.push(Statement::Qualify(qualifiers, names));
        self.end_statement("`;`")
    }

    pub(super) fn type_name(&mut self) -> Parsed<TypeName> {
        let name = match (self.peek(0), self.peek(1)) {
            ("struct", _) => self.structure()?,
            ("unsigned", "int") => {
                self.next += 1;
                Name { text: "uint".into(), ..self.advance() }
            }
            _ if self.is_word(0) => self.advance(),
            _ => return Err(self.unexpected("a type")),
        };
        Ok(TypeName { name, lengths: self.lengths()? })
    }

    fn lengths(&mut self) -> Parsed<Vec<Option<Expression>>> {
        let mut lengths = Vec::new();
        while lengths.len() < limits::BRACKET_DEPTH && self.take("[") {
            lengths.push(if self.take("]") { None } else { Some(self.bracketed("]")?) });
        }
        Ok(lengths)
    }

    fn structure(&mut self) -> Parsed<Name> {
        let keyword = self.advance();
        let given = self.is_word(0).then(|| self.advance());
        let members = self.members()?;
        // One with no name is named after its first variable, which is the same in every stage.
        let name = given.unwrap_or_else(|| {
            Name::new(format!("glibt_{}", if self.is_word(0) { self.peek(0) } else { "unnamed" }), keyword.at)
        });
        if self.dialect == Dialect::WebGl && is_qualifier(&name.text) {
            self.taken_qualifiers.insert(name.text.clone());
        }
        self.hoisted.push(Statement::Struct(name.clone(), members));
        Ok(name)
    }

    fn members(&mut self) -> Parsed<Vec<Variable>> {
        self.expect("{")?;
        self.nested(|parser| {
            let mut members = Vec::new();
            while !parser.take("}") {
                let qualifiers = parser.qualifiers()?;
                let ty = parser.type_name()?;
                parser.variables(&qualifiers, &ty, &mut members)?;
            }
            Ok(members)
        })
    }

    fn block(&mut self, qualifiers: Qualifiers) -> Parsed<Block> {
        let name = self.name()?;
        let members = self.members()?;
        let instance = self.is_word(0).then(|| self.type_name()).transpose()?;
        self.end_statement("`;`")?;
        Ok(Block { qualifiers, name, members, instance })
    }

    fn function(&mut self, qualifiers: Qualifiers, result: TypeName) -> Parsed<Function> {
        let name = self.name()?;
        let parameters = self.listed_in_brackets(Self::parameter)?;
        let body = if self.take(";") { None } else { Some(self.braced()?) };
        let extent = self.close_scope(result.name.at);
        Ok(Function { qualifiers, result, result_shape: Shape::Unknown, name, parameters, body, extent })
    }

    fn parameter(&mut self) -> Parsed<Variable> {
        let qualifiers = self.qualifiers()?;
        let ty = self.type_name()?;
        if self.is_word(0) {
            return self.declarator(qualifiers, ty);
        }
        let name = Name::new("", ty.name.at);
        Ok(Variable { qualifiers, ..Variable::plain(ty, name, Shape::Unknown) })
    }
}
