/* Checks an rtty_signal, and fills in usual values. A field is "told" if it is not zero. */
#ifndef CODE_SIGNAL_H
#define CODE_SIGNAL_H

#include "rtty/signal.h"

enum { TYPE20_CHANNELS = 18, MAX_STOP_UNITS = 30 };

/* Each of a text telephone's tones may be off by this share of its frequency. */
#define TDD_TOLERANCE 0.05
/* The speed of text telephones outside North America. */
#define TDD_FAST_BAUD 50.0

/* True if every field that is told is within the limits, and the tones fit the sample rate. */
bool signal_check(const rtty_signal *signal, double rate_hz, rtty_error *error);

/* Refuses, with the reason, a code that must not go to a transmitter: "any", Morse or SAME. */
bool signal_check_sendable(const rtty_signal *signal, rtty_error *error);

/* The mark, shift and speed at which a code is sent when none is told. */
rtty_signal signal_usually_sent(rtty_code code);

/* Given one tone and the shift, sets the other (space = mark + shift). Given both, the shift. */
void signal_derive_tones(rtty_signal *signal);

/* Given tones and speed, fills in whichever of code, usos and stop is not told. */
void signal_fill_usual(rtty_signal *signal);

/* Also true while the code is not told. */
bool signal_is_five_unit(const rtty_signal *signal);

/* RTTY_CODE_ANY asks a receiver to look for every mode. */
bool signal_is_any(const rtty_signal *signal);
bool signal_is_morse(const rtty_signal *signal);
bool signal_is_same_alert(const rtty_signal *signal);
bool signal_is_sitor(const rtty_signal *signal);
/* Whether the signal carries binary data, and not text. */
bool signal_is_bytes(const rtty_signal *signal);
/* Whether the signal has a text telephone's code, at a speed that text telephones use. */
bool signal_is_text_telephone(const rtty_signal *signal);
/* Morse and SAME, whose codes are never passed to a transmitter or a teleprinter. */
bool signal_is_receive_only(const rtty_signal *signal);

/* The speed of Morse, in words a minute. */
double signal_wpm(const rtty_signal *signal);

/* How many bits lie between start and stop: without the parity bit, and with it. */
unsigned signal_data_bits(const rtty_signal *signal);
unsigned signal_bits(const rtty_signal *signal);

/* How long the character with this code lasts: to the end of its stop, or of Morse's last mark. */
double signal_character_s(const rtty_signal *signal, unsigned code);

/* An ASCII character as the signal sends it: cut to its data bits, with any parity bit above. */
unsigned signal_add_parity(const rtty_signal *signal, unsigned character);

#endif
