# shellcheck shell=bash
# Debian roots for the tests that need another system than this one. They are kept in the cache,
# and made anew when their recipe changes. Source this first: it starts the script again as root.

# shellcheck source=scripts/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

if [[ ${1-} == -h || ${1-} == --help ]]; then
    usage
    exit
fi
if ((EUID != 0)); then
    have sudo || die "this needs root, to make and enter Debian roots"
    exec sudo --preserve-env=LCDD_CACHE,LCDD_MIRROR "$0" "$@"
fi

suite_of() {
    case $1 in
    12) echo bookworm ;;
    13) echo trixie ;;
    *) die "Debian $1 is not tested; choose 12 or 13" ;;
    esac
}

# Where this machine gets Debian's packages from. apt knows only once it has fetched its lists.
apt_mirror() {
    # shellcheck disable=SC2016 # apt expands this
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p
}

mirror() {
    local address=${LCDD_MIRROR:-$(apt_mirror)}
    if [[ ! $address ]]; then
        refresh_package_lists >&2
        address=$(apt_mirror)
    fi
    [[ $address ]] || die "apt has no Debian source here; name a Debian mirror in LCDD_MIRROR"
    echo "$address"
}

# The settings of this machine's apt that say how to reach the mirror.
apt_network_settings() {
    apt-config dump | sed -nE '/^Acquire::(https?::Proxy|Check-Date|Check-Valid-Until)/Ip'
    echo 'Acquire::Retries "3";'
}

bootstrap() {
    local root=$1 suite address
    install_packages mmdebstrap debian-archive-keyring
    suite=$(suite_of "$2")
    address=$(mirror)
    unshare --mount mmdebstrap --quiet --variant=apt --aptopt="$(apt_network_settings)" \
        --dpkgopt=force-unsafe-io --dpkgopt='path-exclude=/usr/share/locale/*' \
        --include=ca-certificates,mount "$suite" "$root" "$address"
    printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$root/usr/sbin/policy-rc.d"
    printf '127.0.0.1 localhost\n::1 localhost\n' >"$root/etc/hosts"
}

# use_root NAME RELEASE SETUP [FILE]...
# Sets $root to a minimal Debian RELEASE on which the function SETUP has run, and holds it until
# the script ends. The recipe is the text of SETUP, the lists of packages and the FILEs.
use_root() {
    local release=$2 setup=$3 recipe lock
    root=$cache/roots/$1-$release
    shift 3
    recipe=$({ declare -f bootstrap "$setup" && declare -p build_packages && cat /dev/null "$@"; } |
        sha256sum)

    mkdir -p "$cache/roots"
    exec {lock}>"$root.lock"
    flock "$lock"
    if [[ -f $root.recipe && $(<"$root.recipe") == "$recipe" ]]; then
        refresh_sources
        return
    fi

    say "Making the root $root"
    rm -rf --one-file-system "$root.recipe" "$root"
    bootstrap "$root" "$release"
    refresh_sources
    "$setup"
    echo "$recipe" >"$root.recipe"
}

refresh_sources() {
    rm -rf "$root/src"
    copy_sources "$root/src"
}

# in_root [--offline] COMMAND...
# Runs COMMAND in $root, in its copy of the sources. Its mounts and processes end with it.
# With --offline its only network is a loopback of its own.
# pivot_root, because the kernel refuses a user namespace to a process under chroot.
in_root() {
    local offline=''
    if [[ $1 == --offline ]]; then
        install_packages iproute2
        offline=yes
        shift
    fi
    mkdir -p "$cache/ccache" "$root/ccache"
    cp -L /etc/resolv.conf "$root/etc/resolv.conf"
    # shellcheck disable=SC2016 # the inner shell expands these
    OFFLINE=$offline unshare ${offline:+--net} --mount --pid --fork --kill-child bash -euc '
        [[ ! $OFFLINE ]] || ip link set lo up
        mount --bind "$1" "$1"
        cd "$1"
        mount -t proc proc proc
        mount --rbind /sys sys
        mount --rbind /dev dev
        mount -t tmpfs tmpfs tmp
        mount --bind "$2" ccache
        pivot_root . mnt
        hash -r
        umount --lazy /mnt
        cd /src
        shift 2
        env -i PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 ${CI+CI=$CI} CCACHE_DIR=/ccache "$@"
        exit' in_root "$root" "$cache/ccache" "$@"
}

# Installs packages in $root as install_packages does on this machine.
install_in_root() {
    in_root bash -c '. scripts/lib.sh && install_packages "$@"' install "$@"
}
