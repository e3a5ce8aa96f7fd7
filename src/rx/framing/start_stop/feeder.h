/* Starts a demodulator on a sender, and feeds it audio until it is stopped or loses the signal. */
#ifndef RX_FRAMING_START_STOP_FEEDER_H
#define RX_FRAMING_START_STOP_FEEDER_H

#include "rx/common/settings.h"
#include "rx/detect/envelope/sender.h"

/* The most characters that a demodulator is given as examples of a sender. */
enum { MAX_SHOWN = 64 };

typedef struct {
    const demodulator *kind;
    void *demod;
    const settings *set;
    const working_audio *audio;

    const history *sides; /* one for each antenna; its owner sets this */
    bool running;
    bool knows_sender; /* it has only rested, so its next start keeps what it had learned */
    int64_t fed;       /* the number of the next sample that the demodulator needs */
} feeder;

/* A sender, as the envelope detector has heard it. */
typedef struct {
    const rtty_signal *signal;
    const rx_mode *mode;
    double unit_snr;
    character_run examples;
    const envelope_character *first; /* that the demodulator is to read */
} heard_sender;

/* Keeps its pointers. False means no memory. */
bool feeder_init(feeder *self, const demodulator *kind, const settings *set,
                 const working_audio *audio, frame_sink sink);
void feeder_free(feeder *self);

/* The demodulator may look at the audio up to sample `end`, but is fed none of it yet. */
void feeder_start(feeder *self, const heard_sender *sender, int64_t end);
/* Feeds it up to sample `end`, if it is running. */
void feeder_feed(feeder *self, int64_t end);
/* Stops the demodulator, which first delivers all the frames that it has pending. */
void feeder_stop(feeder *self);

#endif
