/*
 * Takes each character that the envelope detector's squelch gives out, sees that the demodulator is
 * on that character's sender, and passes the character to the arbiter.
 */
#ifndef RX_FRAMING_START_STOP_INTAKE_H
#define RX_FRAMING_START_STOP_INTAKE_H

#include "rx/detect/envelope/squelch.h"
#include "rx/framing/start_stop/arbiter.h"
#include "rx/framing/start_stop/clarity.h"
#include "rx/framing/tracker.h"

/* Characters of a sender that are kept, to start the demodulator again from. */
enum { KEPT_CHARACTERS = 16 };

/* Its owner sets the pointers, and makes, advances, stops and frees the arbiter. */
typedef struct {
    const settings *set;
    const working_audio *audio;
    copier *out;
    tracker *tracker;
    envelope_squelch *squelch;
    sighting *seen; /* which it keeps up to date with the latest sender */
    arbiter arbiter;

    const rx_mode *mode;

    clarity clarity;
    /* The latest sender's last characters, and room after them for those that wait. */
    envelope_character characters[KEPT_CHARACTERS + MAX_PENDING];
    size_t count;
    unsigned lazy_characters; /* how many more of an answer may do without the demodulator */
    double gain;              /* of the last few characters over fast keying, in nats each */
    double read_s;            /* as in framing_status */
    double stood_in_s;        /* when the demodulator last stood in for the envelope detector */
} intake;

typedef struct {
    bool waiting; /* some characters are still to be decided */
    bool present; /* there is a signal, if only idle mark */
    bool fits;    /* the format has explained the latest characters as well as it should */

    double last_end_s; /* of the last character; -INFINITY if there has been none */
    double read_s;
} intake_state;

static inline double intake_heard_s(const intake *self)
{
    return (double)self->arbiter.end / self->audio->rate_hz;
}

void intake_start(intake *self, const rx_mode *mode, const framing_start *where);

/* Takes all the characters that are ready. With `final` the audio has ended, and none may wait. */
intake_state intake_run(intake *self, bool final);

#endif
