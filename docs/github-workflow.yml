# Copy to .github/workflows/fencepost.yml, and set two variables of your repository:
# FENCEPOST_URL, the git URL of fencepost, and FENCEPOST_COMMIT, the commit to use.
name: fencepost

on: [push, pull_request]

permissions:
  contents: read
  security-events: write

jobs:
  bounds:
    runs-on: ubuntu-latest
    env:
      URL: ${{ vars.FENCEPOST_URL }}
      COMMIT: ${{ vars.FENCEPOST_COMMIT }}
    steps:
      - uses: actions/checkout@v4
      - id: cache
        uses: actions/cache@v4
        with:
          key: fencepost-${{ runner.os }}-${{ env.COMMIT }}
          path: ~/.cargo/bin/fencepost
      - if: steps.cache.outputs.cache-hit != 'true'
        run: cargo install --locked --git "$URL" --rev "$COMMIT" fencepost

      - name: Write a page to browse
        run: fencepost check . --deny none --output fencepost.html
      - uses: actions/upload-artifact@v4
        with:
          name: fencepost
          path: fencepost.html

      # Leave these two steps out if the repository has no code scanning.
      - name: Write SARIF
        run: fencepost check . --deny none --no-baseline --output fencepost.sarif
      - uses: github/codeql-action/upload-sarif@v4
        with:
          sarif_file: fencepost.sarif

      - name: Annotate, and fail on what fencepost.toml denies
        run: fencepost check . --format github
