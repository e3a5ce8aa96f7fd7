#include "bench/overlap.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "bench/command.h"
#include "support/jamming.h"
#include "support/pile_up.h"

/* About what one caller sends, so that -n sets the length of these runs too. */
enum { CHARACTERS_A_PILE_UP = 20 };
enum { TIMED_PILE_UPS = 20 };

static const struct {
    const char *name;
    const pile_conditions *conditions;
} crowds[] = {
    {"two callers", &two_callers},
    {"three callers", &three_callers},
    {"6 to 15 dB under another", &caller_underneath},
};

static const struct {
    const char *name;
    const jam_conditions *conditions;
} jams[] = {
    {"a carrier", &carrier_on_a_tone},
    {"Morse", &morse_on_a_tone},
    {"a typist, with either", &jammed_typist},
};

static size_t overs_in(const comparison *match, size_t characters_each)
{
    return (match->length + characters_each - 1) / characters_each;
}

static pile_ups *record_pile_ups(const comparison *match, const pile_conditions *conditions,
                                 size_t count)
{
    pile_ups *piles = pile_ups_make(conditions, count, &(dice){match->seed});
    comparison_write(match, &piles->audio);
    return piles;
}

typedef struct {
    const char *words[8];
} command_line;

static command_line decode_with(const comparison *match, const char *flag)
{
    return (command_line){
        {match->program, "decode", "-q", "--preset", "ham", flag, match->wav_path}};
}

/* Each line opens with its mark tone and a colon. */
static void blank_labels(char *text)
{
    for (char *line = text; *line; line += strspn(line, "\n")) {
        const size_t label = strcspn(line, ":");
        memset(line, ' ', label + (line[label] == ':'));
        line += strcspn(line, "\n");
    }
}

static void blank_all_but_merged(char *text)
{
    for (bool is_merged = false; *text; text++) {
        const bool opens = *text == '{';
        is_merged &= *text != '}';
        *text = (char)(is_merged ? *text : ' ');
        is_merged |= opens;
    }
}

/* `keep_words` blanks all of the output that is not to be scored. */
static pile_score score_decode(const comparison *match, const pile_conditions *conditions,
                               const char *flag, void (*keep_words)(char *text))
{
    pile_ups *piles = record_pile_ups(match, conditions, overs_in(match, CHARACTERS_A_PILE_UP));
    size_t count = 0;
    char *copied = comparison_output(match, decode_with(match, flag).words, &count);
    keep_words(copied);
    const pile_score score = pile_ups_score(piles, copied);
    free(copied);
    pile_ups_free(piles);
    return score;
}

static void measure_crowds(const comparison *match)
{
    puts("# Callers who answer together, by decode --all, in percent");
    printf("%-28s calls_copied characters_printed\n", "condition");
    for (size_t i = 0; i < COUNT_OF(crowds); i++) {
        const pile_score score = score_decode(match, crowds[i].conditions, "--all", blank_labels);
        printf("%-28s%13.1f%19.1f\n", crowds[i].name, score.copied_percent, score.printed_percent);
    }
}

static void measure_repeats(const comparison *match)
{
    const pile_score score =
        score_decode(match, &weak_repeating_caller, "--merge", blank_all_but_merged);
    puts("# A weak call sent three times, by decode --merge, in percent of the overs");
    printf("%-28s        right              wrong\n", "condition");
    printf("%-28s%13.1f%19.1f\n", "-11 to -5 dB, fading", score.copied_percent,
           100 * (double)score.wrong_words / (double)overs_in(match, CHARACTERS_A_PILE_UP));
}

/* Processor time is set against the time that the callers are on the air, without the gaps. */
static void time_three_callers(const comparison *match)
{
    pile_ups *piles = record_pile_ups(match, &three_callers, TIMED_PILE_UPS);
    double on_air_s = 0;
    for (size_t pile = 0; pile < TIMED_PILE_UPS; pile++) {
        const pile_caller *first = &piles->callers[pile * three_callers.callers];
        interval span_s = {INFINITY, 0};
        for (const pile_caller *each = first; each < first + three_callers.callers; each++)
            span_s = (interval){fmin(span_s.low, each->start_s), fmax(span_s.high, each->end_s)};
        on_air_s += span_s.high - span_s.low;
    }
    printf("# Three callers take %.2f %% of a processor while they call\n",
           100 * command_processor_s(match, decode_with(match, "--all").words) / on_air_s);
    pile_ups_free(piles);
}

static void measure_jams(const comparison *match)
{
    puts("# Character errors in percent, by the library built in here: a jammer near a tone");
    printf("%-28s      told    untold\n", "condition");
    for (size_t i = 0; i < COUNT_OF(jams); i++) {
        const jam_conditions *conditions = jams[i].conditions;
        const size_t count = overs_in(match, conditions->length);
        printf("%-28s%10.2f%10.2f\n", jams[i].name,
               jammed_error_percent(conditions, count, true, &(dice){match->seed}),
               jammed_error_percent(conditions, count, false, &(dice){match->seed}));
    }
}

void measure_overlap(comparison *match)
{
    measure_crowds(match);
    time_three_callers(match);
    measure_repeats(match);
    measure_jams(match);
}
