/*
 * Going on the air: the audio, the PTT and the key line of a transmission, kept in step.
 *
 * A command makes its samples and writes them here, wherever they are bound. The radio is keyed
 * before the first sample and unkeyed once the last has left the sound card. Edges and codes for
 * the key line are placed on the audio's own clock. With a key line and no sound, the samples
 * only measure the time.
 *
 *     air_begin(); then any number of { air_key() or air_code(); air_write(); } and air_end();
 */
#ifndef STATION_AIR_H
#define STATION_AIR_H

#include <stdbool.h>
#include <stddef.h>

#include "audio/audio.h"
#include "rig/tx_control.h"

/* A request to transmit that is older than this is not obeyed: whoever made it may have gone. */
#define STALE_AFTER_S 1.0
/* How much audio a sender keeps queued, so that a sound card never runs dry. */
#define AIR_AHEAD_S 0.25

typedef struct air air;

/* `audio` is NULL for a key line alone. The radio is reached before any audio is opened. */
air *air_open(const audio_spec *audio, const tx_wiring *wiring, rtty_error *error);
double air_rate_hz(const air *self);
/* True for a sound card or a key line; false for a file or a pipe. */
bool air_is_live(const air *self);
/* Direct access, for what this interface leaves out. The sink is NULL for a key line alone. */
audio_sink *air_sink(air *self);
tx_control *air_control(air *self);

/* Keys the radio, if it is not keyed. */
bool air_begin(air *self, rtty_error *error);
/*
 * These queue an edge or a code on the key line, `ahead_s` after the start of the samples that will
 * be written next. They can be called from a callback, since the next air_write() reports any
 * failure.
 */
void air_key(air *self, double ahead_s, bool down);
void air_code(air *self, double ahead_s, unsigned code);
/*
 * Blocks as audio_sink_write() does. While keyed, write at least once a second, if only silence. If
 * a fault or the time limit makes it fail, the radio has been unkeyed and the sound cut.
 */
bool air_write(air *self, const float *samples, size_t count, rtty_error *error);
bool air_write_silence(air *self, double seconds, rtty_error *error);
/* As audio_sink_queued_s(). */
double air_queued_s(air *self);
/* Waits for the last sample to leave, and unkeys. After an interrupt it does not wait. */
bool air_end(air *self, rtty_error *error);
/* Cuts the sound and unkeys at once. */
bool air_abort(air *self, rtty_error *error);

/* Ends as air_end() does, completes a file, and frees. Either argument may be NULL. */
bool air_close(air *self, rtty_error *error);

#endif
