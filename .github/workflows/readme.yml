# Runs the README's two commands on each system, and weekly to meet new packages early.
name: README
on:
  push: {branches: [main]}
  pull_request:
  schedule: [{cron: "17 4 * * 1"}]
permissions: {contents: read}
jobs:
  commands:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults: {run: {shell: bash}}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: {python-version: "3.x", check-latest: true}
      - name: The main job, and then the tests
        # The real files are not here, and their tests skip only where CI is not set.
        run: |
          unset CI
          for ending in 'boxwing attitude' pytest; do
            command=$(grep -m1 "^python3 -m venv .*$ending" README.md | tr -d '\r')
            if [ "$RUNNER_OS" = Windows ]; then
              command=$(sed 's|^python3|python|; s|\.venv/bin/|.venv/Scripts/|g' <<<"$command")
            fi
            bash -c "$command"
          done
