# shellcheck shell=bash disable=SC2034 # the scripts that source this file use its variables
# Shared by the scripts in this folder: what the project needs, and how to get it and build.

set -euo pipefail

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${LCDD_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/lcdd}
PATH=$PATH:/usr/sbin:/sbin

# In "a|b" either will do, and the first is installed when neither is there.
library_packages=(
    libgpiod-dev libmicrohttpd-dev libconfig-dev libsystemd-dev libjansson-dev libutf8proc-dev
    libmosquitto-dev 'libcurl4-openssl-dev|libcurl4-gnutls-dev'
)
build_packages=(gcc libc6-dev cmake make ninja-build 'pkgconf|pkg-config' scdoc "${library_packages[@]}")

say() {
    printf '%s\n' "$*" >&2
}

die() {
    say "${0##*/}: $*"
    exit 1
}

# Prints the comment that opens the running script.
usage() {
    sed -n '2,/^$/s/^# \?//p' "$0"
}

have() {
    command -v "$1" >/dev/null
}

# Shows a command's output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) && return
    drop_progress <<<"$output" | tail -n 60 >&2
    return 1
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif have sudo; then
        sudo "$@"
    else
        die "this needs root, and there is no sudo. As root, run: $*"
    fi
}

is_installed() {
    local names
    IFS='|' read -ra names <<<"$1"
    grep -qx installed < <(dpkg-query -Wf '${db:Status-Status}\n' "${names[@]}" 2>/dev/null)
}

# One unreachable third-party source fails an update, so the install that follows is the judge.
refresh_package_lists() {
    [[ ${lists_are_fresh-} ]] || as_root apt-get -qq update || true
    lists_are_fresh=yes
}

install_packages() {
    local package missing=()
    if ! have apt-get; then
        say "There is no apt here, so these or their equals must be installed already: $*"
        return
    fi
    for package; do
        is_installed "$package" || missing+=("${package%%|*}")
    done
    ((${#missing[@]})) || return 0

    say "Installing ${missing[*]}"
    refresh_package_lists
    quietly as_root env DEBIAN_FRONTEND=noninteractive apt-get -y install --no-remove \
        --no-install-recommends -o DPkg::Lock::Timeout=600 -o Acquire::Retries=3 "${missing[@]}"
}

# Whether apt can install a real package of that name.
is_available() {
    grep -q '^ *Candidate: [^(]' < <(LC_ALL=C apt-cache policy "$1")
}

# unpack_program PROGRAM PACKAGE...
# Puts PROGRAM on PATH from the first of the packages that exists. It is unpacked into the cache,
# because installing the package of a server would also start it, now and at every boot.
unpack_program() {
    local program=$1 folder=$cache/programs/$1 package libraries
    shift
    PATH=$PATH:$folder/usr/bin:$folder/usr/sbin:$folder/bin
    if have "$program" || ! have apt-get; then
        return
    fi

    refresh_package_lists
    for package; do
        is_available "$package" && break
    done
    mapfile -t libraries < <(LC_ALL=C apt-cache depends "$package" |
        awk '$1 ~ /^[|]?Depends:$/ && !is_alternative && $2 ~ /^(lib|python3-)/ && $2 !~ /^libjs-/ { print $2 }
             { is_alternative = $1 ~ /^[|]/ }')
    install_packages "${libraries[@]}"
    say "Unpacking $program into $folder"
    rm -rf "$folder"
    mkdir -p "$folder"
    (cd "$folder" && apt-get -qq -o APT::Sandbox::User=root download "$package" && dpkg-deb -x ./*.deb .)
    rm "$folder"/*.deb
}

use_ccache() {
    if have ccache; then
        export CMAKE_C_COMPILER_LAUNCHER=ccache
    fi
}

# configure FOLDER [CMAKE OPTION]...
configure() {
    local folder=$1
    shift
    # CMAKE_GENERATOR, unlike -G, gives way to the generator of a folder that exists already.
    if have ninja; then
        export CMAKE_GENERATOR=Ninja
    fi
    use_ccache
    cmake -S "$top" -B "$folder" --log-level=WARNING "$@" >/dev/null
}

# build FOLDER [TARGET]...
build() {
    local folder=$1
    shift
    say "Building in $folder"
    cmake --build "$folder" --parallel "$(nproc)" ${1+--target "$@"} | drop_progress
}

# unit_tests FOLDER [CTEST OPTION]...
unit_tests() {
    (cd "$1" && ctest --parallel "$(nproc)" --output-on-failure --no-tests=error "${@:2}" |
        sed -E '/^ +Start +[0-9]+: /d')
}

# A terminal shows progress on one line. A log would get hundreds.
drop_progress() {
    if [[ -t 1 ]]; then
        awk '/^\[[ 0-9%\/]+\] / { printf "\r%s\033[K", substr($0, 1, 78); fflush(); next }
             { print "\r\033[K" $0 } END { printf "\r\033[K" }'
    else
        sed -E '/^\[[ 0-9%/]+\] |^ninja: no work/d'
    fi
}

# Copies the sources, uncommitted changes included, to a new folder.
copy_sources() {
    mkdir "$1"
    tar -C "$top" --anchored --exclude=./.git --exclude='./build*' --no-anchored \
        --exclude=__pycache__ --exclude='.*_cache' -c . | tar -C "$1" --no-same-owner -x
}
