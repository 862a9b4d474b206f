#!/usr/bin/env bash
# Installs what the tests need, and runs them. Arguments go to `dotnet test`, such as --filter Region.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need_gdal
need "the tests of figures" fonts-dejavu-core fonts-wqy-microhei
need "the tests of NetCDF files and of a failing disk" netcdf-bin strace
need "the tests of the maps and the field cases" libtiff-tools python3-gdal python3-rasterio python3-netcdf4 zip
need "the tests of finding GDAL" gcc
command -v chromium chromium-browser google-chrome >/dev/null || need "the test of the report page" chromium
command -v firefox-esr >/dev/null || need "the tests of the report page in a second browser" firefox-esr
need "the tests of the printed page" poppler-utils

mkdir -p artifacts
status=0
rm -rf artifacts/coverage
dotnet test tests/GridSoc.Tests -c Release --blame-hang-timeout 5m --blame-hang-dump-type none \
  --settings tests/coverage.runsettings --results-directory artifacts/coverage "$@" | tee artifacts/test.log || status=$?
find artifacts/coverage -name coverage.cobertura.xml -exec cat {} \; -quit |
  awk -F'"' '/<package / { printf "Line coverage of %s: %.1f %%\n", $2, 100 * $4 }'
sed -nE 's/.*Failed: +([0-9]+), Passed: +([0-9]+), Skipped: +([0-9]+).*/\2 passed, \1 failed, \3 skipped/p' artifacts/test.log
exit "$status"
