#!/usr/bin/env bash
# install.sh [DIR]: installs GDAL if it is missing, and then the gridsoc tool: for this user, or into DIR.
target=(--global)
if (($#)); then
  mkdir -p "$1" || exit
  target=(--tool-path "$(cd "$1" && pwd)")
fi
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need_gdal
dotnet pack src/GridSoc.Cli -c Release -o artifacts/packages -v quiet
# An installed tool of the same version would otherwise be kept as it is.
dotnet tool uninstall gridsoc "${target[@]}" >/dev/null 2>&1 || true
dotnet tool install gridsoc "${target[@]}" --source artifacts/packages
