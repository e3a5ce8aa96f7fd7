/*
 * A fuzz target is one function over bytes in memory; it opens no file, socket or device.
 * libFuzzer drives it in scripts/fuzz, and replay.c runs it on inputs/NAME/ as an ordinary test.
 */
#ifndef TESTS_FUZZ_TARGET_H
#define TESTS_FUZZ_TARGET_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "code/utf8.h"
#include "rtty/error.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);

/* Unlike assert(), it is checked in an optimised build. */
#define REQUIRE(condition) require(condition, #condition, __FILE__, __LINE__)

static inline void require(bool holds, const char *condition, const char *file, int line)
{
    if (holds)
        return;
    fprintf(stderr, "%s:%d: does not hold: %s\n", file, line, condition);
    abort();
}

static inline bool is_utf8(const char *text)
{
    utf8_decoder decoder = {0};
    for (uint32_t character = 0; *text; text++)
        if (!utf8_continues(&decoder, (uint8_t)*text) ||
            utf8_decode(&decoder, (uint8_t)*text, &character) == UTF8_INVALID)
            return false;
    return decoder.count == 0;
}

static inline void require_one_line(const rtty_error *error)
{
    REQUIRE(error->kind != RTTY_ERROR_NONE && *error->message);
    REQUIRE(!strpbrk(error->message, "\r\n\033"));
}

/* The part of an input that is not yet used. Past its end there are only zeros. */
typedef struct {
    const uint8_t *next;
    size_t count;
} supply;

static inline unsigned take_byte(supply *input)
{
    if (!input->count)
        return 0;
    input->count--;
    return *input->next++;
}

#endif
