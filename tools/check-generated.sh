#!/usr/bin/env bash
# Regenerates the generated files in a copy of the package, and fails if any
# differs from the one in the tree.
set -euo pipefail

copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
for part in DESCRIPTION NAMESPACE R data inst man src tools; do
  if [ -e "$part" ]; then cp -R "$part" "$copy"; fi
done
(cd "$copy" && Rscript tools/generate.R)

stale=0
for part in NAMESPACE man R/RcppExports.R src/RcppExports.cpp src/Makevars; do
  diff -ru "$part" "$copy/$part" || stale=1
done
if [ "$stale" = 1 ]; then
  echo "Generated files are stale: run 'make docs' and commit them." >&2
  exit 1
fi
echo "Generated files are up to date."
