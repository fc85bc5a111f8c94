#!/usr/bin/env bash
# Installs the package into an empty library twice, from a tarball and from the
# last commit through remotes::install_git(), and each time runs the main job
# from a folder outside the checkout.
set -euo pipefail

root=$PWD
tarball=$root/$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/tarball" "$work/git" "$work/elsewhere"
cd "$work/elsewhere"

run_main_job() {
  R_LIBS=$work/$1${R_LIBS:+:$R_LIBS} Rscript \
    -e 'arguments <- commandArgs(trailingOnly = TRUE)' \
    -e 'library(srgm, lib.loc = arguments[[1]])' \
    -e 'write.csv(sweep_months, "faults.csv", row.names = FALSE)' \
    -e 'assess("faults.csv", report = arguments[[2]])' "$work/$1" "$1.html"
  test -s "$1.html"
}

R CMD INSTALL --library="$work/tarball" "$tarball"
run_main_job tarball

Rscript -e 'arguments <- commandArgs(trailingOnly = TRUE)' \
  -e 'remotes::install_git(arguments[[1]], lib = arguments[[2]],
        git = "external", dependencies = FALSE, force = TRUE)' \
  "file://$root" "$work/git"
run_main_job git

echo "Both installations run the main job."
