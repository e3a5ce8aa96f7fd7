/*
 * A second opinion on audio from which nothing is being copied, so that advice is never a guess.
 *
 * The listener keeps the last few seconds of audio, and tries tones on them before they are
 * suggested. If asked to, it also passes the audio to the analyser that `tune` uses. The analyser
 * gets only audio that is leaving the buffer, so it costs nothing when copy begins at once.
 */
#ifndef CLI_DECODE_LISTENER_H
#define CLI_DECODE_LISTENER_H

#include "measure/stretches.h"

typedef struct listener listener;

typedef struct {
    bool looks_like_iq;
    rtty_signal above;  /* a signal above the range searched that gave copy; else all zeros */
    rtty_signal heard;  /* the longest signal that other options copy; its speed is 0 if none */
    stretch morse;      /* the latest stretch of Morse; its speed is 0 if there was none */
    bool has_heard_all; /* false if the analyser skipped some of a long input */
} second_opinion;

/* `told` and `config` are those of the receiver that is copying nothing. NULL means no memory. */
listener *listener_create(const rtty_signal *told, const rtty_receiver_config *config,
                          bool analyses);
void listener_push(listener *self, const float *frames, size_t frame_count);
/* The audio has ended. */
void listener_finish(listener *self);
second_opinion listener_opinion(listener *self);
/* Whether the main receiver would have copied anything in the last few seconds with these tones. */
bool listener_try_tones(const listener *self, double mark_hz, double space_hz);
void listener_destroy(listener *self);

#endif
