#include "cli/command.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static const general_values general_defaults = {0};

static const option general_table[] = {
    {"verbose", NULL, "print status lines even if standard error is not a terminal",
     FLAG_IN(general_values, verbose), .letter = 'v'},
    {"quiet", NULL, "print no status lines or notes, only errors", FLAG_IN(general_values, quiet),
     .letter = 'q'},
    {"config", "FILE", "read this in place of ~/.config/rtty-tu/config; none reads nothing",
     TEXT_IN(general_values, config)},
    {"help", NULL, "list every option; -h gives only the main ones", FLAG_IN(general_values, help),
     .letter = 'h'},
};

const option_group general_options = OPTION_GROUP("General", general_table, general_defaults);

/* A copy of an option's text, which lasts as long as the invocation that may point into it. */
typedef struct kept_text {
    struct kept_text *next;
    char text[];
} kept_text;

typedef struct {
    void *values;
    void *overruled; /* scratch space in which to check a value that a later origin has overruled */
    option_origin *origins;
} group_state;

struct invocation {
    const command *command;
    group_state groups[MAX_GROUPS + 1];
    bool typed_letters[UCHAR_MAX + 1];
    kept_text *texts;
    char **operands;
    size_t operand_count;
};

typedef struct {
    const option *row; /* NULL if there is no such option */
    size_t group, index;
} option_place;

const command *command_named(const char *name)
{
    const command *const *each = commands;
    while (*each && strcmp((*each)->name, name) != 0)
        each++;
    return *each;
}

const option_group *command_group(const command *which, size_t index)
{
    size_t count = 0;
    while (count < MAX_GROUPS && which->groups[count])
        count++;
    return index < count ? which->groups[index] : index == count ? &general_options : NULL;
}

/* Finds by the first `length` bytes of `name`, or by letter if `name` is NULL. */
static option_place find_option(const command *which, const char *name, size_t length, char letter)
{
    const option_group *group;
    for (size_t g = 0; (group = command_group(which, g)); g++)
        for (size_t i = 0; i < group->count; i++) {
            const option *row = &group->options[i];
            if (name ? strncmp(row->name, name, length) == 0 && !row->name[length]
                     : row->letter == letter)
                return (option_place){row, g, i};
        }
    return (option_place){0};
}

const option *command_option(const command *which, const char *name)
{
    return find_option(which, name, strlen(name), 0).row;
}

const option *command_letter(const command *which, char letter)
{
    return find_option(which, NULL, 0, letter).row;
}

invocation *invocation_create(const command *which, rtty_error *error)
{
    static char *no_operands[] = {NULL};
    invocation *call = calloc(1, sizeof *call);
    if (!call) {
        out_of_memory(error);
        return NULL;
    }
    call->command = which;
    call->operands = no_operands;
    const option_group *group;
    for (size_t g = 0; (group = command_group(which, g)); g++) {
        group_state *state = &call->groups[g];
        state->values = malloc(group->size);
        state->overruled = calloc(1, group->size);
        state->origins = calloc(group->count, sizeof *state->origins);
        if (!state->values || !state->overruled || !state->origins) {
            invocation_destroy(call);
            out_of_memory(error);
            return NULL;
        }
        memcpy(state->values, group->defaults, group->size);
    }
    return call;
}

void invocation_destroy(invocation *call)
{
    if (!call)
        return;
    for (size_t g = 0; g < COUNT_OF(call->groups); g++) {
        free(call->groups[g].values);
        free(call->groups[g].overruled);
        free(call->groups[g].origins);
    }
    while (call->texts) {
        kept_text *next = call->texts->next;
        free(call->texts);
        call->texts = next;
    }
    free(call);
}

static bool refuse_unknown(const invocation *call, const char *dashes, const char *name,
                           size_t length, rtty_error *error)
{
    const char *command_name = call->command->name;
    return refuse(error, "%s has no option %s%.*s: see 'rtty-tu %s --help'", command_name, dashes,
                  (int)min_size(length, 60), name, command_name);
}

bool invocation_set(invocation *call, const char *name, const char *text, option_origin origin,
                    rtty_error *error)
{
    const option_place place = find_option(call->command, name, strlen(name), 0);
    if (!place.row)
        return refuse_unknown(call, "--", name, strlen(name), error);

    const size_t bytes = strlen(text) + 1;
    kept_text *kept = malloc(sizeof *kept + bytes);
    if (!kept)
        return out_of_memory(error);
    memcpy(kept->text, text, bytes);
    kept->next = call->texts;
    call->texts = kept;

    group_state *state = &call->groups[place.group];
    if (origin < state->origins[place.index])
        return option_store(place.row, kept->text, state->overruled, error);
    state->origins[place.index] = origin;
    return option_store(place.row, kept->text, state->values, error);
}

typedef struct {
    char **next, **end;
} word_queue;

/* Sets `row` from the text attached to it, or else from the next word. */
static bool take_value(invocation *call, const option *row, const char *attached, word_queue *words,
                       rtty_error *error)
{
    const char *text = attached;
    if (!text && row->kind == OPTION_FLAG)
        text = "on";
    if (!text && words->next < words->end)
        text = *words->next++;
    if (!text)
        return refuse(error, "--%s needs a value: use --%s %s", row->name, row->name, row->value);
    return invocation_set(call, row->name, text, ORIGIN_COMMAND_LINE, error);
}

/* Names are never abbreviated, so that a new option cannot break an old script. */
static bool parse_long(invocation *call, const char *word, word_queue *words, rtty_error *error)
{
    const size_t length = strcspn(word, "=");
    const option *row = find_option(call->command, word, length, 0).row;
    if (row)
        return take_value(call, row, word[length] ? word + length + 1 : NULL, words, error);
    row = strncmp(word, "no-", 3) == 0 ? command_option(call->command, word + 3) : NULL;
    if (row && (row->kind == OPTION_FLAG || row->kind == OPTION_SWITCH))
        return take_value(call, row, "off", words, error);
    return refuse_unknown(call, "--", word, length, error);
}

static bool parse_letters(invocation *call, const char *word, word_queue *words, rtty_error *error)
{
    for (const char *letter = word; *letter; letter++) {
        const option *row = command_letter(call->command, *letter);
        if (!row)
            return refuse_unknown(call, "-", word, strlen(word), error);
        call->typed_letters[(unsigned char)*letter] = true;
        if (row->kind != OPTION_FLAG)
            return take_value(call, row, letter[1] ? letter + 1 : NULL, words, error);
        if (!take_value(call, row, NULL, words, error))
            return false;
    }
    return true;
}

static bool check_operands(const invocation *call, rtty_error *error)
{
    const command *which = call->command;
    const size_t most = !which->operands ? 0 : strstr(which->operands, "...") ? (size_t)-1 : 1;
    if (call->operand_count <= most)
        return true;
    return refuse(error, "%s does not expect '%.200s': see 'rtty-tu %s --help'", which->name,
                  call->operands[most], which->name);
}

bool invocation_parse(invocation *call, char **words, size_t count, rtty_error *error)
{
    word_queue queue = {words, words + count};
    bool options_ended = false;
    call->operands = words;
    while (queue.next < queue.end) {
        char *word = *queue.next++;
        const bool is_option =
            word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
        if (options_ended || !is_option)
            words[call->operand_count++] = word;
        else if (strcmp(word, "--") == 0)
            options_ended = true;
        else if (word[1] == '-' ? !parse_long(call, word + 2, &queue, error)
                                : !parse_letters(call, word + 1, &queue, error))
            return false;
    }
    words[call->operand_count] = NULL;
    return check_operands(call, error);
}

const command *command_of(const invocation *call)
{
    return call->command;
}

const void *values_of(const invocation *call, const option_group *group)
{
    for (size_t g = 0; g < COUNT_OF(call->groups); g++)
        if (command_group(call->command, g) == group)
            return call->groups[g].values;
    return NULL;
}

option_origin origin_of(const invocation *call, const char *name)
{
    const option_place place = find_option(call->command, name, strlen(name), 0);
    return place.row ? call->groups[place.group].origins[place.index] : ORIGIN_DEFAULT;
}

bool was_typed(const invocation *call, const char *name)
{
    return origin_of(call, name) == ORIGIN_COMMAND_LINE;
}

bool letter_was_typed(const invocation *call, char letter)
{
    return call->typed_letters[(unsigned char)letter];
}

const char *first_typed(const invocation *call, const char *const *names)
{
    while (*names && !was_typed(call, *names))
        names++;
    return *names;
}

const char *first_typed_in(const invocation *call, const option_group *group)
{
    for (size_t i = 0; i < group->count; i++)
        if (was_typed(call, group->options[i].name))
            return group->options[i].name;
    return NULL;
}

size_t operand_count(const invocation *call)
{
    return call->operand_count;
}

const char *const *operands_of(const invocation *call)
{
    return (const char *const *)call->operands;
}
