/* Whether the operator wants a channel's sender: by its tones, and its SNR over the floor. */
#ifndef RX_COPY_ADMISSION_H
#define RX_COPY_ADMISSION_H

#include "rx/channel.h"

bool admission_snr_is_stale(const channel *self);
void admission_measure_snr(channel *self, const sender_estimate *sender);
/* Measures the SNR, and sets whether the channel refuses the sender. */
void admission_judge(channel *self, const sender_estimate *sender);

#endif
