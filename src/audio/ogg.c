#include "audio/ogg.h"

#include <string.h>

#include "audio/pcm.h"
#include "sys/interrupt.h"

enum { FLAGS_AT = 5, SERIAL_AT = 14, SEGMENT_COUNT_AT = 26, FIXED_HEADER_BYTES = 27 };
enum { FLAG_LAST_PAGE = 4 };
/* The packets of Ogg FLAC, joined end to end, are native FLAC behind a prefix of this length. */
enum { FLAC_PREFIX_BYTES = 9 };

_Static_assert((int)OGG_LONGEST_PAGE_BYTES <= (int)INPUT_READ_BYTES,
               "a page is unwrapped in one read");

static size_t header_bytes(const unsigned char *page)
{
    return FIXED_HEADER_BYTES + (size_t)page[SEGMENT_COUNT_AT];
}

/* The length of the page at `bytes`, as far as `count` of them can show it; 0 if it is no page. */
static size_t page_bytes(const unsigned char *bytes, size_t count)
{
    if (count < FIXED_HEADER_BYTES)
        return FIXED_HEADER_BYTES;
    if (memcmp(bytes, "OggS", 4) != 0)
        return 0;
    size_t length = header_bytes(bytes);
    for (size_t at = FIXED_HEADER_BYTES; at < header_bytes(bytes) && at < count; at++)
        length += bytes[at];
    return length;
}

bool ogg_is_finished(const unsigned char *bytes, size_t count)
{
    for (size_t at = count; at-- > 0;) {
        const size_t length = page_bytes(bytes + at, count - at);
        if (length > 0 && length <= count - at)
            return bytes[at + FLAGS_AT] & FLAG_LAST_PAGE;
    }
    return false;
}

/* Waits for the whole page at the front of the input, and returns its length; else 0. */
static size_t peek_page(byte_input *input)
{
    size_t length;
    while ((length = page_bytes(input->bytes, input->count)) > input->count)
        if (!input_fill(input, length, WAIT_FOREVER))
            return 0;
    return length;
}

bool ogg_holds_flac(byte_input *input)
{
    const size_t length = peek_page(input);
    return length > 0 && length > header_bytes(input->bytes) + FLAC_PREFIX_BYTES &&
           memcmp(input->bytes + header_bytes(input->bytes), "\177FLAC", 5) == 0;
}

size_t ogg_flac_unwrap(void *context, unsigned char *bytes)
{
    ogg_flac *self = context;
    size_t count = 0;
    for (size_t length; count == 0 && (length = peek_page(self->pages)) > 0;) {
        const unsigned char *page = self->pages->bytes;
        const uint32_t serial = (uint32_t)load_number(page + SERIAL_AT, 4, false);
        const size_t start = header_bytes(page) + (self->has_begun ? 0 : FLAC_PREFIX_BYTES);
        if (!self->has_begun)
            self->serial = serial;
        self->has_begun = true;
        self->is_finished = serial == self->serial && (page[FLAGS_AT] & FLAG_LAST_PAGE);
        if (serial == self->serial) {
            count = length - start;
            memcpy(bytes, page + start, count);
        }
        input_skip(self->pages, length);
    }
    return count;
}
