//! Joins the files' expansions into one program, and takes it apart again for another run.

use super::linker::Linker;
use super::numbering::{Numbering, index_in_file, owner, provisional};
use super::record::Records;
use crate::program::{Export, MissingImport, ModuleId, Program, Var, VarId};
use crate::{Diagnostic, FileId, Severity, SourceFile, Span, Symbol};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BTreeSet};

/// A program whose modules and sources are on loan from the records.
pub struct Assembly {
    pub program: Program,
    /// The files whose modules it has.
    members: BTreeSet<FileId>,
    /// What each module is called outside it.
    provisional_ids: Vec<ModuleId>,
    /// The variables that are leaked only by other files.
    leaked: Vec<VarId>,
}

impl Assembly {
    /// Of the `requested` files and their imports, which must all be finished.
    pub fn new(linker: &Linker, records: &mut Records, requested: &[FileId]) -> Self {
        let members = records.with_imports(requested);
        let (program, provisional_ids, leaked) = Default::default();
        let mut assembly = Self { program, members, provisional_ids, leaked };
        let unseen = assembly.exports_with_unseen_uses(linker, records);
        assembly.take_sources(linker, records, requested);
        assembly.add_remarks(records);
        assembly.program.installed_racket = linker.resolver.installed_racket();

        let numbering = assembly.take_modules(records);
        let outputs = assembly.members.iter().map(|&file| &records[file].output);
        let handed: Vec<VarId> = outputs.flat_map(|it| &it.leaked_imports).copied().collect();
        let renumbered = |var: VarId| VarId { module: (numbering.0)(var.module), ..var };
        handed.into_iter().map(renumbered).for_each(|var| assembly.leak(var));
        assembly.exposed_variables(records).into_iter().for_each(|var| assembly.leak(var));
        for var in unseen.into_iter().map(renumbered) {
            // A contract guards these uses too.
            if assembly.var(var).exports.contains(&Export::Plain) {
                assembly.leak(var);
            }
        }
        assembly
    }

    /// Leaves the records as they were.
    pub fn give_back(mut self, records: &mut Records) {
        std::mem::take(&mut self.leaked).into_iter().for_each(|var| self.var(var).leaked = false);
        let numbering = Numbering(|id: ModuleId| self.provisional_ids[id.0 as usize]);
        self.program.modules.par_iter_mut().for_each(|module| numbering.renumber(module));
        for (module, &id) in self.program.modules.into_iter().zip(&self.provisional_ids) {
            records[owner(id)].output.modules.push(module);
        }
        for (file, source) in records.ids().zip(self.program.files) {
            if self.members.contains(&file) {
                records[file].source = Some(source);
            }
        }
    }

    fn var(&mut self, id: VarId) -> &mut Var {
        &mut self.program.modules[id.module.0 as usize].vars[id.index as usize]
    }

    fn leak(&mut self, var: VarId) {
        if !std::mem::replace(&mut self.var(var).leaked, true) {
            self.leaked.push(var);
        }
    }

    /// What `require/expose` may take, going by name.
    fn exposed_variables(&self, records: &Records) -> Vec<VarId> {
        let outputs = self.members.iter().map(|&file| &records[file].output);
        let names: FxHashSet<Symbol> =
            outputs.flat_map(|it| &it.exposed_by_name).copied().collect();
        let mut exposed = Vec::new();
        for (id, module) in (0..).zip(&self.program.modules).take_while(|_| !names.is_empty()) {
            let named = (0..).zip(&module.vars).filter(|(_, var)| names.contains(&var.name));
            exposed.extend(named.map(|(index, _)| VarId { module: ModuleId(id), index }));
        }
        exposed
    }

    fn take_sources(&mut self, linker: &Linker, records: &mut Records, requested: &[FileId]) {
        let included = records.included_by(self.members.iter().copied());
        let included_by_request = records.included_by(requested.iter().copied());
        for file in records.ids() {
            let (record, linked) = (&mut records[file], linker.file(file));
            let unread = || {
                let text = linked.included_text().filter(|_| included.contains(&file));
                SourceFile::new(Default::default(), text.unwrap_or_default().into(), false)
            };
            let read = record.source.take_if(|_| self.members.contains(&file));
            let mut source = read.unwrap_or_else(unread);
            source.path.clone_from(&linked.found.path);
            source.requested = record.requested || included_by_request.contains(&file);
            self.program.files.push(source);
        }
    }

    /// Gives the numbering from provisional ids to the program's.
    fn take_modules(
        &mut self,
        records: &mut Records,
    ) -> Numbering<impl Fn(ModuleId) -> ModuleId + use<>> {
        let mut first_modules = vec![0; self.program.files.len()];
        for &file in &self.members {
            let modules = std::mem::take(&mut records[file].output.modules);
            first_modules[file.0 as usize] = self.program.modules.len() as u32;
            self.provisional_ids.extend((0..modules.len()).map(|index| provisional(file, index)));
            self.program.modules.extend(modules);
        }
        let numbering = Numbering(move |id| {
            ModuleId(first_modules[owner(id).0 as usize] + index_in_file(id) as u32)
        });
        self.program.modules.par_iter_mut().for_each(|module| numbering.renumber(module));
        numbering
    }

    /// Adds the diagnostics, the missing imports and the strays.
    fn add_remarks(&mut self, records: &Records) {
        let program = &mut self.program;
        let mut accounted = FxHashSet::<Span>::default();
        let mut missing = BTreeMap::<&str, Vec<Span>>::new();
        for &file in &self.members {
            let (record, source) = (&records[file], &program.files[file.0 as usize]);
            let output = &record.output;
            program.diagnostics.extend(record.failure.clone().map(|failure| Diagnostic {
                path: source.path.clone(),
                severity: if record.requested { failure.severity } else { Severity::Warning },
                ..failure
            }));
            let shown =
                output.warnings.iter().filter(|it| source.requested || it.concerns_importers);
            for warning in shown {
                let source = program.file(warning.span);
                program.diagnostics.push(Diagnostic {
                    path: source.path.clone(),
                    position: Some(source.position(warning.span.start)),
                    severity: Severity::Warning,
                    message: warning.message.clone(),
                });
            }
            if source.requested {
                accounted.extend(&output.accounted);
                program.strays.extend_from_slice(&output.watched);
                output.missing.iter().for_each(|it| missing.entry(&it.0).or_default().push(it.1));
            }
        }
        program.strays.retain(|stray| accounted.insert(stray.span));
        let import = |(path, importers): (&str, _)| MissingImport { path: path.into(), importers };
        program.missing_imports = missing.into_iter().map(import).collect();
    }

    /// The exports that code outside the core program may use. Which module a `dynamic-require` or
    /// an unreadable file has in mind is not known, so they go by the names they are exported as.
    fn exports_with_unseen_uses(&self, linker: &Linker, records: &Records) -> Vec<VarId> {
        let members = || self.members.iter().map(|&file| &records[file]);
        let mut names = FxHashSet::<Symbol>::default();
        for record in members() {
            names.extend(&record.output.imported_by_name);
            if let Some(source) = record.source.as_ref().filter(|_| record.failure.is_some()) {
                let ends_word =
                    |char: char| char.is_whitespace() || "()[]{}\",'`;@|".contains(char);
                let words = source.text.split(ends_word).flat_map(|it| it.split(':').chain([it]));
                names.extend(words.filter_map(Symbol::from_existing));
            }
        }
        let interfaces = self.members.iter().filter_map(|&file| linker.interface(file));
        let exports = interfaces.flat_map(|it| it.modules.values()).flat_map(|(_, it)| &it.names);
        let any = members().any(|record| record.requested && record.output.imports_any_name);
        let named = exports.filter(|((name, _), _)| any || names.contains(name));
        let for_syntax = members().flat_map(|it| &it.output.imported_for_syntax).copied();
        named.filter_map(|(_, binding)| binding.variable()).chain(for_syntax).collect()
    }
}
