/* What a run of characters shows of the sender that they came from. */
#ifndef RX_DETECT_ENVELOPE_SENDER_H
#define RX_DETECT_ENVELOPE_SENDER_H

#include "rx/detect/envelope/character.h"

/* Noise fills both tones' gaps, but not to more than this ratio of one to the other. */
#define UNEVEN_NOISE 2.0F

typedef struct {
    const envelope_character *characters;
    size_t count;
} character_run;

typedef struct {
    double tone_hz[TONES];
    double error_hz;  /* the standard deviation of their middle, through noise */
    double power;     /* of a unit, less the noise */
    double unit_snr;  /* no more than some 15 dB shows, as keying's sidebands count as noise */
    rtty_tones keyed; /* a tone that is not heard is put at the bank's shift from the other */
} sender_estimate;

/* The newest few of a run. */
static inline character_run run_end(character_run run, size_t most)
{
    const size_t count = min_size(run.count, most);
    return (character_run){run.characters + run.count - count, count};
}

/* A run must hold at least one character. */
sender_estimate sender_measure(character_run run, double baud);
/*
 * A finer measure of a strong sender's tone. Edges pull each of sender_measure()'s tones towards
 * the other by a tenth of a baud, so this listens only where the tone is held for two units.
 */
double sender_held_tone_hz(character_run run, unsigned tone, double rough_hz, double baud);
/* Whether the sender keeps a steady clock, as no typist does. */
bool sender_is_machine(character_run run);
/* Of a tone's power, the share that is there while it is off too, if the other tone is clear. */
float sender_jamming(character_run run, unsigned tone);

#endif
