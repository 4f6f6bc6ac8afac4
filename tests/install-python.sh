#!/bin/sh
# Puts the Python packages that the tests use into target/python, unless they are there.
set -eu
cd "$(dirname "$0")/.."

wanted=tests/python/requirements.txt
home=target/python
cmp -s "$wanted" "$home/requirements.txt" && exit 0

# Debian splits these off from its Python, and cocotb needs the library.
python3 -c 'import ensurepip' 2>/dev/null || sh tests/install-tools.sh python3-venv
sh tests/install-tools.sh python3-config=python3-dev
echo "Installing the tests' Python packages into $home."
python3 -m venv --clear "$home"
"$home/bin/pip" install --quiet --disable-pip-version-check -r "$wanted"
cp "$wanted" "$home/requirements.txt"
