/*
 * Tests whether two channels could be I and Q. I and Q carry equal power and are uncorrelated,
 * whatever is in the band. A receiver's stereo audio has the same signal in both channels, or one
 * channel is quiet.
 */
#ifndef AUDIO_IQ_QUADRATURE_H
#define AUDIO_IQ_QUADRATURE_H

#include <stdbool.h>
#include <stddef.h>

/* Starts as all zeros. */
typedef struct {
    double count, sum[2], squares[2], product;
} quadrature_meter;

void quadrature_take(quadrature_meter *self, const float *frames, size_t frame_count);
/* Silence rules out nothing. */
bool quadrature_is_ruled_out(const quadrature_meter *self);

#endif
