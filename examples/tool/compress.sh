#!/bin/sh
# Compresses a file with xz, and prints the size of the result as a share of the file's.
# Usage: compress.sh FILE LZMA2_OPTIONS
set -eu
packed=$(mktemp)
trap 'rm -f "$packed"' EXIT
xz --stdout --threads=1 --lzma2="$2" "$1" > "$packed"
awk -v packed="$(wc -c < "$packed")" -v whole="$(wc -c < "$1")" 'BEGIN { print "size: " 100 * packed / whole "%" }'
