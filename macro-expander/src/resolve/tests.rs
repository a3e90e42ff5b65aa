//! Discovery and resolution on small trees of files.

use super::*;
use crate::{FileId, reader};
use std::fs;
use tempfile::TempDir;

const MULTI: &str = "#lang info (define collection 'multi)";

struct Tree(TempDir);

impl Tree {
    /// Each file is `path`, or `path=contents`.
    fn new(files: &[&str]) -> Self {
        let tree = Self(TempDir::new().unwrap());
        for file in files {
            let (path, contents) = file.split_once('=').unwrap_or((file, ""));
            fs::create_dir_all(tree.path(path).parent().unwrap()).unwrap();
            fs::write(tree.path(path), contents).unwrap();
        }
        tree
    }

    fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    fn shown(&self, path: &Path) -> String {
        path.strip_prefix(self.0.path()).unwrap().display().to_string()
    }

    fn resolver(&self, given: &str) -> Resolver {
        Resolver::new(&[self.path(given)], &[], false)
    }

    fn resolve(&self, resolver: &Resolver, path: &str, from: &str) -> String {
        let syntax = reader::read(path, FileId(0)).unwrap().body.remove(0);
        match resolver.resolve(&ModulePath::from_syntax(&syntax).unwrap(), &self.path(from)) {
            Resolution::Library(module) => format!("table {}", module.path()),
            Resolution::File(file) => self.shown(&file.path),
            Resolution::NotFound => "not found".into(),
        }
    }

    fn discover(&self, paths: &[&str]) -> Vec<String> {
        let found = discover(&paths.iter().map(|path| self.path(path)).collect::<Vec<_>>());
        let problems =
            found.diagnostics.iter().map(|it| format!("{}: {}", self.shown(&it.path), it.message));
        found.files.iter().map(|file| self.shown(&file.path)).chain(problems).collect()
    }
}

#[test]
fn discovery_lists_each_source_once_in_order() {
    let tree =
        Tree::new(&["p/b.ss", "p/a/c.rkt", "p/compiled/d.rkt", "p/.git/e.rkt", "p/f.txt", "run"]);
    assert_eq!(tree.discover(&["run", "p", "p/a/../b.ss"]), ["p/a/c.rkt", "p/b.ss", "run"]);
}

#[cfg(unix)]
#[test]
fn discovery_follows_links_and_survives_loops() {
    let tree = Tree::new(&["p/z/a.rkt", "outside/b.rkt"]);
    for (target, link) in [("p", "p/z/loop"), ("p/z", "p/alias"), ("outside", "p/more")] {
        std::os::unix::fs::symlink(tree.path(target), tree.path(link)).unwrap();
    }
    assert_eq!(tree.discover(&["p"]), ["p/more/b.rkt", "p/z/a.rkt"]);
}

#[test]
fn discovery_reports_paths_without_racket() {
    let empty = "p: this folder has no Racket files (.rkt, .rktl, .ss or .scm)";
    assert_eq!(Tree::new(&["p/f.txt"]).discover(&["p", "q"]), [empty, "q: no such file or folder"]);
}

#[test]
fn each_form_of_module_path() {
    let tree = Tree::new(&["app/a.rkt", "app/old.ss", "app/main.rkt", "app/sub/b.rkt"]);
    let resolver = tree.resolver("app");
    for (path, expected) in [
        (r#""../a.ss""#, "app/a.rkt"),
        (r#""../old.rkt""#, "app/old.ss"),
        (r#"(file "b.rkt")"#, "app/sub/b.rkt"),
        (r#""a.rkt""#, "not found"),
        ("app", "app/main.rkt"),
        ("app/sub/b", "app/sub/b.rkt"),
        (r#"(lib "b.ss" "app" "sub")"#, "app/sub/b.rkt"),
        (r#"(lib "etc.ss")"#, "table mzlib/etc"),
        ("'#%kernel", "table #%kernel"),
        ("racket", "table racket"),
        ("math/array", "table math/array"),
        ("app/../app/a", "not found"),
    ] {
        assert_eq!(tree.resolve(&resolver, path, "app/sub/b.rkt"), expected, "{path}");
    }
    assert_eq!(resolver.installed_racket(), None);
}

#[test]
fn packages_declare_and_splice_collections() {
    let tree = Tree::new(&[
        &format!("pkgs/math-lib/info.rkt={MULTI}"),
        "pkgs/math-lib/math/array.rkt",
        "pkgs/math-lib/racket/list.rkt",
        "pkgs/math-more/info.rkt=#lang info (define collection \"math\")",
        "pkgs/math-more/extra.rkt",
        "pkgs/solo/info.rkt=#lang info (define collection 'use-pkg-name)",
        "pkgs/solo/main.rkt",
    ]);
    for given in ["pkgs", "pkgs/math-lib", "pkgs/math-lib/math/array.rkt"] {
        let resolve = |path| tree.resolve(&tree.resolver(given), path, "x.rkt");
        assert_eq!(resolve("math/array"), "pkgs/math-lib/math/array.rkt");
        assert_eq!(resolve("math/extra"), "pkgs/math-more/extra.rkt");
        assert_eq!(resolve("racket/list"), "table racket/list");
    }
    let with_library = Resolver::new(&[], &[tree.path("pkgs")], false);
    assert_eq!(tree.resolve(&with_library, "solo", "x.rkt"), "pkgs/solo/main.rkt");
}

#[test]
fn an_import_stays_in_its_own_copy_of_a_collection() {
    let info = |copy| format!("{copy}/info.rkt={MULTI}");
    let tree =
        Tree::new(&[&info("new"), &info("old"), "new/c/a.rkt", "old/c/a.rkt", "old/c/b.rkt"]);
    assert_eq!(tree.resolve(&tree.resolver(""), "c/a", "old/c/b.rkt"), "old/c/a.rkt");
}

#[test]
fn only_rackets_own_tree_maps_to_the_table() {
    let tree = Tree::new(&[
        "real/racket/private/pre-base.rkt",
        "real/racket/list.rkt",
        "mine/racket/list.rkt",
    ]);
    let resolve = |from| tree.resolve(&tree.resolver("."), r#""list.rkt""#, from);
    assert_eq!(resolve("real/racket/x.rkt"), "table racket/list");
    assert_eq!(resolve("mine/racket/x.rkt"), "mine/racket/list.rkt");
}

#[test]
fn an_installation_comes_last_and_is_reported() {
    let tree = Tree::new(&[
        "usr/bin/racket",
        "usr/share/racket/collects/racket/base.rkt",
        r#"usr/share/racket/links.rktd=(("lib" (#"pkgs" #"lib-lib")))"#,
        "usr/share/racket/pkgs/lib-lib/a.rkt",
        "usr/share/racket/pkgs/lib-lib/b.rkt",
        "lib/a.rkt",
    ]);
    let installation = Installation::of(&tree.path("usr/bin/racket")).into();
    let resolver = Resolver { installation, ..tree.resolver("lib") };
    assert_eq!(tree.resolve(&resolver, "lib/a", "x.rkt"), "lib/a.rkt");
    assert_eq!(resolver.installed_racket(), None);
    assert_eq!(tree.resolve(&resolver, "lib/b", "x.rkt"), "usr/share/racket/pkgs/lib-lib/b.rkt");
    assert_eq!(resolver.installed_racket(), Some(tree.path("usr/share/racket/collects")));
}

#[test]
fn a_users_language_is_read_if_its_reader_is_plain() {
    let tree = Tree::new(&[
        "p/one/lang/reader.rkt=#lang s-exp syntax/module-reader one/core",
        "p/two/main.rkt=#lang racket (module reader syntax/module-reader #:language 'two)",
        "p/odd/lang/reader.rkt=#lang s-exp syntax/module-reader odd #:read-syntax mine",
    ]);
    let language = |text: &str| {
        let read = reader::read_file(
            text.as_bytes(),
            FileId(0),
            &tree.path("p/x.rkt"),
            &tree.resolver("p"),
        );
        read.contents.ok().map(|contents| contents.language.unwrap().to_string())
    };
    assert_eq!(language("#lang one").as_deref(), Some("one/core"));
    assert_eq!(language("#lang two").as_deref(), Some("two"));
    assert_eq!(language(r#"#lang reader "one/lang/reader.rkt""#).as_deref(), Some("one/core"));
    assert_eq!(language("#lang odd"), None);
}
