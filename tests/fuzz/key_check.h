/* What rtty_on_key promises, checked. */
#ifndef TESTS_FUZZ_KEY_CHECK_H
#define TESTS_FUZZ_KEY_CHECK_H

#include "fuzz/target.h"

/* Starts as all zeros. */
typedef struct {
    int64_t time_ns;
    bool down;
} key_check;

static inline void check_key(void *context, int64_t time_ns, bool down)
{
    key_check *key = context;
    REQUIRE(down != key->down && time_ns >= key->time_ns);
    *key = (key_check){time_ns, down};
}

#endif
