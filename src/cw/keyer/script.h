/*
 * The paddle script, a stored format that every release must go on reading.
 *
 *     version 1      optional, and only before the first step; a script without it is version 1
 *     10 dash        from 10 ms on, the dash paddle alone is closed
 *     100.5 off      the others are "dot" and "both"; times never run backwards
 *     900 wpm 22     from then on the speed is this, and the paddles stay as they are
 *     # a comment runs to the end of its line
 *
 * It may be in any encoding that code/text.h reads, and in capitals or small letters.
 */
#ifndef CW_KEYER_SCRIPT_H
#define CW_KEYER_SCRIPT_H

#include "code/text.h"
#include "cw/timing.h"

enum { SCRIPT_VERSION = 1, SCRIPT_MAX_LINE = 80, SCRIPT_MAX_MS = 1000000000 };
enum { SCRIPT_MAX_LINE_BYTES = 65536 }; /* counting comments and invisible marks */

typedef struct {
    int64_t time_ns;
    unsigned paddles;
} script_step;

/* Starts as all zeros. */
typedef struct {
    text_decoder decoder;
    char line[SCRIPT_MAX_LINE + 1]; /* in lower case, without its comment or spare spaces */
    size_t length, line_bytes;
    bool in_comment;
    bool past_header;
    unsigned long lines_read;
    script_step step; /* the latest step */
    unsigned wpm;     /* the speed that the latest step sets, or 0 if it sets the paddles */
} script_parser;

typedef enum { SCRIPT_NO_STEP, SCRIPT_STEP, SCRIPT_BAD } script_result;

/* After SCRIPT_BAD the error starts with the line's number, and parsing must stop. */
script_result script_parse(script_parser *parser, uint8_t byte, rtty_error *error);
script_result script_parse_end(script_parser *parser, rtty_error *error);

/* Writes the line, with its newline, that parses as exactly this step. */
void script_format(script_step step, char line[SCRIPT_MAX_LINE]);
void script_format_speed(int64_t time_ns, unsigned wpm, char line[SCRIPT_MAX_LINE]);

#endif
