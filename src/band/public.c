/* rtty/band.h: as much of the band receiver as other programs may rely on. */
#include "rtty/band.h"

#include <stdlib.h>

#include "band/band.h"
#include "base/error.h"
#include "base/sized.h"

struct rtty_band {
    band_receiver *receiver;
    rtty_band_status status;
};

/* Checks only the fields that band_receiver_create() does not. */
static bool check_config(const rtty_band_config *config, rtty_error *error)
{
    if ((unsigned)config->choice > RTTY_BAND_ALL)
        return refuse(error, "unknown choice of signals: use a value in rtty/band.h");
    if (!config->on_event)
        return refuse(error, "a band receiver needs somewhere to report: set on_event");
    return check_range(error, "a signal count", config->max_signals, 1, RTTY_BAND_MAX_STATIONS,
                       "") &&
           check_range(error, "a thread count", config->threads, 1, RTTY_BAND_MAX_THREADS, "");
}

rtty_band *rtty_band_create(const rtty_signal *told, const rtty_band_config *config,
                            rtty_error *error)
{
    rtty_band_config asked = RTTY_BAND_CONFIG_DEFAULTS;
    if (!sized_copy(&asked, config, error) || !check_config(&asked, error))
        return NULL;
    band_config internal = {.rate_hz = asked.rate_hz,
                            .choice = (band_choice)asked.choice,
                            .named_hz = asked.named_hz,
                            .threads = asked.threads,
                            .receiver = RTTY_RECEIVER_CONFIG_DEFAULTS,
                            .on_event = asked.on_event,
                            .context = asked.context};
    internal.receiver.afc_hz = asked.afc_hz;
    internal.receiver.squelch = asked.squelch;

    rtty_band *band = calloc(1, sizeof *band);
    if (!band) {
        out_of_memory(error);
        return NULL;
    }
    band->receiver = band_receiver_create(told, &internal, error);
    if (!band->receiver) {
        free(band);
        return NULL;
    }
    band_receiver_limit(band->receiver, asked.max_signals);
    return band;
}

void rtty_band_push(rtty_band *band, const float *frames, size_t frame_count)
{
    band_receiver_push(band->receiver, frames, frame_count);
}

void rtty_band_finish(rtty_band *band)
{
    band_receiver_finish(band->receiver);
}

const rtty_band_status *rtty_band_report(rtty_band *band)
{
    const band_losses losses = band_receiver_losses(band->receiver);
    band->status = (rtty_band_status){.signals = (unsigned)band_receiver_signals(band->receiver),
                                      .was_full = losses.full_at > 0,
                                      .lacked_memory = losses.lacked_memory};
    return &band->status;
}

void rtty_band_destroy(rtty_band *band)
{
    if (band)
        band_receiver_destroy(band->receiver);
    free(band);
}
