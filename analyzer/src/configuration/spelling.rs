//! What to say of a name or a format version that is not known.

/// The candidate that takes the fewest edits to reach, and how many it takes.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<(usize, &'a str)> {
    let name = name.to_lowercase();
    candidates.into_iter().map(|it| (strsim::damerau_levenshtein(&name, it), it)).min()
}

/// Two lines: the mistake with the nearest valid name, and all the valid names.
pub(super) fn unknown(kind: &str, name: &str, known: &[&str]) -> String {
    // `ignore` is nearer in meaning to `gitignore` than to any name of its own length.
    let overlaps = |it: &&str| name.len() > 2 && (it.contains(name) || name.contains(it));
    let (_, nearest) = nearest(name, known.iter().copied().filter(overlaps))
        .or_else(|| nearest(name, known.iter().copied()))
        .unwrap_or_default();
    let name = name.escape_debug();
    format!(
        "unknown {kind} `{name}`; did you mean `{nearest}`?\nthe {kind}s are {}",
        known.join(", ")
    )
}

/// `written` is `None` for what is not a whole number.
pub(crate) fn check_version(written: Option<i64>, supported: u32) -> Result<(), String> {
    match written {
        Some(version) if version == i64::from(supported) => Ok(()),
        Some(version) if version > i64::from(supported) => Err(format!(
            "format version {version} is newer than fencepost {}, which reads version {supported}\n\
             upgrade fencepost to use this file",
            env!("CARGO_PKG_VERSION")
        )),
        _ => Err(format!("`version` must be the number {supported}")),
    }
}
