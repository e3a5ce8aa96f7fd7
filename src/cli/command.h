/*
 * A command is its help, its option groups and a function; an invocation is one use of it, with
 * the values that the command line and the configuration file gave. commands.c lists them all.
 */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "cli/options/option.h"

typedef struct invocation invocation;

enum { MAX_GROUPS = 16, MAX_MAIN_OPTIONS = 8, MAX_EXAMPLES = 8 };

typedef struct {
    const char *name;
    const char *operands;    /* "[FILE...]" takes any number, "[FILE]" at most one, NULL none */
    const char *summary;     /* a few words for the list of commands */
    const char *description; /* a paragraph, which --help wraps */
    const option_group *groups[MAX_GROUPS];
    bool uses_sound_card; /* even when its standard streams are not a terminal */
    /* -h shows only these options, by long name, and the first few examples. */
    const char *main_options[MAX_MAIN_OPTIONS];
    struct {
        const char *purpose;
        const char *line;
    } examples[MAX_EXAMPLES];
    /*
     * On false, main() prints the error and exits with 2 for a setting or 1 for a failure. An
     * empty message means that the command has already said what failed.
     */
    bool (*run)(const invocation *call, rtty_error *error);
} command;

/* Ends with NULL. */
extern const command *const commands[];
/* NULL if there is none. */
const command *command_named(const char *name);

/* The command's groups and then the general one, by `index`; NULL past the last. */
const option_group *command_group(const command *which, size_t index);
/* NULL if the command has no such option. */
const option *command_option(const command *which, const char *name);
const option *command_letter(const command *which, char letter);

/* Where an option's value came from. A later origin overrules an earlier one. */
typedef enum { ORIGIN_DEFAULT, ORIGIN_CONFIG, ORIGIN_COMMAND_LINE } option_origin;

invocation *invocation_create(const command *which, rtty_error *error);
/* Reads the words after the command's name, ended by NULL as argv is. Reorders and keeps them. */
bool invocation_parse(invocation *call, char **words, size_t count, rtty_error *error);
/*
 * Sets an option by its long name, from a copy of `text`. If a later origin has set it
 * already, `text` is checked and dropped. A flag takes on/off, yes/no or true/false.
 */
bool invocation_set(invocation *call, const char *name, const char *text, option_origin origin,
                    rtty_error *error);
void invocation_destroy(invocation *call);

const command *command_of(const invocation *call);
/* The struct that one of the command's groups fills; NULL if the command lacks the group. */
const void *values_of(const invocation *call, const option_group *group);
/* ORIGIN_DEFAULT also for an option that the command lacks. */
option_origin origin_of(const invocation *call, const char *name);
/* True if the command line itself gave the option. */
bool was_typed(const invocation *call, const char *name);
/* True if the command line gave an option by this short form. */
bool letter_was_typed(const invocation *call, char letter);
/* The first of `names`, which end with NULL, that the command line gave; NULL if it gave none. */
const char *first_typed(const invocation *call, const char *const *names);
/* The same, among the options of a group. */
const char *first_typed_in(const invocation *call, const option_group *group);
size_t operand_count(const invocation *call);
/* Ends with NULL, so operands_of(call)[0] is the optional FILE. */
const char *const *operands_of(const invocation *call);

/* The options that every command has. */
typedef struct {
    bool help;
    bool verbose;
    bool quiet;
    const char *config; /* from --config; else the default file, once that has been read */
} general_values;

extern const option_group general_options;

#endif
