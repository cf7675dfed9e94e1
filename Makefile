CARGO ?= cargo
PYTHON ?= python3
CFLAGS ?= -O3
TARGET := $(or $(CARGO_TARGET_DIR),target)
RELEASE := $(TARGET)/release
STRICT := -std=c99 -Wall -Wextra -pedantic -Werror
LINK = -L$(RELEASE) -Wl,-rpath,$(abspath $(RELEASE)) -lfesra -lm

.PHONY: all library demo test lint bench header clean

all: library

library:
	$(CARGO) build --release

demo: $(RELEASE)/demo
	$(RELEASE)/demo

test: library
	$(CARGO) test
	PYTHON=$(PYTHON) tests/hosts/run

lint:
	$(CARGO) fmt --check
	$(CARGO) clippy --all-targets -- -D warnings
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	$(PYTHON) -m mypy

bench: $(RELEASE)/b1_host
	$(PYTHON) benches/bench.py $(RELEASE)

header:
	FESRA_WRITE_HEADER=1 $(CARGO) test --test header

clean:
	$(CARGO) clean

$(RELEASE)/demo: examples/c/demo.c library
	$(CC) $(STRICT) $(CFLAGS) -Iinclude $< -o $@ $(LINK)

$(RELEASE)/b1_host: benches/b1_host.c library
	$(CC) $(STRICT) $(CFLAGS) -Iinclude $< -o $@ $(LINK)
