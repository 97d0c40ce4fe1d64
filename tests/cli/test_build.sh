# shellcheck shell=bash
# Configuring the build, and what it records of its source.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

# fake_flint FOLDER VERSION has enough of a FLINT to be found.
fake_flint() {
    mkdir -p "$1/include/flint" "$1/lib"
    echo "#define FLINT_VERSION \"$2\"" >"$1/include/flint/flint.h"
    touch "$1/lib/libflint.so"
}

test_a_later_prefix_takes_effect_and_an_old_flint_is_refused() {
    fake_flint new 3.9.0
    fake_flint old 2.7.1
    exits 0 cmake -S "$root" -B tree
    CMAKE_PREFIX_PATH=$PWD/new exits 0 cmake -S "$root" -B tree
    has out "FLINT 3.9.0: $PWD/new"
    exits 1 cmake -S "$root" -B tree -DCMAKE_PREFIX_PATH="$PWD/old"
    has err 'FLINT 2.7.1'
}

commit_all() {
    git add --all
    git -c user.name=test -c user.email=test@example.invalid commit --quiet --allow-empty --message "$1"
}

small_repository() {
    mkdir -p source/{scripts,cmake}
    cp "$root"/scripts/{setup,compare-revision}.sh source/scripts/
    cp "$root/cmake/BuildInfo.cmake" source/cmake/
    cp "$root/.gitattributes" source/
    (cd source && git init --quiet . && commit_all one && commit_all two)
}

test_a_tarball_knows_its_commit_but_has_no_other() {
    small_repository
    mkdir unpacked
    git -C source archive HEAD | tar -x -C unpacked
    cmake -DROOT="$PWD/unpacked" -DOUTPUT=stamp.c -DFLAGS= -P unpacked/cmake/BuildInfo.cmake
    has stamp.c "$(git -C source log -1 --format='"%H", %ct,')"
    exits 128 unpacked/scripts/compare-revision.sh HEAD~1
    has err 'not a git checkout.*compare --against'
}

test_a_shallow_clone_is_told_to_fetch() {
    small_repository
    git clone --quiet --depth 1 "file://$PWD/source" shallow
    exits 128 shallow/scripts/compare-revision.sh HEAD~1
    has err 'shallow.*git fetch --unshallow'
}

run_tests
