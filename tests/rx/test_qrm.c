/* A teleprinter that is clear on its own tones, with Morse close by. */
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

START_TEST(it_is_found_and_copied)
{
    const scene *air = &scenes[_i / SEEDS];
    dice rng = {(uint64_t)_i + 1};
    test_station station = test_station_preset("ham");
    station.signal.baud = air->baud;
    station.signal.mark_hz = 950;
    station.signal.shift_hz = air->shift_hz;
    station.signal.space_hz = station.signal.mark_hz + air->shift_hz;
    station.pause_s = air->pause_s;
    char *text = random_traffic(LENGTH, &rng);
    radio_wave wave = test_station_send(&station, text, &rng);
    hf_fade(&wave, air->spread_hz > 0 ? 0.001 : 0, air->spread_hz, &rng);
    radio_wave morse = morse_traffic(
        &(test_fist){.wpm = 26}, station.signal.mark_hz + air->morse_hz, hf_seconds(&wave), &rng);
    recording audio = hf_receive(&wave, air->snr_db, &rng);
    hf_add_wave(&audio, &morse, 0, air->morse_db);
    expect_copy(air->name, &audio, &station.signal, text, air->most_errors);
    free(text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_is_found_and_copied, 0, SEEDS * COUNT_OF(scenes));
}
