#include "rx/detect/sequence/paths.h"

#include <math.h>

#include "dsp/vector.h"

/*
 * What a path pays, in nats, to give up on a tone's phase. So a phase hit, or a model that is
 * wrong, costs a strong signal nothing that matters, and a weak one keeps nearly all its gain.
 */
#define PHASE_LOSS_COST 8.0F
/* The damping ratio of the oscillator that models fading. Copy is the same from 0.45 to 0.7. */
#define DAMPING 0.6F
/* The concentration of a phase that is known, and the least that keeps a direction defined. */
#define KNOWN_PHASE 1e4F
#define TINY_CONCENTRATION 1e-3F
/* Keeps a fading gain clear of denormal numbers, which are slow. */
#define DENORMAL_GUARD 1e-14F
/* A gain decays by at most this many nepers at a time, which also avoids denormal numbers. */
#define FORGOTTEN 12.0F

/* A damped oscillator driven by noise: near the Gaussian Doppler spectrum of a real path. */
void passage_set(passage *self, int lane, coherence kind, float units)
{
    const float ring = sqrtf(1 - DAMPING * DAMPING);
    const float angle = kind.fade * units;
    const float decay = expf(-fminf(DAMPING * angle, FORGOTTEN));
    const float cosine = decay * cosf(ring * angle);
    const float sine = decay * sinf(ring * angle) / ring;
    self->units[lane] = units;
    self->carry[0][0][lane] = cosine + DAMPING * sine;
    self->carry[0][1][lane] = sine;
    self->carry[1][0][lane] = -sine;
    self->carry[1][1][lane] = cosine - DAMPING * sine;
    self->middle[0][lane] = cosf(angle / 2);
    self->middle[1][lane] = -sinf(angle / 2);
    self->wander[lane] = kind.wander * units;
    self->jump[lane] = kind.jump * units;
}

void paths_begin(paths *self, const model *params, float score, uint32_t origin)
{
    memset(self, 0, paths_bytes(params->antennas));
    for (int i = 0; i < LANES; i++) {
        self->score[i] = score;
        self->origin[i] = origin;
    }
    for (unsigned antenna = 0; antenna < params->antennas; antenna++) {
        for (unsigned tone = 0; tone < TONES; tone++) {
            gains *gain = &self->tones[antenna][tone];
            for (int i = 0; i < LANES; i++) {
                gain->variance[i] = gain->slope_variance[i] = params->levels[antenna][tone].signal;
                gain->concentration[i] = KNOWN_PHASE;
            }
        }
    }
}

/* Time passes: the gain runs on, what is known of it fades, and its phase turns and blurs. */
KERNEL void age(gains *restrict to, const gains *restrict from, const passage *restrict time,
                const float *restrict blur, float extra_blur, float complex turn, float signal)
{
    for (int i = 0; i < LANES; i++) {
        const float f00 = time->carry[0][0][i], f01 = time->carry[0][1][i];
        const float f10 = time->carry[1][0][i], f11 = time->carry[1][1][i];
        const float re = from->re[i] * crealf(turn) - from->im[i] * cimagf(turn) + DENORMAL_GUARD;
        const float im = from->re[i] * cimagf(turn) + from->im[i] * crealf(turn) + DENORMAL_GUARD;
        const float slope_re = from->slope_re[i] * crealf(turn) - from->slope_im[i] * cimagf(turn);
        const float slope_im = from->slope_re[i] * cimagf(turn) + from->slope_im[i] * crealf(turn);
        to->re[i] = f00 * re + f01 * slope_re;
        to->im[i] = f00 * im + f01 * slope_im;
        to->slope_re[i] = f10 * re + f11 * slope_re;
        to->slope_im[i] = f10 * im + f11 * slope_im;

        /* What has been learned is how far the variances lie below those of an unknown gain. */
        const float k00 = signal - from->variance[i];
        const float k11 = signal - from->slope_variance[i];
        const float k01 = -from->covariance[i];
        const float a0 = f00 * k00 + f01 * k01, a1 = f00 * k01 + f01 * k11;
        const float b0 = f10 * k00 + f11 * k01, b1 = f10 * k01 + f11 * k11;
        to->variance[i] = signal - (a0 * f00 + a1 * f01);
        to->covariance[i] = DENORMAL_GUARD * DENORMAL_GUARD - (a0 * f10 + a1 * f11);
        to->slope_variance[i] = signal - (b0 * f10 + b1 * f11);

        const float concentration = from->concentration[i];
        to->concentration[i] = concentration / (1 + concentration * (blur[i] + extra_blur));
    }
}

/* A gain as it was in the middle of a stretch, which is what the stretch's mean shows. */
typedef struct {
    float re[LANES], im[LANES];
    float with_gain[LANES], with_slope[LANES]; /* its covariances with the state */
    float weight[LANES];                       /* 1 / v */
    float shrink[LANES];                       /* v / (P + v) */
} prediction;

KERNEL void predict(prediction *restrict out, const gains *restrict gain,
                    const passage *restrict time, float noise)
{
    const float per_noise = 1 / noise;
    for (int i = 0; i < LANES; i++) {
        const float h0 = time->middle[0][i], h1 = time->middle[1][i];
        out->re[i] = h0 * gain->re[i] + h1 * gain->slope_re[i];
        out->im[i] = h0 * gain->im[i] + h1 * gain->slope_im[i];
        out->with_gain[i] = h0 * gain->variance[i] + h1 * gain->covariance[i];
        out->with_slope[i] = h0 * gain->covariance[i] + h1 * gain->slope_variance[i];
        const float variance = larger(0, h0 * out->with_gain[i] + h1 * out->with_slope[i]);
        out->weight[i] = time->units[i] * per_noise;
        out->shrink[i] = 1 / (1 + variance * out->weight[i]);
    }
}

/* What the prior and the mean together say of the gain's phase. */
typedef struct {
    float re[LANES], im[LANES], size[LANES]; /* w */
    float prior[LANES], cost[LANES];         /* k; or 0, and the cost of giving it up */
} phase_estimate;

KERNEL void estimate_phase(phase_estimate *restrict out, const gains *restrict gain,
                           const prediction *restrict a, const float *restrict z_re,
                           const float *restrict z_im)
{
    for (int i = 0; i < LANES; i++) {
        const float trust = a->weight[i] * a->shrink[i];
        const float u_re = 2 * trust * (z_re[i] * a->re[i] + z_im[i] * a->im[i]);
        const float u_im = 2 * trust * (z_im[i] * a->re[i] - z_re[i] * a->im[i]);
        const float lost =
            sqrtf(u_re * u_re + u_im * u_im + TINY_CONCENTRATION * TINY_CONCENTRATION) -
            PHASE_LOSS_COST;
        const float prior = gain->concentration[i];
        const float held = sqrtf((prior + u_re) * (prior + u_re) + u_im * u_im +
                                 TINY_CONCENTRATION * TINY_CONCENTRATION);
        const bool give_up = lost > held - prior;
        out->prior[i] = give_up ? 0 : prior;
        out->cost[i] = give_up ? PHASE_LOSS_COST : 0;
        out->size[i] = give_up ? lost + PHASE_LOSS_COST : held;
        out->re[i] = out->prior[i] + u_re + TINY_CONCENTRATION;
        out->im[i] = u_im;
    }
}

/*
 * With z the tone's mean, v its noise, a the gain, P its variance and k the concentration:
 *
 *     w      = k + 2 z a* / (P + v)
 *     score += |z|^2 / v - (|z|^2 + |a|^2) / (P + v) - ln((P + v) / v) + ln I0(|w|) - ln I0(k)
 *
 * Then a is turned to the angle of w, k becomes |w|, and the Kalman update follows. The Bessel
 * function comes from Amos's bound: with s = sqrt(x^2 + 9/4), I1(x) / I0(x) is near x / (s + 1/2),
 * so ln I0(x) is near s - ln(s + 1/2) / 2, less a constant.
 *
 * Each stage ends in a root or a division, and takes all the lanes, so that their waits overlap.
 */
KERNEL void observe(gains *restrict gain, float *restrict score, const float *restrict z_re,
                    const float *restrict z_im, const passage *restrict time, float noise)
{
    prediction a;
    phase_estimate w;
    predict(&a, gain, time, noise);
    estimate_phase(&w, gain, &a, z_re, z_im);
    float s_k[LANES], s_w[LANES], per_s_w[LANES], per_w[LANES];
    for (int i = 0; i < LANES; i++) {
        s_w[i] = sqrtf(w.size[i] * w.size[i] + 2.25F);
        per_w[i] = 1 / w.size[i];
        s_k[i] = sqrtf(w.prior[i] * w.prior[i] + 2.25F);
        per_s_w[i] = 1 / (s_w[i] + 0.5F);
    }
    for (int i = 0; i < LANES; i++) {
        const float trust = a.weight[i] * a.shrink[i];
        const float turn_re = w.re[i] * per_w[i], turn_im = w.im[i] * per_w[i];
        const float e_re =
            z_re[i] * w.size[i] * per_s_w[i] - (a.re[i] * turn_re - a.im[i] * turn_im);
        const float e_im =
            z_im[i] * w.size[i] * per_s_w[i] - (a.re[i] * turn_im + a.im[i] * turn_re);
        const float to_gain = a.with_gain[i] * trust;
        const float to_slope = a.with_slope[i] * trust;
        const float re = gain->re[i];
        const float slope_re = gain->slope_re[i];
        gain->re[i] = re * turn_re - gain->im[i] * turn_im + to_gain * e_re;
        gain->im[i] = re * turn_im + gain->im[i] * turn_re + to_gain * e_im;
        gain->slope_re[i] = slope_re * turn_re - gain->slope_im[i] * turn_im + to_slope * e_re;
        gain->slope_im[i] = slope_re * turn_im + gain->slope_im[i] * turn_re + to_slope * e_im;
        gain->variance[i] -= to_gain * a.with_gain[i];
        gain->covariance[i] -= to_gain * a.with_slope[i];
        gain->slope_variance[i] -= to_slope * a.with_slope[i];
        gain->concentration[i] = w.size[i];
    }
    for (int i = 0; i < LANES; i++) {
        const float z_power = z_re[i] * z_re[i] + z_im[i] * z_im[i];
        const float both_powers = z_power + a.re[i] * a.re[i] + a.im[i] * a.im[i];
        score[i] +=
            z_power * a.weight[i] - both_powers * (a.weight[i] * a.shrink[i]) + (s_w[i] - s_k[i]) +
            0.5F * quick_log((s_k[i] + 0.5F) * per_s_w[i] * a.shrink[i] * a.shrink[i]) - w.cost[i];
    }
}

VECTORISED static void advance(paths *restrict to, const paths *restrict from,
                               const stretch *restrict heard, const model *restrict params)
{
    const unsigned on = heard->tone;
    const unsigned off = !on;
    /* Row by row, or gcc uses a string instruction that is slow to start. */
#pragma GCC unroll 8
    for (int row = 0; row < TALLY_ROWS; row++)
        memcpy(to->rows[row], from->rows[row], sizeof to->rows[row]);
    for (unsigned antenna = 0; antenna < params->antennas; antenna++) {
        const level *levels = params->levels[antenna];
        gains *tones = to->tones[antenna];
        const passage *time = heard->time;
        age(&tones[on], &from->tones[antenna][on], time, time->wander, 0, 1, levels[on].signal);
        if (!heard->unheard)
            observe(&tones[on], to->score, heard->re[antenna], heard->im[antenna], time,
                    levels[on].noise);
        /* This comes last, so that it can run while observe() waits for its square roots. */
        age(&tones[off], &from->tones[antenna][off], time, time->jump, heard->jump, heard->turn,
            levels[off].signal);
    }
}

VECTORISED static void take_better(paths *restrict to, const paths *restrict a,
                                   const paths *restrict b, unsigned antennas)
{
    uint32_t b_wins[LANES];
    for (int i = 0; i < LANES; i++)
        b_wins[i] = b->score[i] > a->score[i] ? UINT32_MAX : 0;
    for (unsigned row = 0; row < TALLY_ROWS + antennas * ANTENNA_ROWS; row++)
        for (int i = 0; i < LANES; i++)
            to->rows[row][i] = (a->rows[row][i] & ~b_wins[i]) | (b->rows[row][i] & b_wins[i]);
    for (int i = 0; i < LANES; i++)
        to->margin[i] = smaller(to->margin[i], fabsf(a->score[i] - b->score[i]));
}

/* Not every compiler lets another file call a function that has several versions. */
void paths_advance(paths *restrict to, const paths *restrict from, const stretch *restrict heard,
                   const model *restrict params)
{
    advance(to, from, heard, params);
}

void paths_take_better(paths *restrict to, const paths *restrict a, const paths *restrict b,
                       unsigned antennas)
{
    take_better(to, a, b, antennas);
}
