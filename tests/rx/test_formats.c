/* A format is kept while it copies well, and changed when the sender changes it. */
#include <stdio.h>

#include "base/numbers.h"
#include "support/expect_copy.h"
#include "support/station.h"
#include "support/suite.h"

typedef struct {
    double baud, stop_units;
    rtty_code code;
    rtty_parity parity;
} format;

static test_station station_of(format kind, double shift_hz)
{
    test_station station = test_station_preset("ham");
    station.signal = (rtty_signal){.size = sizeof(rtty_signal),
                                   .code = kind.code,
                                   .parity = kind.parity,
                                   .mark_hz = 1200 + shift_hz,
                                   .space_hz = 1200,
                                   .baud = kind.baud,
                                   .stop_units = kind.stop_units};
    return station;
}

/* Told the tones and no more, the receiver still has the format to choose. */
static rtty_signal tones_of(const test_station *station)
{
    return (rtty_signal){.size = sizeof(rtty_signal),
                         .mark_hz = station->signal.mark_hz,
                         .space_hz = station->signal.space_hz};
}

static const struct {
    const char *name;
    format kind;
    double shift_hz;
} beacons[] = {
    {"50 Bd 7N2", {50, 2, RTTY_CODE_ASCII7, RTTY_PARITY_NONE}, 425},
    {"50 Bd 8N2", {50, 2, RTTY_CODE_ASCII8, RTTY_PARITY_NONE}, 450},
    {"75 Bd 7N1", {75, 1, RTTY_CODE_ASCII7, RTTY_PARITY_NONE}, 425},
    {"100 Bd 8N1", {100, 1, RTTY_CODE_ASCII8, RTTY_PARITY_NONE}, 425},
    {"110 Bd 7E2", {110, 2, RTTY_CODE_ASCII7, RTTY_PARITY_EVEN}, 170},
    {"150 Bd 8N2", {150, 2, RTTY_CODE_ASCII8, RTTY_PARITY_NONE}, 850},
    {"300 Bd 8N2", {300, 2, RTTY_CODE_ASCII8, RTTY_PARITY_NONE}, 600},
};

/* Runs of figures repeat the same few bits, which another speed or framing can fit as well. */
START_TEST(clean_ascii_is_never_given_up)
{
    static const char text[] =
        "$$PROBE,7,09:30:00,48.00000,-2.22222,3000,8,-11.5,3.33,0.00,20.0,1000.0,55*0F0F\n"
        "$$PROBE,8,09:30:10,48.00001,-2.22224,3088,8,-11.8,3.33,0.00,00000000,UUUUUU*88A1\n";
    dice rng = {1};
    const test_station station = station_of(beacons[_i / 2].kind, beacons[_i / 2].shift_hz);
    const rtty_signal told = tones_of(&station);
    radio_wave wave = test_station_send(&station, text, &rng);
    recording audio = hf_receive(&wave, _i % 2 ? 15 : INFINITY, &rng);
    char name[64];
    snprintf(name, sizeof name, "%s %s", beacons[_i / 2].name, _i % 2 ? "at 15 dB" : "alone");
    expect_copy(name, &audio, &told, text, 0);
}
END_TEST

static const struct {
    const char *name;
    format kinds[2];
    double shift_hz;
} changes[] = {
    {"45.45 and 75 Bd", {{45.45, 1.5, .code = RTTY_CODE_US}, {75, 1.5, .code = RTTY_CODE_US}}, 170},
    {"45.45 and 50 Bd", {{45.45, 1.5, .code = RTTY_CODE_US}, {50, 1.5, .code = RTTY_CODE_US}}, 170},
    {"50 and 100 Bd", {{50, 1.5, .code = RTTY_CODE_US}, {100, 1.5, .code = RTTY_CODE_US}}, 450},
    {"50 and 300 Bd ASCII",
     {{50, 2, .code = RTTY_CODE_ASCII7}, {300, 2, .code = RTTY_CODE_ASCII8}},
     600},
    {"five-unit and 110 Bd ASCII",
     {{45.45, 1.5, .code = RTTY_CODE_US}, {110, 2, .code = RTTY_CODE_ASCII8}},
     170},
};

#define SENTENCE "THE QUICK BROWN FOX JUMPS 0123456789 TIMES "

/* There and back again, with a fifth of a second of mark at each change and no gap. */
START_TEST(a_change_of_speed_loses_nothing)
{
    dice rng = {2};
    radio_wave air = {0};
    test_station station;
    for (int part = 0; part < 3; part++) {
        station = station_of(changes[_i].kinds[part % 2], changes[_i].shift_hz);
        station.lead_s = station.tail_s = 0.1;
        radio_wave wave = test_station_send(&station, SENTENCE, &rng);
        hf_join(&air, &wave, hf_seconds(&air), 0);
    }
    const rtty_signal told = tones_of(&station);
    recording audio = hf_receive(&air, 15, &rng);
    expect_copy(changes[_i].name, &audio, &told, SENTENCE SENTENCE SENTENCE, 0);
}
END_TEST

#define SLIP "RYRYRYRYRYRYRYRYRYRYRYRYRY "
#define REPORT "UR RST 579 579 NAME IS BOB BOB "

static const struct {
    const char *name;
    double bauds[2];
    const char *text;
} stalls[] = {
    {"an RY slip at 100 Bd after 45.45", {45.45, 100}, SLIP SLIP},
    {"a report at 100 Bd after 50", {50, 100}, REPORT REPORT},
};

enum { STALL_SEEDS = 3 };

/*
 * This text frames now and then at the old speed, in characters that never pass the squelch. The
 * channel must give up its claim while they wait, or the new speed gets no trial in time.
 */
START_TEST(a_stalled_channel_gives_way_to_a_new_speed)
{
    const int scene = _i / STALL_SEEDS;
    const char *texts[] = {"NOW GOING FASTER ", stalls[scene].text};
    dice rng = {(uint64_t)(_i % STALL_SEEDS) + 1};
    radio_wave air = {0};
    test_station station = test_station_preset("ham");
    station.lead_s = station.tail_s = 0.1;
    for (int part = 0; part < 2; part++) {
        station.signal.baud = stalls[scene].bauds[part];
        radio_wave wave = test_station_send(&station, texts[part], &rng);
        hf_join(&air, &wave, hf_seconds(&air), 0);
    }
    const rtty_signal told = tones_of(&station);
    recording audio = hf_receive(&air, 15, &rng);
    char sent[128];
    snprintf(sent, sizeof sent, "%s%s", texts[0], texts[1]);
    expect_copy(stalls[scene].name, &audio, &told, sent, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, clean_ascii_is_never_given_up, 0, 2 * (int)COUNT_OF(beacons));
    tcase_add_loop_test(tests, a_change_of_speed_loses_nothing, 0, COUNT_OF(changes));
    tcase_add_loop_test(tests, a_stalled_channel_gives_way_to_a_new_speed, 0,
                        STALL_SEEDS * COUNT_OF(stalls));
}
