#!/usr/bin/env bash
# Installs the editors that the tests drive, on Debian 12. What Debian 12 lacks goes into a cache outside the checkout.
set -euo pipefail

cache="${XDG_CACHE_HOME:-$HOME/.cache}/doctest-lint"
code_server_version=4.100.3
# The first Debian suite with Neovim 0.12. Debian 12 has 0.7, on which the snippet for old versions is tested.
neovim_suite=forky

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

install_debian_packages() {
  local missing=() name
  for name in neovim emacs-nox elpa-eglot elpa-lsp-mode chromium ripgrep fonts-dejavu-core debian-archive-keyring; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null)" = installed ] || missing+=("$name")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  update_package_lists
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -o DPkg::Lock::Timeout=600 --no-install-recommends "${missing[@]}"
}

# A source of the machine's that has nothing to do with Debian may be out of reach. If Debian's is, the next step says so.
update_package_lists() {
  as_root apt-get update -qq || true
}

debian_mirror() {
  # shellcheck disable=SC2016 # apt expands the format
  apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 'Identifier: Packages' | sed -n 1p
}

# Unpacks Neovim with its own C library and starts it through that library's loader, so the system's packages stay as they are.
install_neovim() {
  local folder=$1 mirror deb loader
  [ -n "$(debian_mirror)" ] || update_package_lists
  mirror=$(debian_mirror)
  [ -n "$mirror" ] || { echo 'apt is configured with no Debian mirror.' >&2; return 1; }
  mkdir -p "$folder"/apt/{lists/partial,archives/partial,none} "$folder/root"
  : >"$folder/apt/status"
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $neovim_suite main" >"$folder/apt/sources.list"
  local options=(
    -qq -o Acquire::Retries=3 -o Acquire::Languages=none -o Debug::NoLocking=true -o "APT::Sandbox::User=$(id -un)"
    -o "Dir::Etc::SourceList=$folder/apt/sources.list" -o "Dir::Etc::SourceParts=$folder/apt/none"
    -o "Dir::State=$folder/apt" -o "Dir::State::status=$folder/apt/status" -o "Dir::Cache=$folder/apt"
  )
  apt-get "${options[@]}" update
  apt-get "${options[@]}" install --download-only --no-install-recommends neovim
  for deb in "$folder"/apt/archives/*.deb; do dpkg -x "$deb" "$folder/root"; done
  rm -rf "$folder/apt"
  loader=$(find "$folder/root/usr/lib" -type f -name 'ld-linux*' -print -quit)
  cat >"$folder/nvim" <<SCRIPT
#!/bin/sh
export VIMRUNTIME='$folder/root/usr/share/nvim/runtime'
export LUA_CPATH='$(dirname "$loader")/lua/5.1/?.so'
exec '$loader' --library-path '$(dirname "$loader")' '$folder/root/usr/bin/nvim' "\$@"
SCRIPT
  chmod +x "$folder/nvim"
  "$folder/nvim" --version | sed -n 1p
}

# code-server's own install script downloads binaries from outside the npm registry, so its steps are taken one by one.
install_code_server() {
  local folder=$1 quiet=(--no-audit --no-fund --loglevel=error)
  cd "$folder"
  echo '{ "private": true }' >package.json
  npm install "${quiet[@]}" --ignore-scripts "code-server@$code_server_version"
  npm_config_build_from_source=true npm rebuild "${quiet[@]}" argon2
  cd node_modules/code-server/lib/vscode
  npm install "${quiet[@]}" --omit=dev --ignore-scripts
  ln -sfn node_modules node_modules.asar
  (cd extensions && npm install "${quiet[@]}" --omit=dev --ignore-scripts)
  mkdir -p node_modules/@vscode/ripgrep/bin
  ln -sf "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
  npm rebuild "${quiet[@]}" @vscode/spdlog native-watchdog
}

# cached NAME STAMP INSTALLER. The stamp is written last, so an install that was cut short starts again.
cached() {
  local folder="$cache/$1"
  [ "$(cat "$folder/stamp" 2>/dev/null)" != "$2" ] || return 0
  rm -rf "$folder"
  mkdir -p "$folder"
  "$3" "$folder"
  echo "$2" >"$folder/stamp"
}

mkdir -p "$cache"
exec 9>"$cache/lock"
flock 9

install_debian_packages
cached neovim "$neovim_suite" install_neovim &
neovim=$!
cached code-server "$code_server_version node $(node -p process.versions.modules)" install_code_server &
code_server=$!
wait "$neovim"
wait "$code_server"
