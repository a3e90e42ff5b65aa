- id: fencepost
  name: fencepost
  description: Checks the bounds of every vector access in a Racket project
  # A change to one file can break a proof in another, so the whole project is checked.
  entry: fencepost check --quiet
  args: [.]
  pass_filenames: false
  files: \.(rkt|rktl|ss|scm)$|(^|/)fencepost\.toml$
  # pre-commit cannot build from a Cargo workspace, so this runs the installed fencepost.
  language: system
