/* A distant station with the faults that real ones have. It shares no keying code with src/tx. */
#ifndef TESTS_SUPPORT_STATION_H
#define TESTS_SUPPORT_STATION_H

#include "rtty/signal.h"
#include "support/hf_path.h"
#include "support/scorer.h"

typedef enum {
    KEYING_CONTINUOUS,      /* one oscillator, pulled between the tones */
    KEYING_TWO_OSCILLATORS, /* both run freely, and a switch picks one */
    KEYING_SHAPED,          /* the same with a gradual change-over, as fldigi sends */
    KEYING_MARK_ONLY,       /* make and break */
    KEYING_SPACE_ONLY
} keying_kind;

typedef struct {
    rtty_signal signal; /* with tones, speed, code and stop */
    double rate_hz;
    keying_kind keying;
    double lead_s, tail_s; /* of steady mark */
    double pause_s;        /* mean idle time between characters: hand typing */
    double jitter_s;       /* rms error of each edge */
    double bias_units;     /* how much longer each mark is than it should be */
    double drift_hz_per_s;
} test_station;

/* A faultless station at 8 kHz, with 0.5 s of lead and tail. */
test_station test_station_preset(const char *name);

/* The codes that src/tx/keyboard.h types for a text, with "\n" as CR LF. To be freed. */
unsigned *typed_codes(const rtty_signal *signal, const char *text, size_t *count);
radio_wave test_station_send(const test_station *station, const char *text, dice *rng);
radio_wave test_station_send_codes(const test_station *station, const unsigned *codes, size_t count,
                                   dice *rng);
radio_wave test_station_send_bytes(const test_station *station, byte_string data, dice *rng);

/* To be freed. */
char *random_bytes(size_t count, dice *rng);
/* `length` characters of call signs, letter groups and figure groups, to be freed. */
char *random_traffic(size_t length, dice *rng);
/* Like random_traffic(), with the Russian letters of MTK-2 in all but the call signs. */
char *russian_traffic(size_t length, dice *rng);

#endif
