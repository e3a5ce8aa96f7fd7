/* Text as five-unit codes, from senders who differ in what they assume of the far printer. */
#ifndef TESTS_SUPPORT_TYPIST_H
#define TESTS_SUPPORT_TYPIST_H

#include "support/station.h"

typedef enum {
    SENDER_RESTATES, /* states the shift after a space in figures, so any printer will do */
    SENDER_UNSHIFTS, /* assumes that a space returns the printer to letters */
    SENDER_STAYS     /* assumes that only LTRS returns the printer to letters */
} shift_habit;

/*
 * Assumes that the printer starts in letters. Each "<" in the text is an idle LTRS. `codes` must
 * have room for two codes for each character. Returns their count.
 */
size_t typist_codes(rtty_code table, shift_habit habit, const char *text, unsigned *codes);
radio_wave typist_send(const test_station *station, shift_habit habit, const char *text, dice *rng);

#endif
