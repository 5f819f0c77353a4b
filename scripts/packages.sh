# shellcheck shell=bash
# The system packages that glibpad needs, by their Debian names. Sourced by the other scripts.

LIBRARY_PACKAGES=(libegl1 libegl-mesa0 libgl1 libgl1-mesa-dri libglx-mesa0 libx11-6 libx11-xcb1 libxcursor1 libxi6
    libxrandr2 libxkbcommon0 libxkbcommon-x11-0 libwayland-client0 libwayland-egl1)
RUN_PACKAGES=(gcc libc6-dev "${LIBRARY_PACKAGES[@]}")
TEST_PACKAGES=("${RUN_PACKAGES[@]}" xvfb xdotool weston ffmpeg parallel python3-pip neovim)
# The video tests run with Debian's ffmpeg and with this current one.
CURRENT_FFMPEG=9.0.2
# For a machine without micromamba, a Python package that carries the same version.
FFMPEG_WHEEL=imageio-ffmpeg==0.8.1

# Installs those of the named packages that are missing, saying so first.
install_missing() {
    if ! command -v cargo >/dev/null; then
        echo "Rust 1.95 or later is needed, and cargo is not on PATH. Install it with rustup." >&2
        exit 2
    fi
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian or Ubuntu. If something is missing, install your system's versions of: $*" >&2
        return
    fi
    local missing=() package as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing with apt-get: ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Puts that ffmpeg at target/current-ffmpeg/bin/ffmpeg, unless it is there. Run from the top of the repository.
install_current_ffmpeg() {
    local folder=target/current-ffmpeg
    [[ -x $folder/bin/ffmpeg && $(cat "$folder/version" 2>/dev/null) == "$CURRENT_FFMPEG" ]] && return
    rm -rf "$folder"
    if command -v micromamba >/dev/null; then
        echo "Installing from conda-forge, into $folder: ffmpeg $CURRENT_FFMPEG" >&2
        micromamba create --quiet --yes --prefix "$PWD/$folder/package" --override-channels --channel conda-forge \
            "ffmpeg=$CURRENT_FFMPEG=gpl*" >&2
        local program=$PWD/$folder/package/bin/ffmpeg
    else
        echo "Installing with pip, into $folder: $FFMPEG_WHEEL" >&2
        PIP_ROOT_USER_ACTION=ignore python3 -m pip install --quiet --disable-pip-version-check --no-deps \
            --only-binary :all: --target "$folder/package" "$FFMPEG_WHEEL" >&2
        local program=("$PWD/$folder"/package/imageio_ffmpeg/binaries/ffmpeg-*)
    fi
    # The folder goes on the tests' PATH, so it holds nothing else.
    mkdir "$folder/bin"
    ln -s "${program[0]}" "$folder/bin/ffmpeg"
    echo "$CURRENT_FFMPEG" >"$folder/version"
}
