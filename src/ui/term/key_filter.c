#include "ui/term/key_filter.h"

#include "ui/term/keys.h"

enum { PASTE_BEGINS = 200, PASTE_ENDS = 201, NO_SUCH_PARAMETER = 1000 };

/*
 * An unfinished sequence is abandoned after this long. A slow link may split a sequence, but Alt-[
 * looks like the start of one and has no end.
 */
static const double SEQUENCE_PAUSE_S = 0.5;
/* A paste ends after this pause, so that the transmitter's keys work even if its end was lost. */
static const double PASTE_PAUSE_S = 3;

/* Curses has waited for the rest of a sequence, so an Esc that is still alone is the key. */
static uint32_t on_pause(key_filter *self, double pause_s)
{
    const bool lone_escape = self->part == SEQUENCE_ESCAPE;
    if (lone_escape || pause_s > SEQUENCE_PAUSE_S)
        self->part = SEQUENCE_NONE;
    if (pause_s > PASTE_PAUSE_S)
        self->pasting = false;
    return lone_escape ? TERM_KEY_ESCAPE : TERM_KEY_NONE;
}

/* ECMA-48: parameters run from '0' to '?', and a character from '@' up ends the sequence. */
static void continue_sequence(key_filter *self, uint32_t key)
{
    if (key >= '@') {
        self->part = SEQUENCE_NONE;
        if (key == '~' && (self->parameter == PASTE_BEGINS || self->parameter == PASTE_ENDS))
            self->pasting = self->parameter == PASTE_BEGINS;
    } else if (key >= '0' && key <= '9' && self->parameter < NO_SUCH_PARAMETER) {
        self->parameter = 10 * self->parameter + (key - '0');
    } else {
        self->parameter = NO_SUCH_PARAMETER;
    }
}

/* A space in place of a control code keeps its neighbours apart. */
static uint32_t as_text(uint32_t key)
{
    const bool printable = key >= ' ' && key != TERM_KEY_DELETE && key < TERM_KEY_NONE;
    return printable || key == '\n' ? key : ' ';
}

uint32_t key_filter_pass(key_filter *self, uint32_t key, double now_s)
{
    if (key == TERM_KEY_NONE)
        return on_pause(self, now_s - self->last_key_s);
    self->last_key_s = now_s;

    const sequence_part part = self->part;
    if (part == SEQUENCE_BODY && key >= ' ') {
        continue_sequence(self, key);
        return TERM_KEY_OTHER;
    }
    self->part = SEQUENCE_NONE;
    if (key == TERM_KEY_ESCAPE) {
        self->part = SEQUENCE_ESCAPE;
        return self->pasting && part == SEQUENCE_ESCAPE ? ' ' : TERM_KEY_OTHER;
    }
    if (part == SEQUENCE_ESCAPE && (key == '[' || key == 'O')) {
        self->part = SEQUENCE_BODY;
        self->parameter = 0;
        return TERM_KEY_OTHER;
    }
    if (self->pasting)
        return as_text(key);
    /* Esc and Ctrl-C in haste arrive as an Alt key would, and the radio must still be unkeyed. */
    return part == SEQUENCE_ESCAPE && key != CONTROL('C') ? TERM_KEY_OTHER : key;
}
