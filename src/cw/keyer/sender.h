/*
 * The sender: characters in, key events out.
 *
 * The length of a space is settled only when the next mark begins, so any run of blanks is one word
 * space. Letters between angle brackets, as in <SK>, are run together as a prosign.
 */
#ifndef CW_KEYER_SENDER_H
#define CW_KEYER_SENDER_H

#include "code/omissions.h"
#include "code/speller.h"
#include "cw/timing.h"
#include "rtty/morse.h"

enum { MAX_PROSIGN_LETTERS = 8 };

/* Set the first three fields; the rest start as zeros. The timing may be changed at any time. */
typedef struct {
    morse_timing timing;
    rtty_on_key *on_key;
    void *context;

    int64_t mark_end_ns;
    int64_t next_ns; /* when the next mark would start; set it later to pause */
    speller spell;
    bool in_word;
    bool in_brackets;
    char prosign[MAX_PROSIGN_LETTERS + 1];
    omissions left_out;
} morse_sender;

/* Sends any Unicode character, or spells it in plain letters, or adds it to `left_out`. */
void sender_put(morse_sender *sender, uint32_t character);
/* Sends ASCII letters run together as one sign. */
void sender_put_sign(morse_sender *sender, const char *letters);
/* Sends one mark of any length, and then a letter space. */
void sender_put_mark(morse_sender *sender, int64_t length_ns);

#endif
