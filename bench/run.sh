#!/usr/bin/env bash
# Builds minifield, installs it and its peers into target/venv, and runs the benchmark. See --help for its options.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
cargo build --release --locked --bins --examples --manifest-path "$root/Cargo.toml"
python3 -m venv "$root/target/venv"
"$root/target/venv/bin/pip" install --quiet --requirement "$root/bench/requirements.txt" netneurotools==0.3.0 "$root"
exec "$root/target/venv/bin/python" "$root/bench/bench.py" "$@"
