/*
 * The groups of five figures in a weather report, each in its place in spite of damage.
 *
 * A figure that prints as its letter, for want of a shift, is the same code and is read as the
 * figure. A stretch of damage stands for as many groups as would fill it.
 */
#ifndef MESSAGE_WEATHER_GROUPS_H
#define MESSAGE_WEATHER_GROUPS_H

#include <stdbool.h>
#include <stddef.h>

#define BLANKS " \n"

enum { GROUP_FIGURES = 5 };
/* Twice as many as sections 0 to 2, which are those that are read, can hold. */
enum { MAX_GROUPS = 64 };

typedef struct {
    char figures[GROUP_FIGURES + 1]; /* digits and strokes; all strokes if it is damaged */
    bool is_damaged;
    bool may_open_sea; /* it is damaged, but looks like the 222 that opens the sea's section */
    bool opens_line;
} group;

#define UNKNOWN_GROUP ((group){.figures = "/////"})

/* The figure on the same key as this letter, if reports use it; else the character itself. */
char figure_of(char sign);

/*
 * Reads text in which each doubtful character is LOST_SIGN, and returns how many groups there are.
 * It stops at a word such as 333, which opens another section, and at damage that may hide one.
 */
size_t groups_read(const char *text, group groups[MAX_GROUPS]);

#endif
