/*
 * The end of a channel: its printer, and the events that it makes. It remembers the last few
 * senders, so that what a sender's shifts have shown of its habit serves that sender and no other.
 */
#ifndef RX_COPY_COPIER_H
#define RX_COPY_COPIER_H

#include "code/printer.h"
#include "rx/common/demodulator.h"
#include "rx/common/settings.h"

/* A running station, and enough callers that it is never the one to be forgotten. */
enum { KNOWN_SENDERS = 8 };

typedef struct {
    rtty_signal signal; /* its speed is 0 if there is none */
    double heard_s;
    printer printer;
} known_sender;

typedef struct {
    unsigned number;
    const settings *set;
    rtty_report *report;

    known_sender senders[KNOWN_SENDERS];
    known_sender *sender; /* NULL before the first */
    bool announced;       /* START has been reported, and END has not */
    bool resumes;         /* the sender has had a START before */
    double floor_snr_db;  /* against the floor of the spectrum, or NAN */
    double snr_db;
    double copied_s; /* the end of the last character */
} copier;

/* Keeps both pointers. */
void copier_init(copier *self, unsigned number, const settings *set, rtty_report *report);
/* Ends any transmission. What is printed next comes from this sender, which starts at this time. */
void copier_change_sender(copier *self, const rtty_signal *signal, double start_s);
void copier_print(copier *self, const frame *received);
/* The signal has gone, though the same sender may be back. */
void copier_pause(copier *self);

#endif
