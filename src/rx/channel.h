/*
 * One frequency that is being copied, as its stations come and go. A framing does the copying. The
 * channel feeds it, and judges whether what the finder proposes would be any better.
 *
 *     audio -> framing -> copier -> roster -> events
 */
#ifndef RX_CHANNEL_H
#define RX_CHANNEL_H

#include "rx/framing/framing.h"

typedef struct {
    const settings *set;
    const working_audio *audio;
    copier copier;
    framing_rack rack;

    /* The framing that the channel was last opened with. */
    const framing *kind;
    void *object;
    const framing_status *status;

    bool open;
    int64_t fed;           /* the number of the next sample to listen to */
    double explained_s;    /* the end of the last character that the format explained well */
    double read_s;         /* the framing's `read_s`, as of the last block */
    double upheld_s;       /* when a trial last found nothing better */
    double narrow_until_s; /* until then the framing keeps close to its tones */
} channel;

/* Keeps the pointers: the roster, and those of the admission. NULL means no memory. */
channel *channel_create(unsigned number, roster *on_air, admission terms);
void channel_destroy(channel *self);

/* Listens to a signal's tones, in its format, from a time on; and catches up with the audio. */
void channel_open(channel *self, const sighting *seen, double from_s, const char *rule);
/* Listens to the new audio. */
void channel_advance(channel *self);
/* With `final` the audio has ended, and all that is pending is decided. */
void channel_close(channel *self, bool final, const char *rule);
/* For a closed channel, when the audio is about to start again from time 0. */
void channel_rewind(channel *self, bool keep_senders);

/* Whether it is copying something that its format explains as well as it should. */
bool channel_explains(const channel *self);
/* Whether the channel has given out a character in the last second. */
bool channel_has_just_copied(const channel *self);
/* Whether the channel has just copied, and every character of the last second was sure. */
bool channel_is_sure(const channel *self);
/* The tones that it holds, while it is open. */
claim channel_claim(const channel *self);
/* Whether the channel's framing would copy a signal without being restarted, on either side. */
bool channel_covers(const channel *self, const sighting *found);
/*
 * Whether the channel is already right for the signal that a trial found, and need not be opened
 * again. If so, its format counts as fitting for a while, which stops further trials.
 */
bool channel_upheld_by(channel *self, const sighting *found);

#endif
