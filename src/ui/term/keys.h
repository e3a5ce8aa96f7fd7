/* What each key of the terminal does. */
#ifndef UI_TERM_KEYS_H
#define UI_TERM_KEYS_H

#include "station/station.h"
#include "station/teleprinter.h"
#include "ui/qsa.h"
#include "ui/term/calls.h"
#include "ui/term/logging.h"
#include "ui/term/strip.h"

/* A key is a Unicode character or one of these, which lie beyond Unicode. */
enum {
    TERM_KEY_NONE = 0x110000,
    TERM_KEY_OTHER,
    TERM_KEY_PAGE_UP,
    TERM_KEY_PAGE_DOWN,
    TERM_KEY_LEFT,
    TERM_KEY_RIGHT,
    TERM_KEY_UP,
    TERM_KEY_DOWN,
    TERM_KEY_HOME,
    TERM_KEY_F1
};

#define CONTROL(letter) ((letter) - '@')

enum { TERM_KEY_ESCAPE = 0x1B, TERM_KEY_DELETE = 0x7F };

typedef enum {
    PROMPT_NONE,
    PROMPT_OTHER_CALL,
    PROMPT_SERIAL,
    PROMPT_REPORT,
    PROMPT_RECEIVED
} prompt_kind;

/* The part of the terminal's state that is the operator's, not the station's. */
typedef struct {
    const char *const *macros; /* MACRO_KEYS of them; each may be NULL */
    tuning_strip *strip;
    teleprinter *machine;
    pane_text traffic;
    qsa_meter readability; /* of the last line received */
    merger repeats;        /* of what the tuned receiver copies */
    prompt_kind prompt;
    char answer[RST_BYTES + EXCHANGE_BYTES];
    call_choices choices; /* the calls that repeated presses of Ctrl-K step through */
    size_t next_choice;
    term_logging logging;
    size_t pages_back;
    bool ring_bell; /* set until the screen has rung it */
    bool quit;
} term_state;

const char *prompt_label(prompt_kind prompt);
void term_press(term_state *term, station *our_station, uint32_t key);

#endif
