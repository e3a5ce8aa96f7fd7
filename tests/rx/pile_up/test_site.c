/* With no channel on a frequency, what is separated there must itself prove to be callers. */
#include <stdlib.h>

#include "base/numbers.h"
#include "rx/modes.h"
#include "rx/pile_up/site.h"
#include "support/station.h"
#include "support/suite.h"

static void count_character(void *count, const rtty_event *event)
{
    *(size_t *)count += event->kind == RTTY_EVENT_CHARACTER;
}

/* How many characters a site on the ham tones gives out. No first reading competes with them. */
static size_t characters_read(const recording *audio, bool is_guessed)
{
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = audio->rate_hz;
    config.all = true;
    const rtty_signal ham = test_station_preset("ham").signal;
    settings set;
    ck_assert(settings_take(&set, &ham, &config, NULL));
    front_end *front = front_end_create(&set.config, &set.front);
    for (size_t done = 0; done < audio->count;)
        done += front_end_push(front, audio->samples + done, audio->count - done);

    const working_audio *heard = front_end_audio(front);
    rtty_report report = {0};
    size_t count = 0;
    const suspects first = {&set, heard,
                            .dispatcher = dispatcher_create(&set, heard, &report, NULL, NULL)};
    site_tools *tools = must_allocate(0, sizeof *tools);
    tools->first = &first;
    tools->separator = separator_create(heard->rate_hz);
    tools->rereader = rereader_create(&set, heard);
    tools->editor = editor_create(&set, &report, count_character, &count);
    site own = {.is_open = true, .heard = {settings_usual_signal(&set), is_guessed, .snr_db = NAN}};
    site_settle(&own, tools, AUDIO_ENDS);

    editor_destroy(tools->editor);
    rereader_destroy(tools->rereader);
    separator_destroy(tools->separator);
    free(tools);
    dispatcher_destroy(first.dispatcher);
    front_end_destroy(front);
    return count;
}

typedef struct {
    const char *name;
    double second_baud, second_db, snr_db, spread_hz;
    bool is_believed;
} scene;

static const scene scenes[] = {
    {"two callers", 45.45, 0, 0, 0, true},
    /* The faster keying is separated as a source, but nothing is read from it. */
    {"one caller over faster keying", 50, -4, 25, 0, false},
    {"two callers that flutter has made unreadable", 45.45, 0, 0, 18, false},
};

static recording record(const scene *chosen, dice *rng)
{
    static const char *const texts[] = {" K1ABC K1ABC K1ABC ", " DL2XY DL2XY DL2XY DL2XY "};
    recording audio = hf_noise(8000, 6, chosen->snr_db, rng);
    for (int k = 0; k < 2; k++) {
        test_station station = test_station_preset("ham");
        station.signal.mark_hz += 30 * k;
        station.signal.space_hz += 30 * k;
        station.signal.baud = k ? chosen->second_baud : station.signal.baud;
        station.lead_s = station.tail_s = 0.2;
        radio_wave wave = test_station_send(&station, texts[k], rng);
        hf_fade(&wave, 0.001, chosen->spread_hz, rng);
        hf_add_wave(&audio, &wave, 0.3 + 0.23 * k, k * chosen->second_db);
    }
    return audio;
}

/*
 * Each scene must be read where there is a channel, so that only the guess can be why it is not.
 * Now and then noise changes what is separated, so most seeds are enough.
 */
START_TEST(a_guess_is_believed_only_if_two_are_heard_and_one_is_readable)
{
    enum { SEEDS = 5 };
    const scene *chosen = &scenes[_i];
    int right = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        recording audio = record(chosen, &(dice){seed});
        const size_t on_a_channel = characters_read(&audio, false);
        const size_t guessed = characters_read(&audio, true);
        right += on_a_channel > 0 && guessed == (chosen->is_believed ? on_a_channel : 0);
        free(audio.samples);
    }
    ck_assert_msg(2 * right > SEEDS, "%s: judged rightly in %d of %d", chosen->name, right, SEEDS);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_guess_is_believed_only_if_two_are_heard_and_one_is_readable, 0,
                        COUNT_OF(scenes));
}
