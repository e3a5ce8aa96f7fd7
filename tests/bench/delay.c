#include "bench/delay.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "code/baudot.h"
#include "code/signal.h"
#include "rtty/receiver.h"
#include "support/typist.h"

/* A block is a millisecond, so that its length adds nothing to the figures. */
enum { BLOCK_FRAMES = 8, MAX_CODES = 2 * DELAY_CHARACTERS + 1 };
/*
 * Noise follows the signal for this long, or the end of the audio would hurry the last characters.
 */
#define AFTERMATH_S 3.0

typedef struct {
    double lead_s, period_s;
    double pushed_s;
    double first_report_s; /* of a character that prints */
    double longest_s;
    double delays_s[MAX_CODES];
    size_t count;
} stopwatch;

static int by_size(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *values, size_t count)
{
    qsort(values, count, sizeof *values, by_size);
    return count ? values[count / 2] : INFINITY;
}

static double end_of_code_s(const stopwatch *watch, double place)
{
    return watch->lead_s + (place + 1) * watch->period_s;
}

static void time_event(void *context, const rtty_event *event)
{
    stopwatch *watch = context;
    if (event->kind != RTTY_EVENT_CHARACTER || !*event->text || watch->count == MAX_CODES)
        return;
    const double place = round((event->time_s - watch->lead_s) / watch->period_s);
    const double end_s = end_of_code_s(watch, place);
    watch->first_report_s = fmin(watch->first_report_s, watch->pushed_s);
    watch->delays_s[watch->count++] = watch->pushed_s - end_s;
    if (end_s > watch->first_report_s)
        watch->longest_s = fmax(watch->longest_s, watch->pushed_s - end_s);
}

static stopwatch listen_to(const recording *audio, const test_station *station,
                           const rtty_signal *told)
{
    const rtty_signal *sent = &station->signal;
    stopwatch watch = {.lead_s = station->lead_s,
                       .period_s = (1 + signal_bits(sent) + sent->stop_units) / sent->baud,
                       .first_report_s = INFINITY};
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = audio->rate_hz;
    config.on_event = time_event;
    config.context = &watch;
    rtty_receiver *receiver = rtty_receiver_create(told, &config, NULL);
    if (!receiver)
        abort();
    for (size_t done = 0; done + BLOCK_FRAMES <= audio->count; done += BLOCK_FRAMES) {
        watch.pushed_s = (double)(done + BLOCK_FRAMES) / audio->rate_hz;
        rtty_receiver_push(receiver, audio->samples + done, BLOCK_FRAMES);
    }
    rtty_receiver_destroy(receiver);
    return watch;
}

static void measure_run(double snr_db, uint64_t seed, double delays_s[DELAY_KINDS])
{
    dice rng = {seed};
    const test_station station = test_station_preset("ham");
    char *text = random_traffic(DELAY_CHARACTERS, &rng);
    unsigned codes[MAX_CODES] = {BAUDOT_LTRS};
    const size_t count = 1 + typist_codes(station.signal.code, SENDER_RESTATES, text, codes + 1);
    radio_wave wave = test_station_send_codes(&station, codes, count, &rng);
    recording audio = hf_noise(wave.rate_hz, hf_seconds(&wave) + AFTERMATH_S, snr_db, &rng);
    hf_add_wave(&audio, &wave, 0, 0);

    stopwatch told = listen_to(&audio, &station, &station.signal);
    const stopwatch untold = listen_to(&audio, &station, NULL);
    /* Counted from the first character sent, so that losing it cannot shorten the wait. */
    const double first_end_s = end_of_code_s(&told, codes[1] == BAUDOT_FIGS ? 2 : 1);
    delays_s[DELAY_MEDIAN] = median(told.delays_s, told.count);
    delays_s[DELAY_LONGEST] = told.count ? told.longest_s : INFINITY;
    delays_s[DELAY_FIRST_TOLD] = told.first_report_s - first_end_s;
    delays_s[DELAY_FIRST_UNTOLD] = untold.first_report_s - first_end_s;
    free(audio.samples);
    free(text);
}

void measure_delays(double snr_db, uint64_t seed, double delays_s[DELAY_KINDS])
{
    double runs_s[DELAY_KINDS][DELAY_RUNS];
    for (unsigned run = 0; run < DELAY_RUNS; run++) {
        measure_run(snr_db, seed + run, delays_s);
        for (int kind = 0; kind < DELAY_KINDS; kind++)
            runs_s[kind][run] = delays_s[kind];
    }
    for (int kind = 0; kind < DELAY_KINDS; kind++)
        delays_s[kind] = median(runs_s[kind], DELAY_RUNS);
}
