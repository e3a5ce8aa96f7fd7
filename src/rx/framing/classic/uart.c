#include "rx/framing/classic/uart.h"

/* How far noise may have moved the start edge. */
#define SLACK_UNITS 0.4
/* The start, the mark before it and the stop must reach this share of the mean margin. */
#define MIN_FRAME_SHARE 0.3F
/* Tape sending keeps a rhythm, which is trusted after two characters and lost in a few more. */
enum { TRUSTED_RHYTHM = 2, FULL_RHYTHM = 5 };
#define PERIOD_GAIN 0.15
/* A start this late, after this much steady mark, may be another sender's, with another stop. */
#define PAUSE_PERIODS 1.5
#define PAUSE_MARK_UNITS 4.5

void uart_init(uart *self, const pace *timing, unsigned bits, double range_percent)
{
    *self = (uart){.unit_steps = timing->unit_steps,
                   .bits = bits,
                   .range_steps = (int)lround((range_percent / 100 - 0.5) * timing->unit_steps),
                   .slack_steps = (int)pace_steps(timing, SLACK_UNITS)};
    for (int k = UART_BEFORE; k < UART_MAX_SAMPLES; k++)
        self->offset[k] = (int)lround((k - UART_START) * timing->unit_steps);
}

static unsigned stop_sample(const uart *self)
{
    return UART_FIRST_BIT + self->bits;
}

static const slicer_output *output_at(const uart *self, int64_t step)
{
    return &self->history[(uint64_t)step % UART_HISTORY];
}

static float margin_of(const uart *self, int64_t start, unsigned sample)
{
    return output_at(self, start + self->offset[sample])->margin;
}

/* How wide open the eye is, if a character starts here. */
static float eye_opening(const uart *self, int64_t start)
{
    float sum = margin_of(self, start, UART_BEFORE) - margin_of(self, start, UART_START) +
                margin_of(self, start, stop_sample(self));
    for (unsigned k = UART_FIRST_BIT; k < stop_sample(self); k++)
        sum += fabsf(margin_of(self, start, k));
    return sum;
}

static int64_t best_start_near(const uart *self, int64_t guess)
{
    int64_t best = guess;
    float widest = -INFINITY;
    for (int64_t start = guess - self->slack_steps; start <= guess + self->slack_steps; start++) {
        const float width = eye_opening(self, start);
        if (width > widest) {
            widest = width;
            best = start;
        }
    }
    return best;
}

static float mean_margin(const uart *self, int64_t start)
{
    return eye_opening(self, start) / (float)(stop_sample(self) + 1);
}

/*
 * The margins must also reach a share of the stop's, so that the onset of a carrier is not taken
 * for a character.
 */
static bool is_well_framed(const uart *self, int64_t start)
{
    const float stop = margin_of(self, start, stop_sample(self));
    const float least = MIN_FRAME_SHARE * fmaxf(mean_margin(self, start), stop);
    return margin_of(self, start, UART_BEFORE) > least &&
           margin_of(self, start, UART_START) < -least && stop > least;
}

static bool keeps_rhythm(const uart *self, double start)
{
    return fabs(start - self->last_start - self->period_steps) < self->slack_steps + 1;
}

/*
 * A start also comes late when noise has hidden a character. A true pause has only mark before the
 * start.
 */
static bool follows_pause(const uart *self, double start)
{
    if (start - self->last_start <= PAUSE_PERIODS * self->period_steps)
        return false;
    for (int back = (int)self->unit_steps; back < PAUSE_MARK_UNITS * self->unit_steps; back++)
        if (output_at(self, llround(start) - back)->margin < 0)
            return false;
    return true;
}

static void learn_rhythm(uart *self, double start, bool framed)
{
    const double period_steps = start - self->last_start;
    if (keeps_rhythm(self, start) && framed) {
        self->period_steps += PERIOD_GAIN * (period_steps - self->period_steps);
        self->rhythm += self->rhythm < FULL_RHYTHM;
    } else if (self->rhythm > 0) {
        self->rhythm = follows_pause(self, start) ? 0 : self->rhythm - 1;
    } else {
        self->period_steps = period_steps;
    }
    self->last_start = start;
}

/* Between unlike bits the margin slopes evenly, so its value midway tells how late the edge is. */
static void time_edges(const uart *self, int64_t start, uart_character *character)
{
    double count = 0, sum_x = 0, sum_y = 0, sum_xx = 0, sum_xy = 0;
    for (unsigned k = UART_START; k <= stop_sample(self); k++) {
        const float before = margin_of(self, start, k - 1);
        const float after = margin_of(self, start, k);
        if (!(before > 0 && after < 0))
            continue; /* bias moves falls and rises apart, so only falls are compared */
        const int midway = (self->offset[k - 1] + self->offset[k]) / 2;
        const double late =
            midway - (k - UART_START - 0.5) * self->unit_steps +
            output_at(self, start + midway)->margin / (before - after) * self->unit_steps;
        count += 1;
        sum_x += k;
        sum_y += late;
        sum_xx += k * k;
        sum_xy += k * late;
    }
    character->edge_sum_xy = count > 0 ? sum_xy - sum_x * sum_y / count : 0;
    character->edge_sum_xx = count > 0 ? sum_xx - sum_x * sum_x / count : 0;
}

static void read_character(uart *self, double start_step, uart_character *character)
{
    const int64_t start = llround(start_step);
    const unsigned stop = stop_sample(self);
    *character = (uart_character){.start_step = start_step, .sample_count = stop + 1};
    for (unsigned k = UART_BEFORE; k <= stop; k++)
        character->samples[k] = *output_at(self, start + self->offset[k] + self->range_steps);
    for (unsigned bit = 0; bit < self->bits; bit++)
        character->code |= (unsigned)(character->samples[UART_FIRST_BIT + bit].margin >= 0) << bit;
    character->framing_error = character->samples[stop].margin < 0;
    time_edges(self, start, character);
    learn_rhythm(self, start_step, !character->framing_error);
    self->hunt = start + self->offset[stop];
}

/* In a rhythm, noise may spoil a start bit or a stop; only an idle line has no space at all. */
static bool holds_a_space(const uart *self, int64_t start)
{
    for (unsigned k = UART_START; k < stop_sample(self); k++)
        if (margin_of(self, start, k) < 0)
            return margin_of(self, start, UART_START) < mean_margin(self, start);
    return false;
}

/* Settles where a character starts that seems to start near `guess`; false if none does. */
static bool find_start(const uart *self, int64_t guess, double *start_step)
{
    const int64_t best = best_start_near(self, guess);
    *start_step = (double)best;
    if (self->rhythm < TRUSTED_RHYTHM || !keeps_rhythm(self, *start_step))
        return is_well_framed(self, best);
    *start_step = (*start_step + self->last_start + self->period_steps) / 2;
    return holds_a_space(self, llround(*start_step));
}

void uart_forget_rhythm(uart *self)
{
    self->rhythm = 0;
}

bool uart_step(uart *self, const slicer_output *sliced, uart_character *character)
{
    self->history[self->steps++ % UART_HISTORY] = *sliced;
    const int half_unit = self->offset[UART_FIRST_BIT] / 2;
    /* The rhythm may pull a start two steps beyond the slack. */
    const int reach = half_unit + self->slack_steps + 2 + self->offset[stop_sample(self)] +
                      (self->range_steps > 0 ? self->range_steps : 0);
    if (self->hunt + reach >= self->steps)
        return false;
    const int64_t step = self->hunt++;
    const int64_t guess = step + half_unit;
    const bool falls = output_at(self, step - 1)->margin >= 0 && output_at(self, step)->margin < 0;
    const bool is_due =
        self->rhythm >= TRUSTED_RHYTHM && guess == (int64_t)(self->last_start + self->period_steps);
    double start_step = 0;
    if (!(falls || is_due) || !find_start(self, guess, &start_step))
        return false;
    read_character(self, start_step, character);
    return true;
}
