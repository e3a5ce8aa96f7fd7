/*
 * The band receiver: a software radio's I/Q in, the characters of the signals in it out.
 *
 * It searches the whole band, and gives each signal that it finds a receiver of its own. The spike
 * at the centre and any mirror images are removed first. Its events are those of rtty/receiver.h,
 * but for these differences:
 *  - The tones of `signal` are in Hz from the centre of the band, so they may be negative.
 *  - `station` is below the config's max_signals.
 *  - Events come in bursts, about twice a second. A signal that has just been found is copied from
 *    as much as 10 s back, so only the events of one transmission are in order of time.
 * Neither the number of threads nor how the samples are cut into blocks changes any event.
 *
 * Unlike the other objects, it allocates memory and makes FFTW plans as signals come and go. Do not
 * push to it from a thread that must never wait, such as a radio driver's callback.
 */
#ifndef RTTY_BAND_H
#define RTTY_BAND_H

#include <stdbool.h>
#include <stddef.h>

#include "rtty/error.h"
#include "rtty/library.h"
#include "rtty/receiver.h"
#include "rtty/signal.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rtty_band rtty_band;

typedef enum {
    RTTY_BAND_STRONGEST, /* one signal, until another has twice its power */
    RTTY_BAND_NAMED,     /* only the signal at named_hz */
    RTTY_BAND_ALL        /* every signal, or the strongest max_signals if there are more */
} rtty_band_choice;

enum { RTTY_BAND_MAX_STATIONS = 1024, RTTY_BAND_MAX_THREADS = 64 };

typedef struct {
    size_t size;
    double rate_hz; /* frames a second, 8000 to 3,200,000 */
    /* For RTTY_BAND_NAMED: the mark or the middle of the shift, from the centre of the band. */
    double named_hz;
    double afc_hz;  /* how far to follow a signal, or to look from named_hz; at most 500 */
    double squelch; /* 1 is normal, less is more lenient, and more is stricter; 0 to 10 */
    rtty_band_choice choice;
    unsigned max_signals; /* 1 to RTTY_BAND_MAX_STATIONS; it bounds the work and the memory */
    unsigned threads;     /* how many share the work, counting the caller's; 1 to 64 */
    /* Required. It runs on the caller's thread, however many threads share the work. */
    void (*on_event)(void *context, const rtty_event *event);
    void *context;
} rtty_band_config;

#define RTTY_BAND_CONFIG_DEFAULTS                                                                  \
    {                                                                                              \
        .size = sizeof(rtty_band_config), .rate_hz = 48000, .afc_hz = 50, .squelch = 1,            \
        .choice = RTTY_BAND_ALL, .max_signals = RTTY_BAND_MAX_STATIONS, .threads = 1               \
    }
void rtty_band_config_defaults(rtty_band_config *config, size_t size);

/* How the band receiver is faring. Later releases may append fields. */
typedef struct {
    /* How many signals have a receiver now. Each keeps it until it has given no text for 30 s. */
    unsigned signals;
    /* Reasons why a signal may have gone uncopied, at any time so far. */
    bool was_full;      /* RTTY_BAND_ALL has reached max_signals */
    bool lacked_memory; /* a signal was found, but there was no memory for its receiver */
} rtty_band_status;

/*
 * `told` is what is known of the signals, or NULL if nothing is. Its mark_hz and space_hz are
 * ignored, so give a known shift in shift_hz. Signals of either polarity are found. With a told
 * speed, RTTY_BAND_ALL takes many times less processor time.
 */
rtty_band *rtty_band_create(const rtty_signal *told, const rtty_band_config *config,
                            rtty_error *error);
/*
 * Each frame is two floats, I and then Q, as in an array of float complex. Full scale is 1, and a
 * sample that is not finite is taken as silence. A signal above the centre has I leading Q.
 */
void rtty_band_push(rtty_band *band, const float *frames, size_t frame_count);
/* The input has ended: reports all that is pending. Frames that are pushed later are ignored. */
void rtty_band_finish(rtty_band *band);
/* The result lasts until the next call on this band receiver. */
const rtty_band_status *rtty_band_report(rtty_band *band);
void rtty_band_destroy(rtty_band *band);

#ifdef __cplusplus
}
#endif

#endif
