#!/usr/bin/env bash
# Installs a wheel and the R package away from the checkout, and checks both with no .NET on the path.
#   packages/test.sh WHEEL
# It needs Debian's Python and R packages that .ci/run lists. The replay of CHAP also needs uv.
set -euo pipefail
FUDAN_CCDC_WHEEL=$(realpath "$1")
export FUDAN_CCDC_WHEEL
packages=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset FUDAN_CCDC

# The path keeps the system's tools, but not dotnet.
mkdir tools
ln -s /usr/bin/* tools
rm -f tools/dotnet
if uv=$(command -v uv); then ln -sf "$uv" tools/uv; fi
PATH=$work/venv/bin:$work/tools

/usr/bin/python3 -m venv --system-site-packages venv
pip install --quiet --no-index "$FUDAN_CCDC_WHEEL"
python -m flake8 --max-line-length 120 "$packages/python"
python -m mypy --strict --ignore-missing-imports "$packages/python"
python -m pytest --quiet -ra -p no:cacheprovider "$packages/python/tests"

# An empty repository keeps the check from asking CRAN about the package's dependants.
mkdir -p cran/src/contrib
touch cran/src/contrib/PACKAGES
echo "options(repos = c(CRAN = 'file://$work/cran'))" >profile.R
export R_PROFILE_USER=$work/profile.R
R CMD build "$packages/r"
R CMD check --no-manual fudanccdc_*.tar.gz
grep -x 'Status: OK' fudanccdc.Rcheck/00check.log
grep -F 'FAIL 0 | WARN 0 | SKIP 0' fudanccdc.Rcheck/tests/testthat.Rout

# With the package installed, lintr knows the functions of its other files.
R_LIBS=fudanccdc.Rcheck Rscript -e 'l <- lintr::lint_package(commandArgs(TRUE)); print(l); quit(status = length(l) > 0)' "$packages/r"
