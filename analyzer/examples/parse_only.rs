//! The benchmark's yardstick: finds, reads and parses Racket files with tree-sitter, and no more.
//!
//!     parse_only JOBS PATH...
//!
//! Prints the number of files and of lines.

use anyhow::{Context, Result};
use rayon::prelude::*;
use std::path::{Path, PathBuf};
use tree_sitter::Parser;
use walkdir::WalkDir;

const EXTENSIONS: [&str; 4] = ["rkt", "rktl", "ss", "scm"];

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let jobs = arguments.next().context("usage: parse_only JOBS PATH...")?.parse()?;
    rayon::ThreadPoolBuilder::new().num_threads(jobs).build_global()?;

    let mut files: Vec<PathBuf> = Vec::new();
    for entry in arguments.flat_map(WalkDir::new) {
        let path = entry?.into_path();
        if EXTENSIONS.iter().any(|it| path.extension() == Some(it.as_ref())) && path.is_file() {
            files.push(path);
        }
    }
    let lines = files.par_iter().map_init(Parser::new, |parser, file| parse(parser, file));
    println!("{} {}", files.len(), lines.sum::<Result<usize>>()?);
    Ok(())
}

/// The number of lines in `file`.
fn parse(parser: &mut Parser, file: &Path) -> Result<usize> {
    parser.set_language(&tree_sitter_racket::LANGUAGE.into())?;
    let tree = parser.parse(std::fs::read(file)?, None).context("tree-sitter gave up")?;
    Ok(tree.root_node().end_position().row)
}
