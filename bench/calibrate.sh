#!/usr/bin/env bash
# The tests that are too long for every change: the direct draws against long runs, and 2000 sequences of commands and kills.
set -euo pipefail
cd "$(dirname "$0")/.."
cargo test --release --lib -- --ignored --nocapture calibration
SEQUENCES=0..2000 cargo test --release --test cli -- --ignored nor_do_many
