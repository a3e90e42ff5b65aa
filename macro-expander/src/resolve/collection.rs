//! Which folders hold which collections. Several may hold the same one, and are searched in turn.

use super::FoundFile;
use super::discovery::is_ignored;
use super::disk::Disk;
use crate::syntax::Datum;
use crate::{FileId, reader};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::{Path, PathBuf};

/// How many levels below a given folder packages are looked for, as in `repository/pkgs/name-lib`.
const PACKAGE_DEPTH: usize = 3;

#[derive(Default)]
pub(super) struct Collections {
    folders: FxHashMap<String, Vec<PathBuf>>,
    /// The identities of the folders whose every subfolder has been added.
    roots: FxHashSet<PathBuf>,
}

/// What a package's `info.rkt` defines `collection` as.
enum Declared {
    Name(String),
    Multi,
    PackageName,
}

impl Collections {
    /// The collections in each of `paths`, then those around them.
    pub fn around(paths: &[PathBuf]) -> Self {
        let mut collections = Self::default();
        for folder in paths.iter().filter(|path| path.is_dir()) {
            collections.add_packages(folder, PACKAGE_DEPTH);
        }
        let mut seen = FxHashSet::default();
        for path in paths {
            let folder = if path.is_dir() { path } else { path.parent().unwrap_or(path) };
            let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
            if seen.insert(folder) {
                collections.add_enclosing(folder);
            }
        }
        collections
    }

    /// `file` is a path such as `math/private/utils.rkt`. Of two copies of a collection, the one
    /// that holds the folder `importer` comes first.
    pub fn find(&self, file: &str, importer: &Path, disk: &Disk) -> Option<FoundFile> {
        let (collection, rest) = file.split_once('/')?;
        let folders = self.folders.get(collection)?;
        if let [only] = &folders[..] {
            return disk.source_file(&only.join(rest));
        }
        let importer = disk.identity(importer).unwrap_or_default();
        let copies = folders.iter().filter_map(|folder| {
            let found = disk.source_file(&folder.join(rest))?;
            Some((disk.identity(folder).is_some_and(|folder| importer.starts_with(folder)), found))
        });
        copies.min_by_key(|(holds_importer, _)| !holds_importer).map(|(_, found)| found)
    }

    pub fn add(&mut self, name: String, folder: &Path) {
        let folders = self.folders.entry(name).or_default();
        if !folders.iter().any(|known| known == folder) {
            folders.push(folder.into());
        }
    }

    /// Adds each subfolder as a collection.
    pub fn add_root(&mut self, root: &Path) {
        if !root.canonicalize().is_ok_and(|identity| self.roots.insert(identity)) {
            return;
        }
        for folder in subfolders(root) {
            self.add_under_own_name(&folder);
        }
    }

    /// Adds the package that `folder` is, or else those within `depth` levels of it.
    pub fn add_packages(&mut self, folder: &Path, depth: usize) {
        if self.add_declared(folder) {
            return;
        }
        if is_collects(folder) {
            return self.add_root(folder);
        }
        if let Some(depth) = depth.checked_sub(1) {
            subfolders(folder).iter().for_each(|subfolder| self.add_packages(subfolder, depth));
        }
    }

    /// Adds the package around `folder` and the packages that are split from it, as `name-lib` and
    /// `name-test` are. Without a package, any folder near it may be named as its collection.
    fn add_enclosing(&mut self, folder: &Path) {
        let Ok(identity) = folder.canonicalize() else { return };
        let shown = |ancestor: &Path| {
            let as_given =
                folder.ancestors().find(|it| it.canonicalize().is_ok_and(|it| it == ancestor));
            as_given.unwrap_or(ancestor).to_owned()
        };
        for ancestor in identity.ancestors() {
            if is_collects(ancestor) {
                return self.add_root(&shown(ancestor));
            }
            if declared(ancestor).is_some() {
                self.add_declared(&shown(ancestor));
                let siblings = ancestor.parent().map(|parent| subfolders(&shown(parent)));
                for sibling in siblings.iter().flatten().filter(|it| family(it) == family(ancestor))
                {
                    self.add_declared(sibling);
                }
                return;
            }
        }
        self.add_under_own_name(folder);
        self.add_root(folder);
        identity.ancestors().skip(1).for_each(|ancestor| self.add_under_own_name(&shown(ancestor)));
    }

    /// Returns whether `folder` is a package that says what its collections are.
    fn add_declared(&mut self, folder: &Path) -> bool {
        match declared(folder) {
            Some(Declared::Name(name)) => self.add(name, folder),
            Some(Declared::Multi) => self.add_root(folder),
            Some(Declared::PackageName) => self.add_under_own_name(folder),
            None => return false,
        }
        true
    }

    fn add_under_own_name(&mut self, folder: &Path) {
        let identity = || folder.canonicalize().ok()?.file_name().map(ToOwned::to_owned);
        let name = folder.file_name().map(ToOwned::to_owned).or_else(identity);
        if let Some(name) = name.and_then(|name| name.into_string().ok()) {
            self.add(name, folder);
        }
    }
}

fn is_collects(folder: &Path) -> bool {
    folder.file_name().is_some_and(|name| name == "collects")
}

/// `plot` for `plot`, `plot-lib` and `plot-gui-lib`.
fn family(package: &Path) -> Option<&str> {
    package.file_name()?.to_str()?.split('-').next()
}

fn subfolders(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let is_folder = |entry: &std::fs::DirEntry| {
        entry
            .file_type()
            .is_ok_and(|kind| kind.is_dir() || (kind.is_symlink() && entry.path().is_dir()))
    };
    let wanted = entries.filter(|entry| !is_ignored(&entry.file_name()) && is_folder(entry));
    let mut folders: Vec<PathBuf> = wanted.map(|entry| entry.path()).collect();
    folders.sort();
    folders
}

/// `None` unless `folder` is a package. A collection inside one may have an `info.rkt` too.
fn declared(folder: &Path) -> Option<Declared> {
    let info = Some(folder.join("info.rkt")).filter(|info| info.is_file())?;
    let text = std::fs::read(info).ok()?;
    let body = reader::read(&String::from_utf8_lossy(&text), FileId(0)).ok()?.body;
    let defined = |wanted| {
        body.iter().find_map(|form| match form.unscoped_children() {
            [define, name, value] if define.is_spelled("define") && name.is_spelled(wanted) => {
                Some(value)
            }
            _ => None,
        })
    };
    let Some(value) = defined("collection") else {
        return defined("deps").map(|_| Declared::PackageName);
    };
    let unquoted = value.unscoped_children().last().unwrap_or(value);
    Some(match unquoted.datum() {
        Datum::String(name) => Declared::Name(name.to_string()),
        _ if unquoted.is_spelled("multi") => Declared::Multi,
        _ => Declared::PackageName,
    })
}
