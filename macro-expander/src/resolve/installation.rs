//! Finds an installed Racket's collections from the place of its executable, without running it.

use super::collection::Collections;
use crate::syntax::{Datum, Syntax};
use crate::{FileId, reader};
use std::env;
use std::path::{Path, PathBuf};

pub(super) struct Installation {
    pub collects: PathBuf,
    pub collections: Collections,
}

impl Installation {
    pub fn on_path() -> Option<Self> {
        let name = format!("racket{}", env::consts::EXE_SUFFIX);
        let folders: Vec<PathBuf> = env::split_paths(&env::var_os("PATH")?).collect();
        let executable = folders.iter().map(|folder| folder.join(&name)).find(|it| it.is_file())?;
        let mut installation = Self::of(&executable.canonicalize().ok()?)?;
        installation.add_user_packages();
        Some(installation)
    }

    /// Knows the in-place layout (`collects` beside `bin`) and the Unix one (`share/racket`).
    pub fn of(executable: &Path) -> Option<Self> {
        let (prefix, share, collects) =
            executable.ancestors().skip(1).take(2).find_map(|prefix| {
                let layouts = [("share", "collects"), ("share/racket", "share/racket/collects")];
                let (share, collects) =
                    layouts.into_iter().find(|it| prefix.join(it.1).is_dir())?;
                Some((prefix, prefix.join(share), prefix.join(collects)))
            })?;
        let configs = ["etc/config.rktd", "etc/racket/config.rktd", "../etc/racket/config.rktd"];
        let config = configs.iter().find_map(|config| read_datum(&prefix.join(config)));
        let configured = |key| Some(collects.join(setting(config.as_ref()?, key)?));
        let share = configured("share-dir").unwrap_or(share);
        let mut collections = Collections::default();
        collections.add_root(&collects);
        let links = configured("links-file").unwrap_or_else(|| share.join("links.rktd"));
        if !add_links(&mut collections, &links) {
            collections
                .add_packages(&configured("pkgs-dir").unwrap_or_else(|| share.join("pkgs")), 1);
        }
        Some(Self { collects, collections })
    }

    /// Adds what `raco pkg install` put in the user's scope, for the latest version that has any.
    fn add_user_packages(&mut self) {
        let Some(home) = env::home_dir() else { return };
        let addons = [".local/share/racket", ".racket", "Library/Racket", "AppData/Roaming/Racket"];
        let versions =
            addons.iter().flat_map(|addon| home.join(addon).read_dir()).flatten().flatten();
        let number = |version: &std::fs::DirEntry| -> Vec<u32> {
            version.file_name().to_string_lossy().split('.').flat_map(str::parse).collect()
        };
        let linked = versions.filter(|version| version.path().join("links.rktd").is_file());
        if let Some(latest) = linked.max_by_key(|version| (number(version), version.path())) {
            add_links(&mut self.collections, &latest.path().join("links.rktd"));
        }
    }
}

/// Each entry of a links file is `("name" path)`, or `(root path)` for a folder of collections.
/// Returns whether the file could be read.
fn add_links(collections: &mut Collections, file: &Path) -> bool {
    let Some((links, base)) = read_datum(file).zip(file.parent()) else { return false };
    for link in links.unscoped_children() {
        let [name, path, ..] = link.unscoped_children() else { continue };
        let folder = base.join(decoded_path(path));
        match name.datum() {
            Datum::String(name) => collections.add(name.to_string(), &folder),
            _ => collections.add_root(&folder),
        }
    }
    true
}

/// A string, a byte string, or a list of those and `up`.
fn decoded_path(path: &Syntax) -> PathBuf {
    match path.datum() {
        Datum::String(text) => PathBuf::from(&**text),
        Datum::Bytes(bytes) => PathBuf::from(&*String::from_utf8_lossy(bytes)),
        _ if path.is_spelled("up") => PathBuf::from(".."),
        _ => path.unscoped_children().iter().map(decoded_path).collect(),
    }
}

fn setting(config: &Syntax, key: &str) -> Option<PathBuf> {
    config.unscoped_children().iter().find_map(|pair| match pair.unscoped_children() {
        [name, value] if name.is_spelled(key) => Some(decoded_path(value)),
        _ => None,
    })
}

fn read_datum(file: &Path) -> Option<Syntax> {
    reader::read_included(&std::fs::read(file).ok()?, FileId(0)).contents.ok()?.body.pop()
}
