# shellcheck shell=bash
# The system packages that glibpad needs, by their Debian names. Sourced by the other scripts.

RUN_PACKAGES=(gcc libc6-dev libegl1 libegl-mesa0 libgl1 libgl1-mesa-dri libglx-mesa0 libx11-6 libx11-xcb1 libxcursor1
    libxi6 libxrandr2 libxkbcommon0 libxkbcommon-x11-0 libwayland-client0 libwayland-egl1)
TEST_PACKAGES=("${RUN_PACKAGES[@]}" xvfb xdotool weston ffmpeg parallel python3-pip)
# The video tests run with Debian's ffmpeg and with a current one, which this Python package carries (9.0.2).
CURRENT_FFMPEG=imageio-ffmpeg==0.8.1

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
    echo "Installing with pip, into $folder: $CURRENT_FFMPEG" >&2
    rm -rf "$folder"
    PIP_ROOT_USER_ACTION=ignore python3 -m pip install --quiet --disable-pip-version-check --no-deps \
        --only-binary :all: --target "$folder/package" "$CURRENT_FFMPEG" >&2
    mkdir "$folder/bin"
    mv "$folder"/package/imageio_ffmpeg/binaries/ffmpeg-* "$folder/bin/ffmpeg"
    rm -rf "$folder/package"
    echo "$CURRENT_FFMPEG" >"$folder/version"
}
