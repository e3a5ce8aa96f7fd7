/* What each key of the terminal does. */
#ifndef UI_TERM_KEYS_H
#define UI_TERM_KEYS_H

#include "ui/term/station.h"

/* A key is a Unicode character or one of these, which lie beyond Unicode. */
enum {
    TERM_KEY_NONE = 0x110000,
    TERM_KEY_OTHER,
    TERM_KEY_PAGE_UP,
    TERM_KEY_PAGE_DOWN,
    TERM_KEY_F1
};

#define CONTROL(letter) ((letter) - '@')

enum { TERM_KEY_ESCAPE = 0x1B, TERM_KEY_DELETE = 0x7F };

typedef enum { PROMPT_NONE, PROMPT_OTHER_CALL, PROMPT_SERIAL } prompt_kind;

/* The part of the terminal's state that is the operator's, not the station's. Starts as zeros. */
typedef struct {
    prompt_kind prompt;
    char answer[CALL_BYTES];
    size_t pages_back;
    bool ring_bell; /* until the screen has done so */
    bool quit;
} term_desk;

void term_press(term_desk *desk, station *radio, uint32_t key);

#endif
