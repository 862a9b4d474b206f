#!/usr/bin/env bash
# bundle-gdal.sh FOLDER: puts conda-forge's GDAL for Linux there, with the licence of each package in it.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

if ! command -v micromamba >/dev/null; then
  echo "The Linux archive with GDAL needs micromamba on the PATH: see https://mamba.readthedocs.io" >&2
  exit 1
fi
need "listing the licences" jq
target=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

micromamba create --quiet --yes --root-prefix "$work/root" --prefix "$work/env" \
  --override-channels --channel conda-forge libgdal-core libgdal-netcdf >/dev/null
mkdir -p "$target"/{lib,share,licences}
cp -a "$work"/env/lib/*.so* "$work/env/lib/gdalplugins" "$target/lib"
cp -a "$work"/env/share/{gdal,proj} "$target/share"
for record in "$work"/env/conda-meta/*.json; do
  jq -r '[.name, .version, .license] | @tsv' "$record" >>"$target/licences/packages.tsv"
  notices=$(jq -r '.link.source // .extracted_package_dir' "$record")/info/licenses
  [[ ! -d $notices ]] || cp -r "$notices" "$target/licences/$(jq -r .name "$record")"
done
