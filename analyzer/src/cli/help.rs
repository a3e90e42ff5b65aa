//! The examples at the end of each `--help`.

pub(super) const OVERVIEW: &str = "\
Examples:
  fencepost check src                 show each access that is not proved
  fencepost check src -o report.html  browse every access in its source
  fencepost explain src/grid.rkt:12   see why one access has its verdict
  fencepost reasons mutable-field     see what a reason means, and its cure
  fencepost fix src --harden          print a diff that checks what is not proved
  fencepost study                     reproduce the paper's case study

Exit status:
  0  nothing that is denied was found
  1  something was: by default, an access that is refuted
  2  bad usage, or a file could not be read

Set NO_COLOR=1 to turn colour off.";

pub(super) const CHECK: &str = "\
Examples:
  fencepost check src                       show each access that is not proved
  fencepost check src --output report.html  browse every access in its source
  fencepost check src --output rows.xlsx    list every access in a workbook
  fencepost check src --deny unsafe         fail on an `unsafe-` access that is not proved
  fencepost check . --whole-program         use what the callers of exported functions pass
  fencepost check src --checks bounds,keys  check `hash-ref` too

`fencepost reasons --help` lists the reasons that a row can have.";

pub(super) const EXPLAIN: &str = "\
Examples:
  fencepost explain src/grid.rkt:12           every access on line 12
  fencepost explain src/grid.rkt:12:9         the access at column 9
  fencepost explain src/grid.rkt:12 --smtlib  its obligation, for a solver such as z3";

pub(super) const FIX: &str = "\
Examples:
  fencepost fix src                    print a diff that adds guards
  fencepost fix src --declare --write  state the conditions in comments, in place
  fencepost fix src --harden           print a diff that checks what is not proved";

pub(super) const LSP: &str = "\
Examples:
  fencepost lsp  the command to give your editor for Racket files

It marks accesses as you type, explains them on hover, and offers fixes as code actions.
Its settings are those of the nearest fencepost.toml.";

pub(super) const EXPAND: &str = "\
Examples:
  fencepost expand src/grid.rkt  see what its macros became";

pub(super) const STUDY: &str = "\
Examples:
  fencepost study                        fetch math, plot and pict3d, and study them
  fencepost study --only math            study one of them
  fencepost study --installed -o tables  study an installed Racket's packages";

pub(super) const REASONS: &str = "\
Examples:
  fencepost reasons mutable-field  one reason
  fencepost reasons                all of them";

pub(super) const COMPLETIONS: &str = "\
Examples:
  fencepost completions bash > ~/.local/share/bash-completion/completions/fencepost
  fencepost completions zsh > ~/.zfunc/_fencepost
  fencepost completions fish > ~/.config/fish/completions/fencepost.fish";

#[cfg(test)]
mod tests {
    use crate::cli::Arguments;
    use clap::{CommandFactory, Parser};

    #[test]
    fn every_command_has_examples_that_parse() {
        let root = Arguments::command();
        for command in root.get_subcommands().chain([&root]) {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            let examples: Vec<_> =
                help.lines().filter(|it| it.starts_with("  fencepost ")).collect();
            assert!(!examples.is_empty(), "`{}` has no example", command.get_name());
            for example in examples {
                let line = example.trim().split("  ").next().unwrap();
                let words = line.split(' ').take_while(|&word| word != ">");
                Arguments::try_parse_from(words).unwrap_or_else(|error| panic!("{line}: {error}"));
            }
        }
    }
}
