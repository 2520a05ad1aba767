# shellcheck shell=bash
# What the other scripts share. Everything here reports on standard error, which keeps a command's JSON clean.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)
python=$root/.venv/bin/python

# install_packages JOB...: installs what scripts/packages.txt lists for these jobs and the machine lacks.
install_packages() {
  local job names wanted=() missing=() installed name sudo=()
  while read -r job names; do
    if [[ " $* " == *" $job "* ]]; then
      read -ra names <<<"$names"
      wanted+=("${names[@]}")
    fi
  done <"$root/scripts/packages.txt"

  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so install the equivalents of these yourself: ${wanted[*]}" >&2
    return
  fi
  # shellcheck disable=SC2016  # the fields are dpkg's
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "${wanted[@]}" 2>/dev/null || true)
  for name in "${wanted[@]}"; do
    [[ $'\n'$installed$'\n' == *$'\n'"installed $name"$'\n'* ]] || missing+=("$name")
  done
  ((${#missing[@]})) || return 0

  echo "Installing Debian packages: ${missing[*]}" >&2
  ((EUID == 0)) || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq </dev/null >&2
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >&2
}

# install_python: makes .venv, and fills it again whenever the requirements change.
install_python() {
  local requirements=$root/scripts/requirements.txt
  cmp -s "$requirements" "$root/.venv/requirements.txt" && return
  echo "Installing Python packages into .venv" >&2
  /usr/bin/python3 -m venv "$root/.venv"
  "$python" -m pip install --quiet --disable-pip-version-check -r "$requirements" >&2
  cp "$requirements" "$root/.venv/requirements.txt"
}

# build PRESET TARGET...: silent when nothing is out of date. The lock lets several scripts start at once.
build() {
  local preset=$1 folder=$root/build/$1
  shift
  mkdir -p "$folder"
  (
    flock 9
    cd "$root" || exit
    [[ -f $folder/build.ninja ]] || cmake --preset "$preset" >/dev/null || exit
    ninja -C "$folder" -j "$(nproc)" "$@" |
      sed -u '/^ninja: \(Entering\|no work\)/d; /Re-checking globbed/d'
    exit "${PIPESTATUS[0]}"
  ) 9>"$folder/.lock" </dev/null >&2
}
