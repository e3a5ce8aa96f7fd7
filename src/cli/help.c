#include "cli/help.h"

#include <string.h>

enum { PAGE_COLUMNS = 79, HELP_COLUMN = 28 };

/* Prints `text` from `column` on, starting each further line at `indent`. */
static void print_wrapped(FILE *out, const char *text, int column, int indent)
{
    for (bool first = true; *text; first = false) {
        const int length = (int)strcspn(text, " ");
        if (!first && column + 1 + length > PAGE_COLUMNS)
            column = fprintf(out, "\n%*s", indent, "") - 1;
        else if (!first)
            column += fprintf(out, " ");
        column += fprintf(out, "%.*s", length, text);
        text += length;
        text += strspn(text, " ");
    }
    fputc('\n', out);
}

/* Breaks a long list of choices after a bar. Returns the column reached. */
static int print_value(FILE *out, const char *value, int column)
{
    const int indent = column;
    while (*value) {
        int length = (int)strcspn(value, "|");
        length += value[length] == '|';
        if (column + length > PAGE_COLUMNS)
            column = fprintf(out, "\n%*s", indent, "") - 1;
        column += fprintf(out, "%.*s", length, value);
        value += length;
    }
    return column;
}

static void print_option(FILE *out, const option *row)
{
    int column = row->letter ? fprintf(out, "  -%c, --%s", row->letter, row->name)
                             : fprintf(out, "      --%s", row->name);
    if (row->value)
        column = print_value(out, row->value, column + fprintf(out, " "));
    if (column + 2 > HELP_COLUMN) {
        fputc('\n', out);
        column = 0;
    }
    fprintf(out, "%*s", HELP_COLUMN - column, "");
    print_wrapped(out, row->help, HELP_COLUMN, HELP_COLUMN);
}

void print_command_help(FILE *out, const command *which)
{
    fprintf(out, "Usage: rtty-tu %s [OPTION...]%s%s\n\n", which->name, which->operands ? " " : "",
            which->operands ? which->operands : "");
    print_wrapped(out, which->description, 0, 0);

    const option_group *group;
    const char *title = "";
    for (size_t g = 0; (group = command_group(which, g)); g++) {
        if (strcmp(group->title, title) != 0)
            fprintf(out, "\n%s:\n", group->title);
        title = group->title;
        for (size_t i = 0; i < group->count; i++)
            print_option(out, &group->options[i]);
    }

    for (size_t i = 0; i < MAX_EXAMPLES && which->examples[i].line; i++)
        fprintf(out, "%s  # %s\n  %s\n", i == 0 ? "\nExamples:\n" : "", which->examples[i].purpose,
                which->examples[i].line);
}

void print_program_help(FILE *out)
{
    fputs("Usage: rtty-tu COMMAND [OPTION...] [ARGUMENT...]\n\n"
          "A radioteletype terminal unit, AFSK modem and Morse keyer.\n\n"
          "Commands:\n",
          out);
    for (const command *const *each = commands; *each; each++)
        fprintf(out, "  %-12s%s\n", (*each)->name, (*each)->summary);
    fputs("\nExamples:\n"
          "  rtty-tu decode recording.wav\n"
          "  rtty-tu send --preset ham -o cq.wav CQ CQ DE N0CALL K\n\n"
          "'rtty-tu COMMAND --help' lists a command's options, 'rtty-tu --version' gives\n"
          "the release, and 'man rtty-tu' is the manual.\n",
          out);
}
