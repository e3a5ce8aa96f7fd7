/* A teleprinter with Morse or a carrier close to its tones. */
#include <stdlib.h>

#include "base/numbers.h"
#include "support/expect_copy.h"
#include "support/morse_station.h"
#include "support/station.h"
#include "support/suite.h"

enum { SEEDS = 4, LENGTH = 100 };

typedef struct {
    const char *name;
    double baud, shift_hz, pause_s;
    double snr_db, spread_hz;
    double morse_hz, morse_db; /* above the mark, and over the signal */
    size_t most_errors;
} scene;

static const scene scenes[] = {
    /* Morse is known only once something has been copied, so a first word in a fade is lost. */
    {"Morse where a caller might be", 45.45, 170, 0, 15, 0.5, -72, 3, 7},
    {"Morse between the tones", 45.45, 170, 0.2, 12, 0, 95, 6, 2},
    {"Morse that 300 Bd would hear with the tones", 75, 425, 0.3, 12, 0, 190, 0, 2},
    {"Morse that could pass for the mark", 45.45, 850, 0.3, -3, 0, 440, 0, 2},
};

static recording with_morse(const scene *air, const char *text, rtty_signal *told, dice *rng)
{
    test_station station = test_station_preset("ham");
    station.signal.baud = air->baud;
    station.signal.mark_hz = 950;
    station.signal.shift_hz = air->shift_hz;
    station.signal.space_hz = station.signal.mark_hz + air->shift_hz;
    station.pause_s = air->pause_s;
    *told = station.signal;
    radio_wave wave = test_station_send(&station, text, rng);
    hf_fade(&wave, air->spread_hz > 0 ? 0.001 : 0, air->spread_hz, rng);
    radio_wave morse = morse_traffic(
        &(test_fist){.wpm = 26}, station.signal.mark_hz + air->morse_hz, hf_seconds(&wave), rng);
    recording audio = hf_receive(&wave, air->snr_db, rng);
    hf_add_wave(&audio, &morse, 0, air->morse_db);
    return audio;
}

START_TEST(a_teleprinter_beside_morse_is_found_and_copied)
{
    const scene *air = &scenes[_i / SEEDS];
    dice rng = {(uint64_t)_i + 1};
    char *text = random_traffic(LENGTH, &rng);
    rtty_signal told;
    recording audio = with_morse(air, text, &told, &rng);
    expect_copy(air->name, &audio, &told, text, air->most_errors);
    free(text);
}
END_TEST

/* A trial that listens as far out as a peak may err hears mostly the Morse. */
START_TEST(it_is_usually_found_with_stronger_morse_a_baud_from_each_tone)
{
    static const scene air = {"", 75, 170, 0, 10, 0, 85, 5, LENGTH / 2};
    enum { TRIALS = 12 };
    int found = 0;
    for (uint64_t seed = 1; seed <= TRIALS; seed++) {
        dice rng = {seed};
        char *text = random_traffic(LENGTH, &rng);
        rtty_signal told;
        recording audio = with_morse(&air, text, &told, &rng);
        logbook *log =
            logbook_keep(&audio, NULL, (rtty_receiver_config)RTTY_RECEIVER_CONFIG_DEFAULTS);
        found += logbook_errors(log, text, 0) <= air.most_errors;
        free(log);
        free(text);
    }
    ck_assert_int_ge(found, TRIALS - 1);
}
END_TEST

static const struct {
    const char *name;
    double baud, shift_hz, pause_s, snr_db;
    double carrier_hz; /* above the mark */
} carriers[] = {
    {"a carrier just above a typist's mark", 45.45, 170, 0.25, 15, 35},
    {"a carrier just below a typist's mark", 45.45, 170, 0.25, 0, -25},
    {"a carrier on a narrow shift's space", 50, 85, 0.25, 8, 78},
    {"a carrier beside a weak machine", 75, 170, 0, -2, 50},
};

enum { CARRIER_FROM_S = 6 };

/* The carrier is as strong as the sender, and goes on for some seconds after it. */
static recording with_carrier(radio_wave *wave, double snr_db, double carrier_hz, dice *rng)
{
    radio_wave silence = {calloc(1, sizeof *silence.samples), 1, wave->rate_hz};
    hf_join(wave, &silence, hf_seconds(wave) + 5, 0);
    recording audio = hf_receive(wave, snr_db, rng);
    const size_t first = (size_t)(CARRIER_FROM_S * audio.rate_hz);
    hf_add_carrier(&(recording){audio.samples + first, audio.count - first, audio.rate_hz},
                   carrier_hz, 0);
    return audio;
}

START_TEST(copy_goes_on_when_a_carrier_comes_and_ends_with_the_sender)
{
    const size_t row = (size_t)_i / SEEDS;
    dice rng = {(uint64_t)_i + 1};
    test_station station = test_station_preset("ham");
    station.signal.baud = carriers[row].baud;
    station.signal.shift_hz = carriers[row].shift_hz;
    station.signal.space_hz = station.signal.mark_hz + carriers[row].shift_hz;
    station.pause_s = carriers[row].pause_s;
    char *text = random_traffic(LENGTH, &rng);
    radio_wave wave = test_station_send(&station, text, &rng);
    recording audio = with_carrier(&wave, carriers[row].snr_db,
                                   station.signal.mark_hz + carriers[row].carrier_hz, &rng);
    expect_copy(carriers[row].name, &audio, &station.signal, text, 4);
    free(text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, copy_goes_on_when_a_carrier_comes_and_ends_with_the_sender, 0,
                        SEEDS * COUNT_OF(carriers));
    tcase_add_test(tests, it_is_usually_found_with_stronger_morse_a_baud_from_each_tone);
    tcase_add_loop_test(tests, a_teleprinter_beside_morse_is_found_and_copied, 0,
                        SEEDS * COUNT_OF(scenes));
}
