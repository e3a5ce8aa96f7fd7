/*
 * The frequencies on which interference may be worth subtracting. Cancelling is costly, so it runs
 * only where a cheap measure of crosstalk finds more than one tone on at a time.
 */
#ifndef RX_SUSPECTS_H
#define RX_SUSPECTS_H

#include "rx/cancel/crosstalk.h"
#include "rx/dispatcher.h"

typedef struct {
    const settings *set;
    const working_audio *audio;
    dispatcher *dispatcher;
    crosstalk_meter meter;
} suspects;

/* Tones that a channel is listening to, or that something unexplained has been heard on. */
typedef struct {
    rtty_signal signal;
    bool is_guessed; /* no channel is on it, so its format is only the usual one */
    size_t side;
    double floor;  /* the noise in a hertz, when it was last measured; 0 if it has not been */
    double snr_db; /* of its latest sender over that floor; NAN if there has been none */
} frequency;

enum { MAX_SUSPECTS = RTTY_MAX_STATIONS + 1 };

typedef enum { AIR_QUIET, AIR_CLEAR, AIR_CONTESTED } air_state;

/* Keeps its pointers. False means no memory. */
bool suspects_init(suspects *self, const settings *set, const working_audio *audio,
                   dispatcher *source);
void suspects_free(suspects *self);

frequency suspects_frequency_of(const suspects *self, size_t station);
/* Lists at most MAX_SUSPECTS frequencies, and returns how many. */
size_t suspects_list(const suspects *self, frequency *out);
/* Whether the last `length_s` on a frequency held no signal, one at a time, or several at once. */
air_state suspects_listen_to(suspects *self, const frequency *heard, double length_s);

#endif
