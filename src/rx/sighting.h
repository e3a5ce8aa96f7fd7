/* A signal that the finder has confirmed, and the first characters that it read from it. */
#ifndef RX_SIGHTING_H
#define RX_SIGHTING_H

#include "rtty/receiver.h"

/* A tone's index is the bit that it stands for. */
enum { SPACE_TONE, MARK_TONE, TONES };

enum { MAX_BITS = 9, MAX_UNITS = MAX_BITS + 2, MAX_SIGHTED = 48 };

/* The width of a tuner's skirt, which makes its filter about a unit and a half long. */
#define SKIRT_BAUDS 2.5
/* How far a sender's speed may lie from the nominal one. */
#define SPEED_TOLERANCE 0.06

/* A signal at the very edge of the AFC range must not be lost to an error of measurement. */
#define AFC_MARGIN 1.1

typedef struct {
    double start_s;
    unsigned code;
} timed_code;

typedef struct {
    rtty_signal signal; /* tones, speed and the kind of code */
    rtty_tones keyed;   /* the tones on which keying was seen */
    size_t side;
    double start_s;  /* where to start copying */
    double resume_s; /* characters that start earlier have been printed already */
    double snr_db;   /* against the floor of the spectrum */
    double power;
    size_t count;
    timed_code codes[MAX_SIGHTED];
} sighting;

/* How far on each side of a tone to listen. */
double listening_width_hz(const double *tone_hz, double baud);

/* Whether a demodulator that was copying one would copy the other. */
bool sighting_is_same(const rtty_signal *a, const rtty_signal *b);

/* Keeps the newest of a sighting's codes. */
void sighting_add(sighting *self, timed_code newest);
/* Whether, where they overlap, it mostly reads as the other does. */
bool sighting_repeats(const sighting *self, const sighting *other);
/* Whether it is only a harmonic or another product of a signal: the same keying, but weaker. */
bool sighting_is_echo(const sighting *self, const sighting *of);

/* The tone of a character's `unit`: 0 is the start, and `bits` + 1 the stop. */
static inline unsigned unit_tone(unsigned code, unsigned bits, unsigned unit)
{
    return unit == 0 ? SPACE_TONE : unit > bits ? MARK_TONE : code >> (unit - 1) & 1;
}

#endif
