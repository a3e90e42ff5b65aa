//! Where one call of a function may be under way in two threads at once.
//!
//! A thread that applies a continuation shares its variables with the thread that captured it, so
//! either can assign one between the other's test and access.

use super::Survey;
use fencepost_expander::FileId;
use fencepost_expander::program::ModuleId;

/// These go by the text, since the core program does not show every form that captures.
const CAPTURES: [&str; 4] = ["/cc", "-current-continuation", "-composable-", "racket/control"];
const SPAWNS: [&str; 3] = ["(thread", "-nested-thread", "(future"];

impl Survey<'_> {
    /// Whether its file, with its imports and importers, captures continuations and starts threads.
    pub fn may_resume_in_another_thread(&self, module: ModuleId) -> bool {
        *self.resumed_in_threads[module.0 as usize].get_or_init(|| {
            let files = self.files_beside(module);
            let spelled = |words: &[&str]| {
                let mut texts = files.iter().map(|file| &self.program.files[file.0 as usize].text);
                texts.any(|text| words.iter().any(|word| text.contains(word)))
            };
            spelled(&CAPTURES) && spelled(&SPAWNS)
        })
    }

    fn files_beside(&self, id: ModuleId) -> Vec<FileId> {
        let module = self.program.module(id);
        let imports = module.imports.iter().map(|&it| self.program.module(it));
        let importers = self.program.modules.iter().filter(|it| it.imports.contains(&id));
        imports.chain(importers).chain([module]).map(|it| it.span.file).collect()
    }
}
