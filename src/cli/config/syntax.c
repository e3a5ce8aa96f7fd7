#include "cli/config/syntax.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/numbers.h"
#include "code/text.h"

typedef struct {
    const config_reader *reader;
    bool begun; /* a section or a setting has passed */
} parser;

static char *trim(char *text)
{
    text += strspn(text, " ");
    for (size_t length = strlen(text); length > 0 && text[length - 1] == ' '; length--)
        text[length - 1] = '\0';
    return text;
}

/* A # starts a comment only as a word of its own, so that a macro can send NR #12. */
static char *without_comment(char *text)
{
    for (char *mark = strchr(text, '#'); mark; mark = strchr(mark + 1, '#')) {
        if ((mark == text || mark[-1] == ' ') && (mark[1] == ' ' || mark[1] == '\0')) {
            *mark = '\0';
            break;
        }
    }
    return trim(text);
}

static char *plain_name(char *name)
{
    name = trim(name);
    for (char *c = name; *c; c++)
        *c = (char)(*c == '_' ? '-' : tolower((unsigned char)*c));
    return strncmp(name, "--", 2) == 0 ? name + 2 : name;
}

/* Quotes are taken off only if they enclose the whole value. Editors may have curled them. */
static char *plain_value(char *value)
{
    static const char *const quotes[][2] = {{"\"", "\""}, {"'", "'"}, {"\u201C", "\u201D"}};
    value = trim(value);
    for (size_t i = 0; i < COUNT_OF(quotes); i++) {
        const size_t width = strlen(quotes[i][0]);
        char *close =
            strncmp(value, quotes[i][0], width) == 0 ? strstr(value + width, quotes[i][1]) : NULL;
        const char *rest = close ? close + width + strspn(close + width, " ") : NULL;
        if (rest && (*rest == '\0' || *rest == '#')) {
            *close = '\0';
            return value + width;
        }
    }
    return without_comment(value);
}

static bool check_version(const char *value, bool begun, rtty_error *error)
{
    char *end = NULL;
    const long version = value ? strtol(value, &end, 10) : 0;
    if (version > CONFIG_VERSION)
        return refuse(error, "version %.20s is later than this release can read: upgrade rtty-tu",
                      value);
    if (version != CONFIG_VERSION || *end)
        return refuse(error, "that is no version: write version = %d", CONFIG_VERSION);
    return !begun || refuse(error, "the version must come before all else: move it to the top");
}

static bool parse_section(const parser *self, char *line, rtty_error *error)
{
    line = without_comment(line);
    const size_t last = strlen(line) - 1;
    if (line[last] != ']')
        return refuse(error, "a section is a command's name in brackets: write [send], say");
    line[last] = '\0';
    return self->reader->on_section(self->reader->context, plain_name(line + 1), error);
}

static bool parse_line(parser *self, char *line, rtty_error *error)
{
    if (strlen(line) > CONFIG_MAX_LINE_BYTES)
        return refuse(error, "it is too long: use at most %d bytes", CONFIG_MAX_LINE_BYTES);
    line = trim(line);
    if (*line == '\0' || *line == '#' || *line == ';')
        return true;
    const bool begun = self->begun;
    self->begun = true;
    if (*line == '[')
        return parse_section(self, line, error);

    char *name_end = line + strcspn(line, "=#");
    const char *value = *name_end == '=' ? plain_value(name_end + 1) : NULL;
    *name_end = '\0';
    const char *name = plain_name(line);
    if (*name == '\0' || strpbrk(name, " :"))
        return refuse(error, "'%.60s' is not a setting: write NAME = VALUE", name);
    if (strcmp(name, "version") == 0)
        return check_version(value, begun, error);
    return self->reader->on_setting(self->reader->context, name, value, error);
}

static bool parse_lines(char *text, const config_reader *reader, rtty_error *error)
{
    parser self = {reader, false};
    for (unsigned number = 1; text; number++) {
        char *line = text;
        text = strchr(text, '\n');
        if (text)
            *text++ = '\0';
        rtty_error cause = {0};
        if (!parse_line(&self, line, &cause))
            return refuse(error, "line %u: %s", number, cause.message);
    }
    return true;
}

bool config_parse(const void *bytes, size_t count, const config_reader *reader, rtty_error *error)
{
    if (count > CONFIG_MAX_BYTES)
        return refuse(error, "it is too large for a configuration: use at most %d KiB",
                      CONFIG_MAX_BYTES / 1024);
    const size_t room = 3 * count + 1;
    char *text = calloc(room, 1);
    if (!text)
        return out_of_memory(error);
    text_to_utf8(bytes, count, text, room);
    const bool parsed = parse_lines(text, reader, error);
    free(text);
    return parsed;
}
