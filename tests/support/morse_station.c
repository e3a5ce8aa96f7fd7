#include "support/morse_station.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "code/morse.h"
#include "cw/tape/reader.h"
#include "rtty/morse.h"
#include "support/logbook.h"
#include "support/station.h"

const test_sender test_senders[TEST_SENDERS] = {
    {"a good straight key", {.wpm = 14, .unsteadiness = 0.1}, 0, 0.5},
    {"a poor straight key", {.wpm = 12, .unsteadiness = 0.2}, 0, 4.5},
    {"a swing",
     {.wpm = 16, .ratio = 3.5, .unsteadiness = 0.14, .dash_gap = 1.6, .lead_in = 0.7},
     0,
     2.5},
    {"a bug, slow between dashes",
     {.wpm = 25, .ratio = 4, .unsteadiness = 0.12, .dash_gap = 2, .lead_in = 1.4, .key = BUG_KEY},
     0,
     4},
    {"a bug with fast dots",
     {.wpm = 30,
      .ratio = 6,
      .spacing = 1.5,
      .unsteadiness = 0.15,
      .dash_gap = 2,
      .lead_in = 2,
      .key = BUG_KEY},
     0,
     2},
    {"a paddle, spaced by hand", {.wpm = 28, .unsteadiness = 0.22, .key = PADDLE_KEY}, 0, 3.5},
    {"a wandering speed", {.wpm = 18, .unsteadiness = 0.12, .wander = 0.07}, 0, 1.5},
    {"a machine, two glitches a second", {.wpm = 20}, 2, 1},
    {"a hand, a glitch in two seconds", {.wpm = 16, .unsteadiness = 0.15}, 0.5, 2.5},
};

void log_key(void *log, int64_t time_ns, bool down)
{
    key_log *edges = log;
    if (edges->count == MAX_EDGES || down != (edges->count % 2 == 0) ||
        (edges->count && time_ns < edges->at_ns[edges->count - 1]))
        ck_abort_msg("edge %zu is out of order, or one too many", edges->count);
    edges->at_ns[edges->count++] = time_ns;
}

static double or_else(double value, double usual)
{
    return value > 0 ? value : usual;
}

static double unsteady(const test_fist *hand, double units, bool by_hand, dice *rng)
{
    return units * exp((by_hand ? hand->unsteadiness : 0) * dice_gaussian(rng));
}

static double mark_units(const test_fist *hand, char mark, dice *rng)
{
    const bool by_hand = hand->key == STRAIGHT_KEY || (hand->key == BUG_KEY && mark == '-');
    const double units = mark == '.' ? 1 : or_else(hand->ratio, 3);
    return unsteady(hand, units + hand->weight_units, by_hand, rng);
}

/* The space after the first mark of what is left of a pattern. */
static double space_units(const test_fist *hand, const char *marks, bool ends_word, dice *rng)
{
    const bool after_dash = marks[0] == '-';
    if (!marks[1]) {
        const double units = ends_word ? 7 : 3 * (after_dash ? or_else(hand->after_dash, 1) : 1);
        return unsteady(hand, or_else(hand->spacing, 1) * units - hand->weight_units, true, rng);
    }
    const bool before_dash = marks[1] == '-';
    const double units = before_dash ? or_else(after_dash ? hand->dash_gap : hand->lead_in, 1) : 1;
    const bool by_hand =
        hand->key == STRAIGHT_KEY || (hand->key == BUG_KEY && (after_dash || before_dash));
    return unsteady(hand, units - hand->weight_units, by_hand, rng);
}

void fist_send(const test_fist *hand, const char *text, double pause_s, key_log *log, dice *rng)
{
    const double wander_kept = 0.97;
    const size_t length = strlen(text);
    double now_s = pause_s + (log->count ? ns_to_seconds(log->at_ns[log->count - 1]) : 0);
    double wandered = 0;
    for (size_t i = 0; i < length; i++) {
        if (hand->wander > 0)
            wandered = wander_kept * wandered + hand->wander * dice_gaussian(rng);
        const double unit_s =
            1.2 / hand->wpm / (1 + hand->speeding * (double)i / (double)length) * exp(wandered);
        for (const char *mark = morse_pattern(text[i]); mark && *mark; mark++) {
            log_key(log, seconds_to_ns(now_s), true);
            now_s += unit_s * mark_units(hand, *mark, rng);
            log_key(log, seconds_to_ns(now_s), false);
            now_s += unit_s * space_units(hand, mark, !morse_pattern(text[i + 1]), rng);
        }
    }
}

static void add_glitches(key_log *log, double per_s, dice *rng)
{
    const double margin_s = 0.008;
    key_log *clean = must_allocate(0, sizeof *clean);
    *clean = *log;
    log->count = 0;
    for (size_t i = 0; i < clean->count; i++) {
        log_key(log, clean->at_ns[i], i % 2 == 0);
        const double end_s = i + 1 < clean->count ? ns_to_seconds(clean->at_ns[i + 1]) : 0;
        for (double now_s = ns_to_seconds(clean->at_ns[i]);;) {
            const double from_s = now_s + margin_s - log1p(-dice_uniform(rng, 0, 1)) / per_s;
            now_s = from_s + dice_uniform(rng, 0.008, 0.04);
            if (now_s + margin_s > end_s)
                break;
            log_key(log, seconds_to_ns(from_s), i % 2 == 1);
            log_key(log, seconds_to_ns(now_s), i % 2 == 0);
        }
    }
    free(clean);
}

void sender_send(const test_sender *sender, const char *text, key_log *log, dice *rng)
{
    log->count = 0;
    fist_send(&sender->hand, text, 1, log, rng);
    if (sender->glitches_per_s > 0)
        add_glitches(log, sender->glitches_per_s, rng);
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
    snprintf((char *)text + length, MAX_TEXT - length, "%s", more);
}

void receive_morse(recording *audio, char text[MAX_TEXT])
{
    const rtty_signal told = {.size = sizeof told, .code = RTTY_CODE_MORSE};
    logbook *log = logbook_keep(audio, &told, (rtty_receiver_config)RTTY_RECEIVER_CONFIG_DEFAULTS);
    char *copied = logbook_text(log, 0);
    snprintf(text, MAX_TEXT, "%s", copied);
    free(copied);
    free(log);
}

void read_keying(const key_log *log, char text[MAX_TEXT])
{
    const morse_reader_config config = {MORSE_STYLE_DEFAULTS, true, append_text, text};
    morse_reader *reader = morse_reader_create(&config, NULL);
    *text = '\0';
    for (size_t i = 0; i < log->count; i++)
        morse_reader_key(reader, log->at_ns[i], i % 2 == 0);
    morse_reader_advance(reader, NEVER_NS);
    morse_reader_destroy(reader);
}
