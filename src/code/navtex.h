/*
 * NAVTEX: maritime safety messages, sent in SITOR-B.
 *
 *     ZCZC EA39       station E, subject A, number 39
 *     the text
 *     NNNN
 */
#ifndef CODE_NAVTEX_H
#define CODE_NAVTEX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NAVTEX_START "ZCZC"
#define NAVTEX_END "NNNN"
/* The name of this format in the list of message formats. */
#define NAVTEX_KIND "navtex"

/* How long phasing lasts before a broadcast, and between its messages. */
#define NAVTEX_PHASING_S 10.0
#define NAVTEX_BETWEEN_S 5.0

enum { NAVTEX_HEADER_LENGTH = sizeof "ZCZC EA39" - 1, NAVTEX_LETTERS = 26, NAVTEX_NUMBERS = 100 };

typedef struct {
    char station, subject; /* capital letters; 0 if lost */
    int number;            /* -1 if lost */
} navtex_header;

/* Whether the text could begin a header. One character of "ZCZC " may be lost, and read as '*'. */
bool navtex_may_be_header(const char *text, size_t length);
/* `text` must hold all NAVTEX_HEADER_LENGTH characters of a header. */
navtex_header navtex_read_header(const char *text);
/* Whether the text ends in NNNN. One of the four may be lost, if they start a line. */
bool navtex_has_ended(const char *text, size_t length);

/* Such as "ice report"; NULL if the letter has no fixed meaning. */
const char *navtex_subject_name(char subject);

/* A set of stations or subjects, with a bit for each letter from A. */
typedef uint32_t navtex_letters;
#define NAVTEX_EVERY_LETTER ((1U << NAVTEX_LETTERS) - 1)

/*
 * Whether a receiver that is set to these stations and subjects prints a message. As on a ship,
 * warnings and distress cannot be turned off, and number 00 always prints. A letter that was lost
 * from the header counts as chosen.
 */
bool navtex_is_chosen(navtex_header header, navtex_letters stations, navtex_letters subjects);

/* A message that was received without errors is not printed again for this long. */
enum { NAVTEX_REMEMBERED_S = 70 * 60 * 60 };

/* The minute, counted from 1, in which each message last came without errors. Starts as zeros. */
typedef struct {
    uint32_t minute[NAVTEX_LETTERS][NAVTEX_LETTERS][NAVTEX_NUMBERS];
} navtex_memory;

/* Ignores a copy that has any errors, since one lost figure can move a position by miles. */
void navtex_remember(navtex_memory *self, navtex_header header, double error_share, double time_s);
bool navtex_is_repeat(const navtex_memory *self, navtex_header header, double time_s);

#endif
