# Builds every download, and runs `gridsoc doctor` on each system. This workflow has been linted, but never run.
name: Downloads

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: mamba-org/setup-micromamba@v2
      - run: scripts/package.sh
      - run: scripts/package-clients.sh
      - uses: actions/upload-artifact@v4
        with:
          name: downloads
          path: artifacts/downloads

  doctor:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-24.04, archive: linux-x64-gdal.tar.gz, unpack: tar -xzf, conda: false }
          - { system: windows-latest, archive: win-x64.zip, unpack: unzip -q, conda: true }
          - { system: macos-latest, archive: osx-arm64.tar.gz, unpack: tar -xzf, conda: true }
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash -el {0}
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: downloads
      - if: matrix.conda
        uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: gdal
          create-args: --channel conda-forge libgdal-core libgdal-netcdf
      - run: ${{ matrix.unpack }} gridsoc-[0-9]*-${{ matrix.archive }}
      - run: cd gridsoc-*/bin && ./gridsoc doctor
