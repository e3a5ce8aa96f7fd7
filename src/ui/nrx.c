#include "ui/nrx.h"

#include <string.h>
#include <time.h>

#include "base/numbers.h"
#include "code/navtex.h"

#define RESERVED ",*$!\\^~"
/* Every sentence after the first leaves the fields from the message code to the status empty. */
#define NO_DETAILS ",,,,,,,,,"
/* The mark may be this far from the published frequency, for the shift and a rough dial. */
#define CHANNEL_WIDTH_HZ 2000.0

enum { LINE_BYTES = 82, SERIALS = 100 };
enum { ROOM = LINE_BYTES - (sizeof "$CRNRX,001,001,00,*00\r\n" - 1) };

typedef struct {
    const char *next, *end;
} span;

typedef struct {
    char text[LINE_BYTES];
} piece;

static size_t count_in(span text, char sign)
{
    size_t count = 0;
    for (; text.next < text.end; text.next++)
        count += *text.next == sign;
    return count;
}

static const char *channel_of(double radio_hz)
{
    static const struct {
        double hz;
        const char *index;
    } channels[] = {{490e3, "1"}, {518e3, "2"}, {4209.5e3, "3"}};
    for (size_t i = 0; i < COUNT_OF(channels); i++)
        if (fabs(radio_hz - channels[i].hz) < CHANNEL_WIDTH_HZ)
            return channels[i].index;
    return "";
}

static bool knows(const whole_message *message, const char *name)
{
    for (size_t i = 0; i < message->field_count; i++)
        if (message->fields[i].name && strcmp(message->fields[i].name, name) == 0)
            return message->fields[i].type != FIELD_UNKNOWN;
    return false;
}

/* The fields that only the first sentence has. What is not known is empty. */
static piece details_of(navtex_header header, span body, bool has_end, const message_origin *origin)
{
    char code[sizeof "EA39"] = "";
    if (header.station && header.subject && header.number >= 0)
        snprintf(code, sizeof code, "%c%c%02u", header.station, header.subject,
                 (unsigned)header.number % NAVTEX_NUMBERS);
    char when[sizeof "135600,27,06,2001"] = ",,,";
    const time_t utc = isnan(origin->utc_s) ? 0 : (time_t)origin->utc_s;
    struct tm parts;
    if (utc && (!gmtime_r(&utc, &parts) || !strftime(when, sizeof when, "%H%M%S,%d,%m,%Y", &parts)))
        snprintf(when, sizeof when, ",,,");
    piece details;
    snprintf(details.text, sizeof details.text, "%s,%s,%s,%zu,%zu,%c,", code,
             channel_of(origin->radio_hz), when,
             (size_t)(body.end - body.next) + count_in(body, '\n'), count_in(body, LOST_SIGN),
             *code && has_end ? 'A' : 'V');
    return details;
}

/* Appends as much of the body as fits the sentence. An escape is never cut in two. */
static piece fill(piece sentence, span *body)
{
    for (size_t length = strlen(sentence.text); body->next < body->end; body->next++) {
        const uint8_t sign = (uint8_t)*body->next;
        const bool is_plain = sign >= ' ' && sign <= '~' && !strchr(RESERVED, sign);
        char spelt[sizeof "^0D^0A"] = {*body->next};
        if (!is_plain)
            snprintf(spelt, sizeof spelt, "%s^%02X", sign == '\n' ? "^0D" : "", sign);
        if (length + strlen(spelt) > ROOM)
            break;
        length += (size_t)sprintf(sentence.text + length, "%s", spelt);
    }
    return sentence;
}

static void print_sentence(FILE *out, unsigned total, unsigned number, unsigned serial, piece rest)
{
    char line[2 * LINE_BYTES];
    snprintf(line, sizeof line, "CRNRX,%03u,%03u,%02u,%s", total, number, serial % SERIALS,
             rest.text);
    unsigned parity = 0;
    for (const char *each = line; *each; each++)
        parity ^= (uint8_t)*each;
    fprintf(out, "$%s*%02X\r\n", line, parity);
}

void nrx_print(FILE *out, const whole_message *navtex, const message_origin *origin,
               unsigned serial)
{
    const char *text = navtex->text;
    const size_t length = strlen(text);
    /*
     * A plotter files a message by its code, and drops the next that has the same. So a header with
     * a part lost or in doubt gives no code, and stays in the text for people to judge.
     */
    const bool has_code =
        knows(navtex, "station") && knows(navtex, "subject") && knows(navtex, "number");
    const size_t skipped = has_code ? NAVTEX_HEADER_LENGTH
                           : navtex_may_be_header(text, NAVTEX_HEADER_LENGTH)
                               ? strlen(NAVTEX_START " ")
                               : 0;
    const bool has_end = navtex_has_ended(text, length);
    span body = {text + skipped, text + length - (has_end ? strlen(NAVTEX_END) : 0)};
    body.next += *body.next == '\n' && body.next < body.end;
    const navtex_header header = has_code ? navtex_read_header(text) : (navtex_header){0};
    const piece details = details_of(header, body, has_end, origin);
    const piece first = fill(details, &body);
    unsigned total = 1;
    for (span rest = body; rest.next < rest.end; total++)
        fill((piece){NO_DETAILS}, &rest);
    print_sentence(out, total, 1, serial, first);
    for (unsigned number = 2; number <= total; number++)
        print_sentence(out, total, number, serial, fill((piece){NO_DETAILS}, &body));
}
