#include "rtty/transmitter.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/sized.h"
#include "code/signal.h"
#include "tx/framer.h"
#include "tx/tone_keyer.h"

enum { MIN_LEVEL_DB = -80, MAX_TILT_DB = 20, MAX_STEADY_S = 60, MIN_COLUMNS = 10 };

struct rtty_transmitter {
    rtty_transmitter_config config;
    uint64_t samples_pulled;
    bool test_space; /* the line is at space, and not within a character */
    framer line;
    tone_keyer keyer;
};

static void fill_untold(rtty_signal *signal)
{
    const rtty_signal usual = signal_usually_sent(signal->code);
    if (signal->mark_hz == 0 && signal->space_hz == 0)
        signal->mark_hz = usual.mark_hz;
    if (signal->shift_hz == 0)
        signal->shift_hz = usual.shift_hz;
    if (signal->baud == 0)
        signal->baud = usual.baud;
    signal_derive_tones(signal);
    signal_fill_usual(signal);
}

static bool check_time(rtty_error *error, const char *name, double seconds)
{
    return seconds == RTTY_USUAL_TIME || check_range(error, name, seconds, 0, MAX_STEADY_S, "s");
}

static bool check_config(const rtty_transmitter_config *config, rtty_error *error)
{
    return check_range(error, "a level", config->level_db, MIN_LEVEL_DB, 0, "dB") &&
           check_range(error, "a tilt", config->tilt_db, -MAX_TILT_DB, MAX_TILT_DB, "dB") &&
           check_time(error, "a lead", config->lead_s) &&
           check_time(error, "a tail", config->tail_s) &&
           (config->columns == 0 || check_range(error, "a line", config->columns, MIN_COLUMNS,
                                                KEYBOARD_MAX_COLUMNS, "columns"));
}

rtty_transmitter *rtty_transmitter_create(const rtty_signal *signal,
                                          const rtty_transmitter_config *config, rtty_error *error)
{
    rtty_signal sent = RTTY_SIGNAL_DEFAULTS;
    rtty_transmitter_config chosen = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    if (!sized_copy(&sent, signal, error) || !sized_copy(&chosen, config, error))
        return NULL;
    if (!signal_check_sendable(&sent, error))
        return NULL;
    fill_untold(&sent);
    if (!signal_check(&sent, chosen.rate_hz, error) || !check_config(&chosen, error))
        return NULL;
    rtty_transmitter *transmitter = calloc(1, sizeof *transmitter);
    if (!transmitter) {
        out_of_memory(error);
        return NULL;
    }
    transmitter->config = chosen;
    framer_init(&transmitter->line, &sent, &chosen);
    tone_keyer_init(&transmitter->keyer, &sent, &chosen);
    return transmitter;
}

size_t rtty_transmitter_write(rtty_transmitter *transmitter, const char *text, size_t byte_count)
{
    return keyboard_write(&transmitter->line.keys, text, byte_count);
}

bool rtty_transmitter_write_code(rtty_transmitter *transmitter, unsigned code)
{
    return keyboard_write_code(&transmitter->line.keys, code);
}

void rtty_transmitter_test(rtty_transmitter *transmitter, rtty_test test, double seconds)
{
    transmitter->line.test = test;
    transmitter->line.test_left_s = seconds;
}

void rtty_transmitter_end(rtty_transmitter *transmitter)
{
    framer_end(&transmitter->line);
}

void rtty_transmitter_abort(rtty_transmitter *transmitter)
{
    framer_abort(&transmitter->line);
}

void rtty_transmitter_begin(rtty_transmitter *transmitter)
{
    framer_begin(&transmitter->line);
}

static void announce(rtty_transmitter *transmitter, const line_element *element, uint64_t sample)
{
    const rtty_transmitter_config *config = &transmitter->config;
    const double time_s = (double)sample / config->rate_hz;
    const bool test_space = element->state == LINE_SPACE && !element->is_framed;
    if (test_space != transmitter->test_space && config->on_tone)
        config->on_tone(config->context, !test_space, time_s);
    transmitter->test_space = test_space;
    if (element->starts_character && config->on_code)
        config->on_code(config->context, element->code, time_s, element->is_diddle);
}

size_t rtty_transmitter_pull(rtty_transmitter *transmitter, float *samples, size_t count)
{
    size_t done = tone_keyer_render(&transmitter->keyer, samples, count);
    line_element element;
    while (done < count && framer_next(&transmitter->line, &element)) {
        tone_keyer_key(&transmitter->keyer, &element);
        announce(transmitter, &element, transmitter->samples_pulled + done);
        done += tone_keyer_render(&transmitter->keyer, samples + done, count - done);
    }
    transmitter->samples_pulled += done;
    return done;
}

size_t rtty_transmitter_queued(const rtty_transmitter *transmitter)
{
    return transmitter->line.keys.count;
}

uint64_t rtty_transmitter_bytes_sent(const rtty_transmitter *transmitter)
{
    return transmitter->line.bytes_sent;
}

const char *rtty_transmitter_omissions(rtty_transmitter *transmitter)
{
    return omissions_describe(&transmitter->line.keys.left_out);
}

const rtty_signal *rtty_transmitter_signal(const rtty_transmitter *transmitter)
{
    return &transmitter->line.keys.signal;
}

void rtty_transmitter_destroy(rtty_transmitter *transmitter)
{
    free(transmitter);
}

framer *transmitter_framer(rtty_transmitter *transmitter)
{
    return &transmitter->line;
}
