/* A station with a silent transmitter and no radio, on 8 kHz audio and the ham preset. */
#ifndef TESTS_SUPPORT_BENCH_STATION_H
#define TESTS_SUPPORT_BENCH_STATION_H

#include <stdlib.h>

#include "station/station.h"

/* These functions are inline, since the fuzzers do not link the support library. */
static inline station *bench_station(bool monitors, traffic_callback *on_traffic, void *context)
{
    station_config config = {.signal = RTTY_SIGNAL_DEFAULTS,
                             .receiver = RTTY_RECEIVER_CONFIG_DEFAULTS,
                             .transmitter = RTTY_TRANSMITTER_CONFIG_DEFAULTS,
                             .monitors = monitors,
                             .on_traffic = on_traffic,
                             .context = context};
    config.receiver.rate_hz = 8000;
    config.transmitter.lead_s = config.transmitter.tail_s = 0;
    rtty_signal_preset(&config.signal, "ham", NULL);
    air *output = air_open(NULL, &(tx_wiring){0}, NULL);
    station *our_station = output ? station_create(&config, output, NULL) : NULL;
    if (!our_station)
        abort();
    return our_station;
}

static inline void bench_station_close(station *our_station)
{
    air *output = our_station->output;
    station_close(our_station, NULL);
    air_close(output, NULL);
}

#endif
