//! Reads and expands Racket files, and no more: the front end's share of a check.
//!
//!     expand_only JOBS [--print] PATH...
//!
//! Prints the number of files, modules and expressions. With `--print`, prints the core program of
//! every file instead, so that `diff` can show that a change to the expander changed no expansion.

use fencepost_expander::program::ModuleId;
use fencepost_expander::{Options, expand, print};
use std::error::Error;
use std::path::PathBuf;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const STACK_BYTES: usize = 256 << 20;
const CONTAINERS: [&str; 5] = ["vector", "flvector", "fxvector", "bytes", "string"];

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1).peekable();
    let jobs = arguments.next().ok_or("usage: expand_only JOBS [--print] PATH...")?.parse()?;
    let prints = arguments.next_if_eq("--print").is_some();
    let paths: Vec<PathBuf> = arguments.map(PathBuf::from).collect();
    let accesses =
        |it| ["ref", "set!"].map(|verb| [format!("{it}-{verb}"), format!("unsafe-{it}-{verb}")]);
    let watched = CONTAINERS.into_iter().flat_map(accesses).flatten().map(Into::into).collect();
    let options = Options { watched, ..Options::default() };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs).stack_size(STACK_BYTES).build()?;
    let program = pool.install(|| expand(&paths, &options));
    if prints {
        let path = |id| &program.file(program.module(id).span).path;
        let mut modules: Vec<_> = (0..program.modules.len() as u32).map(ModuleId).collect();
        modules.sort_by_key(|&id| path(id));
        for id in modules {
            println!(";; {}\n{}", path(id).display(), print(&program, id));
        }
        program.diagnostics.iter().for_each(|diagnostic| println!("{diagnostic:?}"));
    } else {
        let expressions: usize = program.modules.iter().map(|module| module.exprs.len()).sum();
        println!("{} {} {expressions}", program.files.len(), program.modules.len());
    }
    std::mem::forget(program);
    Ok(())
}
