/* Checking what a receiver is told, and what follows from it. */
#ifndef RX_COMMON_SETTINGS_H
#define RX_COMMON_SETTINGS_H

#include "rtty/receiver.h"

typedef struct {
    rtty_signal told;
    rtty_receiver_config config;
    /*
     * It is one of hundreds, each told all of its signal, in a band too wide for an AGC to pump. It
     * has no finder and no leveller, and its demodulator runs only while a character is in doubt. A
     * trial for it takes the speed as it is told.
     */
    bool frugal;
} settings;

/* Takes a caller's structs, of any release, and refuses what is out of range. */
bool settings_take(settings *self, const rtty_signal *told, const rtty_receiver_config *config,
                   rtty_error *error);
/* Whether the whole band must be searched, rather than the two tones that were told. */
bool settings_search(const settings *self);
/* Whether SITOR-B is to be looked for: when it is told, or nothing that is told rules it out. */
bool settings_allow_sitor(const settings *self);
/* Whether a text telephone was told, which may be of either speed and well off its tones. */
bool settings_expect_telephone(const settings *self);
/* Whether a modem was told, whose data may hold one byte over and over. */
bool settings_expect_data(const settings *self);
/* The band that the receiver needs to hear. */
double settings_bottom_hz(const settings *self);
double settings_top_hz(const settings *self);
/* The share of the usual proof that the squelch asks for, from 0 to 1. */
double settings_strictness(const settings *self);
/* Whether a signal, which was measured to within `error_hz`, is near enough to any told tones. */
bool settings_within_afc(const settings *self, const rtty_signal *signal, double error_hz);

#endif
