#!/usr/bin/env bash
# Installs the peers, builds GridSoc as users download it, and races them. See --help, and docs/performance.md.
caller=$PWD
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need "the benchmark and its peers" gdal-bin time python3-rasterio python3-fiona python3-numba r-cran-terra
publish_download "$(dotnet msbuild src/GridSoc.Cli -getProperty:NETCoreSdkPortableRuntimeIdentifier)" artifacts/bench/program
compare=$PWD/scripts/bench/compare.py
cd "$caller"
/usr/bin/python3 "$compare" "$@"
