/* cw --practice: a lesson's text, made before it is sent and shown afterwards. */
#ifndef CLI_MORSE_PRACTICE_H
#define CLI_MORSE_PRACTICE_H

#include "cli/command.h"
#include "cli/morse/output.h"
#include "cw/practice.h"

enum { PRACTICE_MOST_WORDS = 1000 };

typedef struct {
    char text[PRACTICE_MOST_WORDS * PRACTICE_WORD_BYTES];
} practice_sheet;

extern const option_group practice_options; /* --practice, --words, --seed */

bool practice_is_asked(const invocation *call);
/* Refuses --words or --seed with no lesson to apply to. */
bool check_no_practice_options(const invocation *call, rtty_error *error);
void practice_write(const invocation *call, practice_sheet *sheet);
/* Prints the bytes that were sent, for the learner to check a copy against. */
bool practice_show(const practice_sheet *sheet, size_t sent_bytes, const morse_plan *plan,
                   rtty_error *error);

#endif
