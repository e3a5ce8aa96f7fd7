#include "cw/keyer/script.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/numbers.h"
#include "code/ascii.h"
#include "rtty/morse.h"

#define VERSION_WORD "version "
#define SPEED_WORD " wpm "

static const char *const paddle_words[] = {[0] = "off",
                                           [RTTY_PADDLE_DOT] = "dot",
                                           [RTTY_PADDLE_DASH] = "dash",
                                           [RTTY_PADDLE_DOT | RTTY_PADDLE_DASH] = "both"};

static script_result reject(const script_parser *parser, const char *why, rtty_error *error)
{
    failure(error, "line %lu, '%s', %s", parser->lines_read + 1, parser->line, why);
    return SCRIPT_BAD;
}

/* Reads milliseconds exactly. Returns what follows them, or NULL. Huge times saturate. */
static const char *parse_time(const char *text, int64_t *time_ns)
{
    const size_t whole = strspn(text, ASCII_DIGITS);
    int64_t ms = 0;
    for (size_t i = 0; i < whole; i++)
        ms = earlier(10 * ms + (text[i] - '0'), SCRIPT_MAX_MS + 1);
    *time_ns = ms * NS_PER_MS;
    text += whole;
    if (*text == '.')
        for (int64_t place = NS_PER_MS / 10; is_digit(*++text); place /= 10)
            *time_ns += place * (*text - '0');
    return whole ? text : NULL;
}

static bool parse_speed(const char *text, unsigned *wpm)
{
    const unsigned long number = text[strspn(text, ASCII_DIGITS)] ? 0 : strtoul(text, NULL, 10);
    *wpm = (unsigned)number;
    return number >= MIN_WPM && number <= MAX_WPM;
}

static bool parse_paddles(const char *text, unsigned *paddles)
{
    for (*paddles = 0; *text == ' ' && *paddles < COUNT_OF(paddle_words); ++*paddles)
        if (strcmp(text + 1, paddle_words[*paddles]) == 0)
            return true;
    return false;
}

static script_result parse_step(script_parser *parser, rtty_error *error)
{
    script_step step = {.paddles = parser->step.paddles};
    const char *rest = parse_time(parser->line, &step.time_ns);
    parser->wpm = 0;
    const bool is_speed = rest && strncmp(rest, SPEED_WORD, strlen(SPEED_WORD)) == 0;
    if (is_speed && !parse_speed(rest + strlen(SPEED_WORD), &parser->wpm))
        return reject(parser, "is not a speed: write a whole number from 1 to 75", error);
    if (!is_speed && (!rest || !parse_paddles(rest, &step.paddles)))
        return reject(parser, "is not a step: write MILLISECONDS dot|dash|both|off", error);
    if (step.time_ns > SCRIPT_MAX_MS * NS_PER_MS)
        return reject(parser, "is later than 1000000000 ms: count from the script's start", error);
    if (step.time_ns < parser->step.time_ns)
        return reject(parser, "makes time run backwards: count from the script's start", error);
    parser->step = step;
    return SCRIPT_STEP;
}

static script_result parse_line(script_parser *parser, rtty_error *error)
{
    const bool first = !parser->past_header;
    parser->past_header = true;
    if (!first || strncmp(parser->line, VERSION_WORD, strlen(VERSION_WORD)) != 0)
        return parse_step(parser, error);
    if (strcmp(parser->line, VERSION_WORD "1") != 0)
        return reject(parser, "is not version 1: use a later release of rtty-tu", error);
    return SCRIPT_NO_STEP;
}

static script_result end_line(script_parser *parser, rtty_error *error)
{
    if (parser->length && parser->line[parser->length - 1] == ' ')
        parser->line[--parser->length] = '\0';
    const script_result result = parser->length ? parse_line(parser, error) : SCRIPT_NO_STEP;
    parser->lines_read++;
    parser->line_bytes = 0;
    parser->line[parser->length = 0] = '\0';
    parser->in_comment = false;
    return result;
}

static script_result take_character(script_parser *parser, uint32_t character, rtty_error *error)
{
    if (character == '\n')
        return end_line(parser, error);
    parser->in_comment |= character == '#';
    const bool spare_space =
        character == ' ' && (!parser->length || parser->line[parser->length - 1] == ' ');
    if (parser->in_comment || spare_space)
        return SCRIPT_NO_STEP;
    if (parser->length == SCRIPT_MAX_LINE)
        return reject(parser, "runs past 80 characters: write one step a line", error);
    if (character >= 'A' && character <= 'Z')
        character += 'a' - 'A';
    parser->line[parser->length++] = (char)(character >= ' ' && character <= '~' ? character : '?');
    parser->line[parser->length] = '\0';
    return SCRIPT_NO_STEP;
}

/* The characters that one byte completes are too few to hold two steps, so one result will do. */
static script_result take_characters(script_parser *parser, text_characters characters,
                                     rtty_error *error)
{
    script_result result = SCRIPT_NO_STEP;
    for (size_t i = 0; i < characters.count && result != SCRIPT_BAD; i++) {
        const script_result latest = take_character(parser, characters.at[i], error);
        if (latest != SCRIPT_NO_STEP)
            result = latest;
    }
    return result;
}

script_result script_parse(script_parser *parser, uint8_t byte, rtty_error *error)
{
    if (++parser->line_bytes > SCRIPT_MAX_LINE_BYTES)
        return reject(parser, "never ends: give a text file with one step a line", error);
    return take_characters(parser, text_decode(&parser->decoder, byte), error);
}

script_result script_parse_end(script_parser *parser, rtty_error *error)
{
    const script_result held = take_characters(parser, text_decode_end(&parser->decoder), error);
    const script_result last = held == SCRIPT_BAD ? held : end_line(parser, error);
    return last == SCRIPT_NO_STEP ? held : last;
}

/* Writes milliseconds without trailing zeros, and returns the length. */
static size_t format_time(int64_t time_ns, char line[SCRIPT_MAX_LINE])
{
    int length = snprintf(line, SCRIPT_MAX_LINE, "%" PRId64 ".%06" PRId64, time_ns / NS_PER_MS,
                          time_ns % NS_PER_MS);
    while (line[length - 1] == '0')
        length--;
    return (size_t)(length - (line[length - 1] == '.'));
}

void script_format(script_step step, char line[SCRIPT_MAX_LINE])
{
    const size_t length = format_time(step.time_ns, line);
    snprintf(line + length, SCRIPT_MAX_LINE - length, " %s\n", paddle_words[step.paddles]);
}

void script_format_speed(int64_t time_ns, unsigned wpm, char line[SCRIPT_MAX_LINE])
{
    const size_t length = format_time(time_ns, line);
    snprintf(line + length, SCRIPT_MAX_LINE - length, SPEED_WORD "%u\n", wpm);
}
