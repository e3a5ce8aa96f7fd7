/* The tuner, and the history that it reads. */
#include "dsp/phasor.h"
#include "dsp/tuner.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, DEPTH = 4000, BLOCK = 250, TOTAL = 5 * DEPTH, READINGS = 300 };

#define TONE_HZ 2125.3
#define STRIDE 10.37
#define FROM (TOTAL - DEPTH + 300.5)

static history audio;
static tuner dial;
static float complex readings[READINGS];

/* Long enough for the history to have slid several times. */
static void play(double tone_hz)
{
    ck_assert(history_init(&audio, DEPTH, DEPTH) && tuner_init(&dial, RATE_HZ, 100));
    for (int done = 0; done < TOTAL; done += BLOCK) {
        float block[BLOCK];
        for (int i = 0; i < BLOCK; i++)
            block[i] = (float)(0.5 * cos(TWO_PI * tone_hz * (done + i) / RATE_HZ + 1));
        history_append(&audio, block, BLOCK);
    }
    tuner_start(&dial, TONE_HZ, 90, 110);
}

static void read_and_finish(void)
{
    tuner_read(&dial, &audio, FROM, STRIDE, READINGS, readings);
    tuner_free(&dial);
    history_free(&audio);
}

START_TEST(its_tone_stands_still_with_its_own_size_and_phase)
{
    play(TONE_HZ);
    read_and_finish();
    for (int i = 0; i < READINGS; i++) {
        ck_assert_float_eq_tol(cabsf(readings[i]), 0.5F, 0.002F);
        ck_assert_float_eq_tol(cargf(readings[i]), 1, 0.002F);
    }
}
END_TEST

START_TEST(a_tone_beyond_the_skirt_is_gone)
{
    play(TONE_HZ + (_i ? 150 : -150));
    read_and_finish();
    for (int i = 0; i < READINGS; i++)
        ck_assert_float_lt(cabsf(readings[i]), 0.001F);
}
END_TEST

START_TEST(retuning_keeps_the_phase)
{
    const double offset_hz = 20;
    play(TONE_HZ + offset_hz);
    tuner_retune(&dial, TONE_HZ + offset_hz, FROM);
    read_and_finish();
    const float complex expected = 0.5F * turned(offset_hz * FROM / RATE_HZ + 1 / TWO_PI);
    for (int i = 0; i < READINGS; i++)
        ck_assert_float_lt(cabsf(readings[i] - expected), 0.003F);
}
END_TEST

START_TEST(a_pair_reads_as_each_of_its_tuners_does_alone)
{
    enum { ODD_COUNT = READINGS - 1 };
    play(TONE_HZ);
    tuner pair[2];
    for (int i = 0; i < 2; i++) {
        ck_assert(tuner_init(&pair[i], RATE_HZ, 100));
        tuner_start(&pair[i], TONE_HZ + (i ? 70 : -20), 90, 110);
    }
    float complex both[2 * ODD_COUNT];
    tuner_read_pair(pair, &audio, FROM, STRIDE, ODD_COUNT, both);
    for (int i = 0; i < 2; i++) {
        tuner_read(&pair[i], &audio, FROM, STRIDE, ODD_COUNT, readings);
        for (int n = 0; n < ODD_COUNT; n++)
            ck_assert(cabsf(readings[n]) > 0.1F && both[i * ODD_COUNT + n] == readings[n]);
        tuner_free(&pair[i]);
    }
    read_and_finish();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, its_tone_stands_still_with_its_own_size_and_phase);
    tcase_add_loop_test(tests, a_tone_beyond_the_skirt_is_gone, 0, 2);
    tcase_add_test(tests, retuning_keeps_the_phase);
    tcase_add_test(tests, a_pair_reads_as_each_of_its_tuners_does_alone);
}
