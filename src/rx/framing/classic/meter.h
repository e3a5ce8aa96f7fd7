/* The classic chain's meters: speed, stop length, SNR, and trust in a character. */
#ifndef RX_FRAMING_CLASSIC_METER_H
#define RX_FRAMING_CLASSIC_METER_H

#include "rx/framing/classic/squelch.h"

enum { METER_PERIODS = 15 };

typedef struct {
    pace timing;
    rtty_signal told;
    double filter_hz; /* the filters' noise bandwidth */

    double on_power, off_power, weight;
    double tone_noise; /* a running median of the noise power that rides on the keyed tone */
    double edge_sum_xy, edge_sum_xx;
    double last_start_step;
    double period_steps[METER_PERIODS];
    unsigned period_count;
} meter;

void meter_init(meter *self, const pace *timing, const rtty_signal *told, const filters *bank);
/* Measures the noise on the keyed tone. Call it regularly, at any point of the keying. */
void meter_listen(meter *self, const filters *bank);
/* Takes in a character, and sets the frame's confidence and all its measures but the tones. */
void meter_read(meter *self, const uart_character *character, contrast seen, frame *received);

#endif
