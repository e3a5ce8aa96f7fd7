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
    project_with src/cw/tape/new.h sys/clock.h
    expect_error 1 'cw may not include sys' "$ROOT/scripts/check-layers" project
    project_with include/rtty/new.h base/error.h
    expect_error 1 'rtty may not include base' "$ROOT/scripts/check-layers" project
}

test_the_receiver_has_layers_of_its_own() {
    project_with src/rx/acquire/new.c rx/detect/envelope/bank.h
    expect_silent "$ROOT/scripts/check-layers" project
    project_with src/rx/detect/envelope/new.c rx/framing/framing.h
    expect_error 1 'rx/detect may not include rx/framing' "$ROOT/scripts/check-layers" project
    project_with src/rx/common/new.c rx/modes.h
    expect_error 1 'rx/common may not include rx:' "$ROOT/scripts/check-layers" project
}

test_only_the_table_of_modes_knows_the_modes() {
    project_with src/rx/modes.c rx/framing/sitor_b/framing.h
    echo 'return code == RTTY_CODE_TDD;' >>project/src/rx/modes.c
    expect_silent "$ROOT/scripts/check-layers" project
    project_with src/rx/new.c rx/framing/sitor_b/framing.h
    expect_error 1 'only src/rx/modes.c may name a framing' "$ROOT/scripts/check-layers" project
    project_with src/ui/new.c rx/modes.h
    echo 'return demod != RTTY_DEMOD_CLASSIC;' >>project/src/ui/new.c
    expect_error 1 'src/ui/new.c:2: this asks which mode' "$ROOT/scripts/check-layers" project
}

test_a_folder_that_is_not_in_the_table_is_refused() {
    project_with src/new/new.c base/error.h
    expect_error 1 'new may not include base' "$ROOT/scripts/check-layers" project
}

run_tests
