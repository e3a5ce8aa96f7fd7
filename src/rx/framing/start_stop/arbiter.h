/*
 * Runs a demodulator on the sender that the envelope detector is hearing, and says which of the
 * two is printed. The envelope detector says where there is a sender at all, and what it is sure of
 * prints at once. For the rest the demodulator is asked, which has learned the sender and hears
 * several decibels deeper; and the surer of the two readings prints.
 *
 * In a frugal receiver the demodulator is given no audio until it is asked, and then only as much
 * as it needs to answer.
 *
 * A modem's tones are often too close for envelopes to tell its data from other keying. So once a
 * modem has been found, the demodulator leads for as long as it reads one character after another.
 * It also stands in where a carrier has deafened the envelope detector, for by its phase it can
 * tell a tone from a carrier a few hertz away.
 */
#ifndef RX_FRAMING_START_STOP_ARBITER_H
#define RX_FRAMING_START_STOP_ARBITER_H

#include "rx/common/front_end.h"
#include "rx/copy/copier.h"
#include "rx/detect/envelope/sender.h"
#include "rx/framing/start_stop/question.h"

/* More than a demodulator decides while one character waits for the longest. */
enum { MAX_WAITING_FRAMES = 64 };

typedef struct {
    const demodulator *kind;
    void *demod;
    const working_audio *audio;
    copier *out;

    const rx_mode *mode;
    const history *sides; /* one for each antenna */
    double half_character_s;
    
    bool running;
    bool knows_sender; /* it has only rested, so its next start keeps what it had learned */
    double led_s;      /* the end of the last character that it printed unasked */
    int64_t fed;       /* the number of the next sample that the demodulator needs */
    int64_t end;       /* and of the first that it may not yet have */
    frame frames[MAX_WAITING_FRAMES];
    size_t frame_count;
    measurement measured;
    question asked; /* the envelope detector's latest character */
    float misses;   /* of late, by the demodulator, of characters that were plain enough */
} arbiter;

/* Keeps its pointers. False means no memory. */
bool arbiter_init(arbiter *self, const demodulator *kind, const working_audio *audio,
                  copier *out);
void arbiter_free(arbiter *self);

/* Notes a sender as the envelope detector measures it, which will do for its sure characters. */
void arbiter_describe(arbiter *self, const rtty_signal *signal, double unit_snr);
/*
 * Shows the demodulator some examples of a sender, and runs it from the character `first` up to
 * sample `end`.
 */
void arbiter_start(arbiter *self, const rtty_signal *signal, double unit_snr,
                   character_run examples, const envelope_character *first, int64_t end);

/* Passes on the audio before sample `end`. */
void arbiter_advance(arbiter *self, int64_t end);
/* Passes on what a frugal receiver has held back. */
void arbiter_catch_up(arbiter *self);
/*
 * Takes the next character, once the last is answered. `bridged` says that its sender's clock has
 * run on since the last, so that any characters between were only too faint for the envelopes.
 */
void arbiter_take(arbiter *self, const envelope_character *character, bool sure, bool bridged);
/*
 * Prints what the demodulator has read of its sender before a time, though the envelope detector
 * heard none of it. False if there is nothing that it is sure enough of.
 */
bool arbiter_stand_in(arbiter *self, double before_s);
/* Stops the demodulator, once it has said all that it can. */
void arbiter_stop(arbiter *self);
/* The same, for a while. */
void arbiter_rest(arbiter *self);

/* Whether the demodulator, leading, has printed all that came before this character. */
bool arbiter_has_led_to(const arbiter *self, const envelope_character *character);
/* Whether the demodulator runs, or has read as far as this character before it stopped. */
bool arbiter_reaches(const arbiter *self, const envelope_character *character);
/* Until when the demodulator has heard the sender plainly since the latest character, or 0. */
double arbiter_heard_s(const arbiter *self);
/* Whether the demodulator has lost the sender that these characters come from. */
bool arbiter_has_strayed(const arbiter *self, character_run latest, double baud);

#endif
