/*
 * The band receiver: a wide band in, the characters of the signals in it out.
 *
 * One channeliser cuts the band into narrow channels, and each channel that holds a signal feeds
 * an rtty_receiver. rtty/band.h publishes a part of this interface, and describes the events. The
 * program also uses the rest: real audio, a limit that changes, the spectrum and a trace.
 */
#ifndef BAND_BAND_H
#define BAND_BAND_H

#include "dsp/channeliser.h"
#include "rtty/band.h"
#include "rx/common/trace.h"

typedef struct band_receiver band_receiver;

typedef enum {
    BAND_STRONGEST = RTTY_BAND_STRONGEST,
    BAND_NAMED = RTTY_BAND_NAMED,
    BAND_ALL = RTTY_BAND_ALL
} band_choice;

enum { BAND_MAX_STATIONS = RTTY_BAND_MAX_STATIONS, BAND_MAX_THREADS = RTTY_BAND_MAX_THREADS };

typedef struct {
    double rate_hz;
    bool is_audio; /* one real sample a frame, not I and Q */
    band_choice choice;
    double named_hz;  /* for BAND_NAMED: the mark or the middle of the shift, from the centre */
    unsigned threads; /* brought within 1 to BAND_MAX_THREADS */
    bool adds_morse;  /* Morse is looked for too, whatever is told */
    bool unhurried;   /* events may come 1.5 s later, which saves a tenth of the work */
    rtty_receiver_config receiver; /* its rate, channels and callbacks are not read */
    void (*on_event)(void *context, const rtty_event *event);
    void *context;
    trace_observer trace; /* with one, all the work is done on the thread that pushes */
} band_config;

/* Why signals may have gone uncopied, at any time so far. */
typedef struct {
    size_t full_at;     /* the highest limit that BAND_ALL has reached; else 0 */
    bool lacked_memory; /* for a signal that had been found */
} band_losses;

/* The tones of `told` are not read; its shift, speed and code are. */
band_receiver *band_receiver_create(const rtty_signal *told, const band_config *config,
                                    rtty_error *error);
void band_receiver_push(band_receiver *self, const float *frames, size_t frame_count);
/* For a display. It may be read between pushes, and during an event. */
const channeliser *band_receiver_channeliser(const band_receiver *self);
/* How many signals are being copied now. */
size_t band_receiver_signals(const band_receiver *self);
band_losses band_receiver_losses(const band_receiver *self);
/*
 * From now on copies only the strongest `most` signals; SIZE_MAX lifts the limit. Those that are
 * shed give their last events at once, so this is not to be called during an event.
 */
void band_receiver_limit(band_receiver *self, size_t most);
/* The input has ended: reports all that is pending. Samples that come later are ignored. */
void band_receiver_finish(band_receiver *self);
void band_receiver_destroy(band_receiver *self);

#endif
