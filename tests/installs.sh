#!/usr/bin/env bash
# Install a wheel, an sdist and a git URL into each kind of Sage, and use them outside the checkout.
# Usage: installs.sh [modular] [standard] [conda] [debian] [lowest]. The Sages are kept in .installs (about 14 GB).
# "lowest" is Debian's Sage with the lowest allowed version of every dependency.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
python="$root/.venv/bin/python"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

"$python" -m build --outdir dist "$root" >build.log 2>&1 || { cat build.log; exit 1; }
built=("$scratch"/dist/sage_matcolor-*-py3-none-any.whl "$scratch"/dist/*.tar.gz)
# After "name @", older pips take a git URL only with a host.
sources=("${built[@]/#/file://}" "git+file://localhost$root")

debian_sage() {
    dpkg -s sagemath python3-venv >/dev/null 2>&1 && return
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
    [ "$(id -u)" = 0 ] || apt=(sudo "${apt[@]}")
    "${apt[@]}" update
    "${apt[@]}" install -y --no-install-recommends sagemath python3-venv
}

conda_sage() {
    [ -x "$1/bin/sage" ] && return
    local tool
    tool=$(command -v micromamba mamba conda | head -1) || true
    [ -n "$tool" ] || { echo "conda's Sage needs micromamba, mamba or conda on the PATH" >&2; exit 1; }
    "$tool" create --yes --quiet --prefix "$1" --channel conda-forge sage pip
}

for part in tests/conftest.py tests/samples/objects-1.sobj doc/index.md CHANGELOG.md; do
    tar -tzf "${built[1]}" --wildcards "*/$part" >/dev/null
done

[ $# -gt 0 ] || set -- modular standard conda debian lowest
for kind in "$@"; do
    venv="$root/.installs/$kind"
    pip=("$venv/bin/python" -m pip --quiet --disable-pip-version-check)
    extra=""
    case $kind in
        modular) "$python" -m venv "$venv"; extra="sage-matcolor[passagemath] @ " ;;
        standard) "$python" -m venv "$venv"; "${pip[@]}" install passagemath-standard ;;
        conda) conda_sage "$venv" ;;
        debian) debian_sage; /usr/bin/python3 -m venv --system-site-packages "$venv" ;;
        lowest)
            debian_sage
            /usr/bin/python3 -m venv --system-site-packages "$venv"
            read -ra pins < <(sed -n '/^dependencies = /{s/.*\[//; s/[]",]//g; s/>=/==/g; p}' "$root/pyproject.toml")
            "${pip[@]}" install "${pins[@]}"
            ;;
        *) echo "unknown kind of Sage: $kind" >&2; exit 2 ;;
    esac
    for source in "${sources[@]}"; do
        echo "== $kind: ${source##*/}"
        "${pip[@]}" uninstall --yes sage-matcolor 2>/dev/null
        "${pip[@]}" install "$extra$source"
        "$venv/bin/python" -c "import sage_matcolor as s; assert s.__file__.startswith('$venv')"
        PYTHONPATH="$root/tests" "$venv/bin/python" -m helpers.transcripts "$root/README.md"
        echo "print(check_rota(2^1), Matroid)" | "$venv/bin/sage-matcolor" prompt --simple-prompt | grep -o "True for every matroid"
    done
    if [[ $kind = debian || $kind = conda ]] && "${pip[@]}" show passagemath-modules 2>/dev/null; then
        echo "the install put a second Sage over the user's own" >&2
        exit 1
    fi
    if [ "$kind" = standard ]; then
        echo "== $kind: sage -t"
        PATH="$venv/bin:$PATH" sage -t --environment=sage_matcolor.session "$root/sage_matcolor" >doctests.log 2>&1 ||
            { cat doctests.log; exit 1; }
    fi
    echo "== $kind: the tests"
    "${pip[@]}" install "sage-matcolor[test] @ ${sources[0]}"
    [ "$kind" != lowest ] || "${pip[@]}" install --no-index "${pins[@]}"  # none has been upgraded
    PATH="$venv/bin:$PATH" "$venv/bin/python" -m pytest -q -n auto --maxprocesses 4 -p no:cacheprovider "$root/tests"
done
