/* All that the public receiver reports of a recording, for tests that need more than its text. */
#ifndef TESTS_SUPPORT_LOGBOOK_H
#define TESTS_SUPPORT_LOGBOOK_H

#include "rtty/receiver.h"
#include "support/hf_path.h"

enum { LOGBOOK_ENTRIES = 4096 };

typedef struct {
    rtty_signal signal;
    double snr_db, time_s, confidence;
    double known_s; /* how much audio had been pushed when it was reported */
    unsigned code;
    float bit_llr[RTTY_MAX_BITS];
    char text[8];
} logbook_entry;

typedef struct {
    size_t count, starts, ends;
    rtty_report report;
    logbook_entry entries[LOGBOOK_ENTRIES]; /* the characters */
    double pushed_s;
} logbook;

/* Runs the receiver, and frees the audio. The caller frees the log. `told` may be NULL. */
logbook *logbook_keep(recording *audio, const rtty_signal *told, rtty_receiver_config config);
/* What was printed from signals with a mark near this; with 0, from all. To be freed. */
char *logbook_text(const logbook *log, double mark_hz);
/* The errors in the text that logbook_text() gives. */
size_t logbook_errors(const logbook *log, const char *sent, double mark_hz);

#endif
