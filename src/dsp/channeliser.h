/*
 * Cuts narrow channels out of a wide band, by overlap-save.
 *
 * Each frame of about 64 ms is transformed once, and the last seconds of spectra are kept. A
 * channel is a run of bins, filtered and transformed back into real audio at a low rate. So it
 * costs the same however wide the band is, and can be read from any frame that is still kept.
 * Frames overlap by a quarter, which is the length of the filter. Wild samples are taken out first,
 * and I/Q loses the spike at its centre, any skew between I and Q, and its mirror images.
 */
#ifndef DSP_CHANNELISER_H
#define DSP_CHANNELISER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The most audio that a frame gives a channel, in samples. */
enum { MAX_CHANNEL_HOP = 1536 };

typedef struct channeliser channeliser;

typedef struct {
    size_t bins; /* bin i is at (i - bins / 2) * bin_hz from the centre */
    double bin_hz;
    double hop_s;   /* frame n gives the audio from n * hop_s on */
    int64_t oldest; /* the first frame that is still kept */
    int64_t end;    /* one past the newest */
    /* The newest frame's spectrum, through a Hann window. A tone of amplitude A reads A squared. */
    const float *power;
} band_spectra;

/* A channel's audio, as an upper-sideband receiver would give it. */
typedef struct {
    double dial_hz; /* what comes out at 0 Hz */
    double rate_hz;
    size_t hop; /* samples from each frame */
    ptrdiff_t first_bin;
    unsigned shape;
} passband;

/* The input is real samples, or else pairs of I and Q. NULL means no memory. */
channeliser *channeliser_create(double rate_hz, bool is_real, double kept_s);
const band_spectra *channeliser_spectra(const channeliser *self);
/* Takes samples until they complete a frame or run out. Returns how many it took. */
size_t channeliser_push(channeliser *self, const float *samples, size_t count);
/* Completes a frame, as if silence had followed. */
void channeliser_pad(channeliser *self);
void channeliser_destroy(channeliser *self);

/* The channel of lowest sample rate that is flat over `width_hz`, or else the widest there is. */
passband channeliser_passband(const channeliser *self, double centre_hz, double width_hz);
/* Writes a kept frame's audio. Any number of threads may read at once. */
void channeliser_read(const channeliser *self, const passband *cut, int64_t frame, float *audio);

#endif
