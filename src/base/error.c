#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void make_one_line(char *text)
{
    for (; *text; text++)
        if ((unsigned char)*text < ' ' || *text == '\x7f')
            *text = '?';
}

static void describe(rtty_error *error, rtty_error_kind kind, const char *format, va_list values)
{
    if (error) {
        error->kind = kind;
        vsnprintf(error->message, sizeof error->message, format, values);
        make_one_line(error->message);
    }
}

bool refuse(rtty_error *error, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    describe(error, RTTY_ERROR_SETTING, format, values);
    va_end(values);
    return false;
}

bool failure(rtty_error *error, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    describe(error, RTTY_ERROR_FAILURE, format, values);
    va_end(values);
    return false;
}

bool out_of_memory(rtty_error *error)
{
    return failure(error, "out of memory: close other programs or raise the memory limit");
}

bool check_range(rtty_error *error, const char *name, double value, double low, double high,
                 const char *unit)
{
    if (value >= low && value <= high)
        return true;
    const char *gap = *unit ? " " : "";
    return refuse(error, "%s of %g%s%s is out of range: use %g to %g%s%s", name, value, gap, unit,
                  low, high, gap, unit);
}
