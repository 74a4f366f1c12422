#!/usr/bin/env bash
# Builds target/portable/minifield-*.whl for this kind of machine. On Linux, zig links it against glibc 2.17, so that it
# installs on Red Hat 7 and all that is newer. It needs Rust and Python, and passes its arguments on to `maturin build`.
set -euo pipefail
cd "$(dirname "$0")/.."
python3 -m venv target/wheel-tools
PATH=$PWD/target/wheel-tools/bin:$PATH
pip install --quiet 'maturin[zig]>=1.9.4,<2'
portable=()
if [[ $(uname) == Linux ]]; then
    portable=(--zig --compatibility manylinux_2_17 --target "$(uname -m)-unknown-linux-gnu")
fi
maturin build --release --out target/portable ${portable[@]+"${portable[@]}"} "$@"
