#include "support/contacts.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "support/agc.h"
#include "support/band_pass.h"
#include "support/typist.h"

typedef enum { CQ, CALL, REPORT, REPLY, OVERS_PER_CONTACT } over_kind;
enum { OVERS_PER_RUNNER = 4 * OVERS_PER_CONTACT, SHORTEST_OVER = 8 };

#define USUAL_SHIFT_HZ 170.0
#define QUIET_ENDS_S 1.5 /* of noise before the first over and after the last */

static double pick(const double *choices, size_t count, dice *rng)
{
    return choices[dice_below(rng, (unsigned)count)];
}

static void make_call_sign(char *call, dice *rng)
{
    static const char *const shapes[] = {"a0aa", "a0aaa", "aa0aa", "aa0aaa"};
    for (const char *shape = shapes[dice_below(rng, COUNT_OF(shapes))]; *shape; shape++)
        *call++ = (char)(*shape == '0' ? '0' + dice_below(rng, 10) : 'A' + dice_below(rng, 26));
}

/* A value that is listed more than once is that much more common. */
contester make_contester(double mark_hz, double rate_hz, interval snr_db, dice *rng)
{
    static const double shifts_hz[] = {170, 170, 170, 170, 170, 170, 170, 170, 166, 173, 176, 200};
    static const double stops_units[] = {1.5, 1.5, 1.5, 1.42, 2};
    static const double jitters_s[] = {0, 0, 0, 0, 0.001};
    static const keying_kind keyings[] = {
        KEYING_CONTINUOUS, KEYING_CONTINUOUS,      KEYING_CONTINUOUS,      KEYING_CONTINUOUS,
        KEYING_CONTINUOUS, KEYING_TWO_OSCILLATORS, KEYING_TWO_OSCILLATORS, KEYING_SHAPED};
    contester made = {.station = test_station_preset("ham")};
    test_station *station = &made.station;
    station->rate_hz = rate_hz;
    station->signal.mark_hz = mark_hz;
    station->signal.shift_hz = pick(shifts_hz, COUNT_OF(shifts_hz), rng);
    station->signal.space_hz = mark_hz + station->signal.shift_hz;
    station->signal.stop_units = pick(stops_units, COUNT_OF(stops_units), rng);
    station->jitter_s = pick(jitters_s, COUNT_OF(jitters_s), rng);
    station->keying = keyings[dice_below(rng, COUNT_OF(keyings))];
    station->lead_s = dice_uniform(rng, 0.08, 0.3);
    station->tail_s = dice_uniform(rng, 0.05, 0.15);
    made.snr_db = dice_uniform(rng, snr_db.low, snr_db.high);
    make_call_sign(made.call, rng);
    return made;
}

static over make_over(over_kind kind, const contester *runner, const contester *caller, dice *rng)
{
    const bool running = kind == CQ || kind == REPORT;
    const contester *sender = running ? runner : caller;
    over made = {.station = sender->station, .running = running, .snr_db = sender->snr_db};
    const unsigned serial = 1 + dice_below(rng, 999);
    if (kind == CQ)
        snprintf(made.text, sizeof made.text, " CQ %s %s TEST ", runner->call, runner->call);
    else if (kind == CALL)
        snprintf(made.text, sizeof made.text, " DE %s %s ", caller->call, caller->call);
    else
        snprintf(made.text, sizeof made.text, " %s 599 %03u %03u ",
                 kind == REPORT ? caller->call : "QSL", serial, serial);
    return made;
}

static void put_on_air(contacts *run, over *next, const band_conditions *band, dice *rng)
{
    char keyed[sizeof next->text + 2];
    snprintf(keyed, sizeof keyed, "<<%s", next->text);
    radio_wave wave = typist_send(&next->station, SENDER_RESTATES, keyed, rng);
    hf_fade_by_chance(&wave, band->delay_s, band->spread_hz, rng);
    next->start_s = run->over_count ? hf_seconds(&run->wave) +
                                          dice_uniform(rng, band->gap_s.low, band->gap_s.high)
                                    : QUIET_ENDS_S;
    next->end_s = next->start_s + hf_seconds(&wave);
    hf_join(&run->wave, &wave, next->start_s, next->snr_db - CONTACTS_HEADROOM_DB);
    run->overs[run->over_count++] = *next;
}

contacts *contacts_make(const band_conditions *band, double mark_hz, double rate_hz, size_t length,
                        dice *rng)
{
    contacts *run = must_allocate(0, sizeof *run + (length / SHORTEST_OVER + 1) * sizeof(over));
    run->mark_hz = mark_hz;
    run->text = must_allocate(length + sizeof run->overs->text, 1);
    const interval strong_db = {(band->snr_db.low + 3 * band->snr_db.high) / 4, band->snr_db.high};
    contester runner = {0};
    contester caller = {0};
    for (size_t sent = 0; sent < length;) {
        const over_kind kind = (over_kind)(run->over_count % OVERS_PER_CONTACT);
        if (run->over_count % OVERS_PER_RUNNER == 0)
            runner = make_contester(mark_hz, rate_hz, strong_db, rng);
        if (kind == CALL)
            caller = make_contester(mark_hz + dice_uniform(rng, -band->offset_hz, band->offset_hz),
                                    rate_hz, band->snr_db, rng);
        over next = make_over(kind, &runner, &caller, rng);
        put_on_air(run, &next, band, rng);
        sent += (size_t)sprintf(run->text + sent, "%s", next.text);
    }
    return run;
}

recording contacts_receive(contacts *run, const band_conditions *band, dice *rng)
{
    recording audio = hf_noise(run->wave.rate_hz, hf_seconds(&run->wave) + QUIET_ENDS_S,
                               CONTACTS_HEADROOM_DB, rng);
    hf_add_wave(&audio, &run->wave, 0, 0);
    if (band->filter_hz > 0)
        band_pass(&audio, run->mark_hz + USUAL_SHIFT_HZ / 2, band->filter_hz);
    if (band->agc_decay_s > 0)
        agc_apply(&audio, band->agc_decay_s);
    return audio;
}

void contacts_free(contacts *run)
{
    free(run->wave.samples);
    free(run->text);
    free(run);
}
