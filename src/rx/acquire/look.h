/* One look of the finder at the spectrum of one side: the peaks that are worth trying. */
#ifndef RX_ACQUIRE_LOOK_H
#define RX_ACQUIRE_LOOK_H

#include "rx/acquire/budget.h"
#include "rx/acquire/candidates.h"
#include "rx/acquire/trials.h"
#include "rx/acquire/tried.h"
#include "rx/common/claims.h"

/* What all of a finder's looks share. */
typedef struct {
    const settings *set;
    const working_audio *audio;
    rtty_report *report;
    size_t look_number;
    budget budget;
    tried_pairs tried;
    size_t work; /* the steps that the current look's trials have taken */
    trials trials;
} finder_state;

typedef struct {
    finder_state *shared;
    const claims *taken;
    bool final;      /* no more audio will come */
    bool will_recur; /* another look at these peaks follows soon */
    size_t side;
    survey *band;
    double now_s;
    peak peaks[MAX_PEAKS];
    size_t peak_count;
    /* Strong tones, whose distortion may make peaks of its own. */
    double parents_hz[TONES * RTTY_MAX_STATIONS + MAX_PEAKS];
    size_t parent_count;
    bool has_voice;   /* most of the peaks are partials of a wide sound, such as a voice */
    bool any_shift;   /* the told shift has been set aside */
    bool has_put_off; /* a likely pair's trial waits for more audio, or for a channel's copy */
} look;

/*
 * Averages the survey, and lists the peaks that are keyed and not claimed. False if the side has
 * too little audio yet.
 */
bool look_find_peaks(look *now, double low_hz, double high_hz);
/* Whether a tone is a distortion product of one of the parent tones. */
bool look_is_product(const look *now, double hz);
/* Whether a tone is a harmonic of one of the parent tones. */
bool look_is_harmonic(const look *now, double hz);

#endif
