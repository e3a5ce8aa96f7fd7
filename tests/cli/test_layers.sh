#!/bin/bash
# The check that holds the source to its layers.
# shellcheck source=tests/cli/common.sh
. "$(dirname "$0")/common.sh"

# project_with FILE HEADER: our own table of layers, and one file that includes one header.
project_with() {
    rm -rf project
    mkdir -p project/{docs,src,include} "project/$(dirname "$1")"
    cp "$ROOT/docs/architecture.md" project/docs
    echo "#include \"$2\"" >"project/$1"
}

test_an_include_along_the_layers_passes() {
    project_with src/cli/commands/new.c dsp/fir.h
    expect_silent "$ROOT/scripts/check-layers" project
}

test_an_include_against_the_layers_is_refused() {
    project_with src/dsp/new.c code/baudot.h
    expect_error 1 'src/dsp/new.c:1: dsp may not include code' "$ROOT/scripts/check-layers" project
    project_with src/rx/classic/new.h sys/clock.h
    expect_error 1 'rx may not include sys' "$ROOT/scripts/check-layers" project
    project_with include/rtty/new.h base/error.h
    expect_error 1 'rtty may not include base' "$ROOT/scripts/check-layers" project
}

test_a_folder_that_is_not_in_the_table_is_refused() {
    project_with src/new/new.c base/error.h
    expect_error 1 'new may not include base' "$ROOT/scripts/check-layers" project
}

run_tests
