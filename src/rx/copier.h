/* One signal that is being copied: its demodulator, its printer, and the events that they make. */
#ifndef RX_COPIER_H
#define RX_COPIER_H

#include "code/printer.h"
#include "rx/demodulator.h"
#include "rx/front_end.h"
#include "rx/settings.h"
#include "rx/sighting.h"

typedef struct {
    unsigned number;
    const settings *set;
    const working_audio *audio;
    rtty_report *report;
    const demodulator *kind;
    void *demod;
    bool standing; /* it stays on its tones when the signal goes, and waits for the next */

    bool active;    /* it has a signal */
    bool announced; /* START has been reported, and END has not */
    sighting seen;  /* kept up with what the demodulator measures */
    double snr_db;
    int64_t fed;      /* the number of the next sample that the demodulator needs */
    double first_s;   /* just after the start of the first character */
    double copied_s;  /* the end of the last character */
    double claimed_s; /* once closed: the time from which its tones are open to the finder again */
    unsigned
        doubts; /* characters that were near guesses, or broke the clock; its owner clears it */
    printer printer;
} copier;

/* Keeps its pointers. False means no memory. */
bool copier_init(copier *self, unsigned number, const settings *set, const working_audio *audio,
                 rtty_report *report);
void copier_free(copier *self);

/* Starts on a signal, and catches up with the audio. */
void copier_open(copier *self, const sighting *seen);
/* Passes on the new audio. The copier closes itself when its signal goes. */
void copier_advance(copier *self);
/* Leaves the signal, and with it any characters that were not yet decided. */
void copier_close(copier *self);
/* The same, when the audio since a time was not this signal after all. */
void copier_disown(copier *self, double since_s);
/* The audio has ended. */
void copier_finish(copier *self);

#endif
