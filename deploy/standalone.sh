#!/usr/bin/env bash
# Builds DIR/fudan-ccdc, which runs with no .NET and no libtorch. See docs/installing.md.
# It needs the .NET SDK. For this machine's own runtime it compiles ahead of time, which needs a C compiler too.
set -euo pipefail

if [ $# -lt 2 ] || [ -z "$2" ]; then
  echo "usage: deploy/standalone.sh RUNTIME DIR [-p:PROPERTY=VALUE…], where RUNTIME is like linux-x64" >&2
  exit 2
fi
runtime=$1
folder=$2
shift 2

if [[ ! $runtime =~ ^(linux|osx|win)- ]]; then
  echo "error: '$runtime' is no runtime. Give one such as linux-x64, osx-arm64 or win-x64." >&2
  exit 2
fi
if [[ $runtime == linux-* ]] && ! command -v clang >/dev/null && ! command -v gcc >/dev/null; then
  echo "warning: there is no C compiler, so the program is not compiled ahead of time, and is slower." >&2
  set -- -p:Native=false "$@"
fi
mkdir -p "$folder"

# Its restore differs from the ordinary one, so it keeps to a folder of its own.
root=$(cd "$(dirname "$0")/.." && pwd)
work=$root/artifacts/standalone
dotnet publish "$root/src/Cli" -c Release -r "$runtime" -o "$work/$runtime" --artifacts-path "$work" \
  -p:Standalone=true -p:Folder="$(cd "$folder" && pwd)" "$@"
echo "Wrote the program in $folder. Keep its files together."
