# Shared by the scripts: moves to the repository's root, and sets up a fresh machine.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
PYTHON=${PYTHON:-python3}

# Installs Debian packages where apt can be used without asking. Fails elsewhere.
apt_install() {
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo -n)
  command -v apt-get >/dev/null &&
    "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@"
}

# Installs fairpar into .venv, with the given extras, and puts .venv on the path.
install_fairpar() {
  if ! command -v "${CXX:-c++}" >/dev/null && ! apt_install g++; then
    echo "fairpar needs a C++20 compiler with OpenMP, such as g++ 11 or later" >&2
    exit 2
  fi
  local ready='import ensurepip, os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")'
  if ! "$PYTHON" -c "$ready" 2>/dev/null && ! apt_install python3-venv python3-dev; then
    echo "fairpar needs Python 3.10 or later, with venv and its headers" >&2
    exit 2
  fi
  [ -x .venv/bin/pip ] || "$PYTHON" -m venv .venv
  export PATH="$PWD/.venv/bin:$PATH"
  echo "Building fairpar into .venv; this takes about two minutes on two cores."
  pip install --quiet ".${1:+[$1]}"
}
