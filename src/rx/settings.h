/* Checking what a receiver is told, and what follows from it. */
#ifndef RX_SETTINGS_H
#define RX_SETTINGS_H

#include "rtty/receiver.h"

/* Where a signal is looked for when its tones are not told. */
#define SEARCH_LOW_HZ 300.0
#define SEARCH_HIGH_HZ 3500.0

typedef struct {
    rtty_signal told;
    rtty_receiver_config config;
} settings;

/* Takes a caller's structs, of any release, and refuses what is out of range. */
bool settings_take(settings *self, const rtty_signal *told, const rtty_receiver_config *config,
                   rtty_error *error);
bool settings_tell_tones(const settings *self);
/* The highest frequency that the receiver needs to hear. */
double settings_top_hz(const settings *self);

#endif
