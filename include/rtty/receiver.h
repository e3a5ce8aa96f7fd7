/*
 * The receiver: samples in, characters out.
 *
 * It finds whatever it is not told of the signal, and reports each transmission through one
 * callback as a start, its characters, and an end. It is a streaming algorithm in constant
 * memory, and how the samples are cut into blocks never changes the result.
 *
 * Senders that lie on top of one another are read again, so their events may come up to 8 s late.
 * With `all`, or in SITOR-B, the events of the sender on top may be held back for as long.
 */
#ifndef RTTY_RECEIVER_H
#define RTTY_RECEIVER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "rtty/error.h"
#include "rtty/library.h"
#include "rtty/signal.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rtty_receiver rtty_receiver;

typedef enum { RTTY_EVENT_START, RTTY_EVENT_CHARACTER, RTTY_EVENT_END } rtty_event_kind;

enum { RTTY_MAX_BITS = 9 };

/*
 * Valid only during the callback. Later releases may append fields.
 *
 * In Morse the code is a 1 and then a bit for each element, which is 1 for a dash; so a space
 * between words is 1. It has no soft decisions.
 */
typedef struct {
    rtty_event_kind kind;
    unsigned station;          /* below RTTY_MAX_STATIONS; may be used again after its END */
    const rtty_signal *signal; /* as now measured, with every field filled in */
    double snr_db;             /* in 3 kHz */
    double time_s;             /* into the audio; for a character, the edge of its start bit */
    unsigned code;             /* the character's bits as received, parity included */
    const char *text;          /* what they print, in UTF-8: "" for a shift, "\n" for a line end */
    double confidence;         /* the probability that the character is right */
    bool resumes;              /* a START by the same sender, after a fade or a pause */
    bool bell;                 /* the character rings the bell */
    /*
     * Soft decisions: for each bit of `code`, lowest first, the natural logarithm of how much
     * likelier mark is than space. 0 where nothing is known.
     */
    float bit_llr[RTTY_MAX_BITS];
} rtty_event;

enum { RTTY_MAX_STATIONS = 32 };

typedef enum { RTTY_DEMOD_SEQUENCE, RTTY_DEMOD_CLASSIC } rtty_demod;
typedef enum { RTTY_TONES_BOTH, RTTY_TONES_MARK, RTTY_TONES_SPACE } rtty_tones;
typedef enum {
    RTTY_LIMITER_LIGHT,
    RTTY_LIMITER_HARD,
    RTTY_LIMITER_OFF,
    RTTY_LIMITER_THRESHOLD /* hard, but switching at half of the tone's peak */
} rtty_limiter;
typedef enum { RTTY_DETECTOR_FILTERS, RTTY_DETECTOR_DISCRIMINATOR } rtty_detector;

/* The classic chain's test points, in the order in which each frame of taps holds them. */
typedef enum {
    RTTY_TAP_INPUT,
    RTTY_TAP_LIMITER,
    RTTY_TAP_MARK_FILTER,
    RTTY_TAP_SPACE_FILTER,
    RTTY_TAP_MARK_RECTIFIER,
    RTTY_TAP_SPACE_RECTIFIER,
    RTTY_TAP_MARK_LOW_PASS,
    RTTY_TAP_SPACE_LOW_PASS,
    RTTY_TAP_THRESHOLD,
    RTTY_TAP_SLICER,
    RTTY_TAP_UART,
    RTTY_TAP_COUNT
} rtty_tap;

typedef struct {
    size_t size;
    double rate_hz;
    unsigned channels; /* interleaved in each frame */
    unsigned channel;  /* the one to copy, from 1; 0 for whichever holds the signal */
    bool diversity;    /* channels 1 and 2 are two antennas */
    bool all;          /* copy every signal in the passband, not only the best */
    bool learn_usos;   /* let the sender's shifts overrule the signal's usos */
    rtty_demod demod;
    rtty_tones only;
    double afc_hz;  /* how far from told tones to follow a signal */
    double squelch; /* 0 is off, 1 is normal, and more demands a better signal; at most 10 */

    /* The classic chain's controls. */
    rtty_limiter limiter;
    bool atc;             /* automatic threshold correction */
    double mark_hold_s;   /* a line that stays at space this long returns to mark */
    double balance_db;    /* gain of the space filter over the mark filter */
    double bias_percent;  /* positive favours mark */
    double range_percent; /* where in each unit the UART samples */

    void (*on_event)(void *context, const rtty_event *event);
    /* Optional: the classic chain's waveforms, at rtty_receiver_report()->taps_rate_hz. */
    void (*on_taps)(void *context, const float *frames, size_t frame_count);
    void *context;

    int64_t reserved;       /* keeps what follows out of an older caller's padding */
    rtty_detector detector; /* the classic chain's; the discriminator needs both tones */
    int64_t reserved_2;
    /* If false, the default afc_hz is widened to 5 % of a text telephone's higher tone. */
    bool afc_is_exact;
} rtty_receiver_config;

#define RTTY_RECEIVER_CONFIG_DEFAULTS                                                              \
    {                                                                                              \
        .size = sizeof(rtty_receiver_config), .rate_hz = 48000, .channels = 1, .learn_usos = true, \
        .afc_hz = 50, .squelch = 1, .atc = true, .mark_hold_s = 0.2, .range_percent = 50           \
    }
void rtty_receiver_config_defaults(rtty_receiver_config *config, size_t size);

/* What the receiver has seen so far, to explain poor copy. Later releases may append fields. */
typedef struct {
    double taps_rate_hz;
    double audio_s;
    double peak;             /* the largest sample; full scale is 1 */
    double clipped_fraction; /* of the samples, those at full scale */
    uint64_t bad_samples;    /* not finite numbers, and taken as silence */
    uint64_t characters;
    uint64_t framing_errors;
    uint64_t parity_errors;
    bool seems_reversed; /* the told tones carried a signal of the other polarity */
    /* The tones of a signal that lay near the told ones, but beyond afc_hz; else 0. */
    double nearby_mark_hz, nearby_space_hz;
    bool left_out; /* with `all`: a signal may have gone uncopied, as every station was in use */
} rtty_report;

/* `told` is what is known of the signal, or NULL if nothing is. */
rtty_receiver *rtty_receiver_create(const rtty_signal *told, const rtty_receiver_config *config,
                                    rtty_error *error);
void rtty_receiver_push(rtty_receiver *self, const float *frames, size_t frame_count);
/* The audio has ended: decides and reports all that is pending. Push no more until a reset. */
void rtty_receiver_finish(rtty_receiver *self);

/*
 * A retune, a change of squelch and a reset allocate nothing. Do not call them during an event.
 *
 * A retune and a change of squelch report all that is pending, end every transmission, and listen
 * afresh from there on. Time runs on, and the senders' habits of unshifting on space are kept. If
 * either call fails, nothing has changed. A retune fails if it needs a mode, such as SITOR-B or
 * Morse, that the receiver was not made to look for, or if it goes above some 3400 Hz and the
 * receiver was not made for tones so high.
 */
bool rtty_receiver_retune(rtty_receiver *self, const rtty_signal *told, rtty_error *error);
bool rtty_receiver_set_squelch(rtty_receiver *self, double squelch, rtty_error *error);
/*
 * Makes ready for other audio, whose time starts from 0. What is pending may be lost, unless
 * rtty_receiver_finish() comes first. Keep the senders if the audio is the same frequency's after a
 * gap, as it is after one's own over.
 */
typedef enum { RTTY_RESET_ALL, RTTY_RESET_KEEP_SENDERS } rtty_reset;
void rtty_receiver_reset(rtty_receiver *self, rtty_reset what);

const rtty_report *rtty_receiver_report(rtty_receiver *self);
void rtty_receiver_destroy(rtty_receiver *self);

#ifdef __cplusplus
}
#endif

#endif
