# `make` builds the libraries and the command under build/. docs/install.md lists the targets.
#
# BSD make and macOS's GNU make 3.81 read this file too, so it has no functions, conditionals or
# pattern rules. What needs them goes into a script, which gets the command line's variables in its
# environment.

PREFIX ?= /usr/local
LIBDIR ?= lib
BUILD = build
CARGO ?= cargo
CFLAGS ?= -O2

PLACES = BUILD="$(BUILD)" DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" LIBDIR="$(LIBDIR)"

.PHONY: all library command small npm playground demo test test-long lint header golden bench install uninstall dist nuget clean

all: library command

library:
	@packaging/build --if-stale library "$(BUILD)/lib"

command:
	@packaging/build --if-stale command "$(BUILD)/bin"

small:
	@packaging/build-small "$(BUILD)/small"

npm:
	@bindings/javascript/build "$(BUILD)/npm" dist

playground: npm
	@[ -d playground/node_modules/esbuild ] || npm ci --silent --prefix playground --ignore-scripts --no-audit
	@node playground/build.mjs "$(BUILD)"

demo: library
	for demo in demo_8bit demo_16bit; do \
		$(CC) $(CFLAGS) -Wall -Wextra -Iinclude c_tests/$$demo.c -o "$(BUILD)/$$demo" \
			-L"$(BUILD)/lib" -lhuffkit -Wl,-rpath,"$$(cd "$(BUILD)/lib" && pwd)" || exit; \
		if [ -n "$(FILE)" ]; then set -- "$(FILE)"; \
		else set -- include/huffkit.h "$(BUILD)"/lib/libhuffkit.*.*.*; fi; \
		"$(BUILD)/$$demo" "$$@" || exit; \
	done

test:
	$(CARGO) test --locked --workspace

test-long:
	$(CARGO) test --locked --workspace --release --tests -- --ignored

lint:
	.ci/lint

header:
	HUFFKIT_UPDATE_HEADER=1 $(CARGO) test --test c_abi the_committed_header

# Adds the golden files, hashes and ABI lines that are missing. It never changes one.
golden:
	HUFFKIT_ADD_GOLDEN=1 $(CARGO) test --test compat

# The peers are at their fastest when clang builds them.
bench:
	if command -v clang >/dev/null; then export CC=clang; fi; CFLAGS=-DNDEBUG $(CARGO) run --release \
		--manifest-path bench/Cargo.toml --example race -- $(BENCH_ARGS) $(FILES)

install: all
	$(PLACES) packaging/install

uninstall:
	$(PLACES) packaging/install --undo

dist: all
	@BUILD="$(BUILD)" packaging/dist

nuget: library
	@BUILD="$(BUILD)" packaging/nuget

clean:
	rm -rf build dist target bench/target fuzz/target bindings/python/*.egg-info
