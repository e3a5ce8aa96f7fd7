/*
 * The transmitter: text in, samples out.
 *
 * Text waits in a queue, and the caller pulls audio as it needs it. A transmission is a lead of
 * steady mark, the text, and a tail. Until it is told that the text has ended, a transmitter
 * whose queue runs dry idles on the air. So to make a file, pull only when a write takes less
 * than it was offered, and after rtty_transmitter_end().
 *
 * The tone glides between mark and space with no break in phase and no change in envelope.
 */
#ifndef RTTY_TRANSMITTER_H
#define RTTY_TRANSMITTER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "rtty/error.h"
#include "rtty/library.h"
#include "rtty/signal.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rtty_transmitter rtty_transmitter;

/*
 * For lead_s and tail_s: 0.5 and 0.2 s, or a text telephone's 0.15 and 0.3 s. SITOR-B's lead is at
 * least 16 pairs of phasing, and its tail is 2 s of alpha.
 */
#define RTTY_USUAL_TIME (-1.0)

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): released fields cannot move. */
typedef struct {
    size_t size;
    double rate_hz;
    double level_db; /* the peak of the louder tone; full scale is 0 */
    double tilt_db;  /* space over mark */
    double lead_s;
    double tail_s;
    unsigned columns; /* wrap lines at this width, between words; 0 for never */
    bool crlf;        /* end lines with CR LF, not LF alone */
    bool diddle;      /* idle on LTRS, not on steady mark */

    /* Optional: a code starts, `time_s` into all the audio ever pulled. Called from the pull. */
    void (*on_code)(void *context, unsigned code, double time_s, bool is_diddle);
    /* Optional: as on_code, for each edge that is in no start-stop code: test tones and SITOR-B. */
    void (*on_tone)(void *context, bool mark, double time_s);
    void *context;

    int64_t reserved; /* keeps what follows out of an older caller's padding */
    bool make_break;  /* key the mark tone alone, with silence for space */
} rtty_transmitter_config;

#define RTTY_TRANSMITTER_CONFIG_DEFAULTS                                                           \
    {                                                                                              \
        .size = sizeof(rtty_transmitter_config), .rate_hz = 48000, .level_db = -6,                 \
        .lead_s = RTTY_USUAL_TIME, .tail_s = RTTY_USUAL_TIME, .columns = 72, .crlf = true,         \
        .diddle = true                                                                             \
    }
void rtty_transmitter_config_defaults(rtty_transmitter_config *config, size_t size);

typedef enum {
    RTTY_TEST_MARK,
    RTTY_TEST_SPACE,
    RTTY_TEST_REVERSALS,
    RTTY_TEST_RY,
    RTTY_TEST_FOX
} rtty_test;

/*
 * Tones and speed that are not told come from the "wide" preset; SITOR-B is sent at 100 Bd about
 * 1000 Hz. A new transmitter has already begun its first transmission.
 */
rtty_transmitter *rtty_transmitter_create(const rtty_signal *signal,
                                          const rtty_transmitter_config *config, rtty_error *error);

/*
 * Queues text in UTF-8, UTF-16 or Windows-1252, cut anywhere; or with RTTY_CODE_BYTES any data, to
 * go out unchanged. Returns how many bytes fitted.
 */
size_t rtty_transmitter_write(rtty_transmitter *transmitter, const char *text, size_t byte_count);
/* Queues one code, as in rtty_event, to go out unchanged. False if the queue is full. */
bool rtty_transmitter_write_code(rtty_transmitter *transmitter, unsigned code);
/* Sends a test signal once the queue is empty. `seconds` may be INFINITY; a fox ends its line. */
void rtty_transmitter_test(rtty_transmitter *transmitter, rtty_test test, double seconds);

/* The transmission is to end once all that is queued has gone. */
void rtty_transmitter_end(rtty_transmitter *transmitter);
/* Empties the queue, and ends the transmission as fast as it can without a click. */
void rtty_transmitter_abort(rtty_transmitter *transmitter);
/* Begins another transmission, or takes back an end that has not yet come. */
void rtty_transmitter_begin(rtty_transmitter *transmitter);

/* Returns how many samples it wrote: fewer than `count` once the transmission is over. */
size_t rtty_transmitter_pull(rtty_transmitter *transmitter, float *samples, size_t count);

/* How many characters and codes are waiting. */
size_t rtty_transmitter_queued(const rtty_transmitter *transmitter);
/* Of all the bytes ever written, how many are done with: sent, left out or aborted. */
uint64_t rtty_transmitter_bytes_sent(const rtty_transmitter *transmitter);
/* A one-line warning that names the characters which could not be sent; NULL if none. */
const char *rtty_transmitter_omissions(rtty_transmitter *transmitter);
/* The signal being sent, with every field filled in. */
const rtty_signal *rtty_transmitter_signal(const rtty_transmitter *transmitter);

void rtty_transmitter_destroy(rtty_transmitter *transmitter);

#ifdef __cplusplus
}
#endif

#endif
