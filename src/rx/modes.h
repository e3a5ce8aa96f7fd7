/*
 * The table of modes, and the one place that reads it to work out what a receiver is made of. An
 * impossible combination is refused here, so that nothing later need ask what it has been given.
 */
#ifndef RX_MODES_H
#define RX_MODES_H

#include "rx/common/settings.h"

/* The mode that a signal belongs to, whether it is as told or as measured. */
const rx_mode *mode_of(const rtty_signal *signal);
/* What JSON calls a signal's mode. */
const char *mode_word(const rtty_signal *signal);
/* The name of the framing that reads a mode by default. */
const char *mode_framing_name(const rx_mode *mode);
/* Whether a demodulator is a circuit of the 1950s, with the controls of one. */
bool demod_is_historical(rtty_demod demod);

/* Takes a caller's structs, of any release, and refuses what is out of range or impossible. */
bool settings_take(settings *self, const rtty_signal *told, const rtty_receiver_config *config,
                   rtty_error *error);
/* Works out the derived settings again, after the tones or the rate change. Nothing is checked. */
void settings_resolve(settings *self);
/* For one receiver of hundreds: it spends less on its signal, if its modes allow that. */
void settings_economise(settings *self);
/* For a receiver that is to copy a signal which a search with these settings has found. */
void settings_for_found(settings *self, const rtty_signal *found);
/* Whether these settings find all that a receiver with no options would find. */
bool settings_hear_usual_modes(const settings *self);
/* For a second reading of one sender, on one side, with no finder. */
void settings_for_one_sender(settings *self, const rtty_signal *sender);

#endif
