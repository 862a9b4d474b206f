#!/usr/bin/env bash
# Builds the QGIS plugin's zip, the Python wheel and the R package, in artifacts/downloads.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need "building the clients" zip python3-build python3-setuptools python3-wheel r-base-core
downloads=$PWD/artifacts/downloads
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$downloads"

zip_plugin "$downloads/gridsoc-qgis.zip"
cp -r clients/python clients/r "$work"
/usr/bin/python3 -m build --wheel --no-isolation --outdir "$downloads" "$work/python" >/dev/null
(cd "$downloads" && R CMD build "$work/r" >/dev/null)
ls "$downloads"
