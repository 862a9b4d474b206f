#!/usr/bin/env bash
# package.sh [PLATFORM...]: builds archives that need no .NET, and QGIS plugins that hold them, in artifacts/downloads.
# Default: all four platforms. Where micromamba is installed, Linux also gets an archive with GDAL inside.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

platforms=("$@")
(($#)) || platforms=(win-x64 linux-x64 osx-arm64 osx-x64)
version=$(dotnet msbuild src/GridSoc.Cli -getProperty:Version)
downloads=$PWD/artifacts/downloads
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$downloads"
need "the archives" zip

for platform in "${platforms[@]}"; do
  name=gridsoc-$version-$platform
  publish_download "$platform" "$work/$name/bin"
  rm -f "$work/$name"/bin/*.{pdb,xml}
  cp -r --parents README.md README.zh.md NOTICE.md docs config/{national,henan}.toml clients/*/example.* "$work/$name"
  if [[ $platform == win-* ]]; then

    archive=$downloads/$name.zip
    rm -f "$archive"
    (cd "$work" && zip -qr "$archive" "$name")
  else
    archive=$downloads/$name.tar.gz
    tar -czf "$archive" --owner=0 --group=0 -C "$work" "$name"
  fi
  echo "$archive"
  zip_plugin "$downloads/gridsoc-qgis-$version-$platform.zip" "$work/$name/bin"
  if [[ $platform == linux-x64 ]] && command -v micromamba >/dev/null; then
    scripts/bundle-gdal.sh "$work/$name/gdal"
    tar -czf "$downloads/$name-gdal.tar.gz" --owner=0 --group=0 -C "$work" "$name"
    echo "$downloads/$name-gdal.tar.gz"
  elif [[ $platform == linux-x64 ]]; then
    echo "Left out the archive with GDAL inside, which needs micromamba on the PATH." >&2
  fi
done
