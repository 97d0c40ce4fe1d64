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

long_test_a_later_prefix_takes_effect_and_an_old_flint_is_refused() {
    fake_flint new 3.9.0
    fake_flint old 2.7.1
    exits 0 cmake -S "$root" -B tree
    CMAKE_PREFIX_PATH=$PWD/new exits 0 cmake -S "$root" -B tree
    has out "FLINT 3.9.0: $PWD/new"
    exits 1 cmake -S "$root" -B tree -DCMAKE_PREFIX_PATH="$PWD/old"
    has err 'FLINT 2.7.1'
}

small_repository() {
    mkdir -p source/{scripts,cmake}
    cp "$root"/scripts/{setup,compare-revision,compare-pull-request}.sh source/scripts/
    cp "$root/cmake/BuildInfo.cmake" source/cmake/
    cp "$root/.gitattributes" source/
    (cd source && git init --quiet . && commit_all one && commit_all two)
}

test_a_tarball_knows_its_commit_but_has_no_other() {
    needs git
    small_repository
    mkdir unpacked
    git -C source archive HEAD | tar -x -C unpacked
    cmake -DROOT="$PWD/unpacked" -DOUTPUT=stamp.c -DFLAGS= -P unpacked/cmake/BuildInfo.cmake
    has stamp.c "$(git -C source log -1 --format='"%H", %ct,')"
    exits 128 unpacked/scripts/compare-revision.sh HEAD~1
    has err 'not a git checkout.*compare --against'
}

test_a_shallow_clone_is_told_to_fetch() {
    needs git
    small_repository
    git clone --quiet --depth 1 "file://$PWD/source" shallow
    exits 128 shallow/scripts/compare-revision.sh HEAD~1
    has err 'shallow.*git fetch --unshallow'
}

# Its slpbench is a script that prints its arguments, and exits as the file `verdict` says.
repository_with_a_stand_in() {
    small_repository
    cd source
    mkdir -p configs/ci
    echo build >.gitignore
    cat >stand-in <<'END'
#!/bin/sh
[ "$2" != --help ] || exec echo --fail-on
printf '[%s]' "$@"
exit "$(cat verdict)"
END
    chmod +x stand-in
    printf '%s\n' 'cmake_minimum_required(VERSION 3.16)' 'project(stand_in NONE)' \
        'configure_file(stand-in slpbench COPYONLY)' 'add_custom_target(slpbench)' >CMakeLists.txt
}

test_bisect_takes_no_undecided_commit_for_good() {
    needs git
    repository_with_a_stand_in
    for verdict in 0 4 3 3; do
        echo $verdict >verdict
        commit_all "exits $verdict"
    done
    local good
    good=$(git rev-parse HEAD~3)
    git bisect start HEAD "$good" >/dev/null
    git bisect run scripts/compare-revision.sh "$good" >../bisected 2>&1 || true
    has ../bisected '\[--fail-on\]\[undecided\]'
    has ../bisected 'first bad commit could be any of'
    git bisect log >../steps
    lacks ../steps '^git bisect good'
}

test_a_pull_request_can_accept_a_change() {
    needs git
    repository_with_a_stand_in
    echo 0 >verdict
    commit_all three
    # shellcheck disable=SC2016
    DESCRIPTION=$'Faster.\r\nslpbench-accept: peel $(touch pwned)\r\nslpbench-only: paper-*\r\n' \
        exits 0 scripts/compare-pull-request.sh HEAD
    has out '\[--markdown\]\[-\]\[--fail-on\]\[regression\]\[--accept=peel \$\(touch pwned\)\]\[--only=paper-\*\]$'
}

run_tests
