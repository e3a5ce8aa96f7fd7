#include "support/morse_station.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "code/morse.h"
#include "cw/tape/reader.h"
#include "rtty/morse.h"
#include "support/station.h"

void log_key(void *log, int64_t time_ns, bool down)
{
    key_log *edges = log;
    if (edges->count == MOST_EDGES || down != (edges->count % 2 == 0) ||
        (edges->count && time_ns < edges->at_ns[edges->count - 1]))
        ck_abort_msg("edge %zu is out of order, or one too many", edges->count);
    edges->at_ns[edges->count++] = time_ns;
}

static double unsteady(const test_fist *hand, double units, dice *rng)
{
    return units * exp(hand->unsteadiness * dice_gaussian(rng));
}

void fist_send(const test_fist *hand, const char *text, double pause_s, key_log *log, dice *rng)
{
    const double ratio = hand->ratio > 0 ? hand->ratio : 3;
    const double spacing = hand->spacing > 0 ? hand->spacing : 1;
    const size_t length = strlen(text);
    double now_s = pause_s + (log->count ? ns_to_seconds(log->at_ns[log->count - 1]) : 0);
    for (size_t i = 0; i < length; i++) {
        const double unit_s = 1.2 / hand->wpm / (1 + hand->speeding * (double)i / (double)length);
        const double after_letter = spacing * (morse_pattern(text[i + 1]) ? 3 : 7);
        for (const char *mark = morse_pattern(text[i]); mark && *mark; mark++) {
            log_key(log, seconds_to_ns(now_s), true);
            now_s += unit_s * unsteady(hand, (*mark == '.' ? 1 : ratio) + hand->weight_units, rng);
            log_key(log, seconds_to_ns(now_s), false);
            now_s +=
                unit_s * unsteady(hand, (mark[1] ? 1 : after_letter) - hand->weight_units, rng);
        }
    }
}

radio_wave key_wave(const key_log *log, double pitch_hz, double drift_hz_per_s)
{
    const double rate_hz = 8000;
    const double edge_s = 0.004;
    const size_t count = (size_t)((ns_to_seconds(log->at_ns[log->count - 1]) + 1) * rate_hz);
    const radio_wave wave = {must_allocate(count, sizeof *wave.samples), count, rate_hz};
    for (size_t edge = 0; edge < log->count; edge += 2) {
        const double from_s = ns_to_seconds(log->at_ns[edge]) - edge_s / 2;
        const double to_s = ns_to_seconds(log->at_ns[edge + 1]) + edge_s / 2;
        for (size_t i = (size_t)ceil(fmax(0, from_s) * rate_hz); (double)i < to_s * rate_hz; i++) {
            const double t = (double)i / rate_hz;
            const double envelope = fmin(1, fmin(t - from_s, to_s - t) / edge_s);
            const double turns = (pitch_hz + drift_hz_per_s * t / 2) * t;
            wave.samples[i] = (float complex)(envelope * cexp(I * TWO_PI * turns));
        }
    }
    return wave;
}

radio_wave morse_traffic(const test_fist *hand, double pitch_hz, double seconds, dice *rng)
{
    const size_t phrase_length = 8;
    const double word_space_s = 7 * 1.2 / hand->wpm;
    key_log *log = must_allocate(0, sizeof *log);
    do {
        char *phrase = random_traffic(phrase_length, rng);
        fist_send(hand, phrase, word_space_s, log, rng);
        free(phrase);
    } while (ns_to_seconds(log->at_ns[log->count - 1]) < seconds);
    const radio_wave wave = key_wave(log, pitch_hz, 0);
    free(log);
    return wave;
}

void tape_audio(const recording *audio, size_t block, key_log *log)
{
    rtty_tape_config config = RTTY_TAPE_CONFIG_DEFAULTS;
    config.rate_hz = audio->rate_hz;
    config.on_key = log_key;
    config.context = log;
    log->count = 0;
    rtty_tape *tape = rtty_tape_create(&config, NULL);
    for (size_t done = 0; done < audio->count; done += block)
        rtty_tape_push(tape, audio->samples + done, min_size(block, audio->count - done));
    rtty_tape_finish(tape);
    rtty_tape_destroy(tape);
}

static void append_text(void *text, const char *more)
{
    const size_t length = strlen(text);
    snprintf((char *)text + length, MOST_TEXT - length, "%s", more);
}

void read_keying(const key_log *log, char text[MOST_TEXT])
{
    const morse_reader_config config = {MORSE_STYLE_DEFAULTS, true, append_text, text};
    morse_reader *reader = morse_reader_create(&config, NULL);
    *text = '\0';
    for (size_t i = 0; i < log->count; i++)
        morse_reader_key(reader, log->at_ns[i], i % 2 == 0);
    morse_reader_advance(reader, NEVER_NS);
    morse_reader_destroy(reader);
}
