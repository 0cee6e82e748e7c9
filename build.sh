#!/usr/bin/env bash
# Restores Cake and runs build.cake. `./build.sh --description` lists the targets.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
dotnet tool restore >&2
exec dotnet cake build.cake --no-report true "$@"
