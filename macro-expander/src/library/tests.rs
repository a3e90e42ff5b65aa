//! The generated tables say what Racket says.

use super::*;

fn export(path: &str, name: &str) -> LibraryExport {
    *module(path).unwrap().export(name.into(), 0).unwrap()
}

#[test]
fn every_module_is_found() {
    for line in table::TABLE.lines() {
        let [path, "core" | "fallback"] = line.split(' ').collect::<Vec<_>>()[..] else { continue };
        assert_eq!(table::find(path).map(|section| section.path), Some(path));
    }
    for absent in ["", "racket/lis", "racket/list/main", "zzz"] {
        assert_eq!(module(absent), None);
    }
    assert_eq!(module("racket/main"), module("racket"));
}

#[test]
fn a_binding_has_one_name_however_it_is_imported() {
    for (path, name, binding) in [
        ("typed/racket", "vector-ref", "vector-ref"),
        ("#%unsafe", "unsafe-vector-ref", "unsafe-vector-ref"),
        ("ffi/vector", "u8vector-ref", "bytes-ref"),
        ("#%kernel", "lambda", "#%plain-lambda"),
        ("typed/racket/base", "define", "typed:define"),
        ("typed/racket", "->", "typed:->"),
        ("typed/racket", "for:", "typed:for"),
        ("typed/racket", "cast", "cast"),
        ("mzscheme", "if", "mzscheme:if"),
    ] {
        assert_eq!(export(path, name).binding, binding);
    }
}

#[test]
fn macros_that_stand_for_functions_are_values() {
    for name in ["car", "sort", "apply", "in-range", "dict-ref", "listof"] {
        assert_eq!(export("racket", name).kind, ExportKind::Value, "{name}");
    }
    for name in ["if", "define", "#%app", "quote", "when", "else", "delay", "this", "->"] {
        assert_eq!(export("racket", name).kind, ExportKind::Macro, "{name}");
    }
    assert_eq!(export("racket/generator", "in-generator").kind, ExportKind::Macro);
}

#[test]
fn a_struct_lists_its_parents_fields_first() {
    let ExportKind::Struct(info) = export("racket/base", "exn:fail:syntax").kind else { panic!() };
    let accessors = ["exn-message", "exn-continuation-marks", "exn:fail:syntax-exprs"];
    assert_eq!(info.accessors, accessors.map(|name| Some(name.into())));
    assert_eq!(info.parent, Some("exn:fail".into()));
    assert!(info.is_constructor && info.has_all_fields);
}

#[test]
fn exports_have_phases() {
    let at_compile_time = |path| module(path).unwrap().export("car".into(), 1).is_some();
    assert!(at_compile_time("racket"));
    assert!(!at_compile_time("racket/base"));
}

#[test]
fn only_the_language_itself_is_core() {
    assert!(module("racket/vector").unwrap().is_core());
    assert!(!module("math/array").unwrap().is_core());
}

#[test]
fn languages_have_dialects() {
    assert_eq!(language("racket/base").unwrap().dialect, Dialect::default());
    assert!(language("typed/racket").unwrap().dialect.type_annotations);
    assert!(language("r5rs").unwrap().dialect.fold_case);
    assert_eq!(language("scribble/manual"), None);
}
