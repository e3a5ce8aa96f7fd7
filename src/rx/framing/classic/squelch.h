/*
 * The squelch.
 *
 * In a signal, the tone that is keyed stands well above the one that is not. In noise the slicer
 * merely picks the larger of two equals. One weak character cannot show which is the case, so
 * characters are held while the evidence adds up, and then all printed or all dropped.
 */
#ifndef RX_FRAMING_CLASSIC_SQUELCH_H
#define RX_FRAMING_CLASSIC_SQUELCH_H

#include "rx/common/demodulator.h"
#include "rx/framing/classic/uart.h"

enum { SQUELCH_MAX_HELD = 8 };

typedef struct {
    frame_sink sink;
    double setting; /* as rtty_receiver_config.squelch */
    bool open;
    double signal_power; /* of the last character printed */
    double evidence;     /* of the characters that are held */
    struct {
        frame received;
        double power;
    } held[SQUELCH_MAX_HELD];
    unsigned held_count;
} squelch;

/* Mean power of the tones while keyed and while not, weighted as the slicer weighted them. */
typedef struct {
    double on, off;
    double one_sidedness; /* 0 if both tones counted alike, 1 if only one did */
} contrast;

contrast contrast_of(const uart_character *character);

void squelch_init(squelch *self, double setting, frame_sink sink);
void squelch_offer(squelch *self, const frame *received, contrast seen);
/* The signal has gone: drops what is held. */
void squelch_close(squelch *self);

#endif
