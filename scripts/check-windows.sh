#!/usr/bin/env bash
# Tries the Windows archive under Wine, in all that needs no GDAL, and compares its tables with the Linux program's.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need "running the Windows program" wine wine64 unzip fonts-dejavu-core fonts-wqy-microhei
repository=$PWD
work=$(mktemp -d)
export WINEPREFIX=$work/wine WINEDEBUG=-all LC_ALL=C.UTF-8
# Under Wine 8 the runtime crashes when it frees generated code, unless it maps that code only once.
export DOTNET_EnableWriteXorExecute=0
trap 'wineserver -k || true; rm -rf "$work"' EXIT

publish
unzip -q "$(scripts/package.sh win-x64 | tail -n 1)" -d "$work"
dotnet publish tests/GridSoc.WindowsTests -c Release -o "$work/tests" -v quiet --runtime win-x64 --self-contained
cd "$work"
mv gridsoc-* "程序 目录"
wineboot --init 2>/dev/null
winecfg -v win10

windows() {
  wine "程序 目录/bin/gridsoc.exe" "$@" </dev/null
}

# says TEXT ARGUMENT...: the program prints this, whether or not it succeeds.
says() {
  local text=$1 output
  shift
  output=$(windows "$@" 2>&1) || true
  [[ $output == *"$text"* ]] || { echo "FAILED: gridsoc $*: $output" >&2 && return 1; }
  echo "passed: gridsoc $*"
}

# same COMMAND FILE ARGUMENT...: it prints the same table as the Linux program does.
same() {
  windows "$1" "数据\\河南 省\\$2" "${@:3}" --quiet | tr -d '\r' >windows.csv
  "$repository/artifacts/gridsoc/gridsoc" "$1" "数据/河南 省/$2" "${@:3}" --quiet | cmp - windows.csv
  echo "passed: gridsoc $*"
}

says "已写入合成示例" init '数据\河南 省' --sample --language zh
says "exists. Add --overwrite" init '数据\河南 省' --sample
says "用法：" --help --language zh
says "No GDAL 3.6 or later" run '数据\河南 省\run.toml'
says "for Chinese: " doctor
mkdir broken
echo "not a library" >broken/gdal.dll
GRIDSOC_GDAL=broken says "gdal.dll does not load: " doctor

same sites synthetic-sites.csv
same validate synthetic-sites.csv
same sensitivity synthetic-sites.csv
same simulate site-scenarios.toml
same fit synthetic-experiment.csv
says "已写入" calibrate '数据\河南 省\synthetic-sites.csv' --out 'C:\模型\新 模型.toml' --language zh
says "saturation_t_ha" sites '数据\河南 省\synthetic-sites.csv' --model 'c:/模型/新 模型.TOML'
printf '%s\r\n' site,temperature_c,water_mm,clay_pct,ph 封丘,12.4,750,23.2,6.6 | iconv -t GBK >站点.csv
says "封丘,12.4,750,23.2,6.6,59.64" sites 站点.csv
windows simulate '数据\河南 省\site-scenarios.toml' --figure '图\曲线.png' --language zh --quiet >/dev/null
cp 图/曲线.png "$repository/artifacts/drawn-under-wine.png"

wine tests/GridSoc.WindowsTests.exe </dev/null
