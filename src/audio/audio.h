/*
 * Audio in and out. A source or a sink is a file, a pipe or a sound card behind one interface, in
 * float samples with full scale at 1. Every wait ends at an interrupt (sys/interrupt.h). Each
 * object belongs to one thread at a time; any number may be open together.
 */
#ifndef AUDIO_AUDIO_H
#define AUDIO_AUDIO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "rtty/error.h"

typedef enum {
    RAW_NONE,
    RAW_U8,
    RAW_S16,
    RAW_S24,
    RAW_S32,
    RAW_F32,
    RAW_CU8, /* this and the formats below are pairs of I and Q, for sources only */
    RAW_CS8,
    RAW_CS16,
    RAW_CF32
} raw_format;

static inline bool raw_is_iq(raw_format raw)
{
    return raw >= RAW_CU8;
}

/*
 * Whether to read two channels as I and Q. IQ_IF_SAID does so only if the raw format, the file's
 * name or its metadata says that they are.
 */
typedef enum { IQ_NEVER, IQ_IF_SAID, IQ_ALWAYS } iq_choice;

enum { DEFAULT_RATE_HZ = 48000 };

/* Where the audio is, and what the user has said of its format. A zero means not given. */
typedef struct {
    const char *path;   /* a file, "-" for the standard stream, or NULL for a sound card */
    const char *device; /* "default" or NULL, an index, or part of a name */
    raw_format raw;
    unsigned rate_hz;
    unsigned channels;
    iq_choice iq;
    bool swaps_iq;       /* mirrors the spectrum of I/Q as it is read */
    bool has_own_centre; /* the user gave a centre, so a retune in the recording is ignored */
} audio_spec;

typedef struct audio_source audio_source;

typedef struct {
    const char *name; /* for messages */
    double rate_hz;
    unsigned channels;
    bool is_live;      /* a pipe or a sound card, which may keep a reader waiting */
    bool is_device;    /* a sound card */
    uint64_t overruns; /* gaps in the audio because it was read too slowly */
    bool is_cut_short; /* the input broke off, or was damaged, after some good audio */
    double filled_s; /* seconds of silence put in where time stamps showed that samples were lost */
    /* Breaks in the time stamps that were not filled, so later times are wrong. */
    uint64_t clock_jumps;
    bool is_iq; /* each frame is I and then Q */

    /* The fields below come from the file's name or metadata, and are 0 if those do not say. */
    double centre_hz;        /* of I/Q */
    double start_utc_s;      /* of the first frame, in seconds since 1970 */
    bool start_may_be_local; /* the recorder may have given the start in local time */
    /* The start was in local time, and has been converted by this machine's zone. */
    bool start_was_local;
} audio_source_info;

/* Interleaved frames, valid until the next read. */
typedef struct {
    const float *frames;
    size_t count;
} audio_block;

typedef enum { AUDIO_MORE, AUDIO_END, AUDIO_FAILED } audio_status;

/* As check_not_input(), for each file that a source opens: a SigMF recording has two. */
bool check_not_recording(const char *output_path, const char *input_path, rtty_error *error);

/* Waits for a stream's header. An interrupt during that wait gives an empty source. */
audio_source *audio_source_open(const audio_spec *spec, rtty_error *error);
const audio_source_info *audio_source_about(const audio_source *source);
/*
 * Gives whatever has arrived, waiting at most `timeout_s` (0 to WAIT_FOREVER) for the first frame.
 * AUDIO_MORE comes with no frames if none came in time. An interrupt gives AUDIO_END. A pipe of
 * compressed audio ignores the timeout, since its decoder cannot be left in mid-frame.
 */
audio_status audio_source_read(audio_source *source, double timeout_s, audio_block *block,
                               rtty_error *error);
void audio_source_close(audio_source *source);

typedef struct audio_sink audio_sink;

typedef struct {
    const char *name;
    double rate_hz;
    unsigned channels;
    bool is_live; /* a pipe or a sound card, where somebody may be listening as it is written */
    bool is_device;
    uint64_t underruns; /* gaps in the sound because the card was fed too slowly */
} audio_sink_info;

/*
 * A sound card runs from this call until the sink is closed, and plays silence whenever it has
 * nothing else. A file that is already there is left as it is until a frame is written. Keeps the
 * spec's path.
 */
audio_sink *audio_sink_open(const audio_spec *spec, rtty_error *error);
const audio_sink_info *audio_sink_about(const audio_sink *sink);
/*
 * Sends `samples` on every channel. Blocks while a sound card holds half a second, or a pipe is
 * full. At an interrupt it drops what does not fit and returns true: loops test interrupted().
 */
bool audio_sink_write(audio_sink *sink, const float *samples, size_t count, rtty_error *error);
/* As audio_sink_write(), but for frames that hold a sample for each channel. */
bool audio_sink_write_frames(audio_sink *sink, const float *frames, size_t count,
                             rtty_error *error);
/*
 * How long the audio written so far will last, for pacing live text: write while this is below
 * a tenth of a second or so, and otherwise wait for input. It leaves out a sound card's own
 * latency. A file or pipe is reckoned to play in real time.
 */
double audio_sink_queued_s(audio_sink *sink);
/* Returns when the last sample has left the sound card, or aborts at an interrupt. */
bool audio_sink_drain(audio_sink *sink, rtty_error *error);
/* Drops what a sound card has not yet taken, at once. The sink can be written to again. */
void audio_sink_abort(audio_sink *sink);
/* Drains, completes a file's header, and frees. `sink` may be NULL, as may `error`. */
bool audio_sink_close(audio_sink *sink, rtty_error *error);

#endif
