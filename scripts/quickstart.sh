#!/usr/bin/env bash
# Installs GDAL if it is missing, builds GridSoc, and runs the synthetic sample into out/sample.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need_gdal
publish
artifacts/gridsoc/gridsoc run config/sample.toml --overwrite
