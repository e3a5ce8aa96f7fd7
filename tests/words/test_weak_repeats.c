/* Holds merging to its error ceiling, with weak, fading callers through the real receiver. */
#include <stdio.h>
#include <stdlib.h>

#include "support/copy.h"
#include "support/pile_up.h"
#include "support/suite.h"
#include "words/merger.h"

enum { OVERS = 100 };

typedef struct {
    merger repeats;
    FILE *page;
} merging;

static void on_event(void *context, const rtty_event *event)
{
    merging *self = context;
    merger_take(&self->repeats, event);
    if (event->kind == RTTY_EVENT_END)
        merger_conclude(&self->repeats);
    for (merged_word next; merger_next(&self->repeats, &next);)
        fprintf(self->page, "%s\n", next.word.text);
}

START_TEST(most_calls_are_given_and_hardly_any_wrongly)
{
    pile_ups *piles = pile_ups_make(&weak_repeating_caller, OVERS, &(dice){1});
    char *merged = NULL;
    size_t length = 0;
    merging listener = {.page = open_memstream(&merged, &length)};
    const rtty_signal ham = test_station_preset("ham").signal;
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.on_event = on_event;
    config.context = &listener;
    receive_recording(&piles->audio, &ham, config);
    fclose(listener.page);

    const pile_score score = pile_ups_score(piles, merged);
    ck_assert_double_ge(score.copied_percent, 80);
    ck_assert_uint_le(score.wrong_words, 2);
    free(merged);
    pile_ups_free(piles);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, most_calls_are_given_and_hardly_any_wrongly);
}
