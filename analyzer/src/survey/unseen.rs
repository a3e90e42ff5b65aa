//! Under `--whole-program`, the callers that are in the paths given but not in the core program.

use super::Survey;
use fencepost_expander::program::{ExprKind, UnknownCause, VarId};
use fencepost_expander::{FileId, Severity};
use rustc_hash::FxHashSet;

/// The files with code that was not expanded: they were skipped or malformed, an import or a
/// macro in them is unknown, or they import for compile time.
fn doubtful_files(survey: &Survey<'_>) -> Vec<FileId> {
    let program = survey.program;
    let unread = program.diagnostics.iter().filter(|it| it.severity != Severity::Warning);
    let unread: FxHashSet<_> = unread.map(|diagnostic| &diagnostic.path).collect();
    let importers = program.missing_imports.iter().flat_map(|import| &import.importers);
    let mut files: FxHashSet<FileId> = importers.map(|span| span.file).collect();
    for module in &program.modules {
        let is_unknown = |kind: &ExprKind| matches!(kind, ExprKind::Unknown { cause, .. } if *cause != UnknownCause::Hole);
        if module.exprs.iter().any(|expr| is_unknown(&expr.kind)) {
            files.insert(module.span.file);
        }
    }
    for (id, file) in (0..).map(FileId).zip(&program.files) {
        if unread.contains(&file.path)
            || ["for-syntax", "for-meta"].iter().any(|it| file.text.contains(it))
        {
            files.insert(id);
        }
    }
    files.into_iter().collect()
}

impl Survey<'_> {
    /// Whether such a file spells the variable's name, or ends a name with it, more often
    /// than the core program shows.
    pub fn may_have_unseen_importer(&self, var: VarId) -> bool {
        let (program, name) = (self.program, self.program.var(var).name);
        let is_delimiter = |next: char| next.is_whitespace() || "()[]{}".contains(next);
        let home = program.module(var.module).span.file;
        self.doubtful_files.get_or_init(|| doubtful_files(self)).iter().any(|&file| {
            let text = &program.files[file.0 as usize].text;
            let ends_name = |(at, _): &(usize, &str)| {
                text[at + name.len()..].chars().next().is_none_or(is_delimiter)
            };
            let seen = self.uses(var).iter().filter(|&&site| self.expr(site).span.file == file);
            file != home
                && text.match_indices(name.as_str()).filter(ends_name).count() > seen.count()
        })
    }
}
