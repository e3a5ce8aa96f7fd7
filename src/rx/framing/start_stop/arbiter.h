/*
 * Says which of two readings of the audio is printed. The envelope detector says where there is a
 * sender at all, and what it is sure of prints at once. For the rest the demodulator is asked,
 * which has learned the sender and hears several decibels deeper; and the surer reading prints.
 *
 * In two cases the demodulator leads, and its characters print with no envelope reading. A modem's
 * tones are often too close for envelopes to tell its data from other keying. And a carrier beside
 * a tone can deafen the envelope detector, while by its phase the demodulator tells the two apart.
 */
#ifndef RX_FRAMING_START_STOP_ARBITER_H
#define RX_FRAMING_START_STOP_ARBITER_H

#include "rx/copy/copier.h"
#include "rx/framing/start_stop/feeder.h"
#include "rx/framing/start_stop/question.h"

/* More than a demodulator decides while one character waits for the longest. */
enum { MAX_WAITING_FRAMES = 64 };

typedef struct {
    feeder feeder;
    copier *out;

    /* Whether the demodulator is fed only while a character is in doubt. The owner sets this. */
    bool is_lazy;

    /* Of the sender. */
    const rx_mode *mode;
    double half_character_s;
    measurement measured;

    int64_t end;                      /* the number of the first sample that has not been heard */
    question asked;                   /* the envelope detector's latest character */
    frame frames[MAX_WAITING_FRAMES]; /* the demodulator's, beyond that character */
    size_t frame_count;
    double led_s; /* the end of the last character that the demodulator led with */
    float misses; /* a leaky count of plain characters that the demodulator read otherwise */
} arbiter;

/* Keeps its pointers. False means no memory. */
bool arbiter_init(arbiter *self, const demodulator *kind, const working_audio *audio, copier *out);
void arbiter_free(arbiter *self);

/* Forgets all that it has heard, and listens to these antennas. */
void arbiter_reset(arbiter *self, const history *sides);
/* Notes a sender as the envelope detector measures it, which will do for its sure characters. */
void arbiter_describe(arbiter *self, const heard_sender *sender);
/* Notes a sender as arbiter_describe() does, and starts the demodulator on it. */
void arbiter_start(arbiter *self, const heard_sender *sender);
/* The audio has come as far as sample `end`. */
void arbiter_advance(arbiter *self, int64_t end);
/*
 * Takes the next character, once the last has been answered. `bridged` says that the sender's clock
 * has run on between the two, so any characters between were only too faint for the envelopes.
 */
void arbiter_take(arbiter *self, const envelope_character *character, bool sure, bool bridged);
/*
 * Prints what the demodulator has read of its sender before a time, though the envelope detector
 * heard none of it. False if there is nothing that it is sure enough of.
 */
bool arbiter_stand_in(arbiter *self, double before_s);
/* Stops the demodulator, after taking all the frames that it has pending. */
void arbiter_stop(arbiter *self);
/* Stops the demodulator, but keeps what it has learned, to go on with the same sender later. */
void arbiter_rest(arbiter *self);

/* Whether the demodulator, leading, has printed all that came before this character. */
bool arbiter_has_led_to(const arbiter *self, const envelope_character *character);
/* Whether the demodulator runs, or has read as far as this character before it stopped. */
bool arbiter_reaches(const arbiter *self, const envelope_character *character);
/* Whether the demodulator has lost the sender that these characters come from. */
bool arbiter_has_strayed(const arbiter *self, character_run latest, double baud);

#endif
