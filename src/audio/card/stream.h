/*
 * PortAudio, started only while a stream is open, with the chatter of ALSA and JACK kept off
 * standard error meanwhile. Most code should use audio/audio.h, which is built on this. Use this
 * directly only to supply your own callback.
 */
#ifndef AUDIO_CARD_STREAM_H
#define AUDIO_CARD_STREAM_H

#include <portaudio.h>
#include <stdbool.h>

#include "rtty/error.h"

typedef enum { CARD_CAPTURE, CARD_PLAYBACK } card_direction;

static inline const char *card_direction_name(card_direction direction)
{
    return direction == CARD_CAPTURE ? "input" : "output";
}

#define SEE_DEVICES "'rtty-tu devices' lists them"

typedef struct {
    card_direction direction;
    const char *device; /* "default" or NULL, an index, or part of a name */
    unsigned rate_hz;   /* 0 for 48000, or the card's own rate if it lacks that */
    unsigned channels;  /* 0 for as many as it has, up to two; frames are interleaved floats */
    double latency_s;   /* 0 for the least that the card recommends */
    PaStreamCallback *callback;
    void *context;
} card_request;

enum { CARD_NAME_BYTES = 128 };

typedef struct {
    PaStream *stream;
    char name[CARD_NAME_BYTES];
    unsigned rate_hz;
    unsigned channels;
    double latency_s;
} card_stream;

/* The callback is not called until card_start(), so what it needs can be made for the rate. */
bool card_open(card_stream *card, const card_request *request, rtty_error *error);
bool card_start(card_stream *card, rtty_error *error);
/* Stops at once, dropping what is queued. Does nothing to a zeroed or closed stream. */
void card_close(card_stream *card);
/* The error for a card whose stream has stopped or whose callbacks have ceased. Returns false. */
bool card_lost(const card_stream *card, rtty_error *error);

typedef struct {
    int index;
    const char *name;
    const char *system; /* ALSA, JACK and so on */
    int inputs, outputs;
    double rate_hz;
    bool is_default_input, is_default_output;
} card_description;

bool card_list(void (*each)(void *context, const card_description *card), void *context,
               rtty_error *error);

#endif
