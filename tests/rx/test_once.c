/* With every signal wanted, no over is printed twice. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/logbook.h"
#include "support/station.h"
#include "support/suite.h"

static size_t count_in(const char *text, const char *word)
{
    size_t count = 0;
    for (const char *at = text; (at = strstr(at, word)); at++)
        count++;
    return count;
}

START_TEST(a_minute_of_pile_ups_prints_no_over_twice)
{
    enum { PILE_UPS = 18, CALLERS = 2, CALLS = PILE_UPS * CALLERS };
    dice rng = {(uint64_t)_i};
    const test_station usual = test_station_preset("ham");
    char calls[CALLS][16];
    radio_wave whole = {0};
    size_t sent = 0;
    for (unsigned n = 0; n < CALLS; n++) {
        snprintf(calls[n], sizeof calls[n], " DE KXXXXX ");
        for (char *letter = calls[n]; (letter = strchr(letter, 'X')); letter++)
            *letter = (char)('A' + dice_below(&rng, 23));
        sent += strlen(calls[n]);
        test_station caller = usual;
        const double off_hz = dice_uniform(&rng, -45, 45);
        caller.signal.mark_hz += off_hz;
        caller.signal.space_hz += off_hz;
        radio_wave wave = test_station_send(&caller, calls[n], &rng);
        hf_fade_by_chance(&wave, 0.001, 0.3, &rng);
        const unsigned pile_up = n / CALLERS;
        const double start_s = 3.5 * pile_up + dice_uniform(&rng, 0, 0.4);
        hf_join(&whole, &wave, start_s, dice_uniform(&rng, -20, 0));
    }
    recording audio = hf_receive(&whole, 24, &rng);
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.all = true;
    logbook *log = logbook_keep(&audio, &usual.signal, config);
    char *text = logbook_text(log, 0);
    size_t copied = 0;
    for (size_t n = 0; n < CALLS; n++) {
        calls[n][strlen(calls[n]) - 1] = '\0';
        const size_t times = count_in(text, calls[n] + strlen(" DE "));
        ck_assert_msg(times <= 1, "%s came %zu times in: %s", calls[n], times, text);
        copied += times;
    }
    ck_assert_uint_ge(copied, PILE_UPS / 2);
    ck_assert_uint_le(strlen(text), sent);
    free(text);
    free(log);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_minute_of_pile_ups_prints_no_over_twice, 0, 3);
}
