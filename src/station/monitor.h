/*
 * What the operator is missing. A receiver that is told its tones ignores a signal that is reversed
 * or off tune, so the monitor copies every signal of that speed and shift in the passband, and
 * notes those that the tuned receiver cannot have copied. It also lists the callers of a pile-up,
 * of whom the tuned receiver prints only the strongest.
 */
#ifndef STATION_MONITOR_H
#define STATION_MONITOR_H

#include "rtty/receiver.h"
#include "station/pile_up.h"

typedef struct monitor monitor;

typedef struct {
    rtty_signal signal;
    double ago_s; /* since the first character that was missed */
} missed_signal;

/* Takes the signal and settings of the tuned receiver. `own_call` remains the caller's. */
monitor *monitor_create(const rtty_signal *tuned, const rtty_receiver_config *config,
                        const char *own_call, rtty_error *error);
/* The tuned receiver has moved or been reversed, and is otherwise as it was. */
void monitor_retune(monitor *self, const rtty_signal *tuned);
void monitor_push(monitor *self, const float *frames, size_t frame_count);
/* Our own over begins: decides all that is pending, and ends the pile-up. */
void monitor_pause(monitor *self);
const caller_list *monitor_callers(const monitor *self);
/* The nearest signal that was lately missed. False if there is none, or if one is on tune now. */
bool monitor_report(const monitor *self, missed_signal *missed);
void monitor_destroy(monitor *self);

#endif
