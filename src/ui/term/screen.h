/*
 * The terminal itself, through ncurses: taking it over, reading its keys, and giving it back.
 * It is given back at the close, and also if a crash or a signal ends the program first.
 */
#ifndef UI_TERM_SCREEN_H
#define UI_TERM_SCREEN_H

#include <curses.h>
#include <stdbool.h>
#include <stdint.h>

#include "rtty/error.h"

bool screen_open(rtty_error *error);
/* A key of keys.h, or TERM_KEY_NONE at once. A terminal that has gone reads as Ctrl-C. */
uint32_t screen_key(void);
/* The attribute for one of curses' colours; plain on a terminal that has none, or with NO_COLOR. */
attr_t screen_colour(short colour);
/* Sets the curses attributes of all that is drawn next. */
void screen_set_attributes(attr_t attributes);
void screen_close(void);

#endif
