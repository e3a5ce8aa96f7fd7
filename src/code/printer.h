/*
 * The printer: received codes in, UTF-8 text out.
 *
 * Whatever comes off the air, the text is valid and holds no control code but "\n" and "\t", and
 * for a verbatim signal "\r" and "\a". A text telephone's backspace prints as U+232B, and a
 * character known to be wrong as U+FFFD. Bytes print as UTF-8, with pictures for control codes.
 */
#ifndef CODE_PRINTER_H
#define CODE_PRINTER_H

#include "code/shift.h"
#include "code/utf8.h"
#include "rtty/signal.h"

typedef struct {
    rtty_signal signal;
    shift_tracker shift;
    bool obeys;         /* follow every shift code, however doubtful, as a teleprinter does */
    utf8_decoder utf8;  /* eight-bit ASCII may carry UTF-8 */
    bool at_line_start; /* nothing has printed since the last "\n" */
    bool lf_expected;   /* the last "\n" came from a CR, whose LF is still to come */
} printer;

typedef struct {
    char text[2 * UTF8_MAX_BYTES]; /* "" if the code prints nothing */
    bool parity_error;
    bool bell;
} printed;

/*
 * The signal's code and usos must be filled in. With `learn_usos`, the sender's own habit of
 * unshifting on space overrules the signal's.
 */
void printer_init(printer *self, const rtty_signal *signal, bool learn_usos);
/* Call when a new transmission starts. The printer returns to letters. */
void printer_restart(printer *self);
/* `confidence` runs from 0, a guess, to 1. */
printed printer_print(printer *self, unsigned code, double confidence);

#endif
