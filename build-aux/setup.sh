# shellcheck shell=bash
# The packages that the project needs, and the steps that its scripts share. To be sourced.

top=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
# Where tests/run builds, for itself and for the other tests' scripts.
export SERVOBENCH_BUILD=${SERVOBENCH_BUILD:-$top/_build}

declare -A packages=(
  [build]="meson ninja-build pkg-config gcc libc6-dev gettext libglib2.0-dev libgtk-4-dev
    libadwaita-1-dev libjson-glib-dev libsqlite3-dev libsocketcan-dev libserialport-dev
    libxml2-utils adwaita-icon-theme librsvg2-common fonts-cantarell cmark-gfm python3"
  [test]="python3 xvfb xauth xdotool dbus at-spi2-core python3-gi gir1.2-atspi-2.0 sqlite3
    imagemagick can-utils locales"
  [bench]="python3-can python3-serial python3-pyqtgraph python3-pyqt5"
  [pictures]="pngquant"
  [lint]="clang-format clang-tidy shellcheck flake8"
  [fuzz]="clang libclang-rt-dev"
  [deb]="build-essential debhelper"
  [install]="python3 appstream desktop-file-utils shared-mime-info libglib2.0-bin mandoc
    bash-completion polkitd"
  [vm]="qemu-system-x86 busybox-static cpio kmod iproute2 xz-utils"
)

# Prints on standard error, as does all of the set-up, which leaves standard output to results.
apt_get_as_root() {
  local command=(env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=120 "$@")

  if ((EUID == 0)); then
    "${command[@]}" >&2
  elif command -v sudo >/dev/null; then
    sudo "${command[@]}" >&2
  else
    echo "There is no sudo here; as root, run: apt-get $*" >&2
    return 1
  fi
}

# install_packages GROUP...
install_packages() {
  local group package installed wanted=() missing=()

  for group; do
    for package in ${packages[$group]}; do
      wanted+=("$package")
    done
  done
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian or Ubuntu; going on as if it had the likes of: ${wanted[*]}" >&2
    return 0
  fi

  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n')
  for package in "${wanted[@]}"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  echo "Installing ${missing[*]}" >&2
  # One broken third-party source fails the update, yet the packages may well be there.
  apt_get_as_root -qq update || true
  apt_get_as_root -qq -y --no-install-recommends install "${missing[@]}"
}

# build FOLDER [MESON OPTION...]
build() {
  local folder=$1
  shift

  if [[ ! -f $folder/build.ninja ]]; then
    meson setup "$@" "$folder" "$top" >&2 || return
  fi
  ninja -C "$folder" >&2
}

# run_tests FOLDER [MESON TEST OPTION...]; closes with the count of test cases.
run_tests() {
  local folder=$1 status=0
  shift

  rm -f "$folder/meson-logs/testlog.json"
  # The longest tests spend most of their time waiting for motors.
  MESON_TESTTHREADS=${MESON_TESTTHREADS:-$(($(nproc) + 3))} \
    meson test -C "$folder" --print-errorlogs "$@" || status=$?
  "$top/build-aux/count-tests.py" "$folder/meson-logs/testlog.json" "$status"
}
