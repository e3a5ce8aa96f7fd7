/*
 * The passband over time: a fine spectrum of all the audio and of the last half second, and a
 * spectrogram. When the spectrogram is full, its columns merge in pairs, so any length fits in
 * fixed memory. The sides of stereo audio are added as powers, and cannot cancel. A band of I/Q has
 * been transformed already, by its channeliser.
 */
#ifndef MEASURE_PANORAMA_H
#define MEASURE_PANORAMA_H

#include "dsp/channeliser.h"
#include "dsp/spectrum.h"
#include "measure/lines.h"
#include "rx/common/front_end.h"

enum { PANORAMA_COLUMNS = 2048 };

/* A transform that slides along the audio. */
typedef struct {
    spectrum *transform;
    size_t size, hop;
    int64_t end; /* of the next window */
    float *one_side;
    power_spectrum latest;
} sliding_spectrum;

typedef struct {
    sliding_spectrum fine, quick;
    power_spectrum whole, recent;
    uint64_t fine_count;

    float *columns;
    size_t column_count;
    uint64_t windows_per_column, windows_in_last;
} panorama;

/* False means no memory. */
bool panorama_init(panorama *self, double rate_hz);
/* Call whenever the audio has grown. */
void panorama_follow(panorama *self, const working_audio *audio);
/* For a band of I/Q, in place of the two above. Each call to follow takes its newest spectrum. */
bool panorama_init_band(panorama *self, const band_spectra *band);
void panorama_follow_band(panorama *self, const band_spectra *band);
/* The column that lies at this share, from 0 to 1, of the spectrogram's length. */
power_spectrum panorama_column(const panorama *self, double share);
void panorama_free(panorama *self);

#endif
