#include "cli/messages.h"

#include <stdarg.h>

#include "code/utf8.h"
#include "sys/own_stderr.h"

enum { LINE_BYTES = 2 * RTTY_ERROR_MESSAGE_BYTES };

static verbosity chosen_level = SAY_NOTES;
static _Thread_local FILE *diverted;

void set_verbosity(verbosity level)
{
    chosen_level = level;
}

bool notes_are_wanted(void)
{
    return chosen_level >= SAY_NOTES;
}

bool status_is_wanted(void)
{
    return chosen_level >= SAY_STATUS;
}

void divert_messages(FILE *stream)
{
    diverted = stream;
}

static void print_line(char *line)
{
    utf8_make_printable(line);
    fprintf(diverted ? diverted : own_stderr(), "rtty-tu: %s\n", line);
}

static void print_at(verbosity level, const char *format, va_list values)
{
    if (level > chosen_level)
        return;
    char line[LINE_BYTES];
    vsnprintf(line, sizeof line, format, values);
    print_line(line);
}

void print_error(const rtty_error *error)
{
    rtty_error copy = *error;
    if (copy.message[0])
        print_line(copy.message);
}

void print_note(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    print_at(SAY_NOTES, format, values);
    va_end(values);
}

void print_status(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    print_at(SAY_STATUS, format, values);
    va_end(values);
}
