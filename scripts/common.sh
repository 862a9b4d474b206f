# shellcheck shell=bash
# Sourced by the other scripts: moves to the repository's root, and installs what they need.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_CLI_UI_LANGUAGE=en

if ! command -v dotnet >/dev/null; then
  echo "The .NET 10 SDK was not found. Install it from https://dot.net and run this again." >&2
  exit 1
fi
# A built program finds the runtime by this when the SDK is in an unusual place.
DOTNET_ROOT=${DOTNET_ROOT:-$(dirname "$(readlink -f "$(command -v dotnet)")")}
export DOTNET_ROOT

# need PURPOSE PACKAGE...: installs those Debian packages that are missing, saying so first.
need() {
  local purpose=$1 package missing=() root=(env)
  shift
  if ! command -v apt-get >/dev/null; then
    echo "This system has no apt. For $purpose, see that it has the equivalents of: $*" >&2
    return
  fi
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || root=(sudo env)
  echo "Installing with apt, for $purpose: ${missing[*]}" >&2
  "${root[@]}" apt-get update -qq
  "${root[@]}" DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

need_gdal() {
  [[ -n ${GRIDSOC_GDAL:-} ]] || command -v gdalinfo >/dev/null || need "reading rasters (GDAL) and lettering figures" gdal-bin fonts-dejavu-core fonts-wqy-microhei
}

# publish_download PLATFORM FOLDER: builds the program as the archives hold it, with its own .NET.
# It is not a single file, because Wine cannot start one.
publish_download() {
  # Compiling .NET and GridSoc as one takes minutes, and a sixth off a small run. Nobody has tried that on macOS.
  local as_one=true
  [[ $1 != osx-* ]] || as_one=false
  echo "Building the program for $1, which takes a few minutes" >&2
  # It has a build folder of its own, or `publish` would take up its compiled parts, which do not run alone.
  dotnet publish src/GridSoc.Cli -c Release -o "$2" -v quiet --artifacts-path artifacts/download-build \
    --runtime "$1" --self-contained -p:PublishReadyToRunComposite="$as_one"
}

# Builds the tuned program at artifacts/gridsoc/gridsoc.
publish() {
  echo "Building artifacts/gridsoc/gridsoc" >&2
  dotnet publish src/GridSoc.Cli -c Release -o artifacts/gridsoc -v quiet
}

# zip_plugin ZIP [FOLDER...]: packs the QGIS plugin, with these folders inside it.
zip_plugin() {
  local archive=$1 stage
  shift
  stage=$(mktemp -d)
  cp -rL clients/qgis/gridsoc_qgis "$stage"
  cp -rL NOTICE.md "$@" "$stage/gridsoc_qgis"
  rm -f "$archive"
  (cd "$stage" && zip -qr "$archive" gridsoc_qgis -x '*/__pycache__/*')
  rm -rf "$stage"
}
