/* Public structs that start with their own size, so that they can grow: see rtty/library.h. */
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
/* Makes `to` a struct of `size` bytes with as much of `defaults` as fits, and zeros after that. */
void sized_init(void *to, size_t size, const void *defaults);

#endif
