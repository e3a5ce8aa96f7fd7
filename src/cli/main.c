#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/complete.h"
#include "cli/config/config.h"
#include "cli/help.h"
#include "cli/messages.h"
#include "code/shell_word.h"
#include "sys/interrupt.h"
#include "sys/output.h"

enum { EXIT_DONE, EXIT_FAILED, EXIT_USAGE };

static const command *find_command(const char *name, rtty_error *error)
{
    const command *which = command_named(name);
    if (which)
        return which;
    if (access(name, F_OK) == 0)
        refuse(error, "a command must come first; try: rtty-tu decode %s",
               shell_word_for(name).text);
    else
        refuse(error, "there is no command '%.60s': see 'rtty-tu --help'", name);
    return NULL;
}

static void print_command_help(const command *which, bool briefly)
{
    if (briefly)
        print_brief_help(stdout, which);
    else
        print_full_help(stdout, which);
}

static bool run_invocation(invocation *call, rtty_error *error)
{
    const general_values *general = values_of(call, &general_options);
    if (general->help) {
        print_command_help(command_of(call), letter_was_typed(call, 'h'));
        return true;
    }
    if (!config_load(call, error))
        return false;
    const bool wants_status = general->verbose || isatty(STDERR_FILENO);
    set_verbosity(general->quiet ? SAY_ERRORS : wants_status ? SAY_STATUS : SAY_NOTES);
    return command_of(call)->run(call, error);
}

static bool run_command(char **words, size_t count, rtty_error *error)
{
    const command *which = find_command(words[0], error);
    invocation *call = which ? invocation_create(which, error) : NULL;
    const bool done =
        call && invocation_parse(call, words + 1, count - 1, error) && run_invocation(call, error);
    invocation_destroy(call);
    return done;
}

static bool print_help(const char *name, bool briefly, rtty_error *error)
{
    if (!name) {
        print_program_help(stdout);
        return true;
    }
    const command *which = find_command(name, error);
    if (which)
        print_command_help(which, briefly);
    return which != NULL;
}

static bool run(char **words, size_t count, rtty_error *error)
{
    const char *first = words[0];
    const bool briefly = strcmp(first, "-h") == 0;
    if (briefly || strcmp(first, "--help") == 0 || strcmp(first, "help") == 0)
        return print_help(words[1], briefly, error);
    if (strcmp(first, "--version") == 0) {
        puts("rtty-tu " RTTY_VERSION);
        return true;
    }
    if (strcmp(first, "--complete") == 0) {
        print_completions(stdout, words + 1, count - 1);
        return true;
    }
    return run_command(words, count, error);
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_program_help(stderr);
        return EXIT_USAGE;
    }
    rtty_error error = {RTTY_ERROR_FAILURE, ""};
    if (interrupt_catch(&error) && run(argv + 1, (size_t)argc - 1, &error) &&
        output_flush(stdout, "standard output", &error)) {
        interrupt_pass_on();
        return EXIT_DONE;
    }
    print_error(&error);
    return error.kind == RTTY_ERROR_SETTING ? EXIT_USAGE : EXIT_FAILED;
}
