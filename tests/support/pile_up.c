#include "support/pile_up.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/copy.h"
#include "support/typist.h"

#define WHITE_SPACE " \r\n"

/* When a caller starts, within its pile-up's period. Operators take about this long to answer. */
static const interval answer_s = {0.5, 1.1};

const pile_conditions two_callers = {2, 0, {0, 24}, 45, 0.001, .spread_hz = 0.5};
const pile_conditions three_callers = {3, 0, {0, 24}, 45, 0.001, .spread_hz = 0.5};
const pile_conditions caller_underneath = {2, 0, {18, 26}, 30, 0.001, 0.5, {6, 15}, 15};
const pile_conditions weak_repeating_caller = {1, 3, {-11, -5}, 30, 0.001, .spread_hz = 0.5};

static bool is_layered(const pile_conditions *conditions)
{
    return conditions->under_db.high > 0;
}

/* `top` is the caller that it lies under, or NULL. */
static contester draw_caller(const pile_conditions *conditions, const contester *top, dice *rng)
{
    const test_station ham = test_station_preset("ham");
    double mark_hz = ham.signal.mark_hz;
    double within_hz = conditions->offset_hz;
    interval snr_db = conditions->snr_db;
    if (top) {
        mark_hz = top->station.signal.mark_hz;
        within_hz = conditions->under_hz;
        snr_db = (interval){top->snr_db - conditions->under_db.high,
                            top->snr_db - conditions->under_db.low};
    }
    mark_hz += dice_uniform(rng, -within_hz, within_hz);
    return make_contester(mark_hz, ham.rate_hz, snr_db, rng);
}

static void put_on_air(pile_ups *piles, pile_caller *caller, dice *rng)
{
    char text[32] = "< ";
    size_t length = strlen(text);
    for (unsigned i = 0; i < caller->copies && length < sizeof text; i++)
        length += (size_t)snprintf(text + length, sizeof text - length, "%s ", caller->who.call);
    radio_wave wave = typist_send(&caller->who.station, SENDER_RESTATES, text, rng);
    hf_fade_by_chance(&wave, piles->conditions.delay_s, piles->conditions.spread_hz, rng);
    caller->end_s = caller->start_s + hf_seconds(&wave);
    hf_add_wave(&piles->audio, &wave, caller->start_s, caller->who.snr_db - CONTACTS_HEADROOM_DB);
}

pile_ups *pile_ups_make(const pile_conditions *conditions, size_t count, dice *rng)
{
    const size_t caller_count = count * conditions->callers;
    pile_ups *piles = must_allocate(0, sizeof *piles + caller_count * sizeof(pile_caller));
    piles->conditions = *conditions;
    piles->caller_count = caller_count;
    piles->audio = hf_noise(test_station_preset("ham").rate_hz, (double)count * PILE_UP_PERIOD_S,
                            CONTACTS_HEADROOM_DB, rng);
    for (size_t pile = 0; pile < count; pile++) {
        pile_caller *first = &piles->callers[pile * conditions->callers];
        for (pile_caller *each = first; each < first + conditions->callers; each++) {
            const bool is_under = each > first && is_layered(conditions);
            each->who = draw_caller(conditions, is_under ? &first->who : NULL, rng);
            each->copies = conditions->copies ? conditions->copies : 2 + dice_below(rng, 2);
            each->start_s =
                (double)pile * PILE_UP_PERIOD_S + dice_uniform(rng, answer_s.low, answer_s.high);
            put_on_air(piles, each, rng);
        }
    }
    return piles;
}

void pile_ups_free(pile_ups *piles)
{
    free(piles->audio.samples);
    free(piles);
}

char *pile_ups_copy(const pile_ups *piles)
{
    const rtty_signal ham = test_station_preset("ham").signal;
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.all = true;
    return copy_overs(&piles->audio, &ham, config);
}

/* The index of the caller whose call this word is, or `caller_count` if it is nobody's. */
static size_t caller_of(const pile_ups *piles, const char *word, size_t length)
{
    size_t i = 0;
    while (i < piles->caller_count && (strlen(piles->callers[i].who.call) != length ||
                                       memcmp(piles->callers[i].who.call, word, length) != 0))
        i++;
    return i;
}

pile_score pile_ups_score(const pile_ups *piles, const char *copied)
{
    size_t *times_copied = must_allocate(piles->caller_count, sizeof *times_copied);
    size_t printed = 0;
    while (*(copied += strspn(copied, WHITE_SPACE))) {
        const size_t length = strcspn(copied, WHITE_SPACE);
        times_copied[caller_of(piles, copied, length)]++;
        printed += length;
        copied += length;
    }
    size_t sent = 0;
    size_t judged = 0;
    size_t found = 0;
    for (size_t i = 0; i < piles->caller_count; i++) {
        const bool is_on_top = is_layered(&piles->conditions) && i % piles->conditions.callers == 0;
        sent += piles->callers[i].copies * strlen(piles->callers[i].who.call);
        judged += !is_on_top;
        found += !is_on_top && times_copied[i] > 0;
    }
    const pile_score score = {100 * (double)found / (double)judged,
                              100 * (double)printed / (double)sent,
                              times_copied[piles->caller_count]};
    free(times_copied);
    return score;
}
