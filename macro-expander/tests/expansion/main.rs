//! Expands each file or folder in `programs/` and compares the core program with its snapshot.

mod bad_input;
mod workspace;

use fencepost_expander::program::{ExprKind, ModuleId, Origin, Program};
use fencepost_expander::{Options, Span, expand, print};
use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::{Path, PathBuf};

const WATCHED: [&str; 4] = ["vector-ref", "vector-set!", "unsafe-vector-ref", "safe-vector-ref"];

fn options() -> Options<'static> {
    Options { watched: WATCHED.map(Into::into).to_vec(), ..Options::default() }
}

fn expand_on(threads: usize, path: &Path) -> Program {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(256 << 20).build();
    pool.unwrap().install(|| expand(&[path.to_owned()], &options()))
}

fn programs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/expansion/programs")
}

fn place(program: &Program, span: Span) -> String {
    let file = program.file(span);
    let position = file.position(span.start);
    format!("{}:{}:{}", file.path.file_name().unwrap().display(), position.line, position.column)
}

/// The modules, then the place of each watched name, and whatever else the program reports.
fn describe(program: &Program) -> String {
    let mut text = String::new();
    let mut sites = BTreeSet::new();
    for (id, module) in (0..).zip(&program.modules) {
        text += &print(program, ModuleId(id));
        for expr in &module.exprs {
            if let ExprKind::Library(name, provenance) = expr.kind
                && WATCHED.contains(&name.as_str())
                && provenance.origin <= Origin::Macro
            {
                sites.insert((expr.span, name, provenance.origin, provenance.via));
            }
        }
    }
    for (span, name, origin, via) in sites {
        let via = via.map_or(String::new(), |via| format!(" via {}", place(program, via)));
        writeln!(text, "{} {name} {origin:?}{via}", place(program, span)).unwrap();
    }
    for stray in &program.strays {
        writeln!(text, "{} {} stray", place(program, stray.span), stray.name).unwrap();
    }
    for import in &program.missing_imports {
        writeln!(text, "{} missing {}", place(program, import.importers[0]), import.path).unwrap();
    }
    for diagnostic in &program.diagnostics {
        let line = diagnostic.position.map_or(0, |position| position.line);
        writeln!(text, "line {line}: {:?}: {}", diagnostic.severity, diagnostic.message).unwrap();
    }
    text
}

#[test]
fn core_programs_match_their_snapshots() {
    let paths: Vec<_> = programs().read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        let name = path.file_stem().unwrap().to_str().unwrap();
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, describe(&expand_on(1, &path)));
        });
    }
}

#[test]
fn the_program_does_not_depend_on_the_number_of_threads() {
    let (one, many) = (expand_on(1, &programs()), expand_on(4, &programs()));
    assert_eq!(format!("{one:?}"), format!("{many:?}"));
}
