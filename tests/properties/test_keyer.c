/* What every keyer keeps to, whatever the paddles do. */
#include <string.h>

#include "cw/keyer/script.h"
#include "rtty/morse.h"
#include "support/morse_station.h"
#include "support/suite.h"

enum { STEPS = 300, SEEDS = 40 };

static key_log keyed;

typedef struct {
    rtty_keyer_config config;
    script_step steps[STEPS];
    int64_t unit_ns, extra_ns;
} trial;

static void run_trial(const trial *run, dice *cuts)
{
    keyed.count = 0;
    rtty_keyer *keyer = rtty_keyer_create(&run->config, NULL);
    for (int64_t i = 0, now_ns = 0; i < STEPS; i++) {
        while (cuts && (now_ns += dice_below(cuts, 20 * NS_PER_MS)) < run->steps[i].time_ns)
            rtty_keyer_advance(keyer, now_ns);
        now_ns = run->steps[i].time_ns;
        rtty_keyer_set_paddles(keyer, now_ns, run->steps[i].paddles);
    }
    rtty_keyer_advance(keyer, run->steps[STEPS - 1].time_ns + 10 * NS_PER_S);
    rtty_keyer_destroy(keyer);
}

/* Steps fall on a coarse grid, so that many coincide with the keyer's own events. */
static trial random_trial(int number)
{
    dice rng = {(uint64_t)number + 1};
    const int64_t unit_ms = 24 * (1 + (int64_t)dice_below(&rng, 5));
    const int64_t extra_eighths = (int64_t)dice_below(&rng, 7) - 3;
    trial run = {.config = {.size = sizeof(rtty_keyer_config),
                            .ratio = 3,
                            .debounce_ms = 5,
                            .on_key = log_key,
                            .context = &keyed,
                            .mode = (rtty_keyer_mode)(number / SEEDS),
                            .wpm = 1200.0 / (double)unit_ms,
                            .weight_percent = 50 + 6.25 * (double)extra_eighths,
                            .autospace = dice_below(&rng, 2)},
                 .unit_ns = unit_ms * NS_PER_MS,
                 .extra_ns = unit_ms * NS_PER_MS * extra_eighths / 8};
    const unsigned states = run.config.mode == RTTY_KEYER_BUG ? 2 : 4;
    int64_t time_ns = 0;
    for (size_t i = 0; i < STEPS; i++) {
        time_ns += run.unit_ns / 4 * (1 + dice_below(&rng, dice_below(&rng, 4) ? 6 : 40));
        run.steps[i] = (script_step){time_ns, i + 1 < STEPS ? dice_below(&rng, states) : 0};
    }
    run_trial(&run, NULL);
    ck_assert_uint_gt(keyed.count, 100);
    return run;
}

START_TEST(marks_and_spaces_have_only_legal_lengths)
{
    const trial run = random_trial(_i);
    const bool autospaces = run.config.autospace && run.config.mode != RTTY_KEYER_BUG;
    bool legal = true;
    for (size_t i = 0; i < keyed.count; i += 2) {
        const int64_t mark_ns = keyed.at_ns[i + 1] - keyed.at_ns[i] - run.extra_ns;
        const int64_t space_ns =
            i ? keyed.at_ns[i] - keyed.at_ns[i - 1] + run.extra_ns : run.unit_ns;
        legal &= mark_ns == run.unit_ns || mark_ns == 3 * run.unit_ns;
        legal &= space_ns == run.unit_ns || space_ns >= (autospaces ? 3 : 1) * run.unit_ns;
        legal &= run.config.mode != RTTY_KEYER_ULTIMATIC || keyed.at_ns[i] % (2 * run.unit_ns) == 0;
    }
    ck_assert(legal);
}
END_TEST

/* When the next mark of this paddle's kind starts, from `time_ns` on. */
static int64_t next_mark_ns(const trial *run, unsigned paddle, int64_t time_ns)
{
    const int64_t length_ns = (paddle == RTTY_PADDLE_DOT ? 1 : 3) * run->unit_ns + run->extra_ns;
    for (size_t i = 0; i < keyed.count; i += 2)
        if (keyed.at_ns[i] >= time_ns && keyed.at_ns[i + 1] - keyed.at_ns[i] == length_ns)
            return keyed.at_ns[i];
    return NEVER_NS;
}

static bool is_busy(const trial *run, int64_t time_ns)
{
    for (size_t i = 0; i < keyed.count; i += 2)
        if (time_ns > keyed.at_ns[i] &&
            time_ns <= keyed.at_ns[i + 1] - run->extra_ns + run->unit_ns)
            return true;
    return false;
}

/* Mode B also fills a memory when its paddle is held as the other's element starts. */
static bool is_latched(const trial *run, unsigned paddle, size_t step)
{
    const int64_t now_ns = run->steps[step].time_ns;
    bool latched = false;
    for (size_t i = 0, then = 0; i < keyed.count && keyed.at_ns[i] < now_ns; i += 2) {
        while (run->steps[then + 1].time_ns <= keyed.at_ns[i])
            then++;
        const bool own = next_mark_ns(run, paddle, keyed.at_ns[i]) == keyed.at_ns[i];
        latched = !own && (latched || run->steps[then].paddles & paddle);
    }
    return latched;
}

/*
 * A tap is answered by the next mark of its kind, and fills that memory until then. It must be
 * answered within the two elements that can be ahead of it, and after every earlier tap. The
 * keyers with no memory owe this only to a lone paddle that finds them at rest.
 */
START_TEST(a_tap_into_an_empty_memory_is_never_lost_or_reordered)
{
    trial run = random_trial(_i);
    const bool remembers = run.config.mode <= RTTY_KEYER_IAMBIC_B;
    run.config.autospace &= remembers;
    run_trial(&run, NULL);
    int64_t full_until_ns[3] = {-1, -1, -1};
    int64_t last_answer_ns = -1;
    unsigned taps = 0;
    for (size_t i = 0; i < STEPS; i++) {
        const script_step step = run.steps[i];
        const unsigned closing = step.paddles & ~(i ? run.steps[i - 1].paddles : 0);
        for (unsigned paddle = RTTY_PADDLE_DOT; paddle <= RTTY_PADDLE_DASH; paddle++) {
            if (!(closing & paddle) || step.time_ns <= full_until_ns[paddle] ||
                (!remembers && (step.paddles != paddle || is_busy(&run, step.time_ns))))
                continue;
            if (run.config.mode == RTTY_KEYER_IAMBIC_B && is_latched(&run, paddle, i))
                continue;
            const int64_t answer_ns = next_mark_ns(&run, paddle, step.time_ns);
            if (answer_ns > step.time_ns + 8 * run.unit_ns)
                ck_abort_msg("the tap of step %zu was lost", i);
            if (answer_ns <= last_answer_ns)
                ck_abort_msg("the tap of step %zu overtook another", i);
            last_answer_ns = full_until_ns[paddle] = answer_ns;
            taps++;
        }
    }
    ck_assert_uint_gt(taps, 5);
}
END_TEST

START_TEST(how_time_is_cut_up_changes_nothing)
{
    const trial run = random_trial(_i * SEEDS);
    static key_log whole;
    whole = keyed;
    run_trial(&run, &(dice){1});
    ck_assert_uint_eq(keyed.count, whole.count);
    ck_assert_mem_eq(keyed.at_ns, whole.at_ns, whole.count * sizeof *whole.at_ns);
}
END_TEST

void add_tests(TCase *tests)
{
    const int timed_modes = RTTY_KEYER_BUG + 1;
    tcase_add_loop_test(tests, marks_and_spaces_have_only_legal_lengths, 0, timed_modes * SEEDS);
    tcase_add_loop_test(tests, a_tap_into_an_empty_memory_is_never_lost_or_reordered, 0,
                        timed_modes * SEEDS);
    tcase_add_loop_test(tests, how_time_is_cut_up_changes_nothing, 0, timed_modes + 1);
}
