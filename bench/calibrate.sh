#!/usr/bin/env bash
# The tests that are too long for every change: first graphs and direct draws against long runs, the rate of false flags,
# and 2000 sequences of commands and kills.
set -euo pipefail
cd "$(dirname "$0")/.."
cargo test --release --lib --test cli -- --ignored --nocapture calibration
SEQUENCES=0..2000 cargo test --release --test cli -- --ignored nor_do_many
