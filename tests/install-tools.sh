#!/bin/sh
# Installs those of the named programs that are missing, from the Debian or Ubuntu packages of the
# same names. PROGRAM=PACKAGE names another package.
set -eu

missing=""
for tool in "$@"; do
    command -v "${tool%%=*}" >/dev/null || missing="$missing ${tool##*=}"
done
[ -n "$missing" ] || exit 0

if ! command -v apt-get >/dev/null; then
    echo "Missing:$missing. Install them with your package manager, then run this again." >&2
    exit 1
fi
as_root=""
[ "$(id -u)" = 0 ] || as_root=sudo
echo "Missing:$missing. Installing with ${as_root:+$as_root }apt-get."
$as_root apt-get update -qq
# shellcheck disable=SC2086 # one word for each package
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
