//! Lists the data in the Racket files under the given paths, for `scripts/reader-oracle.rkt`.

use fencepost_expander::{Resolver, discover, list_data};
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

fn main() -> io::Result<()> {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let resolver = Resolver::new(&paths, &[], false);
    let discovery = discover(&paths);
    if let Some(problem) = discovery.diagnostics.first() {
        return Err(io::Error::other(format!("{}: {}", problem.path.display(), problem.message)));
    }
    let mut output = BufWriter::new(io::stdout().lock());
    for file in discovery.files {
        let lines = list_data(&file.path, &std::fs::read(&file.path)?, &resolver);
        writeln!(output, "{}\n{}\n", file.path.display(), lines.join("\n"))?;
    }
    output.flush()
}
