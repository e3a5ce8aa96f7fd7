/*
 * Who is calling CQ in an over. A cue is CQ, TEST or QRZ, and the caller is the first call after
 * the first cue, or else the call just before it:
 *
 *     CQ CQ DX DE X X K      CQ TEST X X CQ      TU X QRZ      X X TEST      Y TU CQ X X
 *
 * A call that is followed by DE or a report is being addressed, and is not the caller's. An over
 * that opens with such a call is part of a contact, and a cue in it is only talk: GL IN TEST.
 */
#ifndef SKIM_CQ_H
#define SKIM_CQ_H

#include "words/align.h"

typedef struct {
    soft_text text;
    word_copy cues[MAX_COPIES];
    int cue_count;
} cq_text;

/* False if the over has no cue. */
bool cq_read(cq_text *self, const over_copy *heard);

/* The words that may be calls, though perhaps garbled, once each. Returns their count. */
int cq_guesses(const cq_text *self, char guesses[MAX_COPIES][CALL_SIZE]);

/* The copies of `call`, if it is the caller's. Returns their count. */
int cq_copies(const cq_text *self, const char *call, word_copy copies[MAX_COPIES]);

#endif
