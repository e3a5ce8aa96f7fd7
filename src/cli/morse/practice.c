#include "cli/morse/practice.h"

#include <limits.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base/error.h"
#include "sys/clock.h"
#include "sys/output.h"
#include "sys/own_stderr.h"

#define KOCH_WORD "koch:"

enum { WORDS_A_LINE = 5 };

typedef struct {
    practice_lesson lesson;
    unsigned words, seed;
} practice_values;

static bool parse_practice(const char *text, void *field, rtty_error *error)
{
    practice_lesson *lesson = field;
    double count = 0;
    if (strcasecmp(text, "groups") == 0)
        *lesson = (practice_lesson){.kind = PRACTICE_GROUPS};
    else if (strcasecmp(text, "calls") == 0)
        *lesson = (practice_lesson){.kind = PRACTICE_CALLS};
    else if (strncasecmp(text, KOCH_WORD, strlen(KOCH_WORD)) == 0 &&
             parse_number("practice", text + strlen(KOCH_WORD), KOCH_MIN_CHARACTERS,
                          KOCH_MAX_CHARACTERS, &count, NULL) &&
             count == floor(count))
        *lesson = (practice_lesson){.kind = PRACTICE_KOCH, .characters = (unsigned)count};
    else
        return refuse(error,
                      "--practice cannot be '%.60s': use koch:%d to koch:%d, groups or calls", text,
                      KOCH_MIN_CHARACTERS, KOCH_MAX_CHARACTERS);
    return true;
}

static const practice_values defaults = {.words = 20};

static const option table[] = {
    {"practice", "koch:N|groups|calls", "send random Morse to learn from, and then print its text",
     CUSTOM_IN(practice_values, lesson, parse_practice)},
    {"words", "N", "this many groups or calls (default 20)",
     INTEGER_IN(practice_values, words, 1, PRACTICE_MOST_WORDS)},
    {"seed", "N", "the same number gives the same lesson (default: a new one each time)",
     INTEGER_IN(practice_values, seed, 0, INT_MAX)},
};

const option_group practice_options = OPTION_GROUP("Practice", table, defaults);

bool practice_is_asked(const invocation *call)
{
    return origin_of(call, "practice") != ORIGIN_DEFAULT;
}

bool check_no_practice_options(const invocation *call, rtty_error *error)
{
    return (!was_typed(call, "words") && !was_typed(call, "seed")) ||
           refuse(error, "--words and --seed are for a lesson: add --practice");
}

void practice_write(const invocation *call, practice_sheet *sheet)
{
    const practice_values *values = values_of(call, &practice_options);
    practice_lesson lesson = values->lesson;
    lesson.state = origin_of(call, "seed") != ORIGIN_DEFAULT
                       ? values->seed
                       : (uint64_t)seconds_to_ns(utc_now_s()) + (uint64_t)getpid();
    char *end = sheet->text;
    for (unsigned count = 1; count <= values->words; count++) {
        practice_next_word(&lesson, end);
        end += strlen(end);
        *end++ = count % WORDS_A_LINE ? ' ' : '\n';
    }
    end[-1] = '\0';
}

bool practice_show(const practice_sheet *sheet, size_t sent_bytes, const morse_plan *plan,
                   rtty_error *error)
{
    if (plan->print != ECHO_NOTHING || sent_bytes == 0)
        return true;
    const bool is_taken = plan->audio.path && strcmp(plan->audio.path, "-") == 0;
    FILE *out = is_taken ? own_stderr() : stdout;
    fprintf(out, "%.*s\n", (int)sent_bytes, sheet->text);
    return output_flush(out, is_taken ? "standard error" : "standard output", error);
}
