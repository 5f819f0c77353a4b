//! A program's `buffer` blocks and atomic counters: where each is bound, and how its memory is laid out.

mod layout;

pub use layout::{Column, Table};

use super::tree::{Block, Expression, Name, Qualifier, Qualifiers, Statement, Variable};
use super::types::Shape;
use super::unit::Unit;
use crate::base::{Base, Stage, Type};
use crate::source::Span;
use layout::Rules;

const COUNTER_BYTES: u64 = 4;

#[derive(Debug, Clone)]
pub struct Storage {
    /// The block's name, or that of each counter at one binding.
    pub names: Vec<String>,
    pub is_counters: bool,
    /// As the shader gives it.
    pub declared_binding: Option<u32>,
    /// As the driver is given it.
    pub binding: u32,
    pub reads: bool,
    pub writes: bool,
    /// By a stage before the fragment shader.
    pub is_written_early: bool,
    /// One for each member.
    pub tables: Vec<Table>,
    pub span: Span,
}

impl Storage {
    fn note_use(&mut self, stage: Stage, reads: bool, writes: bool) {
        self.reads |= reads;
        self.writes |= writes;
        self.is_written_early |= writes && stage < Stage::Fragment;
    }

    /// The array whose length the buffer decides.
    pub fn open_table(&self) -> Option<&Table> {
        self.tables.last().filter(|table| table.rows.is_none())
    }

    /// With this many rows in its open table.
    pub fn bytes(&self, rows: u64) -> u64 {
        self.tables.iter().map(|table| table.end(rows)).max().unwrap_or(0)
    }
}

/// The executor binds buffers by these numbers, which makes every block's layout a standard one too.
pub fn collect(units: &mut [Unit]) -> Vec<Storage> {
    let mut all: Vec<Storage> = Vec::new();
    for unit in units {
        let mut tree = std::mem::take(&mut unit.tree);
        for statement in &mut tree {
            match statement {
                Statement::Block(block) if block.qualifiers.has("buffer") => add_block(unit, block, &mut all),
                Statement::Variable(variable) if is_counter(&variable.shape) => add_counter(unit, variable, &mut all),
                _ => {}
            }
        }
        unit.tree = tree;
    }
    all
}

pub fn is_counter(shape: &Shape) -> bool {
    matches!(shape.innermost(), Shape::Opaque(name) if **name == *"atomic_uint")
}

fn add_block(unit: &mut Unit, block: &mut Block, all: &mut Vec<Storage>) {
    let at = block.name.at;
    let rules = Rules::of(&block.qualifiers);
    let is_one = block.instance.as_ref().is_none_or(|instance| instance.lengths.is_empty());
    let Some(tables) = layout::tables(&unit.symbols, &block.members, rules).filter(|_| is_one) else {
        let error = unit.sources.error(at, format!("the size of the block `{}` cannot be worked out", block.name.text));
        return unit.notes.add(
            error.hint("give its arrays plain whole numbers as lengths, but for the last, and make no array of blocks"),
        );
    };
    let named = block.instance.as_ref().map_or_else(
        || Vec::from_iter(block.members.iter().map(|member| &member.name)),
        |instance| vec![&instance.name],
    );
    let symbols = || named.iter().filter_map(|name| Some(&unit.symbols[name.symbol?]));
    // These write through an argument, which the resolver does not follow.
    let is_atomic = |name: &str| name.starts_with("atomic") && !name.starts_with("atomicCounter");
    let has_atomics = unit.symbols.built_ins().any(|symbol| is_atomic(&symbol.name));
    let is_used = symbols().any(|symbol| symbol.is_used());
    let reads = is_used && !block.qualifiers.has("writeonly");
    let writes = is_used
        && !block.qualifiers.has("readonly")
        && (has_atomics || symbols().any(|symbol| symbol.first_write.is_some()));
    let names = vec![block.name.text.to_string()];
    let place = all.iter().position(|known| known.names == names && !known.is_counters).unwrap_or_else(|| {
        let binding = all.iter().filter(|known| !known.is_counters).count() as u32;
        let declared_binding = unit.symbols.layout_number(&block.qualifiers, "binding");
        let span = unit.sources.span(at.written);
        all.push(Storage {
            names,
            is_counters: false,
            declared_binding,
            binding,
            reads,
            writes,
            is_written_early: false,
            tables,
            span,
        });
        all.len() - 1
    });
    all[place].note_use(unit.stage, reads, writes);
    let words = [rules.name(), if rules.is_row_major { "row_major" } else { "column_major" }];
    set_layout(&mut block.qualifiers, &block.name, &words, &[("binding", all[place].binding.into())]);
}

/// Counters with one binding share a buffer. One with no binding has a buffer to itself.
fn add_counter(unit: &mut Unit, counter: &mut Variable, all: &mut Vec<Storage>) {
    let name = counter.name.text.to_string();
    let declared_binding = unit.symbols.layout_number(&counter.qualifiers, "binding");
    let is_its_own = |known: &Storage| {
        known.names.contains(&name) || declared_binding.is_some() && known.declared_binding == declared_binding
    };
    let place = all.iter().position(|known| known.is_counters && is_its_own(known)).unwrap_or_else(|| {
        let binding = all.iter().filter(|known| known.is_counters).count() as u32;
        let (names, tables, span) = (Vec::new(), Vec::new(), unit.sources.span(counter.name.at.written));
        all.push(Storage {
            names,
            is_counters: true,
            declared_binding,
            binding,
            reads: false,
            writes: false,
            is_written_early: false,
            tables,
            span,
        });
        all.len() - 1
    });
    let storage = &mut all[place];
    if !storage.names.contains(&name) {
        let following = storage.tables.last().map_or(0, |table| table.end(0));
        let offset = unit.symbols.layout_number(&counter.qualifiers, "offset").map_or(following, u64::from);
        let columns = vec![Column { name: String::new(), ty: Type::vector(Base::Uint, 1), offset: 0 }];
        let is_array = matches!(counter.shape, Shape::Array(..));
        let rows = Some(counter.shape.length().unwrap_or(1) as u64);
        storage.tables.push(Table { name: name.clone(), offset, stride: COUNTER_BYTES, rows, is_array, columns });
        storage.names.push(name.clone());
    }
    let is_used = counter.name.symbol.is_some_and(|id| unit.symbols[id].is_used());
    let counts = unit
        .symbols
        .built_ins()
        .any(|symbol| symbol.name.strip_prefix("atomicCounter").is_some_and(|rest| !rest.is_empty()));
    storage.note_use(unit.stage, is_used, is_used && counts);
    let offset = storage.tables.iter().find(|table| table.name == name).map_or(0, |table| table.offset);
    set_layout(&mut counter.qualifiers, &counter.name, &[], &[("binding", storage.binding.into()), ("offset", offset)]);
}

fn set_layout(qualifiers: &mut Qualifiers, owner: &Name, words: &[&str], numbers: &[(&str, u64)]) {
    let at = owner.at;
    let numbers =
        numbers.iter().map(|(key, number)| (Name::new(*key, at), Some(Expression::own(number.to_string(), at))));
    let entries = words.iter().map(|word| (Name::new(*word, at), None)).chain(numbers).collect();
    qualifiers.remove("layout");
    qualifiers.0.insert(0, Qualifier { word: Name::new("layout", at), entries });
}
