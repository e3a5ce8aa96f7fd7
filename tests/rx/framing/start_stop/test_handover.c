/* Whether the character after a break is the same sender's. */
#include "rx/framing/start_stop/handover.h"
#include "rx/modes.h"
#include "support/suite.h"

#define BAUD 50.0
#define PERIOD_S 0.15

enum { BEFORE = 6, AFTER = 3 };

/* A strong character, whose tones are `off_hz` from the usual ones. */
static envelope_character character_at(double start_s, int run, double off_hz)
{
    envelope_character made = {start_s, start_s + 7 / BAUD, .run = run, .period_s = PERIOD_S,
                               .offset = CENTRE_OFFSET};
    for (unsigned tone = 0; tone < TONES; tone++) {
        made.tones[tone] =
            (tone_sound){(tone == MARK_TONE ? 1000 : 1170) + off_hz, .weight = 3, .noise = 1};
        made.tones[tone].spectrum[CENTRE_OFFSET] = 300;
    }
    return made;
}

static const struct {
    const char *preset, *rule;
    double gap_periods, off_hz; /* the gap is from the last start */
    float lead_units;           /* -1 if the signal never went */
    sender_change kind;
    bool typist;
} breaks[] = {
    {"ham", "no-break", 1, 30, -1, SENDER_GOES_ON, false},   /* a step of the dial */
    {"ham", "no-break", 4, 0, 0, SENDER_GOES_ON, false},     /* a fade, on the clock */
    {"ham", "new-clock", 4.5, 0, 0, SENDER_RESUMES, false},  /* a fade that lost the clock */
    {"ham", "switched-on", 4.5, 0, 5, SENDER_IS_NEW, false}, /* a lead of mark */
    {"ham", "switched-on", 4, 0, 12, SENDER_IS_NEW, false},  /* too long to be a character's */
    {"ham", "other-tones", 4, 12, 0, SENDER_IS_NEW, false},  /* a caller */
    {"ham", "no-break", 4.5, 12, -1, SENDER_GOES_ON, true},  /* a typist's tones wander more */
    {"ham", "long-absence", 30, 0, 0, SENDER_IS_NEW, false}, /* too long for a fade */
    {"ham", "no-break", 30, 0, -1, SENDER_GOES_ON, true},    /* idle mark may last any time */
    {"tdd", "one-sender", 30, 40, 5, SENDER_RESUMES, true}};

START_TEST(each_kind_of_break_is_judged_by_its_own_rule)
{
    envelope_character all[BEFORE + AFTER];
    for (int n = 0; n < BEFORE; n++)
        all[n] = character_at(n * PERIOD_S, breaks[_i].typist ? 0 : n, 0);
    for (int n = 0; n < AFTER; n++)
        all[BEFORE + n] = character_at((BEFORE - 1 + breaks[_i].gap_periods + n) * PERIOD_S, n,
                                       breaks[_i].off_hz);
    all[BEFORE].arrives = breaks[_i].lead_units >= 0;
    all[BEFORE].lead_units = fmaxf(0, breaks[_i].lead_units);
    rtty_signal signal = RTTY_SIGNAL_DEFAULTS;
    rtty_signal_preset(&signal, breaks[_i].preset, NULL);
    const handover change = handover_between(
        (character_run){all, BEFORE}, (character_run){all + BEFORE, AFTER}, mode_of(&signal), BAUD);
    ck_assert_str_eq(change.rule, breaks[_i].rule);
    ck_assert_int_eq(change.kind, breaks[_i].kind);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_kind_of_break_is_judged_by_its_own_rule, 0, COUNT_OF(breaks));
}
