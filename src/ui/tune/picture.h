/* The picture of `tune --png`: a spectrogram, with each transmission boxed and labelled. */
#ifndef UI_TUNE_PICTURE_H
#define UI_TUNE_PICTURE_H

#include "audio/radio_scale.h"
#include "measure/analyser.h"

/* The bytes of a PNG file, to be freed; NULL means no memory. */
void *draw_tune_picture(const findings *found, const radio_scale *scale, size_t *byte_count);

#endif
