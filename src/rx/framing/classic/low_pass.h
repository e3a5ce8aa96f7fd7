/*
 * The post-detection low-pass: one RC section for each tone. The band-pass filters have already
 * narrowed the noise, so it need only smooth the beat that each tone leaves in the other's channel.
 */
#ifndef RX_FRAMING_CLASSIC_LOW_PASS_H
#define RX_FRAMING_CLASSIC_LOW_PASS_H

#include "rx/framing/classic/rectifier.h"

typedef struct {
    float lag;
    tone_levels output;
} low_pass;

void low_pass_init(low_pass *self, const pace *timing);
tone_levels low_pass_step(low_pass *self, tone_levels rectified);
double low_pass_delay_steps(const low_pass *self);

#endif
