#include "cli/complete.h"

#include <ctype.h>
#include <string.h>

#include "cli/command.h"

static void offer_commands(FILE *out, const char *typed)
{
    if (*typed == '-') {
        fputs("--help\tlist the commands\n--version\tprint the release\n", out);
        return;
    }
    for (const command *const *each = commands; *each; each++)
        fprintf(out, "%s\t%s\n", (*each)->name, (*each)->summary);
}

static void offer_options(FILE *out, const command *which)
{
    const option_group *group;
    for (size_t g = 0; (group = command_group(which, g)); g++)
        for (size_t i = 0; i < group->count; i++)
            fprintf(out, "--%s\t%s\n", group->options[i].name, group->options[i].help);
}

/* Of a value's form, such as "left|right|N", the lower-case parts are words to be typed. */
static void offer_values(FILE *out, const char *form)
{
    if (strstr(form, "FILE") || strcmp(form, "DIR") == 0) {
        fputs(strstr(form, "FILE") ? ":file\n" : ":dir\n", out);
        return;
    }
    while (*form) {
        const size_t length = strcspn(form, "|");
        bool literal = true;
        for (size_t i = 0; i < length; i++)
            literal = literal && !isupper((unsigned char)form[i]) && form[i] != '[';
        if (literal)
            fprintf(out, "%.*s\n", (int)length, form);
        form += length + (form[length] == '|');
    }
}

/* The option, if any, whose value follows `word`. */
static const option *awaiting_value(const command *which, const char *word)
{
    const option *row = NULL;
    if (strncmp(word, "--", 2) == 0)
        row = command_option(which, word + 2);
    else if (word[0] == '-' && word[1] && !word[2])
        row = command_letter(which, word[1]);
    return row && row->value ? row : NULL;
}

void print_completions(FILE *out, char *const *words, size_t count)
{
    if (count < 2 || strcmp(words[0], "help") == 0) {
        offer_commands(out, count ? words[count - 1] : "");
        return;
    }
    const command *which = command_named(words[0]);
    if (!which)
        return;
    const option *row = awaiting_value(which, words[count - 2]);
    if (row)
        offer_values(out, row->value);
    else if (words[count - 1][0] == '-')
        offer_options(out, which);
    else if (which->operands)
        offer_values(out, which->operands);
}
