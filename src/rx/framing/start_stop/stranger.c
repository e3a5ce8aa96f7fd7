#include "rx/framing/start_stop/stranger.h"

#include "rx/framing/scrutiny.h"

/*
 * A pattern's distortion can be told from noise only as it repeats. This many symbols are enough.
 */
enum { ENOUGH_OF_A_PATTERN = 14 };
/* A picture is asked anew as it changes, some twenty times, and its best luck counts. In nats. */
#define RETRIES_COST 3.0

_Static_assert((int)MAX_PENDING <= (int)MAX_SIGHTED, "a run must hold all that are pending");

void shapes_start(shape_run *shapes, unsigned bits)
{
    shapes->count = 0;
    shapes->bits = bits;
    /* LTRS, or in ASCII DEL: all mark after the start. */
    shapes->idle_keying = (4U << bits) - 2;
}

bool stranger_is_believed(const envelope_squelch *squelch, const pending_characters *pending,
                          bool overdue)
{
    shape_run shapes;
    shapes_start(&shapes, squelch->search->format.bits);
    for (const int64_t *end = pending->ends; end < pending->ends + pending->count; end++) {
        const envelope_character read = character_read(squelch->heard, squelch->search, *end);
        shapes.each[shapes.count++] = character_shape(&read, squelch->heard, squelch->search, *end);
    }
    const scrutiny found = scrutinise(&shapes);
    const bool in_doubt = found.is_pattern && !found.is_clean && shapes.count < ENOUGH_OF_A_PATTERN;
    const bool was_refused = pending->ends[0] - squelch->unconfirmed < IN_USE_STEPS;
    /* The lines of a picture may each frame as the same one or two characters. */
    const bool only_repeats = found.is_pattern && shapes.count >= ENOUGH_OF_A_PATTERN &&
                              !found.is_one_symbol && !scrutiny_proves(&found, RETRIES_COST);
    return !only_repeats && scrutiny_explains(&found, was_refused && found.is_pattern) &&
           (overdue || !in_doubt);
}
