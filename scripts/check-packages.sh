#!/usr/bin/env bash
# Uses what we hand out from outside the checkout: the tool from its package, the tool from a clone of the last commit,
# the libraries from the example program, and the Linux archive. Each runs the sample.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need_gdal
need "cloning, and looking into a package" git unzip
repository=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

run_sample() {
  "$1/gridsoc" init "$1/demo" --sample --quiet
  "$1/gridsoc" run "$1/demo/run.toml" --out "$1/result" --quiet >/dev/null
  test -s "$1/result/report.html"
  echo "The sample ran: $2"
}

dotnet pack GridSoc.sln -c Release -o artifacts/packages -v quiet
cd "$work"
dotnet tool install gridsoc --tool-path from-package --source "$repository/artifacts/packages" >/dev/null
run_sample from-package "the tool, from its package"

git clone -q "file://$repository" clone
clone/scripts/install.sh from-clone >/dev/null
run_sample from-clone "the tool, from a clone"
cmp from-package/result/regions.csv from-clone/result/regions.csv

# Its own package folder, so that no earlier build of this version is taken from the user's cache.
version=$(dotnet msbuild "$repository/src/GridSoc.Reporting" -getProperty:Version)
unzip -p "$repository/artifacts/packages/GridSoc.Reporting.$version.nupkg" '*.nuspec' >nuspec.xml
grep -qF "id=\"GridSoc.Engine\" version=\"[$version]\"" nuspec.xml
mkdir example
cp "$repository/examples/Library/Program.cs" example/
cat >example/example.csproj <<XML
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <NuGetAudit>false</NuGetAudit>
    <RestorePackagesPath>$work/packages</RestorePackagesPath>
    <RestoreAdditionalProjectSources>$repository/artifacts/packages</RestoreAdditionalProjectSources>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="GridSoc.Reporting" Version="$version" />
  </ItemGroup>
</Project>
XML
dotnet run --project example -- from-package/demo/run.toml >/dev/null
cmp from-package/result/regions.csv out/run/regions.csv
echo "The sample ran: the libraries, from their packages"

[[ $(uname -sm) == "Linux x86_64" ]] || exit 0
mkdir archive
tar -xzf "$("$repository/scripts/package.sh" linux-x64 | tail -n 1)" -C archive --strip-components=1
without_dotnet() {
  env -i PATH=/nonexistent archive/bin/gridsoc "$@"
}
without_dotnet doctor --quiet >/dev/null
without_dotnet init archive/demo --sample --quiet
without_dotnet run archive/demo/run.toml --out archive/result --quiet >/dev/null
cmp from-package/result/regions.csv archive/result/regions.csv
echo "The sample ran: the Linux archive, with no .NET on the PATH"
