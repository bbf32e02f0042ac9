# Runs on the real systems what .ci/ can only emulate or link. A test that lacks a tool or the
# corpus says that it is skipped.
name: Test
on: [push, pull_request]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"

      - name: Test
        if: runner.os != 'Windows'
        run: make test

      - name: Test what needs no Unix
        if: runner.os == 'Windows'
        run: |
          cargo test --locked --workspace --lib
          cargo test --locked --test cli
          cargo test --locked --test compat -- golden:: encoder::

      - name: Install with make, and link with pkg-config
        if: runner.os != 'Windows'
        run: |
          make demo install PREFIX="$RUNNER_TEMP/made"
          PKG_CONFIG_PATH="$RUNNER_TEMP/made/lib/pkgconfig" pkg-config --cflags --libs huffkit |
            xargs cc tests/install/round_trip.c -o build/round_trip
          LD_LIBRARY_PATH="$RUNNER_TEMP/made/lib" build/round_trip

      - name: Install with CMake
        run: |
          cmake -S . -B build/cmake -DHUFFKIT_CARGO_TARGET_DIR="$GITHUB_WORKSPACE/target"
          cmake --build build/cmake --config Release
          cmake --install build/cmake --config Release --prefix "$RUNNER_TEMP/prefix"
          echo "$RUNNER_TEMP/prefix/bin" >>"$GITHUB_PATH"

      - name: Use that installation
        run: |
          huffkit -c Cargo.lock | huffkit -d | cmp - Cargo.lock
          cmake -S tests/install/find-package -B build/user -DCMAKE_PREFIX_PATH="$RUNNER_TEMP/prefix"
          cmake --build build/user --config Release
          ctest --test-dir build/user --build-config Release --no-tests=error --output-on-failure

      - name: Install with pip, and test the package
        run: |
          python -m pip install ".[zarr]"
          python -m unittest discover --start-directory bindings/python/tests
