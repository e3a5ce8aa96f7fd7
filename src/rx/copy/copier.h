/*
 * The end of a channel: its printer, and the events that it makes. It remembers the last few
 * senders, so that what a sender's shifts have shown of its habit serves that sender and no other.
 */
#ifndef RX_COPY_COPIER_H
#define RX_COPY_COPIER_H

#include "code/printer.h"
#include "rx/common/demodulator.h"
#include "rx/common/roster.h"
#include "rx/copy/admission.h"

/* A character with less confidence than this is in doubt. */
#define SURE_CONFIDENCE 0.95

/* Room for a contest station, and for enough of its callers that it is never the one forgotten. */
enum { KNOWN_SENDERS = 8 };

typedef struct {
    rtty_signal signal; /* its speed is 0 if this entry is unused */
    double heard_s;
    printer printer;
} known_sender;

typedef struct {
    unsigned number;
    const settings *set;
    roster *on_air; /* through which its events go out */
    rtty_report *report;
    admission admission;

    const char *framing; /* the name of the framing that is feeding the copier */

    known_sender senders[KNOWN_SENDERS];
    known_sender *sender; /* NULL before the first */
    bool announced;       /* START has been reported, and END has not */
    bool resumes;         /* the sender has had a START before */
    double snr_db;
    double last_unsure_s; /* the end of the last character that was not sure */
    double copied_s;      /* the end of the last character */
} copier;

typedef struct {
    double start_s, end_s;
    unsigned code;
    const char *text;
    double confidence;
} timed_text;

/* The end of a character that starts at this time, if its stop lasts one and a half units. */
double nominal_character_end_s(const rtty_signal *signal, double start_s);

/* Keeps the pointer to the roster, and the pointers in `terms`. */
void copier_init(copier *self, unsigned number, roster *on_air, admission terms);
/* Prepares a paused copier for audio that starts again from time 0, after a gap. */
void copier_rewind(copier *self, bool keep_senders);
/* Judges a sender that starts at this time. False if it is refused, and is not to be printed. */
bool copier_admit(copier *self, sender_levels sender, double start_s);
/* As copier_admit(), for a framing that has measured the SNR itself. */
bool copier_admit_at(copier *self, const rtty_signal *signal, double snr_db, double start_s);
/* Ends any transmission. What is printed next comes from this sender, which starts at this time. */
void copier_change_sender(copier *self, const rtty_signal *signal, double start_s);
void copier_print(copier *self, const frame *received);
/* As copier_print(), for a mode that has no printer, whose framing supplies the text. */
void copier_print_text(copier *self, const rtty_signal *signal, double snr_db,
                       const timed_text *read);
/* The signal has gone, though the same sender may be back. */
void copier_pause(copier *self);

static inline bool copier_traces(const copier *self)
{
    return trace_is_on(&self->set->extras.trace);
}

/* Tells the observer, if there is one, of a decision on what begins at `time_s`. */
void copier_trace(const copier *self, trace_subject subject, const rtty_signal *signal,
                  double time_s, trace_decision decision);
/* Describes a frame for a trace. `by` names what read it. */
trace_reading reading_of_frame(const char *by, const frame *received);

#endif
