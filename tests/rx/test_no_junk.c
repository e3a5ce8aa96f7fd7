/* Nothing prints from what only resembles radioteletype: other modes, noise and distortion. */
#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "support/agc.h"
#include "support/audio_faults.h"
#include "support/band_pass.h"
#include "support/expect_copy.h"
#include "support/morse_station.h"
#include "support/sitor_station.h"
#include "support/station.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, MARK_HZ = 2125, SPACE_HZ = 2295, CENTRE_HZ = 2210 };

static const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;

/* At 27 wpm a dot is two units of 45.45 Bd, and at 55 wpm it is one. */
static const struct {
    test_fist hand;
    double pitch_hz, filter_hz;
} operators[] = {
    {{.wpm = 12}, MARK_HZ, 0},
    {{.wpm = 20, .unsteadiness = 0.15}, SPACE_HZ, 0},
    {{.wpm = 27}, MARK_HZ, 0},
    {{.wpm = 27}, SPACE_HZ, 0},
    {{.wpm = 40}, SPACE_HZ, 0},
    {{.wpm = 55}, MARK_HZ, 0},
    {{.wpm = 15, .unsteadiness = 0.15}, MARK_HZ, 250},
    {{.wpm = 20}, SPACE_HZ, 250},
    {{.wpm = 27}, MARK_HZ, 500},
    {{.wpm = 30, .ratio = 4, .unsteadiness = 0.1}, CENTRE_HZ, 250},
    {{.wpm = 35}, SPACE_HZ, 500},
};

START_TEST(morse_prints_nothing)
{
    dice rng = {(uint64_t)_i};
    const rtty_signal told = test_station_preset("ham").signal;
    radio_wave wave = morse_traffic(&operators[_i].hand, operators[_i].pitch_hz, 15, &rng);
    hf_fade(&wave, 0.001, 0.5, &rng);
    recording audio = hf_receive(&wave, 15, &rng);
    if (operators[_i].filter_hz > 0) {
        band_pass(&audio, CENTRE_HZ, operators[_i].filter_hz);
        agc_apply(&audio, 0.05);
    }
    char name[80];
    snprintf(name, sizeof name, "%g wpm at %g Hz%s", operators[_i].hand.wpm, operators[_i].pitch_hz,
             operators[_i].filter_hz > 0 ? ", with a filter and AGC" : "");
    expect_copy(name, &audio, &told, "", 0);
}
END_TEST

static const struct {
    const char *name;
    bool reversed;
    double phasing_s;
    size_t characters;
    double snr_db;
} broadcasts[] = {
    {"phasing", true, 10, 0, 20},
    {"phasing on the other sideband", false, 10, 0, 20},
    {"traffic", true, 0, 90, 20},
    {"phasing and traffic on the other sideband", false, 4, 70, 20},
    {"weak phasing and traffic", true, 4, 70, 0},
};

/* SITOR-B is not start-stop even on its own tones and speed. With nothing told it is copied. */
START_TEST(sitor_prints_nothing_as_start_stop)
{
    dice rng = {(uint64_t)_i};
    const bool reversed = broadcasts[_i].reversed;
    const sitor_station station = {.mark_hz = reversed ? SPACE_HZ : MARK_HZ,
                                   .space_hz = reversed ? MARK_HZ : SPACE_HZ,
                                   .baud = 100,
                                   .phasing_s = broadcasts[_i].phasing_s};
    char *text = random_traffic(broadcasts[_i].characters, &rng);
    radio_wave wave = sitor_send(&station, text);
    recording audio = hf_receive(&wave, broadcasts[_i].snr_db, &rng);
    rtty_signal told[] = {test_station_preset("ham").signal,
                          test_station_preset("ham").signal,
                          {.size = sizeof(rtty_signal), .code = RTTY_CODE_ITA2}};
    told[1].baud = station.baud;
    for (size_t i = 0; i < COUNT_OF(told); i++) {
        recording twin = hf_duplicate(&audio);
        expect_logged(broadcasts[_i].name, logbook_keep(&twin, &told[i], usual), "", 0);
    }
    expect_logged(broadcasts[_i].name, logbook_keep(&audio, NULL, usual), text, 0);
    free(text);
}
END_TEST

static const struct {
    const char *name;
    double snr_db, filter_hz, agc_decay_s;
} radios[] = {
    {"500 Hz and fast AGC", 20, 500, 0.02},
    {"500 Hz and slow AGC", 20, 500, 1},
    {"250 Hz and medium AGC", 20, 250, 0.15},
    {"250 Hz and medium AGC, after a weak signal", 0, 250, 0.15},
};

/* The AGC lifts the noise to the level of the station that has gone, and on its very tones. */
START_TEST(filtered_noise_after_a_signal_prints_nothing)
{
    static const char text[] = "CQ CQ DE N0CALL N0CALL PSE K";
    dice rng = {(uint64_t)_i};
    const test_station station = test_station_preset("ham");
    radio_wave wave = test_station_send(&station, text, &rng);
    recording audio = hf_noise(RATE_HZ, 25, radios[_i].snr_db, &rng);
    hf_add_wave(&audio, &wave, 2, 0);
    band_pass(&audio, CENTRE_HZ, radios[_i].filter_hz);
    agc_apply(&audio, radios[_i].agc_decay_s);
    expect_copy(radios[_i].name, &audio, &station.signal, text, 0);
}
END_TEST

/* At 8 kHz the harmonics fold back into the passband, as signals with a multiple of the shift. */
static const struct {
    const char *name;
    double mark_hz, snr_db;
    double overdrive_db; /* 0 for mu-law */
} distortions[] = {
    {"mu-law at 2125 Hz", MARK_HZ, INFINITY, 0},   {"mu-law at 1000 Hz", 1000, INFINITY, 0},
    {"light clipping at 2125 Hz", MARK_HZ, 50, 2}, {"heavy clipping at 2125 Hz", MARK_HZ, 40, 20},
    {"heavy clipping at 500 Hz", 500, 40, 20},
};

START_TEST(distortion_products_are_not_signals)
{
    static const char text[] = "CQ CQ DE N0CALL THE QUICK BROWN FOX JUMPS 0123456789 K";
    dice rng = {1};
    test_station station = test_station_preset("ham");
    station.signal.mark_hz = distortions[_i].mark_hz;
    station.signal.space_hz = distortions[_i].mark_hz + station.signal.shift_hz;
    radio_wave wave = test_station_send(&station, text, &rng);
    recording audio = hf_receive(&wave, distortions[_i].snr_db, &rng);
    if (distortions[_i].overdrive_db > 0)
        audio_clip(&audio, distortions[_i].overdrive_db);
    else
        audio_mu_law(&audio);
    rtty_receiver_config config = usual;
    config.all = true;
    expect_logged(distortions[_i].name, logbook_keep(&audio, NULL, config), text, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, morse_prints_nothing, 0, COUNT_OF(operators));
    tcase_add_loop_test(tests, sitor_prints_nothing_as_start_stop, 0, COUNT_OF(broadcasts));
    tcase_add_loop_test(tests, filtered_noise_after_a_signal_prints_nothing, 0, COUNT_OF(radios));
    tcase_add_loop_test(tests, distortion_products_are_not_signals, 0, COUNT_OF(distortions));
}
