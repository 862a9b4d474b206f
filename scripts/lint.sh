#!/usr/bin/env bash
# Runs every linter and type check. The build is one of them: the analysers' warnings are errors.
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

need "the linters" shellcheck flake8 mypy python3-numpy
shellcheck -x .ci/run scripts/*.sh
/usr/bin/python3 -m flake8 scripts
/usr/bin/python3 -m mypy scripts
command -v npm >/dev/null || need "the linter of the report's scripts" nodejs npm
npm ci --silent --no-audit --no-fund --ignore-scripts
node_modules/.bin/eslint --max-warnings 0 src eslint.config.mjs
dotnet build GridSoc.sln -c Release -v quiet
dotnet tool restore >/dev/null
dotnet csharpier check .
