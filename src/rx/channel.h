/*
 * One frequency that is being copied, as its stations come and go.
 *
 *     audio -+-> tracker -> intake -> arbiter -> copier -> events
 *            |                 |         ^
 *            |                 v         |
 *            +-----------> demodulator --+
 *
 * For SITOR-B a broadcast takes the place of all between the tracker and the copier.
 */
#ifndef RX_CHANNEL_H
#define RX_CHANNEL_H

#include "rx/common/survey.h"
#include "rx/framing/sighting.h"
#include "rx/framing/sitor_b/broadcast.h"
#include "rx/framing/start_stop/arbiter.h"
#include "rx/framing/start_stop/clarity.h"
#include "rx/framing/tracker.h"

/* Characters of a sender that are kept, to start the demodulator again from. */
enum { KEPT_CHARACTERS = 16 };

typedef struct {
    tracker tracker;
    const settings *set;
    const working_audio *audio;
    survey *surveys; /* one for each side */
    rtty_report *report;

    bool open;
    sighting seen; /* the format, with the tones and the codes of the latest sender */
    int64_t fed;   /* the number of the next sample to listen to */
    clarity clarity;
    arbiter arbiter;
    broadcast broadcast;
    copier copier;

    /* The latest sender's last characters, and room after them for those that wait. */
    envelope_character characters[KEPT_CHARACTERS + MAX_PENDING];
    size_t count;
    bool refused;      /* that sender is not to be printed */
    double measured_s; /* when its SNR was last measured */

    bool busy;          /* characters are coming */
    double idle_hz;     /* where there is idle mark; else 0 */
    double present_s;   /* when there last was either */
    double gain;        /* of the last few characters over fast keying, in nats each */
    double explained_s; /* the end of the last character that the format explained well */
    double upheld_s;    /* when a trial last found nothing better */
    double stood_in_s;  /* when the demodulator last stood in for the envelope detector */
} channel;

static inline const history *channel_sides(const channel *self)
{
    return &self->audio->side[self->set->config.diversity ? 0 : self->seen.side];
}

static inline double channel_heard_s(const channel *self)
{
    return (double)self->fed / self->audio->rate_hz;
}

/* Keeps its pointers. NULL means no memory. */
channel *channel_create(unsigned number, const settings *set, const working_audio *audio,
                        survey *surveys, rtty_report *report);
void channel_destroy(channel *self);

/* Listens to a signal's tones, in its format, from a time on; and catches up with the audio. */
void channel_open(channel *self, const sighting *seen, double from_s);
/* For a classic chain that is told all it needs: it runs all the time, as the real one did. */
void channel_stand(channel *self, const rtty_signal *signal);
/* Listens to the new audio. */
void channel_advance(channel *self);
/* With `final` the audio has ended, and all that is pending is decided. */
void channel_close(channel *self, bool final);

/* Whether it is copying something that its format explains as well as it should. */
bool channel_explains(const channel *self);
/* Whether it would copy what a trial has found just as it is. If so, trials stop for a while. */
bool channel_upheld_by(channel *self, const sighting *found);

#endif
