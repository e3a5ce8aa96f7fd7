#include "code/shift.h"

#include <math.h>
#include <string.h>

#include "code/mtk2.h"

/* The chance that the next code is FIGS, LTRS, or one that prints. The rest are spaces. */
typedef struct {
    double figs, ltrs, prints;
} next_code;

/* The small chances allow for idle LTRS, and for shifts that are repeated for safety. */
static const next_code in_case[] = {
    [IN_LETTERS] = {0.07, 0.01, 0.77}, [IN_FIGURES] = {0.007, 0.1, 0.74}};
static const next_code when_open[HABITS] = {[HABIT_UNSHIFTS] = {0.25, 0.02, 0.7},
                                            [HABIT_STAYS] = {0.02, 0.5, 0.45},
                                            [HABIT_RESTATES] = {0.4, 0.565, 0.005}};
/* Senders of every habit restate the shift on a new line. */
static const next_code on_new_line = {0.2, 0.2, 0.5};
#define SPACE_CHANCE 0.15
#define CONTROL_CHANCE 0.015 /* each of CR, LF and blank */
enum { PRINTING_CODES = 26 };

/*
 * How much less likely a sign is than the letter of its code. A digit or a stroke is as likely as
 * its letter, so that no word is ever taken for a number, nor any number for a word.
 */
#define PUNCTUATION_ODDS 0.2
#define RARE_SIGN_ODDS 0.04
/*
 * When the case is unknown, a digit is evidence of figures: digits are 80 % of all figures, but the
 * letters that share their codes are only 50 % of all letters.
 */
#define DIGIT_ODDS 1.6

/* The prior of each habit. Services that do not unshift are consistent; amateurs vary. */
static const double prior_with_usos[HABITS] = {0.6, 0.1, 0.3};
static const double prior_without_usos[HABITS] = {0.03, 0.94, 0.03};
/* The chance that the sender has changed: from one code to the next, and between transmissions. */
#define CHANGE_PER_CODE 0.0003
#define CHANGE_PER_TRANSMISSION 0.2

/* The share of errors that gives one particular wrong code, by how many of its bits differ. */
static const double error_share[] = {0, 0.13, 0.02, 0.01, 0.01, 0.01};
/*
 * A code's doubt is its chance of being wrong. Even a code that seems sure may be wrong if its
 * neighbours are doubtful, so a running mean over about ten codes is added to its own doubt.
 */
#define DOUBT_MEMORY 0.9
#define USUAL_DOUBT_WEIGHT 0.5
/* Less doubt than this counts as none, so that no text, however odd, overrules a clear signal. */
#define MIN_DOUBT 0.0002

/* Within a word the case does not change while the chance of figures is this near to a half. */
#define CASE_HYSTERESIS 0.2

static bool stays_in_figures(const shift_tracker *self, int habit)
{
    return habit == HABIT_STAYS || (habit == HABIT_RESTATES && !self->usos && !self->learn);
}

static double prior(const shift_tracker *self, int habit)
{
    const bool ruled_out = !self->learn && habit == (self->usos ? HABIT_STAYS : HABIT_UNSHIFTS);
    return ruled_out ? 0 : (self->usos ? prior_with_usos : prior_without_usos)[habit];
}

/* Moves a share of the belief in each case back to the prior of habits. */
static void forget(shift_tracker *self, double share)
{
    for (int in = 0; in < SENDER_CASES; in++) {
        double total = 0;
        for (int habit = 0; habit < HABITS; habit++)
            total += self->belief[habit][in];
        for (int habit = 0; habit < HABITS; habit++)
            self->belief[habit][in] +=
                share * (total * prior(self, habit) - self->belief[habit][in]);
    }
}

void shift_init(shift_tracker *self, rtty_code table, bool usos, bool learn)
{
    *self = (shift_tracker){.table = table, .usos = usos, .learn = learn, .belief = {{1}}};
    forget(self, 1);
}

static void put_in_case(shift_tracker *self, int in)
{
    for (int habit = 0; habit < HABITS; habit++) {
        double *belief = self->belief[habit];
        const double total = belief[IN_LETTERS] + (belief[IN_FIGURES] + belief[CASE_OPEN]);
        memset(belief, 0, sizeof self->belief[habit]);
        belief[in] = total;
    }
    self->latched = in;
    self->line_ended = false;
    self->last_code = 0;
}

void shift_restart(shift_tracker *self)
{
    put_in_case(self, IN_LETTERS);
    forget(self, CHANGE_PER_TRANSMISSION);
    self->russian_chance = 0;
    self->latched_russian = false;
}

static bool shifts_to_russian(const shift_tracker *self, unsigned code)
{
    return self->table == RTTY_CODE_MTK2 && code == MTK2_RUS;
}

static bool shifts_to_letters(const shift_tracker *self, unsigned code)
{
    return code == BAUDOT_LTRS || shifts_to_russian(self, code);
}

static bool prints(unsigned code)
{
    return baudot_character(RTTY_CODE_US, code, false) > ' ';
}

static bool ends_line(unsigned code)
{
    return code == BAUDOT_CR || code == BAUDOT_LF;
}

static bool is_among(char figure, const char *figures)
{
    return figure && strchr(figures, figure);
}

static double sign_odds(const shift_tracker *self, unsigned code)
{
    if (self->table == RTTY_CODE_MTK2 && mtk2_character(code, CASE_FIGURES) >= u'А')
        return 1;
    const char figure = baudot_character(self->table, code, true);
    /* SITOR-B's traffic is full of positions, such as 51-12.4N. */
    if (is_among(figure, "0123456789/") ||
        (self->table == RTTY_CODE_SITOR_B && is_among(figure, "-.")))
        return 1;
    return is_among(figure, ".,-?:()+=") ? PUNCTUATION_ODDS : RARE_SIGN_ODDS;
}

/* Rare signs are not penalised in a clear signal, nor when repeated: runs like ----- are common. */
static double figure_odds(const shift_tracker *self, unsigned code)
{
    return self->usual_doubt == 0 || code == self->last_code ? 1 : sign_odds(self, code);
}

/* What a code is, whatever the sender's habit and case. */
typedef struct {
    enum { TO_FIGURES, TO_LETTERS, WORD_SPACE, CONTROL, PRINTING } kind;
    double figure_odds;
} code_role;

static code_role role_of(const shift_tracker *self, unsigned code)
{
    if (code == BAUDOT_FIGS)
        return (code_role){TO_FIGURES, 0};
    if (shifts_to_letters(self, code))
        return (code_role){TO_LETTERS, 0};
    if (code == BAUDOT_SPACE)
        return (code_role){WORD_SPACE, 0};
    return prints(code) ? (code_role){PRINTING, figure_odds(self, code)} : (code_role){CONTROL, 0};
}

typedef struct {
    double chance;
    int in; /* the case that it leaves the sender in */
} transition;

static transition transition_for(const shift_tracker *self, int habit, int in, code_role code)
{
    const next_code *next = self->line_ended  ? &on_new_line
                            : in == CASE_OPEN ? &when_open[habit]
                                              : &in_case[in];
    if (code.kind == TO_FIGURES)
        return (transition){next->figs, IN_FIGURES};
    if (code.kind == TO_LETTERS)
        return (transition){next->ltrs, IN_LETTERS};
    if (code.kind == WORD_SPACE)
        return (transition){SPACE_CHANCE, in == IN_LETTERS ? IN_LETTERS : CASE_OPEN};
    if (code.kind == CONTROL)
        return (transition){CONTROL_CHANCE, in};
    if (in == IN_LETTERS || (in == CASE_OPEN && !stays_in_figures(self, habit)))
        return (transition){next->prints / PRINTING_CODES, IN_LETTERS};
    return (transition){next->prints / PRINTING_CODES * code.figure_odds, IN_FIGURES};
}

static double chance_of_receiving(unsigned sent, unsigned received, double doubt)
{
    unsigned wrong_bits = 0;
    for (unsigned bits = sent ^ received; bits; bits >>= 1)
        wrong_bits += bits & 1;
    return wrong_bits ? doubt * error_share[wrong_bits] : 1 - doubt;
}

/* Updates the running mean of doubt, and returns the chance that this code is wrong. */
static double update_doubt(shift_tracker *self, double confidence)
{
    const double own = (1 - confidence) / 2;
    self->usual_doubt = DOUBT_MEMORY * self->usual_doubt + (1 - DOUBT_MEMORY) * own;
    if (self->usual_doubt < MIN_DOUBT)
        self->usual_doubt = 0;
    return self->usual_doubt > 0 ? own + USUAL_DOUBT_WEIGHT * self->usual_doubt : 0;
}

static shift_reading choose_reading(const shift_tracker *self, double figure_chance)
{
    const bool in_word = prints(self->last_code) && self->reading != READ_AS_SHIFT;
    if (in_word && fabs(figure_chance - 0.5) < CASE_HYSTERESIS)
        return self->reading;
    return figure_chance > 0.5 ? READ_AS_FIGURE : READ_AS_LETTER;
}

shift_reading shift_follow(shift_tracker *self, unsigned code, double confidence)
{
    const double doubt = update_doubt(self, confidence);
    forget(self, CHANGE_PER_CODE);

    double after[HABITS][SENDER_CASES] = {{0}};
    double as_shift = 0, as_figure = 0, in_russian = 0, total = 0;
    for (unsigned sent = 0; sent < BAUDOT_CODES; sent++) {
        const double heard = chance_of_receiving(sent, code % BAUDOT_CODES, doubt);
        if (heard <= 0)
            continue;
        const code_role role = role_of(self, sent);
        const double russian =
            role.kind == TO_LETTERS ? shifts_to_russian(self, sent) : self->russian_chance;
        for (int habit = 0; habit < HABITS; habit++) {
            for (int in = 0; in < SENDER_CASES; in++) {
                const transition step = transition_for(self, habit, in, role);
                const double chance = self->belief[habit][in] * step.chance * heard;
                after[habit][step.in] += chance;
                total += chance;
                in_russian += chance * russian;
                if (role.kind == TO_FIGURES || role.kind == TO_LETTERS)
                    as_shift += chance;
                else if (step.in == IN_FIGURES)
                    as_figure += chance;
            }
        }
    }
    for (int habit = 0; habit < HABITS; habit++)
        for (int in = 0; in < SENDER_CASES; in++)
            self->belief[habit][in] = after[habit][in] / total;
    self->reading =
        as_shift > total / 2 ? READ_AS_SHIFT : choose_reading(self, as_figure / (total - as_shift));
    self->line_ended = ends_line(code);
    self->last_code = code;
    self->russian_chance = in_russian / total;
    const bool russian = self->reading == READ_AS_LETTER && self->russian_chance > 0.5;
    return russian ? READ_AS_RUSSIAN : self->reading;
}

shift_reading shift_obey(shift_tracker *self, unsigned code, double confidence)
{
    const shift_reading weighed = shift_follow(self, code, confidence);
    if (shifts_to_letters(self, code))
        self->latched_russian = shifts_to_russian(self, code);
    if (code == BAUDOT_FIGS || shifts_to_letters(self, code))
        self->latched = code == BAUDOT_FIGS ? IN_FIGURES : IN_LETTERS;
    else if (code == BAUDOT_SPACE && self->latched == IN_FIGURES)
        self->latched = CASE_OPEN;
    const bool stays = self->learn ? weighed == READ_AS_FIGURE : !self->usos;
    const bool figures = self->latched == CASE_OPEN ? stays : self->latched == IN_FIGURES;
    return figures ? READ_AS_FIGURE : self->latched_russian ? READ_AS_RUSSIAN : READ_AS_LETTER;
}

void shift_lose(shift_tracker *self, unsigned code)
{
    if (code == BAUDOT_FIGS || code == BAUDOT_LTRS)
        put_in_case(self, code == BAUDOT_FIGS ? IN_FIGURES : IN_LETTERS);
}

double shift_figures_chance(const shift_tracker *self)
{
    double chance = 0;
    for (int habit = 0; habit < HABITS; habit++)
        chance += self->belief[habit][IN_FIGURES] + self->belief[habit][CASE_OPEN] / 2;
    return chance;
}

/* The chance that a sender of this habit, starting in this case, sends these codes. */
static double chance_of_sending(shift_tracker trial, int habit, int in, const unsigned *codes,
                                size_t count)
{
    double chance = 1;
    trial.line_ended = false;
    for (size_t i = 0; i < count; i++) {
        code_role role = role_of(&trial, codes[i]);
        role.figure_odds = DIGIT_ODDS * sign_odds(&trial, codes[i]);
        if (i > 0 && codes[i] == codes[i - 1])
            role.figure_odds = fmax(role.figure_odds, 1);
        const transition step = transition_for(&trial, habit, in, role);
        chance *= step.chance;
        in = step.in;
        trial.line_ended = ends_line(codes[i]);
    }
    return chance;
}

double shift_odds_of_figures(const shift_tracker *self, const unsigned *codes, size_t count)
{
    double from_figures = 0, from_letters = 0;
    for (int habit = 0; habit < HABITS; habit++) {
        const double *belief = self->belief[habit];
        const double share = belief[IN_LETTERS] + belief[IN_FIGURES] + belief[CASE_OPEN];
        from_figures += share * chance_of_sending(*self, habit, IN_FIGURES, codes, count);
        from_letters += share * chance_of_sending(*self, habit, IN_LETTERS, codes, count);
    }
    return from_figures / from_letters;
}
