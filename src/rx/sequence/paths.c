#include "rx/sequence/paths.h"

#include <math.h>

#include "dsp/vector.h"

/*
 * What a path pays, in nats, to give up on a tone's phase. So a phase hit, or a model that is
 * wrong, costs a strong signal nothing that matters, and a weak one keeps nearly all its gain.
 */
#define PHASE_LOSS_COST 8.0F
/* Sureness of a phase that is known, and the least that keeps a direction defined. */
#define SURE 1e4F
#define UNSURE 1e-3F
/* Keeps a fading gain clear of denormal numbers, which are slow. */
#define TRACE 1e-14F

void coherences_set(coherences *self, int lane, coherence value)
{
    self->fade[lane] = value.fade;
    self->wander[lane] = value.wander;
    self->jump[lane] = value.jump;
}

void paths_begin(paths *self, const model *belief, float score, uint32_t origin)
{
    memset(self, 0, sizeof *self);
    for (int i = 0; i < LANES; i++) {
        self->score[i] = score;
        self->origin[i] = origin;
        for (unsigned antenna = 0; antenna < belief->antennas; antenna++) {
            for (unsigned tone = 0; tone < TONES; tone++) {
                self->tones[antenna][tone].variance[i] = belief->levels[antenna][tone].signal;
                self->tones[antenna][tone].sureness[i] = SURE;
            }
        }
    }
}

/* Time passes: the gain fades towards what is known of it with no audio, and its phase blurs. */
KERNEL void age(gains *restrict to, const gains *restrict from, const stretch *restrict heard,
                const float *restrict fade, const float *restrict blur, float extra_blur,
                float complex turn, float signal)
{
    for (int i = 0; i < LANES; i++) {
        const float rho = larger(0, 1 - fade[i] * heard->units[i]);
        const float sureness = from->sureness[i];
        to->re[i] = rho * (from->re[i] * crealf(turn) - from->im[i] * cimagf(turn)) + TRACE;
        to->im[i] = rho * (from->re[i] * cimagf(turn) + from->im[i] * crealf(turn)) + TRACE;
        to->variance[i] = signal + rho * rho * (from->variance[i] - signal);
        to->sureness[i] = sureness / (1 + sureness * (blur[i] * heard->units[i] + extra_blur));
    }
}

/*
 * With z the tone's mean, v its noise, a the gain, P its variance and k the sureness:
 *
 *     w      = k + 2 z a* / (P + v)
 *     score += |z|^2 / v - (|z|^2 + |a|^2) / (P + v) - ln((P + v) / v) + ln I0(|w|) - ln I0(k)
 *
 * Then a is turned to the angle of w, k becomes |w|, and the Kalman update follows. The Bessel
 * function comes from Amos's bound: with s = sqrt(x^2 + 9/4), I1(x) / I0(x) is near x / (s + 1/2),
 * so ln I0(x) is near s - ln(s + 1/2) / 2, less a constant.
 */
KERNEL void observe(gains *restrict gain, float *restrict score, const float *restrict z_re,
                    const float *restrict z_im, const float *restrict units, float noise)
{
    const float per_noise = 1 / noise;
    for (int i = 0; i < LANES; i++) {
        const float a_re = gain->re[i];
        const float a_im = gain->im[i];
        const float weight = units[i] * per_noise;
        const float shrink = 1 / (1 + gain->variance[i] * weight);
        const float trust = weight * shrink;

        const float u_re = 2 * trust * (z_re[i] * a_re + z_im[i] * a_im);
        const float u_im = 2 * trust * (z_im[i] * a_re - z_re[i] * a_im);
        const float lost = sqrtf(u_re * u_re + u_im * u_im + UNSURE * UNSURE) - PHASE_LOSS_COST;
        const float prior = gain->sureness[i];
        const float held = sqrtf((prior + u_re) * (prior + u_re) + u_im * u_im + UNSURE * UNSURE);
        const bool give_up = lost > held - prior;
        const float k = give_up ? 0 : prior;
        const float w = give_up ? lost + PHASE_LOSS_COST : held;

        const float s_k = sqrtf(k * k + 2.25F);
        const float s_w = sqrtf(w * w + 2.25F);
        const float per_s_w = 1 / (s_w + 0.5F);
        const float z_power = z_re[i] * z_re[i] + z_im[i] * z_im[i];
        score[i] += z_power * weight - (z_power + a_re * a_re + a_im * a_im) * trust + (s_w - s_k) +
                    0.5F * quick_log((s_k + 0.5F) * per_s_w * shrink * shrink) -
                    (give_up ? PHASE_LOSS_COST : 0);

        const float keep = shrink / w;
        const float take = (1 - shrink) * w * per_s_w;
        const float w_re = k + u_re + UNSURE;
        gain->re[i] = keep * (a_re * w_re - a_im * u_im) + take * z_re[i];
        gain->im[i] = keep * (a_re * u_im + a_im * w_re) + take * z_im[i];
        gain->variance[i] *= shrink;
        gain->sureness[i] = w;
    }
}

VECTORISED static void advance(paths *restrict to, const paths *restrict from,
                               const stretch *restrict heard, const model *restrict belief,
                               const coherences *restrict kinds)
{
    const unsigned on = heard->tone;
    const unsigned off = !on;
    memcpy(to->rows, from->rows, TALLY_ROWS * sizeof to->rows[0]);
    for (unsigned antenna = 0; antenna < belief->antennas; antenna++) {
        const level *levels = belief->levels[antenna];
        gains *tones = to->tones[antenna];
        age(&tones[off], &from->tones[antenna][off], heard, kinds->fade, kinds->jump, heard->jump,
            heard->turn, levels[off].signal);
        age(&tones[on], &from->tones[antenna][on], heard, kinds->fade, kinds->wander, 0, 1,
            levels[on].signal);
        observe(&tones[on], to->score, heard->re[antenna], heard->im[antenna], heard->heard_units,
                levels[on].noise);
    }
}

VECTORISED static void keep_better(paths *restrict self, const paths *restrict rival,
                                   unsigned antennas)
{
    uint32_t beaten[LANES];
    float gap[LANES];
    for (int i = 0; i < LANES; i++) {
        beaten[i] = rival->score[i] > self->score[i] ? UINT32_MAX : 0;
        gap[i] = fabsf(rival->score[i] - self->score[i]);
    }
    for (unsigned row = 0; row < TALLY_ROWS + antennas * ANTENNA_ROWS; row++)
        for (int i = 0; i < LANES; i++)
            self->rows[row][i] ^= (self->rows[row][i] ^ rival->rows[row][i]) & beaten[i];
    for (int i = 0; i < LANES; i++)
        self->margin[i] = smaller(self->margin[i], gap[i]);
}

/* Not every compiler lets another file call a function that has several versions. */
void paths_advance(paths *restrict to, const paths *restrict from, const stretch *restrict heard,
                   const model *restrict belief, const coherences *restrict kinds)
{
    advance(to, from, heard, belief, kinds);
}

void paths_keep_better(paths *restrict self, const paths *restrict rival, unsigned antennas)
{
    keep_better(self, rival, antennas);
}
