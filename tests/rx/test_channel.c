/* A channel's policy, with a framing whose status the test sets. */
#include "rx/channel.h"
#include "rx/modes.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, BLOCK = 250 };

static struct {
    framing_status status;
    framing_start started;
    bool covers;
    int blocks;
} scripted;

static void *create(const settings *set, const working_audio *audio, copier *out)
{
    (void)set, (void)audio, (void)out;
    return &scripted;
}

static void start(void *self, const framing_start *where)
{
    (void)self;
    scripted.started = *where;
    scripted.status = (framing_status){.seen = *where->seen, .read_s = -INFINITY};
}

static void advance(void *self, int64_t end)
{
    (void)self, (void)end;
    scripted.blocks++;
}

static void stop(void *self, bool final)
{
    (void)self, (void) final;
}

static const framing_status *status(const void *self)
{
    (void)self;
    return &scripted.status;
}

static bool covers(const void *self, const sighting *found)
{
    (void)self, (void)found;
    return scripted.covers;
}

static void destroy(void *self)
{
    (void)self;
}

static const framing scripted_framing = {
    "scripted", NULL, create, start, advance, stop, status, covers, .destroy = destroy};

static settings set;
static rx_mode mode;
static history side;
static const working_audio audio = {RATE_HZ, BLOCK, 1, &side};
static roster on_air;
static channel *own;
static sighting seen;

static void pass_time(double seconds)
{
    side.end += (int64_t)(seconds * RATE_HZ);
    channel_advance(own);
}

/* Opens the channel when 3 s of audio have come, to listen from 1 s. */
static void open_channel(void)
{
    memset(&scripted, 0, sizeof scripted);
    seen = (sighting){.signal = RTTY_SIGNAL_DEFAULTS};
    rtty_signal_preset(&seen.signal, "ham", NULL);
    settings_take(&set, &seen.signal, &(rtty_receiver_config)RTTY_RECEIVER_CONFIG_DEFAULTS, NULL);
    mode = *set.mode;
    set.framings[0] = mode.framings[RTTY_DEMOD_SEQUENCE] = &scripted_framing;
    set.modes[0] = &mode;
    side.end = (int64_t)3 * RATE_HZ;
    ck_assert(roster_init(&on_air, 1, NULL, NULL, (trace_observer){0}));
    own = channel_create(0, &on_air, (admission){.set = &set, .audio = &audio});
    channel_open(own, &seen, 1, "trial");
}

static void close_channel(void)
{
    channel_destroy(own);
    roster_free(&on_air);
}

START_TEST(it_catches_up_a_block_at_a_time)
{
    ck_assert_int_eq(scripted.blocks, 2 * RATE_HZ / BLOCK);
}
END_TEST

START_TEST(its_tones_are_free_from_the_last_character_that_its_format_explained)
{
    scripted.status.busy = scripted.status.fits = true;
    scripted.status.read_s = 3.5;
    pass_time(1);
    ck_assert(isinf(channel_claim(own).until_s));
    scripted.status.fits = false;
    scripted.status.read_s = 4.5;
    pass_time(1);
    ck_assert_double_eq(channel_claim(own).until_s, 3.5);
}
END_TEST

START_TEST(a_poor_signal_is_left_alone_for_a_while_once_a_trial_finds_nothing_better)
{
    scripted.status.busy = true;
    ck_assert(!channel_upheld_by(own, &seen));
    ck_assert(!channel_explains(own));
    scripted.covers = true;
    ck_assert(channel_upheld_by(own, &seen));
    pass_time(5);
    ck_assert(channel_explains(own));
    pass_time(10);
    ck_assert(!channel_explains(own));
    seen.side = 1;
    ck_assert(!channel_upheld_by(own, &seen));
}
END_TEST

START_TEST(a_channel_that_overlooked_a_signal_is_reopened_once_to_listen_narrowly)
{
    scripted.covers = true;
    ck_assert(scripted.started.narrow_until_s < 0);
    for (int n = 0; n < 5; n++)
        sighting_add(&seen, (timed_code){2 + n / 6.0, 1});
    ck_assert(!channel_upheld_by(own, &seen));
    channel_open(own, &seen, 1, "trial");
    ck_assert(scripted.started.narrow_until_s > 10);
    ck_assert(channel_upheld_by(own, &seen));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, open_channel, close_channel);
    tcase_add_test(tests, it_catches_up_a_block_at_a_time);
    tcase_add_test(tests, its_tones_are_free_from_the_last_character_that_its_format_explained);
    tcase_add_test(tests,
                   a_poor_signal_is_left_alone_for_a_while_once_a_trial_finds_nothing_better);
    tcase_add_test(tests, a_channel_that_overlooked_a_signal_is_reopened_once_to_listen_narrowly);
}
