#include <stdlib.h>

#include "rx/acquire/screening.h"
#include "support/speech.h"
#include "support/station.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, BLOCK = 256, SECONDS = 4, MARK_HZ = 2125, SPACE_HZ = 2295 };

/* Frees the audio. */
static screening screen(recording *audio, double mark_hz, double space_hz)
{
    history heard;
    survey band;
    ck_assert(history_init(&heard, audio->count, audio->count));
    history_append(&heard, audio->samples, audio->count);
    ck_assert(survey_init(&band, &heard, RATE_HZ, BLOCK, SURVEY_ROWS));
    ck_assert(survey_average(&band, 2));
    const candidate pair = {.tone_hz = {[MARK_TONE] = mark_hz, [SPACE_TONE] = space_hz}};
    const screening found =
        screen_pair(&band, &pair, survey_correlation(&band, mark_hz, space_hz), 2);
    survey_free(&band);
    history_free(&heard);
    free(audio->samples);
    return found;
}

/* The power of a signal at 0 dB, over the noise in a hertz, is the SNR's bandwidth. */
START_TEST(a_teleprinter_is_likely_at_the_speeds_that_its_strength_allows)
{
    const double snr_db = -12 + 6 * _i;
    dice rng = {(uint64_t)_i};
    test_station station = test_station_preset("ham");
    station.rate_hz = RATE_HZ;
    char *text = random_traffic(60, &rng);
    radio_wave wave = test_station_send(&station, text, &rng);
    recording audio = hf_noise(RATE_HZ, SECONDS, 0, &rng);
    hf_add_wave(&audio, &wave, 0, snr_db);
    const screening found = screen(&audio, MARK_HZ, SPACE_HZ);
    ck_assert(!found.is_unlikely);
    ck_assert_double_eq_tol(power_to_db(found.top_baud / SNR_BANDWIDTH_HZ), snr_db - 1, 2.5);
    free(text);
}
END_TEST

START_TEST(most_pairs_in_speech_are_unlikely)
{
    enum { TRIES = 40 };
    int unlikely = 0;
    for (uint64_t seed = 0; seed < TRIES; seed++) {
        dice rng = {seed};
        recording audio = hf_noise(RATE_HZ, SECONDS, 20, &rng);
        add_speech(&audio, 0, &rng);
        const double mark_hz = dice_uniform(&rng, 400, 2400);
        unlikely += screen(&audio, mark_hz, mark_hz + 170).is_unlikely;
    }
    ck_assert_int_ge(unlikely, TRIES * 9 / 10);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_teleprinter_is_likely_at_the_speeds_that_its_strength_allows, 0,
                        3);
    tcase_add_test(tests, most_pairs_in_speech_are_unlikely);
}
