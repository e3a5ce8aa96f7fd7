/* What a receiver is told, and what follows from it. rx/modes.h fills it in, once. */
#ifndef RX_COMMON_SETTINGS_H
#define RX_COMMON_SETTINGS_H

#include "rx/common/front_end.h"
#include "rx/common/mode.h"
#include "rx/common/trace.h"

enum { MAX_MODES = 12, MAX_FRAMINGS = 4 };

/* How much work a receiver spends on each signal. */
typedef struct {
    bool searches;          /* it has a finder, and keeps audio for that to replay */
    bool levels;            /* it undoes the drops of a radio's AGC */
    bool cancels;           /* it subtracts what lies on a signal, and reads again */
    bool refines_speed;     /* a trial also tries speeds a little off the nominal one */
    bool demodulates_all;   /* else the demodulator gets audio only while a character is in doubt */
    bool narrow_beam;       /* the demodulator does half the work, and loses a tenth of a dB */
    bool is_inner;          /* its events go back into a receiver, and so are not yet calibrated */
    unsigned review_blocks; /* it looks for new characters once in this many blocks of audio */
    double sure_certainty;  /* above this, a character prints without the demodulator's answer */
} rx_effort;

/* What the program may ask of a receiver, beyond the public config. */
typedef struct {
    trace_observer trace;
    /* The mark was told as a frequency, which most services publish as the middle of the shift. */
    bool mark_may_be_middle;
} receiver_extras;

typedef struct {
    rtty_signal told; /* with RTTY_CODE_AUTO in place of RTTY_CODE_ANY */
    bool any_mode;    /* RTTY_CODE_ANY was told */
    rtty_receiver_config config;
    double asked_afc_hz; /* as the caller gave it; the config's may be widened for the mode */
    receiver_extras extras;
    const rx_effort *effort;
    double least_top_hz;    /* a search goes this high, if that is above the usual range */
    bool adds_lone_tones;   /* modes that key one tone are looked for too, whatever is told */
    bool omits_usual_modes; /* another receiver is looking for those that need no telling */

    /* The remaining fields are derived from those above. */
    const rx_mode *mode;             /* of what was told */
    const rx_mode *modes[MAX_MODES]; /* all that are looked for */
    size_t mode_count;
    const struct framing *framings[MAX_FRAMINGS]; /* of those modes, each once, in trial order */
    size_t framing_count;
    front_end_plan front;
    bool tries_peaks;              /* some mode is looked for on pairs of peaks */
    const rx_mode *lone_tone_mode; /* for which each peak is tried alone; or NULL */
    bool finds_length;             /* of a character; a speed told alone implies five bits */
    bool starts_at_once; /* there is nothing to find, so a channel listens from the first sample */
    bool runs_free;      /* the channel is never moved: the finder only advises the operator */
    bool cancels;        /* the effort allows cancelling, and the framing is not historical */
    bool obeys_shifts;   /* the printer follows every shift code, however doubtful */
} settings;

/* Of the modes that are looked for, the one that a signal belongs to; and its framing. */
const rx_mode *settings_mode_of(const settings *self, const rtty_signal *signal);
const struct framing *settings_framing_of(const settings *self, const rtty_signal *signal);
/* What was told, with the usual format for what was not. */
rtty_signal settings_usual_signal(const settings *self);
/* Whether both tones were told, and so which of them is mark. */
bool settings_tell_tones(const settings *self);
/* Whether the whole band must be searched, rather than the two tones that were told. */
bool settings_search(const settings *self);
/* The band that the receiver needs to hear. */
double settings_bottom_hz(const settings *self);
double settings_top_hz(const settings *self);
/* The share of the usual proof that the squelch asks for, from 0 to 1. */
double settings_strictness(const settings *self);
/* Whether the told mark may stand for the middle of these tones, to within `range_hz`. */
bool settings_name_middle(const settings *self, double mark_hz, double space_hz, double range_hz);
/* Whether a signal, which was measured to within `error_hz`, is near enough to any told tones. */
bool settings_within_afc(const settings *self, const rtty_signal *signal, double error_hz);

#endif
