/* A sender is cut off in figures, and another comes on at once on the same tones. */
#include <stdlib.h>

#include "support/logbook.h"
#include "support/station.h"
#include "support/suite.h"

enum { CUTS = 8 };

static char *copy_of(radio_wave *air, const rtty_signal *told, dice *rng)
{
    recording audio = hf_receive(air, 15, rng);
    logbook *log = logbook_keep(&audio, told, (rtty_receiver_config)RTTY_RECEIVER_CONFIG_DEFAULTS);
    char *copied = logbook_text(log, 0);
    free(log);
    return copied;
}

/* The second sender sends no LTRS, since it takes the printer to be in letters already. */
START_TEST(the_next_sender_starts_in_letters)
{
    static const unsigned hello[] = {0x14, 0x01, 0x12, 0x12, 0x18};
    dice rng = {1};
    test_station station = test_station_preset("ham");
    station.tail_s = 0;
    radio_wave air = test_station_send(&station, "UR RST 599 1234567", &rng);
    air.count -= (size_t)((_i % CUTS + 0.5) / station.signal.baud * air.rate_hz);
    station.lead_s = station.tail_s = 0.4;
    radio_wave next = test_station_send_codes(&station, hello, sizeof hello / sizeof *hello, &rng);
    radio_wave both = {0};
    hf_join(&both, &air, 0, 0);
    hf_join(&both, &next, hf_seconds(&both) + (_i < CUTS ? 0.05 : 0.15), 0);
    char *copied = copy_of(&both, &station.signal, &rng);
    ck_assert_msg(strstr(copied, "HELLO"), "it copied: %s", copied);
    free(copied);
}
END_TEST

START_TEST(a_pause_on_mark_keeps_figures)
{
    static const unsigned nines[] = {0x18, 0x18, 0x18};
    dice rng = {1};
    test_station station = test_station_preset("ham");
    station.tail_s = 0.4;
    radio_wave first = test_station_send(&station, "UR RST 599 1234567", &rng);
    station.lead_s = 0;
    radio_wave rest = test_station_send_codes(&station, nines, sizeof nines / sizeof *nines, &rng);
    radio_wave both = {0};
    hf_join(&both, &first, 0, 0);
    hf_join(&both, &rest, hf_seconds(&both), 0);
    char *copied = copy_of(&both, &station.signal, &rng);
    ck_assert_msg(strstr(copied, "1234567999"), "it copied: %s", copied);
    free(copied);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_next_sender_starts_in_letters, 0, 2 * CUTS);
    tcase_add_test(tests, a_pause_on_mark_keeps_figures);
}
