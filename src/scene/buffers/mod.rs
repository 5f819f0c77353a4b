//! Storage buffers: the script's, and those that a block needs and the script does not mention.

mod numbers;

use crate::base::digest::{Digest, digest};
use crate::base::limits;
use crate::diagnostic::{Diagnostic, Report};
use crate::files::Files;
use crate::glsl::{Storage, Table};
use crate::script::{Command, FileName, Statement, Uniform, Unit};
use crate::source::{self, Span};
use std::sync::Arc;

/// An index into [`super::Plan::buffers`].
pub type BufferId = usize;

#[derive(Debug)]
pub struct Buffer {
    /// A reload keeps the contents of a buffer whose identity is unchanged.
    pub identity: Digest,
    pub name: String,
    pub span: Span,
    /// 0 until a program uses it.
    pub bytes: u64,
    /// What it starts with. Past the end of this, it is zero.
    pub start: Arc<Vec<u8>>,
    /// As the first program to use it declares them.
    pub tables: Vec<Table>,
    /// What it holds cannot be made again from the frame's inputs alone.
    pub holds_history: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct BufferUse {
    pub buffer: BufferId,
    pub binding: u32,
    pub is_counters: bool,
    pub reads: bool,
    pub writes: bool,
}

struct Declared {
    unit: Unit,
    rows: Option<u32>,
    file: Option<FileName>,
}

#[derive(Default)]
pub struct Buffers {
    pub list: Vec<Buffer>,
    /// One for each of the first in the list.
    declared: Vec<Declared>,
}

impl Buffers {
    pub fn declare(statements: &[Statement], report: &mut Report) -> Self {
        let mut buffers = Self::default();
        for Statement { command, span } in statements {
            let Command::StorageBuffer { unit, rows, file } = command else { continue };
            if let Some(first) = buffers.on(unit.number) {
                report.add(
                    Diagnostic::error(span, format!("{unit} is declared twice"))
                        .related(&buffers.list[first].span, "the first"),
                );
                continue;
            }
            buffers.add(unit.name.as_deref().map_or_else(|| format!("buffer {}", unit.number), str::to_owned), span);
            buffers.declared.push(Declared { unit: unit.clone(), rows: *rows, file: file.clone() });
        }
        buffers
    }

    fn add(&mut self, name: String, span: &Span) -> BufferId {
        let (start, tables) = Default::default();
        self.list.push(Buffer {
            identity: 0,
            name,
            span: span.origin(),
            bytes: 0,
            start,
            tables,
            holds_history: false,
        });
        self.list.len() - 1
    }

    fn on(&self, unit: u32) -> Option<BufferId> {
        self.declared.iter().position(|declared| declared.unit.number == unit)
    }

    pub fn require(&self, unit: &Unit, span: &Span) -> Result<BufferId, Diagnostic> {
        let hint = format!("declare one, as in `StorageBuffer {}`", unit.word());
        self.on(unit.number)
            .ok_or_else(|| Diagnostic::error(span, format!("{unit} holds no storage buffer")).hint(hint))
    }

    /// A block reads the buffer that the `Program` line gives it, else that of its own name, else that of its binding.
    pub fn attach(
        &mut self,
        storage: &Storage,
        given: &[Uniform],
        files: &mut Files,
        report: &mut Report,
    ) -> Result<BufferUse, Diagnostic> {
        let is_its_name = |name: &str| storage.names.iter().any(|own| own == name);
        let buffer = match given.iter().rfind(|uniform| is_its_name(uniform.name.text())) {
            Some(Uniform { textures, setting, .. }) => {
                self.require(textures.first().unwrap_or(&Unit::numbered(setting.value[0] as u32)), &setting.span)?
            }
            None => {
                let found = self
                    .list
                    .iter()
                    .position(|buffer| is_its_name(&buffer.name))
                    .or_else(|| self.on(storage.declared_binding?));
                found.unwrap_or_else(|| self.add(storage.names[0].clone(), &storage.span))
            }
        };
        if self.list[buffer].bytes == 0 {
            self.lay_out(buffer, storage, files, report)?;
        }
        let Buffer { name, bytes, span, .. } = &self.list[buffer];
        if storage.bytes(1) > *bytes {
            let message =
                format!("`{}` needs {} bytes, and the buffer `{name}` has {bytes}", storage.names[0], storage.bytes(1));
            return Err(Diagnostic::error(&storage.span, message)
                .related(span, "its size is set by the first program that uses it"));
        }
        let &Storage { binding, is_counters, reads, writes, .. } = storage;
        Ok(BufferUse { buffer, binding, is_counters, reads, writes })
    }

    fn lay_out(
        &mut self,
        id: BufferId,
        storage: &Storage,
        files: &mut Files,
        report: &mut Report,
    ) -> Result<(), Diagnostic> {
        let (rows, file) =
            self.declared.get(id).map_or((None, None), |declared| (declared.rows, declared.file.as_ref()));
        let (start, key) = file.map(|file| read(file, storage, files, report)).transpose()?.unwrap_or_default();
        let others: u64 = self.list.iter().map(|buffer| buffer.bytes).sum();
        let buffer = &mut self.list[id];
        let rows_in_file = |table: &Table| (start.len() as u64).saturating_sub(table.offset).div_ceil(table.stride);
        let open_rows = rows.map(u64::from).or_else(|| storage.open_table().map(rows_in_file)).unwrap_or(1);
        let bytes = storage.bytes(open_rows);
        if let Some(table) = storage.open_table().filter(|_| open_rows == 0) {
            let error = Diagnostic::error(&storage.span, format!("nothing says how long `{}` is", table.name));
            return Err(
                error.hint(format!("give its buffer rows or a file, as in `StorageBuffer {} 1000`", buffer.name))
            );
        } else if others.saturating_add(bytes) > limits::BUFFER_BYTES {
            let [needed, limit] = [others.saturating_add(bytes), limits::BUFFER_BYTES].map(limits::mebibytes);
            return Err(Diagnostic::error(
                &buffer.span,
                format!("the scene's buffers need {needed} with this one, and the limit is {limit}"),
            ));
        } else if rows.is_some() && storage.open_table().is_none() {
            report.add(Diagnostic::warning(
                &buffer.span,
                "the rows are ignored, since the shader gives every array its length",
            ));
        }
        if let Some(file) = file.filter(|_| start.len() as u64 > bytes) {
            report.add(Diagnostic::warning(
                &file.span,
                format!("`{}` holds more than the buffer does; the rest is ignored", file.name),
            ));
        }
        buffer.identity = digest((&buffer.name, bytes, &storage.tables, key));
        buffer.bytes = bytes;
        buffer.start = start;
        buffer.tables.clone_from(&storage.tables);
        Ok(())
    }
}

/// A text of numbers is laid out as the block is. Any other file is the bytes themselves.
fn read(
    file: &FileName,
    storage: &Storage,
    files: &mut Files,
    report: &mut Report,
) -> Result<(Arc<Vec<u8>>, Digest), Diagnostic> {
    let path = files.find(&file.name, &file.span, report)?;
    let is_text = matches!(source::extension(&path).as_str(), "csv" | "tsv" | "txt");
    let decode = |bytes: &[u8]| {
        if is_text { numbers::pack(&source::encoding::decode(bytes), &storage.tables) } else { Ok(bytes.to_vec()) }
    };
    let decoded = files.asset(&path, digest(("buffer", is_text, &storage.tables)), decode);
    decoded.map_err(|cause| Diagnostic::error(&file.span, format!("cannot read `{}`: {cause}", file.name)))
}
