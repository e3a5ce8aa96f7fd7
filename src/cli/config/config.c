#include "cli/config/config.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/config/syntax.h"
#include "cli/options/radio.h"

enum { PATH_BYTES = 4096 };

typedef struct {
    invocation *call;
    const command *section; /* NULL before the first */
} config_state;

static bool enter_section(void *context, const char *name, rtty_error *error)
{
    config_state *state = context;
    for (const command *const *each = commands; *each; each++) {
        if (strcmp((*each)->name, name) == 0) {
            state->section = *each;
            return true;
        }
    }
    return refuse(error, "there is no command '%.60s' to have a section: see 'rtty-tu --help'",
                  name);
}

static bool transmits(const command *which)
{
    for (size_t g = 0; command_group(which, g); g++)
        if (command_group(which, g) == &radio_options)
            return true;
    return false;
}

static bool serves(const config_state *state, const command *which, const char *name)
{
    if (!command_option(which, name))
        return false;
    if (state->section)
        return which == state->section;
    /*
     * Outside a section, key-line is the transmitter's line. A command that only receives must not
     * take it, or received text would key the transmitter.
     */
    return strcmp(name, "key-line") != 0 || transmits(which);
}

/* The running command if the setting serves it, else any that it does serve, else NULL. */
static const command *user_of(const config_state *state, const char *name)
{
    if (serves(state, command_of(state->call), name))
        return command_of(state->call);
    const command *const *each = commands;
    while (*each && !serves(state, *each, name))
        each++;
    return *each;
}

static bool set(invocation *call, const char *name, const char *value, rtty_error *error)
{
    const option *row = command_option(command_of(call), name);
    if (!value && row->kind != OPTION_FLAG)
        return refuse(error, "%s needs a value: write %s = %s", name, name, row->value);

    /* No shell has expanded this text, so a leading ~/ in a path is expanded here. */
    char path[PATH_BYTES + CONFIG_MAX_LINE_BYTES];
    const bool is_path = row->value && (!strcmp(row->value, "FILE") || !strcmp(row->value, "DIR"));
    const char *home = getenv("HOME");
    if (is_path && home && value && strncmp(value, "~/", 2) == 0) {
        snprintf(path, sizeof path, "%s%s", home, value + 1);
        value = path;
    }
    return invocation_set(call, name, value ? value : "on", ORIGIN_CONFIG, error);
}

static bool take_setting(void *context, const char *name, const char *value, rtty_error *error)
{
    const config_state *state = context;
    if (!value && strncmp(name, "no-", 3) == 0) {
        name += 3;
        value = "off";
    }
    if (strcmp(name, "help") == 0 || strcmp(name, "config") == 0)
        return refuse(error, "%s belongs on the command line: remove it", name);

    const command *user = user_of(state, name);
    if (!user && state->section)
        return refuse(error, "%s has no option '%.60s': see 'rtty-tu %s --help'",
                      state->section->name, name, state->section->name);
    if (!user)
        return refuse(error, "there is no option '%.60s': use a long name from --help", name);
    if (user == command_of(state->call))
        return set(state->call, name, value, error);

    invocation *trial = invocation_create(user, error);
    const bool good = trial && set(trial, name, value, error);
    invocation_destroy(trial);
    return good;
}

bool config_apply(invocation *call, const void *bytes, size_t count, rtty_error *error)
{
    config_state state = {call, NULL};
    const config_reader reader = {enter_section, take_setting, &state};
    return config_parse(bytes, count, &reader, error);
}

/* By the XDG rule, a folder that is not an absolute path counts as not set. */
static bool find_usual_file(char path[PATH_BYTES])
{
    const char *folder = getenv("XDG_CONFIG_HOME");
    const char *home = getenv("HOME");
    if (folder && *folder == '/')
        return snprintf(path, PATH_BYTES, "%s/rtty-tu/config", folder) < PATH_BYTES;
    return home && snprintf(path, PATH_BYTES, "%s/.config/rtty-tu/config", home) < PATH_BYTES;
}

static bool cannot_read(const char *path, rtty_error *error)
{
    return failure(error, "cannot read the configuration %.300s: %s; mend it, or use --config none",
                   path, strerror(errno));
}

static bool apply_file(invocation *call, FILE *file, const char *path, rtty_error *error)
{
    char *bytes = malloc(CONFIG_MAX_BYTES + 1);
    if (!bytes)
        return out_of_memory(error);
    const size_t count = fread(bytes, 1, CONFIG_MAX_BYTES + 1, file);
    rtty_error cause;
    const bool applied = ferror(file) ? cannot_read(path, error)
                                      : config_apply(call, bytes, count, &cause) ||
                                            refuse(error, "%.200s: %s", path, cause.message);
    free(bytes);
    return applied;
}

bool config_load(invocation *call, rtty_error *error)
{
    const char *named = ((const general_values *)values_of(call, &general_options))->config;
    char usual[PATH_BYTES];
    if (named ? strcmp(named, "none") == 0 : !find_usual_file(usual))
        return true;

    const char *path = named ? named : usual;
    FILE *file = fopen(path, "rb");
    if (!file) {
        const bool absent = errno == ENOENT || errno == ENOTDIR;
        return (absent && !named) || cannot_read(path, error);
    }
    const bool applied = apply_file(call, file, path, error) &&
                         invocation_set(call, "config", path, ORIGIN_CONFIG, error);
    fclose(file);
    return applied;
}
