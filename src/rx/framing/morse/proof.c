#include "rx/framing/morse/proof.h"

#include "base/limits.h"
#include "base/numbers.h"
#include "dsp/vector.h"

/* The scores are clamped to these, so that they soon follow a change from one mode to another. */
#define TOP_SCORE 32.0F
#define TOP_SILENCE 12.0F
#define BOTTOM_SCORE (-8.0F)
/*
 * A negative score counts this many times, so that good timing cannot make up for bad edges, nor
 * the reverse.
 */
#define DEFICIT_WEIGHT 4.0F

/*
 * The evidence that each edge of a brief word must give. Only a tone that is alone in silence gives
 * this much.
 */
#define CLEAN_EDGE 2.0F
/* Less is needed at a pitch that the operator gave, since there may be other signals beside it. */
#define TOLD_EDGE 0.3F
/*
 * If those other signals are keyed with the tone, as a side tone is, its edges give no evidence,
 * and this much is accepted. The edges of another station's key clicks give none either, so the
 * marks must be longer than a click.
 */
#define JOINT_EDGE (-0.5F)
#define LONGEST_CLICK_S 0.04
/* However many clicks there are, their edges score less than this in all. */
#define CLICK_SILENCE 1.0F
/* The first few lengths go to find the speed, and may leave the timing this far behind. */
#define BRIEF_TIMING (-4.0F)
/* Keying with more marks than a short word needs the full proof. */
enum { BRIEF_MARKS = 16 };
/*
 * Fewer marks than this have no rhythm to judge, and are read only if the operator gave the pitch.
 */
enum { FEWEST_MARKS = 3 };

/* Under each rival model, lengths have a Laplace distribution. */
#define RIVAL_MEMORY 20.0F      /* marks, over which its middle and spread are learned */
#define FIRST_LENGTH_UNITS 1.7F /* the middle and the spread start afresh at a new speed */
#define FIRST_SPREAD 0.6F
#define REPEAT_SPREAD 0.04F /* of repeated lengths; also the least for random ones */
#define EDGE_ERROR_S 0.002F /* the soft key's error in timing an edge */
#define SPOILT_SHARE 0.1F   /* noise makes a length random now and then */

/*
 * Morse repeats too, as in VVV and CQ CQ CQ. Once the silence score has reached this, only a period
 * of one or two marks, such as a time signal's, counts against it.
 */
#define PLAIN_SILENCE 9.0F
enum { LONGEST_BEAT = 2 };

/* The clocks that are tried, from 110 down to 5 Bd. The soft key cannot follow faster ones. */
#define SHORTEST_BIT_S 0.009F
#define CLOCK_RATIO 1.06F
#define CLOCKED_SPREAD 0.04F /* of a length: enough to reach the next clock */
#define MAX_BIAS 0.2F        /* of a bit; at a quarter, it could as well be a stop */
#define HALF_UNIT_SHARE 0.2F /* of runs, those that hold a stop of one and a half units */

/*
 * The fist chose its edges among those that the noise offered, and the rival models could not. That
 * selection bias is worth SELECTION_BIAS nats an element, and more above the speed at which a dot
 * is no longer than the noise's own runs. The runs that the fist overruled count against it, but by
 * no more than MAX_OVERRULED, so that one glitch cannot undo the proof.
 */
#define SELECTION_BIAS 0.2F
#define SELECTION_BIAS_WPM 40.0F
#define SELECTION_BIAS_PER_WPM 0.05F
#define MAX_OVERRULED 4.0F

/* A longer space is a rest between transmissions, and no model scores it. */
#define REST_S 3.0

enum { SPACE_LENGTH, MARK_LENGTH };
enum { RANDOM, FIRST_PERIODIC, FIRST_CLOCKED = FIRST_PERIODIC + LONGEST_PERIOD };

void proof_start(morse_proof *self)
{
    *self = (morse_proof){0};
}

static float density(laplace_distribution distribution, float value)
{
    return expf(-fabsf(value - distribution.middle) / distribution.spread) /
           (2 * distribution.spread);
}

/* The density of the logarithm of a length that is meant to be exactly `meant_s`. */
static float exact_density(float meant_s, float spread, float length_s)
{
    return length_s *
           density((laplace_distribution){meant_s, spread * meant_s + EDGE_ERROR_S}, length_s);
}

/*
 * The density of a length as a run of random bits, each of which ends the run with a probability of
 * a half. Also updates the clock's bias.
 */
static float clocked_density(float bit_s, float *bias_s, float length_s)
{
    const int most_halves = 64;
    const int halves = (int)clamp(2 * (length_s - *bias_s) / bit_s + 0.5F, 2, most_halves);
    const float meant_s = (float)halves * bit_s / 2 + *bias_s;
    *bias_s = (float)clamp(*bias_s + (length_s - meant_s) / RIVAL_MEMORY, -MAX_BIAS * bit_s,
                           MAX_BIAS * bit_s);
    const float share = halves % 2 ? HALF_UNIT_SHARE : 1 - HALF_UNIT_SHARE;
    return share / (float)(UINT64_C(1) << halves / 2) *
           exact_density(meant_s, CLOCKED_SPREAD, length_s);
}

/*
 * Multiplies each rival's density by the density that it gives to this space or mark, and then
 * updates the rival.
 */
static void try_rivals(morse_proof *self, int which, double seconds, float *densities)
{
    const keyed_length length = {(float)seconds, logf((float)seconds)};
    laplace_distribution *distribution = &self->random[which];
    const float random = density(*distribution, length.log_s);
    const float error = length.log_s - distribution->middle;
    distribution->middle += error / RIVAL_MEMORY;
    distribution->spread = larger(
        distribution->spread + (fabsf(error) - distribution->spread) / RIVAL_MEMORY, REPEAT_SPREAD);

    float exact[TIMING_RIVALS] = {[RANDOM] = random};
    const uint64_t periods = self->silence > PLAIN_SILENCE ? LONGEST_BEAT : LONGEST_PERIOD;
    for (unsigned ago = 1; ago <= LONGEST_PERIOD; ago++) {
        const float meant_s = self->recent[(self->count - ago) % LONGEST_PERIOD][which].s;
        exact[FIRST_PERIODIC + ago - 1] = ago > self->count || ago > periods
                                              ? random
                                              : exact_density(meant_s, REPEAT_SPREAD, length.s);
    }
    float bit_s = SHORTEST_BIT_S;
    for (unsigned clock_index = 0; clock_index < CLOCKS; clock_index++) {
        exact[FIRST_CLOCKED + clock_index] =
            clocked_density(bit_s, &self->bias_s[which][clock_index], length.s);
        bit_s *= CLOCK_RATIO;
    }
    for (unsigned rival = 0; rival < TIMING_RIVALS; rival++)
        densities[rival] *= (1 - SPOILT_SHARE) * exact[rival] + SPOILT_SHARE * random;
    self->recent[self->count % LONGEST_PERIOD][which] = length;
}

void proof_take(morse_proof *self, const morse_element *read, float edge_evidence)
{
    if (read->mark == MARK_CARRIER)
        return;
    self->marks++;
    self->mark_rates_hz += 1 / fmax(read->to_s - read->from_s, EDGE_ERROR_S);
    self->silence = (float)clamp(self->silence + edge_evidence, BOTTOM_SCORE, TOP_SILENCE);
    if (read->is_new_speed || self->count == 0) {
        const float log_s = logf(FIRST_LENGTH_UNITS * (float)UNIT_S_AT_1_WPM / read->wpm);
        self->random[SPACE_LENGTH] = self->random[MARK_LENGTH] =
            (laplace_distribution){log_s, FIRST_SPREAD};
    }
    if (read->space_s >= REST_S)
        return;
    float densities[TIMING_RIVALS];
    for (unsigned rival = 0; rival < TIMING_RIVALS; rival++)
        densities[rival] = 1;
    try_rivals(self, SPACE_LENGTH, read->space_s, densities);
    try_rivals(self, MARK_LENGTH, read->to_s - read->from_s, densities);
    self->count++;
    const float cost = read->surprise + smaller(read->overruled, MAX_OVERRULED) + SELECTION_BIAS +
                       SELECTION_BIAS_PER_WPM * larger(0, read->wpm - SELECTION_BIAS_WPM);
    self->timing = TOP_SCORE;
    for (unsigned rival = 0; rival < TIMING_RIVALS; rival++) {
        const float gain = -quick_log(densities[rival]) - cost;
        self->scores[rival] = (float)clamp(self->scores[rival] + gain, BOTTOM_SCORE, TOP_SCORE);
        self->timing = smaller(self->timing, self->scores[rival]);
    }
}

static float weighted(float score)
{
    return score < 0 ? DEFICIT_WEIGHT * score : score;
}

/*
 * A strong tone may leak in between its two clicks as one long mark. So the mean that is taken is
 * the harmonic one, which the short marks decide.
 */
static bool has_marks_as_short_as_clicks(const morse_proof *self)
{
    return (double)self->marks <= LONGEST_CLICK_S * self->mark_rates_hz;
}

/* The clicks at both edges of another station's marks are well-timed Morse at twice its speed. */
float proof_lead(const morse_proof *self)
{
    if (has_marks_as_short_as_clicks(self) && self->silence < CLICK_SILENCE)
        return smaller(0, weighted(self->timing) + weighted(self->silence));
    return weighted(self->timing) + weighted(self->silence);
}

static float least_edge(const morse_proof *self, bool pitch_is_told)
{
    if (self->marks < FEWEST_MARKS)
        return pitch_is_told ? TOLD_EDGE : INFINITY;
    if (!pitch_is_told)
        return CLEAN_EDGE;
    return has_marks_as_short_as_clicks(self) ? TOLD_EDGE : JOINT_EDGE;
}

bool proof_is_brief_and_clean(const morse_proof *self, bool pitch_is_told)
{
    const float least = least_edge(self, pitch_is_told) * (float)self->marks;
    return self->marks <= BRIEF_MARKS && self->timing > BRIEF_TIMING &&
           self->silence > smaller(least, TOP_SILENCE - CLEAN_EDGE);
}

bool proof_has_failed(const morse_proof *self)
{
    return smaller(self->timing, self->silence) <= BOTTOM_SCORE;
}
