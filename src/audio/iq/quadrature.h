/*
 * Whether two channels could be I and Q. Those carry equal power and are uncorrelated, whatever
 * is in the band; the sides of a receiver's audio are one signal twice, or one of them is quiet.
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
