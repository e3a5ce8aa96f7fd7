/* Any bytes as the characters of a signal, through the reader of its messages and each printer. */
#ifndef TESTS_FUZZ_MESSAGES_H
#define TESTS_FUZZ_MESSAGES_H

#include <jansson.h>

#include "code/signal.h"
#include "fuzz/target.h"
#include "message/formats.h"
#include "ui/nrx.h"

enum { ESCAPE_BYTE = 0x1B, NMEA_LINE_BYTES = 82 };

typedef struct {
    char *text;
    size_t count;
    FILE *out;
} page;

static inline FILE *open_page(page *self)
{
    self->out = open_memstream(&self->text, &self->count);
    REQUIRE(self->out != NULL);
    return self->out;
}

static inline void require_json(const whole_message *message)
{
    page json;
    fputs("{\"time\":0", open_page(&json));
    message_print_members(json.out, message);
    fputc('}', json.out);
    fclose(json.out);
    json_t *object = json_loads(json.text, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, NULL);
    REQUIRE(object && !strchr(json.text, '\n'));
    REQUIRE(strcmp(json_string_value(json_object_get(object, "message")), message->text) == 0);
    REQUIRE(fabs(json_number_value(json_object_get(object, "latitude"))) <= MAX_LATITUDE);
    REQUIRE(fabs(json_number_value(json_object_get(object, "longitude"))) <= MAX_LONGITUDE);
    json_decref(object);
    free(json.text);
}

/* Nothing off the air can add a field or a sentence, or make one too long. */
static inline void require_nmea(const whole_message *message)
{
    enum { COMMAS = 13 };
    page nmea;
    nrx_print(open_page(&nmea), message, &(message_origin){"-", 518e3, 1e9}, 0);
    fclose(nmea.out);
    for (const char *line = nmea.text; *line; line = strchr(line, '\n') + 1) {
        const size_t length = 1 + strcspn(line + 1, "$*!\\~\r\n");
        size_t commas = 0;
        for (size_t i = 0; i < length; i++)
            commas += line[i] == ',';
        REQUIRE(*line == '$' && commas == COMMAS && line[length] == '*');
        REQUIRE(strncmp(line + length + strlen("*00"), "\r\n", 2) == 0);
        REQUIRE(length + strlen("*00\r\n") <= NMEA_LINE_BYTES);
    }
    free(nmea.text);
}

static inline void check_message(void *context, unsigned station, const whole_message *message)
{
    REQUIRE(!context && station == 0 && *message->text);
    require_json(message);
    if (strcmp(message->kind, NAVTEX_KIND) == 0)
        require_nmea(message);
    page lines;
    message_print_lines(open_page(&lines), message);
    fclose(lines.out);
    REQUIRE(is_utf8(lines.text) && !strchr(lines.text, ESCAPE_BYTE));
    free(lines.text);
}

/*
 * Each byte is a code. After ESCAPE_BYTE, one byte gives the next code's faint bits, and another a
 * gap before it in characters, which if it is odd also ends the signal.
 */
static inline int fuzz_messages(const char *preset, const uint8_t *bytes, size_t count)
{
    static const message_options options = {
        .navtex = {NAVTEX_EVERY_LETTER, NAVTEX_EVERY_LETTER, true, true}};
    rtty_signal signal = RTTY_SIGNAL_DEFAULTS;
    REQUIRE(rtty_signal_preset(&signal, preset, NULL));
    void *reader = any_format.create(&options, 1, (message_sink){.on_message = check_message});
    const double character_s = (1 + signal_bits(&signal) + signal.stop_units) / signal.baud;
    double time_s = 0;
    for (supply input = {bytes, count}; input.count;) {
        unsigned code = take_byte(&input), faint = 0, gap = 0;
        if (code == ESCAPE_BYTE) {
            faint = take_byte(&input);
            gap = take_byte(&input);
            code = take_byte(&input);
        }
        if (gap % 2)
            any_format.take(
                reader, 0, &(rtty_event){RTTY_EVENT_END, 0, &signal, .time_s = time_s, .text = ""});
        time_s += (1 + gap * gap / 4.0) * character_s;
        any_format.wait(reader, 0, time_s);
        const char ascii[] = {(char)(code == '\n' || (code >= ' ' && code <= '~') ? code : 0),
                              '\0'};
        const bool is_wide = code > INT8_MAX && !signal_is_sitor(&signal);
        rtty_event event = {RTTY_EVENT_CHARACTER,
                            0,
                            &signal,
                            .time_s = time_s,
                            .code = code,
                            .text = is_wide ? "\uFFFD" : ascii,
                            .confidence = !faint};
        for (unsigned bit = 0; bit < RTTY_MAX_BITS; bit++)
            event.bit_llr[bit] =
                (faint >> bit & 1 ? 0.5F : 20.0F) * (code >> bit & 1 ? 1.0F : -1.0F);
        any_format.take(reader, 0, &event);
    }
    any_format.wait(reader, 0, INFINITY);
    any_format.destroy(reader);
    return 0;
}

#endif
