//! From a client's URIs to paths. The server only ever sends back a URI that it was given.

use crate::paths::resolved;
use percent_encoding::percent_decode_str;
use serde_json::Value;
use std::path::PathBuf;

/// The canonical path of a `file:` URI on this machine. The file need not exist.
pub fn path_of(uri: &str) -> Option<PathBuf> {
    let (scheme, rest) = uri.split_once(':')?;
    let rest = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    (scheme.eq_ignore_ascii_case("file") && rest.starts_with('/'))
        .then(|| resolved(&native(percent_decode_str(rest).collect())))
}

/// The paths of a list of workspace folders.
pub fn folders(list: &Value) -> impl Iterator<Item = PathBuf> {
    list.as_array().into_iter().flatten().filter_map(|it| path_of(it["uri"].as_str()?))
}

#[cfg(unix)]
fn native(path: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(path).into()
}

/// `/C:/a` is `C:/a`.
#[cfg(not(unix))]
fn native(path: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&path[1..]).into_owned().into()
}
