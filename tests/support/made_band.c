#include "support/made_band.h"

#include <check.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "code/printer.h"

#define PERIOD_S (7.5 / 45.45)

enum { MAX_CODES = 512 };

static void on_spot(void *context, const spot *heard)
{
    made_band *air = context;
    ck_assert_uint_lt(air->spot_count, MAX_SPOTS);
    air->spots[air->spot_count++] = *heard;
    const size_t length = strlen(air->calls);
    snprintf(air->calls + length, sizeof air->calls - length, "%s ", heard->call);
}

made_band *made_band_open(const char *list)
{
    made_band *air = must_allocate(1, sizeof *air);
    *air =
        (made_band){.rng = {1}, .llr = CLEAR_LLR, .mark_hz = 1000, .snr_db = 10, .turnaround = 1.5};
    air->known = list ? call_list_create(list, strlen(list), NULL) : NULL;
    air->spotter = spotter_create(
        &(spotter_config){
            .zero_hz = MADE_ZERO_HZ, .known = air->known, .on_spot = on_spot, .context = air},
        NULL);
    return air;
}

void made_band_close(made_band *air)
{
    spotter_destroy(air->spotter);
    call_list_destroy(air->known);
    free(air);
}

static void report(made_band *air, rtty_event event, const rtty_signal *signal)
{
    event.station = air->station;
    event.signal = signal;
    event.snr_db = air->snr_db;
    event.time_s = air->now_s;
    event.text = event.text ? event.text : "";
    spotter_take(air->spotter, &event);
    if (air->repeats)
        merger_take(air->repeats, &event);
}

static rtty_event receive(made_band *air, unsigned code)
{
    rtty_event event = {.kind = RTTY_EVENT_CHARACTER, .confidence = 1};
    for (unsigned bit = 0; bit < 5; bit++) {
        const double llr = air->llr + air->noisy * sqrt(2 * air->llr) * dice_gaussian(&air->rng);
        event.bit_llr[bit] = (float)(code >> bit & 1 ? llr : -llr);
        event.code |= (unsigned)(event.bit_llr[bit] > 0) << bit;
        event.confidence *= tanh(fabs(llr) / 2);
    }
    return event;
}

void made_band_send(made_band *air, const char *text)
{
    const rtty_signal signal = {.code = RTTY_CODE_US,
                                .usos = RTTY_USOS_ON,
                                .mark_hz = air->mark_hz,
                                .space_hz = air->mark_hz - 170,
                                .baud = 45.45,
                                .stop_units = 1.5};
    printer paper;
    printer_init(&paper, &signal, true);
    report(air, (rtty_event){.kind = RTTY_EVENT_START}, &signal);
    char plain[MAX_CODES / 2] = "";
    size_t done = 0;
    for (char fault = 0; *text; text++) {
        if (strchr("()!", *text)) {
            fault = *text;
            continue;
        }
        unsigned codes[MAX_CODES];
        plain[strlen(plain)] = *text;
        const size_t count = typist_codes(signal.code, air->habit, plain, codes);
        air->now_s += fault == ')' ? air->turnaround * PERIOD_S : 0;
        for (; done < count; done++) {
            rtty_event event = receive(air, codes[done]);
            if (fault == '!' && done + 1 == count) {
                event.code ^= 1;
                event.bit_llr[0] = event.code & 1 ? 1 : -1;
            }
            const printed out = printer_print(&paper, event.code, event.confidence);
            event.text = out.text;
            if (fault != '(')
                report(air, event, &signal);
            air->now_s += PERIOD_S + dice_uniform(&air->rng, 0, air->pause_s);
        }
        fault = 0;
    }
    if (!air->stays_on)
        report(air, (rtty_event){.kind = RTTY_EVENT_END}, &signal);
    air->now_s += 1;
}
