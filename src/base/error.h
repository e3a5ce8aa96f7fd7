/* Filling in an rtty_error. Each returns false, so that a check can end `return refuse(...)`. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <stdbool.h>

#include "rtty/error.h"

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

/* A setting is wrong. `error` may be NULL, here and below. */
bool refuse(rtty_error *error, const char *format, ...) PRINTF_LIKE(2);
/* Input, output or a device failed. */
bool failure(rtty_error *error, const char *format, ...) PRINTF_LIKE(2);
bool out_of_memory(rtty_error *error);

/* True if `value` is from `low` to `high`; else refuses it by name. NaN is never in range. */
bool check_range(rtty_error *error, const char *name, double value, double low, double high,
                 const char *unit);

/* Puts '?' for each control character, since an error's message may quote any input. */
void make_one_line(char *text);

#endif
