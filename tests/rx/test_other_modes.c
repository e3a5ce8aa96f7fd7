/* Modes for which the receiver has no rival print nothing, and patterns that are text still do. */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "code/baudot.h"
#include "support/expect_copy.h"
#include "support/other_modes.h"
#include "support/sitor_station.h"
#include "support/station.h"
#include "support/suite.h"

enum { SEEDS = 4 };

static const char *const silent_modes[] = {"slow-scan television", "packet",
                                           "Morse by a carrier",   "radar",
                                           "Manchester code",      "facsimile"};

START_TEST(another_mode_prints_nothing)
{
    const char *name = silent_modes[_i / SEEDS];
    const size_t kind = other_mode_named(name);
    dice rng = {(uint64_t)_i};
    recording audio = other_mode_record(kind, &rng);
    const rtty_signal told = test_station_preset("ham").signal;
    expect_copy(name, &audio, &told, "", 0);
}
END_TEST

/* At 45 Bd NAVTEX's units are blurred, but two of them are near enough to one unit to frame. */
START_TEST(navtex_prints_nothing_on_a_teleprinters_tones)
{
    dice rng = {(uint64_t)_i};
    const rtty_signal told = test_station_preset("ham").signal;
    const sitor_station station = {
        .mark_hz = told.space_hz, .space_hz = told.mark_hz, .baud = 100, .phasing_s = 3};
    char *text = random_traffic(80, &rng);
    radio_wave wave = sitor_send(&station, text);
    recording audio = hf_receive(&wave, 40, &rng);
    expect_logged("NAVTEX",
                  logbook_keep(&audio, &told, (rtty_receiver_config)RTTY_RECEIVER_CONFIG_DEFAULTS),
                  "", 0);
    free(text);
}
END_TEST

/* Reversals at 36 Bd are a flawless run of I at 72 Bd, with two units of stop. */
START_TEST(reversals_print_nothing_at_a_speed_that_was_not_told)
{
    dice rng = {(uint64_t)_i};
    test_station station = test_station_preset("ham");
    station.signal.baud = _i ? 72 : 100;
    station.signal.stop_units = 2;
    enum { LETTER_I = 0x06, COUNT = 80 };
    unsigned codes[COUNT];
    for (size_t n = 0; n < COUNT; n++)
        codes[n] = LETTER_I;
    radio_wave wave = test_station_send_codes(&station, codes, COUNT, &rng);
    /* Neither the mark that leads nor the mark that follows is heard. */
    const size_t second = (size_t)wave.rate_hz;
    wave.count -= 4 * second;
    memmove(wave.samples, wave.samples + 2 * second, wave.count * sizeof *wave.samples);
    recording audio = hf_receive(&wave, 15, &rng);
    expect_logged("reversals",
                  logbook_keep(&audio, NULL, (rtty_receiver_config)RTTY_RECEIVER_CONFIG_DEFAULTS),
                  "", 0);
}
END_TEST

/* The first pulses are only reversals. Those that follow are a flawless run of M at 45.45 Bd. */
START_TEST(a_chopped_tone_prints_nothing_when_its_rate_comes_to_fit)
{
    dice rng = {(uint64_t)_i};
    test_station station = test_station_preset("ham");
    station.lead_s = station.tail_s = 0;
    enum { LETTER_I = 0x06, LETTER_M = 0x1C, COUNT = 60 };
    radio_wave air = {0};
    for (int part = 0; part < 2; part++) {
        station.signal.baud = part ? 45.45 : 72;
        station.signal.stop_units = part ? 1.5 : 2;
        unsigned codes[COUNT];
        for (size_t n = 0; n < COUNT; n++)
            codes[n] = part ? LETTER_M : LETTER_I;
        radio_wave wave = test_station_send_codes(&station, codes, COUNT, &rng);
        hf_join(&air, &wave, hf_seconds(&air), 0);
    }
    recording audio = hf_receive(&air, 20, &rng);
    expect_logged("a chopped tone",
                  logbook_keep(&audio, NULL, (rtty_receiver_config)RTTY_RECEIVER_CONFIG_DEFAULTS),
                  "", 0);
}
END_TEST

static const struct {
    const char *name, *text;
    size_t diddles;
    double shift_hz, snr_db, spread_hz;
} patterns[] = {
    {"an RY slip", "RYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRY", 0, 170, 20, 0},
    {"a weak RY slip", "RYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRY", 0, 170, -7, 0},
    {"a fading RY slip", "RYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRY", 0, 850, 15, 0.5},
    {"an RY slip on an odd shift", "RYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRYRY", 0, 310, 10, 0},
    {"one letter", "TTTTTTTTTTTTTTTTTTTTTTTT", 0, 170, 20, 0},
    {"a weak CQ", "CQ CQ CQ CQ CQ CQ CQ CQ CQ", 0, 170, -7, 0},
    {"a report on an odd shift", "599", 2, 145, 20, 0},
    {"weak diddles, and then a letter", "K", 40, 170, -3, 0},
    {"diddles on an odd shift, and then a call", "N0CALL", 40, 310, 5, 0},
};

START_TEST(a_teleprinters_own_patterns_copy)
{
    dice rng = {(uint64_t)_i};
    test_station station = test_station_preset("ham");
    station.signal.shift_hz = patterns[_i].shift_hz;
    station.signal.space_hz = station.signal.mark_hz + patterns[_i].shift_hz;
    size_t typed = 0;
    unsigned *text = typed_codes(&station.signal, patterns[_i].text, &typed);
    const size_t count = patterns[_i].diddles + typed;
    unsigned *codes = must_allocate(count, sizeof *codes);
    for (size_t n = 0; n < count; n++)
        codes[n] = n < patterns[_i].diddles ? BAUDOT_LTRS : text[n - patterns[_i].diddles];
    radio_wave wave = test_station_send_codes(&station, codes, count, &rng);
    hf_fade(&wave, 0.001, patterns[_i].spread_hz, &rng);
    recording audio = hf_receive(&wave, patterns[_i].snr_db, &rng);
    expect_copy(patterns[_i].name, &audio, &station.signal, patterns[_i].text, 0);
    free(codes);
    free(text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, another_mode_prints_nothing, 0, SEEDS * COUNT_OF(silent_modes));
    tcase_add_loop_test(tests, navtex_prints_nothing_on_a_teleprinters_tones, 0, 2);
    tcase_add_loop_test(tests, reversals_print_nothing_at_a_speed_that_was_not_told, 0, 2);
    tcase_add_loop_test(tests, a_chopped_tone_prints_nothing_when_its_rate_comes_to_fit, 0, SEEDS);
    tcase_add_loop_test(tests, a_teleprinters_own_patterns_copy, 0, COUNT_OF(patterns));
}
