/* A teleprinter on the tones of the ham preset, with a carrier or Morse close to one of them. */
#ifndef TESTS_SUPPORT_JAMMING_H
#define TESTS_SUPPORT_JAMMING_H

#include "support/contacts.h"

typedef enum { JAMMER_CARRIER, JAMMER_MORSE, JAMMER_EITHER } jammer_kind;

typedef struct {
    jammer_kind jammer;
    size_t length;  /* of the text */
    double pause_s; /* as in test_station */
    interval snr_db;
    interval jammer_db; /* over the teleprinter */
    double within_hz;   /* the jammer is this near to the mark or the space */
} jam_conditions;

extern const jam_conditions carrier_on_a_tone, morse_on_a_tone, jammed_typist;

typedef struct {
    recording audio; /* at 8 kHz; the jammer is there a second before the text, and after it */
    char *text;
    contester sender; /* half of them fade */
    double jammer_hz, jammer_db;
} jammed_over;

jammed_over jammed_over_make(const jam_conditions *conditions, dice *rng);
void jammed_over_free(jammed_over *jammed);

/* The receiver's mean character errors in `count` jammed overs. None counts for over 100 %. */
double jammed_error_percent(const jam_conditions *conditions, size_t count, bool is_told,
                            dice *rng);

#endif
