#include <math.h>
#include <stdlib.h>

#include "support/logbook.h"
#include "support/station.h"
#include "support/suite.h"

enum { CODES = 1500, BITS = 5 };

/* At 0 dB the envelope detector prints, and at -13 dB the sequence detector. */
static const struct {
    rtty_demod demod;
    double snr_db;
    bool errs;
} cases[] = {{RTTY_DEMOD_SEQUENCE, 0, false},
             {RTTY_DEMOD_SEQUENCE, -13, true},
             {RTTY_DEMOD_CLASSIC, -8, true}};

START_TEST(each_bit_foretells_its_chance_of_error)
{
    dice rng = {3};
    const test_station station = test_station_preset("ham");
    unsigned codes[CODES];
    for (int i = 0; i < CODES; i++)
        codes[i] = dice_below(&rng, 1 << BITS);
    radio_wave wave = test_station_send_codes(&station, codes, CODES, &rng);
    recording audio = hf_receive(&wave, cases[_i].snr_db, &rng);
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.demod = cases[_i].demod;
    logbook *log = logbook_keep(&audio, &station.signal, config);

    double foretold[2] = {0};
    double counts[2] = {0};
    for (const logbook_entry *each = log->entries; each < log->entries + log->count; each++) {
        const double place = (each->time_s - station.lead_s) * station.signal.baud / 7.5;
        const long index = lround(place);
        if (index < 0 || index >= CODES || fabs(place - (double)index) > 0.05)
            continue;
        for (unsigned bit = 0; bit < BITS; bit++) {
            const double llr = each->bit_llr[bit];
            ck_assert(each->code >> bit & 1 ? llr >= 0 : llr <= 0);
            const bool wrong = (each->code ^ codes[index]) >> bit & 1;
            foretold[wrong] += 1 / (1 + exp(fabs(llr)));
            counts[wrong]++;
        }
        ck_assert(each->bit_llr[BITS] == 0);
    }
    ck_assert_double_gt(counts[false], 0.8 * BITS * CODES);
    const double expected = foretold[false] + foretold[true];
    if (cases[_i].errs) {
        /* Too much doubt only wastes evidence, but too little would have a wrong call believed. */
        ck_assert_double_gt(expected, counts[true] / 2);
        ck_assert_double_lt(expected, counts[true] * 6);
        ck_assert_double_gt(foretold[true] / counts[true], 10 * foretold[false] / counts[false]);
    } else {
        ck_assert_double_lt(expected + counts[true], 1);
    }
    free(log);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_bit_foretells_its_chance_of_error, 0, 3);
}
