#include "net/logger_text.h"

#include <math.h>
#include <string.h>

/* The receiver prints in bursts, but Tlf takes at most 39 bytes from a poll and skips the rest. */
enum { MAX_GROWTH = 32 };
/* A poll after this long a gap comes from a new logger, which must not take old traffic for new. */
static const double LONGEST_POLL_GAP_S = 30;

static uint64_t min_u64(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static uint64_t first_kept(const logger_text *self, uint64_t place)
{
    return self->end - min_u64(self->end - place, LOGGER_TEXT_BYTES);
}

void logger_text_init(logger_text *self)
{
    memset(self, 0, sizeof *self);
    self->told_s = -INFINITY;
}

void logger_text_add(logger_text *self, log_direction direction, const char *text)
{
    for (; *text; text++, self->end++) {
        self->bytes[self->end % LOGGER_TEXT_BYTES] = *text;
        self->was_sent[self->end % LOGGER_TEXT_BYTES] = direction == LOG_SENT;
    }
}

void logger_text_clear(logger_text *self)
{
    self->cleared = self->told = self->end;
}

/* The long text opens with an extra line end, since Tlf loses whatever follows a length of 0. */
uint64_t logger_text_length(logger_text *self, double now_s)
{
    const bool is_following = now_s - self->told_s < LONGEST_POLL_GAP_S;
    self->told = is_following ? min_u64(self->told + MAX_GROWTH, self->end) : self->end;
    self->told_s = now_s;
    return 1 + self->told - self->cleared;
}

size_t logger_text_part(const logger_text *self, uint64_t start, uint64_t count, char *out)
{
    const uint64_t length = 1 + self->end - self->cleared;
    start = min_u64(start, length);
    const uint64_t end = start + min_u64(count, length - start);
    const uint64_t forgotten = length - min_u64(length, LOGGER_TEXT_BYTES);
    size_t filled = 0;
    for (uint64_t at = start < forgotten ? forgotten : start; at < end; at++)
        out[filled++] =
            (char)(at ? self->bytes[(self->cleared + at - 1) % LOGGER_TEXT_BYTES] : '\n');
    return filled;
}

size_t logger_text_news(logger_text *self, text_reader reader, char *out)
{
    size_t filled = 0;
    for (uint64_t at = first_kept(self, self->read[reader]); at < self->end; at++)
        if (reader == READER_BOTH ||
            self->was_sent[at % LOGGER_TEXT_BYTES] == (reader == READER_SENT))
            out[filled++] = self->bytes[at % LOGGER_TEXT_BYTES];
    self->read[reader] = self->end;
    return filled;
}
