# Sourced by the other scripts. `use_environment FOLDER EXTRAS` makes a virtual environment in the checkout,
# installs the package into it, and puts it first on the PATH. PYTHON names the interpreter to use.

use_environment() {
    local root folder wanted python
    root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
    folder="$root/$1"
    wanted="$root $2 $(cat "$root/pyproject.toml" "$root/constraints.txt" | cksum)"
    if [ "$(cat "$folder/installed" 2>/dev/null)" != "$wanted" ]; then
        for python in ${PYTHON:-python3 python3.14 python3.13 python3.12 python3.11 python} ""; do
            "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && break
        done
        if [ -z "$python" ]; then
            echo "Python 3.11 or later is needed; name it in PYTHON if it is not on the PATH." >&2
            exit 2
        fi
        echo "Installing into $1 ..." >&2
        "$python" -m venv --clear "$folder"
        local install=("$folder/bin/python" -m pip install --quiet --disable-pip-version-check --editable "$root$2")
        if ! "${install[@]}" --constraint "$root/constraints.txt" >&2; then
            echo "The versions of constraints.txt do not install here; trying the latest ones." >&2
            "${install[@]}" >&2
        fi
        echo "$wanted" >"$folder/installed"
    fi
    export PATH="$folder/bin:$PATH"
}
