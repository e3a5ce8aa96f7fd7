/* Every signal in the passband at once. */
#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "support/contacts.h"
#include "support/expect_copy.h"
#include "support/scorer.h"
#include "support/suite.h"

enum { RATE_HZ = 8000 };

static const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;

static test_station station_at(double mark_hz)
{
    test_station station = test_station_preset("ham");
    station.signal.mark_hz = mark_hz;
    station.signal.space_hz = mark_hz + station.signal.shift_hz;
    return station;
}

static logbook *copy_all(recording *audio)
{
    rtty_receiver_config config = usual;
    config.all = true;
    return logbook_keep(audio, NULL, config);
}

/* Moves to a new log the characters whose tones are both within reach of this station's. */
static logbook *take_station(logbook *all, double mark_hz, double reach_hz)
{
    const double space_hz = station_at(mark_hz).signal.space_hz;
    logbook *own = must_allocate(0, sizeof *own);
    size_t left = 0;
    for (size_t i = 0; i < all->count; i++) {
        const logbook_entry entry = all->entries[i];
        if (fabs(entry.signal.mark_hz - mark_hz) < reach_hz &&
            fabs(entry.signal.space_hz - space_hz) < reach_hz)
            own->entries[own->count++] = entry;
        else
            all->entries[left++] = entry;
    }
    all->count = left;
    return own;
}

/* Frees the log, from which every station has been taken. */
static void expect_few_strays(const char *name, logbook *rest, size_t most)
{
    ck_assert_msg(rest->count <= most,
                  "%s: %zu characters (at most %zu) from no station, first on %.0f and %.0f Hz",
                  name, rest->count, most, rest->entries->signal.mark_hz,
                  rest->entries->signal.space_hz);
    free(rest);
}

static size_t errors_when_told(const recording *audio, const contacts *run)
{
    const rtty_signal told = station_at(run->mark_hz).signal;
    recording twin = hf_duplicate(audio);
    logbook *log = logbook_keep(&twin, &told, usual);
    const size_t errors = logbook_errors(log, run->text, 0);
    free(log);
    return errors;
}

START_TEST(a_crowded_passband_is_copied_about_as_well_as_when_told)
{
    enum { RUNS = 8, LENGTH = 150, SECONDS = 50, MAX_STRAYS = 4 };
    const double ceiling_percent = 5;
    const double reach_hz = 65; /* a caller's offset, and its shift of up to 200 Hz */
    dice rng = {1};
    recording audio = hf_noise(RATE_HZ, SECONDS, CONTACTS_HEADROOM_DB, &rng);
    contacts *runs[RUNS];
    for (int i = 0; i < RUNS; i++) {
        const band_conditions band = {
            {-2, dice_uniform(&rng, 6, 24)}, 25, {0.1, 1}, 0.001, .spread_hz = 0.5};
        const double mark_hz = 420 + 330 * i + dice_uniform(&rng, -20, 20);
        runs[i] = contacts_make(&band, mark_hz, RATE_HZ, LENGTH, &rng);
        ck_assert_double_lt(hf_seconds(&runs[i]->wave), SECONDS - 2);
        hf_add_wave(&audio, &runs[i]->wave, dice_uniform(&rng, 0, 2), 0);
    }
    size_t told_errors = 0;
    for (int i = 0; i < RUNS; i++)
        told_errors += errors_when_told(&audio, runs[i]);

    logbook *all = copy_all(&audio);
    size_t errors = 0;
    size_t sent = 0;
    for (int i = 0; i < RUNS; i++) {
        logbook *own = take_station(all, runs[i]->mark_hz, reach_hz);
        errors += logbook_errors(own, runs[i]->text, 0);
        sent += count_errors(runs[i]->text, "");
        free(own);
        contacts_free(runs[i]);
    }
    const double percent = 100.0 * (double)errors / (double)sent;
    const double told_percent = 100.0 * (double)told_errors / (double)sent;
    ck_assert_msg(percent <= fmin(ceiling_percent, 1.5 * told_percent + 1),
                  "%.1f %% errors with all at once, and %.1f %% when told each", percent,
                  told_percent);
    expect_few_strays("a crowded passband", all, MAX_STRAYS);
}
END_TEST

/* In each pair, a tone of one station lies a standard shift from a tone of the other. */
static const struct {
    const char *name;
    double apart_hz, level_db;
    bool in_step; /* on one clock, so that crossed tones frame well too */
} pairs[] = {
    {"170 Hz between them", 340, 0, false},
    {"170 Hz between them, one 15 dB weaker", 340, -15, false},
    {"marks 425 Hz apart", 425, 0, false},
    {"850 Hz from mark to space", 680, -6, false},
    {"170 Hz between them, in step", 340, 0, true},
    {"450 Hz from mark to space, in step", 280, 0, true},
};

START_TEST(the_tones_of_two_stations_are_never_paired)
{
    enum { LENGTH = 50 };
    const double reach_hz = 15;
    const double marks_hz[] = {1000, 1000 + pairs[_i].apart_hz};
    dice rng = {(uint64_t)_i};
    recording audio = hf_noise(RATE_HZ, 14, 20, &rng);
    char *texts[2];
    for (int k = 0; k < 2; k++) {
        const test_station station = station_at(marks_hz[k]);
        const bool late = k == 1 && !pairs[_i].in_step;
        texts[k] = random_traffic(LENGTH, &rng);
        radio_wave wave = test_station_send(&station, texts[k], &rng);
        hf_add_wave(&audio, &wave, late ? 0.57 : 0.5, k * pairs[_i].level_db);
    }
    logbook *all = copy_all(&audio);
    logbook *own[2];
    for (int k = 0; k < 2; k++)
        own[k] = take_station(all, marks_hz[k], reach_hz);
    expect_few_strays(pairs[_i].name, all, 0);
    for (int k = 0; k < 2; k++) {
        char name[80];
        snprintf(name, sizeof name, "%s, at %g Hz", pairs[_i].name, marks_hz[k]);
        expect_logged(name, own[k], texts[k], 0);
        free(texts[k]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_crowded_passband_is_copied_about_as_well_as_when_told);
    tcase_add_loop_test(tests, the_tones_of_two_stations_are_never_paired, 0, COUNT_OF(pairs));
}
