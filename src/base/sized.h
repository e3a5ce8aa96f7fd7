/* Public structs that start with their own size, so that they can grow: see rtty/error.h. */
#ifndef BASE_SIZED_H
#define BASE_SIZED_H

#include <stdbool.h>
#include <stddef.h>

#include "rtty/error.h"

/*
 * Copies as much of `from` over `to` as both have room for; `to` keeps its size and the rest of
 * its fields. Refuses a struct whose size was never set.
 */
bool sized_copy(void *to, const void *from, rtty_error *error);

#endif
