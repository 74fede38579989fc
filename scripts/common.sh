# Shared by the scripts: moves to the repository's root, and sets up a fresh machine.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
PYTHON=${PYTHON:-python3}
WINDOWS_PYTHON=3.12

# Installs Debian packages where apt can be used without asking. Fails elsewhere.
apt_install() {
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo -n)
  command -v apt-get >/dev/null &&
    "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@"
}

require_packages() {
  dpkg -s "$@" >/dev/null 2>&1 || apt_install --no-install-recommends "$@" >/dev/null
}

# Unpacks conda-forge's Python for Windows, of the version $1, into build/python-$1.
require_windows_python() {
  [ ! -f "build/python-$1/python.exe" ] || return 0
  if ! command -v micromamba >/dev/null; then
    echo "micromamba must be on the path, to fetch a Python for Windows" >&2
    exit 2
  fi
  CONDA_ADD_PIP_AS_PYTHON_DEPENDENCY=false MAMBA_ADD_PIP_AS_PYTHON_DEPENDENCY=false \
    micromamba create --yes --quiet --always-copy --root-prefix "$PWD/build/mamba" \
    --prefix "$PWD/build/python-$1" --platform win-64 --override-channels --channel conda-forge \
    "python=$1"
}

# Makes the virtual environment $1 if it is missing, and puts it on the path.
enter_environment() {
  if ! command -v "${CXX:-c++}" >/dev/null && ! apt_install g++; then
    echo "fairpar needs a C++20 compiler with OpenMP, such as g++ 11 or later" >&2
    exit 2
  fi
  local ready='import ensurepip, os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")'
  if ! "$PYTHON" -c "$ready" 2>/dev/null && ! apt_install python3-venv python3-dev; then
    echo "fairpar needs Python 3.10 or later, with venv and its headers" >&2
    exit 2
  fi
  [ -x "$1/bin/pip" ] || "$PYTHON" -m venv "$1"
  export PATH="$PWD/$1/bin:$PATH"
}

# Installs fairpar into .venv as a user would, with the given extras.
install_fairpar() {
  enter_environment .venv
  echo "Building fairpar into .venv; this takes two to four minutes on two cores."
  pip install --quiet ".${1:+[$1]}"
}

# Makes later builds treat warnings as errors, and share their object files through ccache.
use_strict_cached_builds() {
  local missing=()
  [ -f /usr/include/doctest/doctest.h ] || missing+=(doctest-dev)
  command -v ccache >/dev/null || missing+=(ccache)
  [ ${#missing[@]} = 0 ] || apt_install "${missing[@]}" || echo "Going on without ${missing[*]}."
  if command -v ccache >/dev/null; then
    export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$PWD CCACHE_DIR=$PWD/build/ccache
  fi
  export SKBUILD_CMAKE_DEFINE=FAIRPAR_WERROR=ON
}

# Builds the extension and the C++ tests in the folder $1, with the CMake settings $2, and hands the
# other arguments to pip install. The build tools stay in the environment, so that a second build
# in that folder compiles only what has changed. ccache knows the sources again only if every such
# folder lies two levels below them.
build_with_tests() {
  unset PYTHONDONTWRITEBYTECODE # the tests compile what they import, which is far less than pip would
  python -c 'import cmake, ninja, pybind11, scikit_build_core' 2>/dev/null ||
    pip install --quiet --no-compile cmake ninja pybind11 scikit-build-core
  SKBUILD_BUILD_DIR=$1 SKBUILD_CMAKE_DEFINE="$SKBUILD_CMAKE_DEFINE;FAIRPAR_TESTS=ON${2:+;$2}" \
    pip install --quiet --no-compile --no-build-isolation "${@:3}"
}

# Tests run side by side, a process for each core, so a thread that waits must give up its core.
share_cores() {
  export OMP_WAIT_POLICY=passive OPENBLAS_NUM_THREADS=1
}

run_ctest() {
  ctest --test-dir "$1" --parallel "$(getconf _NPROCESSORS_ONLN)" --output-on-failure \
    --no-tests=error
}
