#!/bin/sh
# Compresses a file with xz, and prints two numbers: its size, and the memory that unpacking it takes, both in KiB.
# Usage: compress.sh FILE LZMA2_OPTIONS
set -eu
packed=$(mktemp)
trap 'rm -f "$packed"' EXIT
xz --stdout --threads=1 --lzma2="$2" "$1" > "$packed"
xz --robot --list --verbose --verbose "$packed" | awk '$1 == "file" { size = $4 } $1 == "summary" { print size / 1024, $2 / 1024 }'
