#!/usr/bin/env bash
# package.sh [PLATFORM...]: builds archives that need no .NET, in artifacts/downloads. Default: all four platforms.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

platforms=("$@")
(($#)) || platforms=(win-x64 linux-x64 osx-arm64 osx-x64)
version=$(dotnet msbuild src/GridSoc.Cli -getProperty:Version)
downloads=$PWD/artifacts/downloads
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$downloads"

for platform in "${platforms[@]}"; do
  name=gridsoc-$version-$platform
  publish_download "$platform" "$work/$name/bin"
  rm -f "$work/$name"/bin/*.{pdb,xml}
  cp -r --parents README.md README.zh.md NOTICE.md docs config/{national,henan}.toml "$work/$name"
  if [[ $platform == win-* ]]; then
    need "the Windows archive" zip
    archive=$downloads/$name.zip
    rm -f "$archive"
    (cd "$work" && zip -qr "$archive" "$name")
  else
    archive=$downloads/$name.tar.gz
    tar -czf "$archive" --owner=0 --group=0 -C "$work" "$name"
  fi
  echo "$archive"
done
