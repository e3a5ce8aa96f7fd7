/* One recording from the simulator, and how well and how fast each decoder copies it. */
#ifndef TESTS_BENCH_COMPARISON_H
#define TESTS_BENCH_COMPARISON_H

#include "support/contacts.h"

typedef struct {
    const char *name;
    double snr_db;
    double baud, shift_hz;
    double delay_s, spread_hz;
    keying_kind keying;
} condition;

typedef enum { SEQUENCE, CLASSIC, MINIMODEM, UNTOLD, ALL_SIGNALS, DECODERS } decoder;

typedef struct {
    const char *program; /* rtty-tu */
    size_t length;       /* of the text */
    uint64_t seed;
    char wav_path[512];

    condition air;
    char *text;
    double audio_s;
} comparison;

/* These end the program, with a message, if anything fails. */
void comparison_open(comparison *self);
/* At an SNR of -INFINITY the recording is noise alone, as long as the text would have been. */
void comparison_record(comparison *self, const condition *air, double rate_hz);
/* Stations in contact about the tones of the ham preset. */
void comparison_record_contacts(comparison *self, const band_conditions *band, double rate_hz);
/* Writes any other audio to the file, after scaling it in place to nearly full scale. */
void comparison_write(const comparison *self, const recording *audio);
/* Runs a command, and returns all that it wrote, terminated and to be freed. */
char *comparison_output(const comparison *self, const char *const *words, size_t *count);
double comparison_processor_s(const comparison *self, decoder which);
/* minimodem's squelch costs it weak characters, so it is given the best of three settings. */
double comparison_error_percent(const comparison *self, decoder which);
void comparison_close(comparison *self);

#endif
