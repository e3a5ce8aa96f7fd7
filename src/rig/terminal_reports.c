#include "rig/terminal_reports.h"

#include <stdlib.h>

#include "rtty/morse.h"

enum { ESCAPE = 27, FIRST_FINAL_BYTE = '@', LAST_FINAL_BYTE = '~' };

/* The numbers of the kitty keyboard protocol. */
enum { KEY_PRESSED = 1, KEY_REPEATED, KEY_RELEASED };
enum { FLAG_EVENT_TYPES = 2, FLAG_ALL_KEYS = 8 };
enum { KEYPAD_MINUS = 57412, KEYPAD_PLUS };
enum { MODIFIER_CTRL = 4, MODIFIER_LOCKS = 64 | 128 };
/* The numbers of the SGR mouse protocol, which adds bits for Shift, Alt and Ctrl to a button. */
enum { BUTTON_LEFT = 0, BUTTON_RIGHT = 2, BUTTON_MODIFIERS = 4 | 8 | 16 };

/*
 * One number from a report, or `usual` if it is absent. Semicolons separate the fields, and colons
 * the parts of a field.
 */
static unsigned long number_in(const char *body, unsigned field, unsigned part, unsigned long usual)
{
    for (; field > 0 && *body; body++)
        field -= *body == ';';
    for (; part > 0 && *body && *body != ';'; body++)
        part -= *body == ':';
    return *body >= '0' && *body <= '9' ? strtoul(body, NULL, 10) : usual;
}

/* Matches the key's own character, or its place on a US keyboard: many layouts lack [ and ]. */
static bool is_key(const char *body, unsigned long character)
{
    return number_in(body, 0, 0, 0) == character || number_in(body, 0, 2, 0) == character;
}

static typed_signal signal_of_key(const char *body)
{
    const unsigned long modifiers = number_in(body, 1, 0, 1) - 1;
    if ((modifiers & ~(unsigned long)MODIFIER_LOCKS) != MODIFIER_CTRL ||
        number_in(body, 1, 1, KEY_PRESSED) != KEY_PRESSED)
        return TYPED_NOTHING;
    if (is_key(body, 'c'))
        return TYPED_INTERRUPT;
    if (is_key(body, 'z'))
        return TYPED_SUSPEND;
    return is_key(body, '\\') ? TYPED_QUIT : TYPED_NOTHING;
}

/* An auto-repeat never closes a paddle, so one that was opened for safety stays open. */
static void take_key(terminal_reports *self, bool is_dot, bool is_dash)
{
    const unsigned paddle = is_dot ? RTTY_PADDLE_DOT : is_dash ? RTTY_PADDLE_DASH : 0;
    const unsigned long event = number_in(self->body, 1, 1, KEY_PRESSED);
    if (event == KEY_PRESSED && self->reports_releases)
        self->closed |= paddle;
    else if (event != KEY_REPEATED)
        self->closed &= ~paddle;
}

/* = counts as +, since many keyboards have both on one key, with + needing Shift. */
static int speed_step_of(unsigned long character)
{
    if (character == '+' || character == '=' || character == KEYPAD_PLUS)
        return 1;
    return character == '-' || character == KEYPAD_MINUS ? -1 : 0;
}

static void take_speed_key(terminal_reports *self, int step)
{
    if (number_in(self->body, 1, 1, KEY_PRESSED) != KEY_RELEASED)
        self->speed_steps += step;
}

static void take_button(terminal_reports *self, bool pressed)
{
    const unsigned long button =
        number_in(self->body + 1, 0, 0, ~0UL) & ~(unsigned long)BUTTON_MODIFIERS;
    if (button == BUTTON_LEFT || button == BUTTON_RIGHT) {
        const unsigned paddle = button == BUTTON_LEFT ? RTTY_PADDLE_DOT : RTTY_PADDLE_DASH;
        self->closed = pressed ? self->closed | paddle : self->closed & ~paddle;
    } else if (!pressed) {
        self->closed = 0; /* some terminals do not say which button was let go */
    }
}

static void take_answer(terminal_reports *self, char final)
{
    const unsigned long needed = FLAG_EVENT_TYPES | FLAG_ALL_KEYS;
    self->answered |= final == 'c';
    if (final == 'u') {
        self->reports_releases = (number_in(self->body + 1, 0, 0, 0) & needed) == needed;
        self->closed = 0;
    }
}

static typed_signal take_report(terminal_reports *self, char final)
{
    const char *body = self->body;
    if (*body == '?') {
        take_answer(self, final);
    } else if (*body == '<' && (final == 'M' || final == 'm')) {
        take_button(self, final == 'M');
    } else if (final == 'O') { /* the focus has left */
        self->closed = 0;
    } else if (final == 'D' || final == 'C') { /* the left and right arrows */
        take_key(self, final == 'D', final == 'C');
    } else if (final == 'A' || final == 'B') { /* the up and down arrows */
        take_speed_key(self, final == 'A' ? 1 : -1);
    } else if (final == 'u') {
        const bool is_dot = is_key(body, '[');
        const bool is_dash = is_key(body, ']');
        take_key(self, is_dot, is_dash);
        /* A German keyboard has its + in the place of the dash key. */
        take_speed_key(self, is_dot || is_dash ? 0 : speed_step_of(number_in(body, 0, 0, 0)));
        return signal_of_key(body);
    }
    return TYPED_NOTHING;
}

typed_signal terminal_reports_take(terminal_reports *self, uint8_t byte)
{
    if (self->place == IN_ESCAPE && byte == '[') {
        self->place = IN_REPORT;
        self->length = 0;
        return TYPED_NOTHING;
    }
    if (self->place == IN_REPORT && byte >= FIRST_FINAL_BYTE && byte <= LAST_FINAL_BYTE) {
        self->place = IN_TEXT;
        self->body[self->length] = '\0';
        return take_report(self, (char)byte);
    }
    if (self->place == IN_REPORT && byte >= ' ' && byte < FIRST_FINAL_BYTE &&
        self->length < REPORT_MAX_BYTES) {
        self->body[self->length++] = (char)byte;
        return TYPED_NOTHING;
    }
    /* Any other byte is plain typing, or part of a damaged report. */
    if (self->place == IN_TEXT)
        self->speed_steps += speed_step_of(byte);
    if (self->place != IN_TEXT || byte != ESCAPE)
        self->closed = 0;
    self->place = byte == ESCAPE ? IN_ESCAPE : IN_TEXT;
    return TYPED_NOTHING;
}
