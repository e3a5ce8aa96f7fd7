/*
 * The tape keyer (RCA circuit 35), with a detector in place of its gain control.
 *
 *     samples -> waterfall.h -> the keyed pitch -> detector.h -> relay.h -> key events
 *
 * Nothing here knows the speed or the code, so the sender's timing comes out as it went in.
 */
#include <stdlib.h>

#include "base/error.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "base/sized.h"
#include "cw/tape/detector.h"
#include "cw/tape/relay.h"

enum { LOWEST_PITCH_HZ = 200, HIGHEST_PITCH_HZ = 3500, TOLD_WITHIN_HZ = 50 };

/* While a station is sending, another needs this many times its variance to displace it. */
#define CAPTURE_RATIO 8.0

struct rtty_tape {
    waterfall *waterfall;
    mark_detector detector;
    relay relay;
    size_t lowest_bin, highest_bin, bin;
    int age;           /* rows since the detector's last estimate */
    int quiet_rows;    /* since the key was last down, counted up to WATERFALL_REACH */
    double marking_hz; /* the pitch of the latest mark, which the squelch may yet refuse */
    double pitch_hz;   /* the pitch of the latest mark that the squelch has passed */
    rtty_on_key *on_key;
    void *context;
};

static void tune(rtty_tape *tape)
{
    const waterfall *fall = tape->waterfall;
    const size_t best = waterfall_most_varied(fall, tape->lowest_bin, tape->highest_bin);

    /* Following the nearest peak tracks drift. */
    size_t nearest = tape->bin;
    if (nearest > tape->lowest_bin && waterfall_is_peak(fall, nearest - 1))
        nearest--;
    else if (nearest < tape->highest_bin && waterfall_is_peak(fall, nearest + 1))
        nearest++;

    const bool sending = tape->quiet_rows < WATERFALL_REACH;
    const bool stay = sending && CAPTURE_RATIO * waterfall_variance(fall, nearest) >
                                     waterfall_variance(fall, best);
    tape->bin = stay ? nearest : best;
}

static double tuned_pitch_hz(const rtty_tape *tape)
{
    const double offset = parabola_top(waterfall_variance(tape->waterfall, tape->bin - 1),
                                       waterfall_variance(tape->waterfall, tape->bin),
                                       waterfall_variance(tape->waterfall, tape->bin + 1));
    return ((double)tape->bin + offset) * waterfall_bin_hz(tape->waterfall);
}

static void pass_key(void *context, int64_t time_ns, bool down)
{
    rtty_tape *tape = context;
    tape->pitch_hz = tape->marking_hz;
    tape->on_key(tape->context, time_ns, down);
}

static void on_row(void *context)
{
    rtty_tape *tape = context;
    if (tape->age == 0) {
        tune(tape);
        detector_estimate(&tape->detector, tape->bin);
    }
    const int64_t row_end_ns =
        waterfall_present_ns(tape->waterfall) + seconds_to_ns(WATERFALL_ROW_S / 2);
    const double llr = detector_llr(&tape->detector, tape->age);
    if (llr > 0)
        tape->marking_hz = tuned_pitch_hz(tape);
    relay_step(&tape->relay, row_end_ns, llr);
    tape->age = (tape->age + 1) % DETECTOR_ESTIMATE_ROWS;
    tape->quiet_rows += tape->quiet_rows < WATERFALL_REACH;
    if (tape->relay.down)
        tape->quiet_rows = 0;
}

void rtty_tape_push(rtty_tape *tape, const float *frames, size_t frame_count)
{
    waterfall_push(tape->waterfall, frames, frame_count);
}

void rtty_tape_finish(rtty_tape *tape)
{
    waterfall_finish(tape->waterfall);
    relay_finish(&tape->relay);
}

double rtty_tape_pitch_hz(const rtty_tape *tape)
{
    return tape->pitch_hz;
}

static double highest_pitch_hz(double rate_hz)
{
    return fmin(HIGHEST_PITCH_HZ, rate_hz / 2 - 2 * TOLD_WITHIN_HZ);
}

static bool check_config(const rtty_tape_config *config, rtty_error *error)
{
    if (!config->on_key)
        return refuse(error, "the tape keyer has nowhere to report: set on_key");
    return check_range(error, "a sample rate", config->rate_hz, MIN_RATE_HZ, MAX_RATE_HZ, "Hz") &&
           check_range(error, "a channel count", config->channels, 1, MAX_CHANNELS, "") &&
           check_range(error, "a channel", config->channel, 0, config->channels, "") &&
           (config->pitch_hz == 0 ||
            check_range(error, "an incoming pitch", config->pitch_hz, LOWEST_PITCH_HZ,
                        highest_pitch_hz(config->rate_hz), "Hz"));
}

rtty_tape *rtty_tape_create(const rtty_tape_config *config, rtty_error *error)
{
    rtty_tape_config used = RTTY_TAPE_CONFIG_DEFAULTS;
    if (!sized_copy(&used, config, error) || !check_config(&used, error))
        return NULL;
    rtty_tape *tape = calloc(1, sizeof *tape);
    if (!tape || !(tape->waterfall = waterfall_create(&used, on_row, tape))) {
        free(tape);
        out_of_memory(error);
        return NULL;
    }
    const double bin_hz = waterfall_bin_hz(tape->waterfall);
    const bool told = used.pitch_hz > 0;
    const double low_hz = told ? used.pitch_hz - TOLD_WITHIN_HZ : LOWEST_PITCH_HZ;
    const double high_hz = told ? used.pitch_hz + TOLD_WITHIN_HZ : highest_pitch_hz(used.rate_hz);
    tape->bin = tape->lowest_bin = (size_t)lround(low_hz / bin_hz);
    tape->highest_bin = (size_t)lround(high_hz / bin_hz);
    tape->quiet_rows = WATERFALL_REACH;
    tape->relay = (relay){.on_key = pass_key, .context = tape};
    tape->on_key = used.on_key;
    tape->context = used.context;
    detector_init(&tape->detector, tape->waterfall);
    return tape;
}

void rtty_tape_destroy(rtty_tape *tape)
{
    if (tape)
        waterfall_destroy(tape->waterfall);
    free(tape);
}
