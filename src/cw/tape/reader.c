#include "cw/tape/reader.h"

#include <stdlib.h>

#include "base/error.h"
#include "code/morse.h"
#include "cw/fist/fist.h"

/* A hand that has rested this long has finished its letter, at any speed. */
#define HAND_REST_NS (2500 * NS_PER_MS)
/* A silence of this long, beyond a word space, ends the line. */
#define LINE_PAUSE_NS (5 * NS_PER_S)

/* Longer than any sign, so that a pattern cut short here is still unknown. */
enum { MAX_ELEMENTS = 12 };

struct morse_reader {
    morse_reader_config config;
    morse_timing timing;
    fist *follower; /* NULL when the timing is told */

    bool down;
    int64_t edge_ns;
    double space_s; /* before the mark in progress */

    char pattern[MAX_ELEMENTS + 1];
    unsigned elements;
    bool line_open;
};

static void end_letter(morse_reader *reader)
{
    if (!reader->elements)
        return;
    reader->pattern[reader->elements] = '\0';
    reader->elements = 0;
    reader->line_open = true;
    reader->config.on_text(reader->config.context, morse_text(reader->pattern));
}

static void take_element(morse_reader *reader, morse_space space_before, bool dash)
{
    if (space_before != SPACE_ELEMENT)
        end_letter(reader);
    if (space_before == SPACE_WORD && reader->line_open)
        reader->config.on_text(reader->config.context, " ");
    if (reader->elements < MAX_ELEMENTS)
        reader->pattern[reader->elements++] = dash ? '-' : '.';
}

static void take_followed(void *context, const morse_element *read)
{
    if (read->mark != MARK_CARRIER)
        take_element(context, read->space, read->mark == MARK_DASH);
}

static morse_space told_space(const morse_timing *timing, double space_s)
{
    /* The threshold is below half way, since the Ultimatic's word space is only five units. */
    if (space_s > ns_to_seconds(3 * timing->letter_space_ns + 2 * timing->word_space_ns) / 5)
        return SPACE_WORD;
    const double letter_s = ns_to_seconds(timing->element_space_ns + timing->letter_space_ns) / 2;
    return space_s > letter_s ? SPACE_LETTER : SPACE_ELEMENT;
}

void morse_reader_advance(morse_reader *reader, int64_t time_ns)
{
    if (reader->down)
        return;
    const int64_t space_ns = time_ns - reader->edge_ns;
    if (reader->follower && space_ns > HAND_REST_NS) {
        fist_flush(reader->follower);
        end_letter(reader);
    }
    if (!reader->follower && told_space(&reader->timing, ns_to_seconds(space_ns)) != SPACE_ELEMENT)
        end_letter(reader);
    if (reader->line_open && space_ns > reader->timing.word_space_ns + LINE_PAUSE_NS) {
        reader->line_open = false;
        reader->config.on_text(reader->config.context, "\n");
    }
}

void morse_reader_key(morse_reader *reader, int64_t time_ns, bool down)
{
    morse_reader_advance(reader, time_ns);
    const morse_timing *timing = &reader->timing;
    const int64_t length_ns = later(time_ns - reader->edge_ns, 1);
    reader->down = down;
    reader->edge_ns = time_ns;
    if (reader->follower)
        fist_push(reader->follower, (keyed_run){!down, ns_to_seconds(time_ns), INFINITY, 0});
    else if (!down)
        take_element(reader, told_space(timing, reader->space_s),
                     length_ns > (timing->dot_ns + timing->dash_ns) / 2);
    reader->space_s = down ? reader->space_s + ns_to_seconds(length_ns) : 0;
}

void morse_reader_set_speed(morse_reader *reader, int64_t time_ns, double wpm)
{
    morse_reader_advance(reader, time_ns);
    morse_style style = reader->config.style;
    style.wpm = wpm;
    morse_timing_set(&reader->timing, &style, NULL);
}

morse_reader *morse_reader_create(const morse_reader_config *config, rtty_error *error)
{
    morse_timing timing;
    if (!morse_timing_set(&timing, &config->style, error))
        return NULL;
    morse_reader *reader = malloc(sizeof *reader);
    if (reader) {
        *reader = (morse_reader){.config = *config, .timing = timing, .space_s = INFINITY};
        if (config->follow)
            reader->follower =
                fist_create((speed_prior){config->style.wpm, false}, take_followed, reader);
    }
    if (!reader || (config->follow && !reader->follower)) {
        free(reader);
        out_of_memory(error);
        return NULL;
    }
    return reader;
}

void morse_reader_destroy(morse_reader *reader)
{
    if (reader)
        fist_destroy(reader->follower);
    free(reader);
}
