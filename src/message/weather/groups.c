#include "message/weather/groups.h"

#include <string.h>

#include "code/figures.h"

/* A group and the blank after it. */
enum { GROUP_PITCH = GROUP_FIGURES + 1 };
/* A marker, such as 333, opens a section. */
enum { MARKER_FIGURES = 3 };

char figure_of(char sign)
{
    /* A US teleprinter has a semicolon on the key of the equals sign. */
    static const char printed[] = "PQWERTYUIOXV;";
    static const char figures[] = "0123456789/==";
    const char *found = sign ? strchr(printed, sign) : NULL;
    return (char)(found ? figures[found - printed] : sign);
}

static bool is_intact(const char *text)
{
    for (size_t i = 0; i < GROUP_FIGURES; i++)
        if (!is_digit(figure_of(text[i])) && figure_of(text[i]) != '/')
            return false;
    return true;
}

static size_t count_figure(const char *text, size_t length, char figure)
{
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += figure_of(text[i]) == figure;
    return count;
}

/* Whether a word is 333, 444 or 555, or could be with one character lost, changed or added. */
static bool may_be_marker(const char *text, size_t length)
{
    if (length > MARKER_FIGURES + 1)
        return false;
    const size_t needed = length > MARKER_FIGURES ? MARKER_FIGURES : MARKER_FIGURES - 1;
    return count_figure(text, length, '3') >= needed || count_figure(text, length, '4') >= needed ||
           count_figure(text, length, '5') >= needed;
}

/* Whether an intact group starts here. A damaged blank may join it to its neighbours. */
static bool starts_intact_group(const char *text, size_t left_in_word)
{
    return (left_in_word + 1) % GROUP_PITCH == 0 && is_intact(text);
}

/* How many characters run from here to the next intact group or marker, with the last blank. */
static size_t measure_damage(const char *text, const char **end)
{
    size_t span = 0;
    size_t length = strcspn(text, BLANKS);
    do {
        const size_t taken = (length + 1) % GROUP_PITCH == 0 ? GROUP_FIGURES : length;
        span += taken + 1;
        text += taken + (taken < length);
        text += strspn(text, BLANKS);
        length = strcspn(text, BLANKS);
    } while (length > 0 && !starts_intact_group(text, length) && !may_be_marker(text, length));
    *end = text;
    return span;
}

/* How many groups a span stands for; 0 if it is too far from any whole number of them to say. */
static size_t groups_in(size_t span)
{
    const size_t count = (span + 1) / GROUP_PITCH;
    return span <= count * GROUP_PITCH + 1 ? count : 0;
}

size_t groups_read(const char *text, group groups[MAX_GROUPS])
{
    size_t count = 0;
    const char *const start = text;
    while (*(text += strspn(text, BLANKS)) && count < MAX_GROUPS) {
        const size_t length = strcspn(text, BLANKS);
        group next = UNKNOWN_GROUP;
        next.opens_line = text > start && text[-1] == '\n';
        if (starts_intact_group(text, length)) {
            for (size_t i = 0; i < GROUP_FIGURES; i++)
                next.figures[i] = figure_of(text[i]);
            groups[count++] = next;
            text += GROUP_FIGURES + (length > GROUP_FIGURES);
            continue;
        }
        if (may_be_marker(text, length))
            break;
        next.is_damaged = true;
        next.may_open_sea = length >= MARKER_FIGURES &&
                            count_figure(text, MARKER_FIGURES, '2') + 1 >= MARKER_FIGURES;
        size_t lost = groups_in(measure_damage(text, &text));
        if (lost == 0)
            break;
        for (; lost > 0 && count < MAX_GROUPS; lost--)
            groups[count++] = next;
    }
    return count;
}
