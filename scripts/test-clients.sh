#!/usr/bin/env bash
# Lints the clients, installs them outside the checkout, and tests them in real QGIS, Python and R.
# It uses the program in GRIDSOC, or builds one. Arguments go to pytest.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need_gdal
need "the tests of the QGIS plugin" python3-qgis qgis-providers python3-pytest
need "the tests of the Python package" flake8 mypy python3-pandas python3-matplotlib unzip
need "the tests of the R package" r-base-core r-cran-jsonlite r-cran-processx r-cran-lintr
if [[ -z ${GRIDSOC:-} ]]; then
  publish
  export GRIDSOC=$PWD/artifacts/gridsoc/gridsoc
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
downloads=$PWD/artifacts/downloads
export LC_ALL=C.UTF-8 QT_QPA_PLATFORM=offscreen MPLBACKEND=agg PYTHONDONTWRITEBYTECODE=1

/usr/bin/python3 -m flake8 clients
# QGIS and pandas have no type hints here, so the plugin's base classes have no type.
/usr/bin/python3 -m mypy --allow-subclassing-any --no-site-packages clients/python clients/qgis/gridsoc_qgis
Rscript -e 'found <- lintr::lint_dir("clients/r"); print(found); quit(status = length(found) > 0)'

rm -f "$downloads"/gridsoc-*.whl "$downloads"/gridsoc_*.tar.gz
scripts/package-clients.sh >/dev/null
unzip -q "$downloads"/gridsoc-*.whl -d "$work/python"
# An empty repository keeps the check off the network.
mkdir -p "$work/cran/src/contrib"
touch "$work/cran/src/contrib/PACKAGES"
echo "options(repos = c(CRAN = 'file://$work/cran'))" >"$work/Rprofile"
(cd "$work" && R_PROFILE_USER=$work/Rprofile R CMD check --no-manual "$downloads"/gridsoc_*.tar.gz 2>&1) | tee "$work/check.log" | grep -v ' OK$'
grep -qx 'Status: OK' "$work/check.log"

# `R CMD check` has installed the package in its own folder.
R_LIBS=$work/gridsoc.Rcheck PYTHONPATH=$work/python GRIDSOC_PLUGIN=$downloads/gridsoc-qgis.zip \
  /usr/bin/python3 -m pytest -q -rs -p no:cacheprovider --disable-warnings clients/tests "$@"
