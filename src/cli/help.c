#include "cli/help.h"

#include <ctype.h>
#include <string.h>

enum { PAGE_COLUMNS = 79, HELP_COLUMN = 28 };
enum { BRIEF_EXAMPLES = 3, BRIEF_HELP_COLUMN = 24, BRIEF_VALUE_COLUMNS = 12 };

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

/* Prints `text` from `help_column` on: on a new line, if `column` is already too near that. */
static void print_meaning(FILE *out, const char *text, int column, int help_column)
{
    if (column + 2 > help_column) {
        fputc('\n', out);
        column = 0;
    }
    fprintf(out, "%*s", help_column - column, "");
    print_wrapped(out, text, help_column, help_column);
}

static void print_option(FILE *out, const option *row)
{
    int column = row->letter ? fprintf(out, "  -%c, --%s", row->letter, row->name)
                             : fprintf(out, "      --%s", row->name);
    if (row->value)
        column = print_value(out, row->value, column + fprintf(out, " "));
    print_meaning(out, row->help, column, HELP_COLUMN);
}

/* Gives only the option's shortest form, and NAME in place of a long list of choices. */
static void print_option_briefly(FILE *out, const option *row)
{
    int column =
        row->letter ? fprintf(out, "  -%c", row->letter) : fprintf(out, "  --%s", row->name);
    if (row->value)
        column +=
            fprintf(out, " %s", strlen(row->value) > BRIEF_VALUE_COLUMNS ? "NAME" : row->value);
    print_meaning(out, row->help, column, BRIEF_HELP_COLUMN);
}

static void print_usage(FILE *out, const command *which)
{
    fprintf(out, "Usage: rtty-tu %s [OPTION...]%s%s\n", which->name, which->operands ? " " : "",
            which->operands ? which->operands : "");
}

static void print_examples(FILE *out, const command *which, size_t most)
{
    fputs("\nExamples:\n", out);
    for (size_t i = 0; i < most && which->examples[i].line; i++)
        fprintf(out, "  # %s\n  %s\n", which->examples[i].purpose, which->examples[i].line);
}

void print_brief_help(FILE *out, const command *which)
{
    print_usage(out, which);
    fprintf(out, "%c%s.\n", toupper((unsigned char)*which->summary), which->summary + 1);
    print_examples(out, which, BRIEF_EXAMPLES);
    for (size_t i = 0; i < MAX_MAIN_OPTIONS && which->main_options[i]; i++) {
        if (i == 0)
            fputs("\nMain options:\n", out);
        print_option_briefly(out, command_option(which, which->main_options[i]));
    }
    fprintf(out, "\nEvery option: rtty-tu %s --help    The manual: man rtty-tu-%s\n", which->name,
            which->name);
}

void print_full_help(FILE *out, const command *which)
{
    print_usage(out, which);
    fputc('\n', out);
    print_wrapped(out, which->description, 0, 0);
    print_examples(out, which, MAX_EXAMPLES);

    const option_group *group;
    const char *title = "";
    for (size_t g = 0; (group = command_group(which, g)); g++) {
        if (strcmp(group->title, title) != 0)
            fprintf(out, "\n%s:\n", group->title);
        title = group->title;
        for (size_t i = 0; i < group->count; i++)
            print_option(out, &group->options[i]);
    }
    fprintf(out, "\nThe manual: man rtty-tu-%s\n", which->name);
}

void print_program_help(FILE *out)
{
    fputs("Usage: rtty-tu COMMAND [OPTION...] [ARGUMENT...]\n"
          "A radioteletype terminal unit, AFSK modem and Morse keyer.\n\n"
          "Examples:\n"
          "  rtty-tu decode recording.wav\n"
          "  rtty-tu send --preset ham -o cq.wav CQ CQ DE N0CALL K\n\n"
          "Commands:\n",
          out);
    for (const command *const *each = commands; *each; each++)
        fprintf(out, "  %-12s%s\n", (*each)->name, (*each)->summary);
    fputs("\n'rtty-tu COMMAND -h' gives a command's examples, and --help its every option.\n"
          "'rtty-tu --version' gives the release, and 'man rtty-tu' is the manual.\n",
          out);
}
