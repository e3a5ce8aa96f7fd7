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
    int64_t fed;     /* the number of the next sample that the demodulator needs */
    double copied_s; /* all before this has been dealt with */
    unsigned doubts; /* characters that were little better than guesses; its owner clears it */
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
/* The audio has ended. */
void copier_finish(copier *self);

#endif
