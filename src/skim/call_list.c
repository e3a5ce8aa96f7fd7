#include "skim/call_list.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "code/ascii.h"
#include "code/text.h"
#include "words/call.h"

#define QUOTES "\"'"
#define SEPARATORS " ,;|#\n"

/* The shortest call, and its line's end. */
enum { MIN_LINE_BYTES = 4 };

struct call_list {
    char *text;         /* each call is terminated where it stands */
    const char **calls; /* sorted */
    size_t count, passed_over;
};

static int compare_calls(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void take_line(call_list *self, char *line)
{
    char *call = line + strspn(line, " " QUOTES);
    if (*call == '#' || !call[strspn(call, SEPARATORS QUOTES)])
        return;
    call[strcspn(call, SEPARATORS QUOTES)] = '\0';
    for (char *c = call; *c; c++)
        *c = (char)ascii_to_capital((unsigned char)*c);
    if (call_is_well_formed(call))
        self->calls[self->count++] = call;
    else
        self->passed_over++;
}

static bool parse(call_list *self, const void *bytes, size_t count, rtty_error *error)
{
    if (count > CALL_LIST_MAX_BYTES)
        return failure(error, "it is over %d MB, too long for a list of calls: name a shorter one",
                       CALL_LIST_MAX_BYTES >> 20);
    const size_t room = 3 * count + 1;
    self->text = malloc(room);
    if (!self->text)
        return out_of_memory(error);
    const size_t length = text_to_utf8(bytes, count, self->text, room);
    self->calls = calloc(length / MIN_LINE_BYTES + 1, sizeof *self->calls);
    if (!self->calls)
        return out_of_memory(error);

    for (char *line = self->text; line < self->text + length;) {
        char *end = line + strcspn(line, "\n");
        *end = '\0';
        take_line(self, line);
        line = end + 1;
    }
    qsort(self->calls, self->count, sizeof *self->calls, compare_calls);
    return self->count > 0 || failure(error, "it holds no calls: start each line with one");
}

call_list *call_list_create(const void *bytes, size_t count, rtty_error *error)
{
    call_list *self = calloc(1, sizeof *self);
    if (self ? parse(self, bytes, count, error) : out_of_memory(error))
        return self;
    call_list_destroy(self);
    return NULL;
}

size_t call_list_count(const call_list *self)
{
    return self->count;
}

size_t call_list_passed_over(const call_list *self)
{
    return self->passed_over;
}

bool call_list_has(const call_list *self, const char *call)
{
    return self && bsearch(&call, self->calls, self->count, sizeof *self->calls, compare_calls);
}

void call_list_destroy(call_list *self)
{
    if (self) {
        free(self->text);
        free(self->calls);
    }
    free(self);
}
