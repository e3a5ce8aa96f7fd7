/*
 * Notes when a pipe stays open but brings no audio. It watches from a thread of its own, since the
 * reader may be waiting anywhere: for a writer, for a header, or inside a decoder.
 */
#ifndef CLI_DECODE_STALL_H
#define CLI_DECODE_STALL_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "rtty/error.h"

typedef struct {
    const char *name;
    pthread_t thread;
    int wake[2]; /* a pipe, whose closing ends the thread */
    bool is_watching;
    /* Counts the starts and ends of the reader's waits, so it is odd during one. */
    atomic_uint waits;
} stall_watch;

/*
 * `path` is as in audio_spec. A file is not watched, since it never stalls, nor is a sound card,
 * which fails if it does. The watch starts in the waiting state, to cover the opening of the input.
 * Call stall_watch_stop() even if this fails.
 */
bool stall_watch_start(stall_watch *self, const char *path, rtty_error *error);
void stall_watch_set_waiting(stall_watch *self, bool is_waiting);
void stall_watch_stop(stall_watch *self);

#endif
