#include "rx/framing/morse/fading.h"

#include "base/numbers.h"
#include "dsp/phasor.h"

/* The corner of the Doppler spectrum. It suits any spread from 0.1 to 3 Hz almost equally well. */
#define CORNER_HZ 0.9
#define CORNER_RADIANS (TWO_PI * CORNER_HZ * POINT_STEPS * KEY_STEP_S)

/* Normal equations, in which each point is tied only to the two on either side of it. */
typedef struct {
    double diagonal[KEY_POINTS + 2], next[KEY_POINTS + 2], next_but_one[KEY_POINTS + 2];
    double complex right[KEY_POINTS + 2];
} banded_system;

/*
 * The prior is the inverse of the Doppler spectrum: a penalty on the gain's size, and one on its
 * curvature.
 */
static void add_prior(banded_system *self, double mean_power)
{
    const double size_penalty = CORNER_RADIANS / (2 * M_SQRT2 * mean_power);
    const double curvature_penalty = size_penalty / pow(CORNER_RADIANS, 4);
    for (int i = 0; i < KEY_POINTS; i++)
        self->diagonal[i] += size_penalty;
    /* The square of each second difference, g[i] - 2 g[i + 1] + g[i + 2]. */
    for (int i = 0; i + 2 < KEY_POINTS; i++) {
        self->diagonal[i] += curvature_penalty;
        self->diagonal[i + 1] += 4 * curvature_penalty;
        self->diagonal[i + 2] += curvature_penalty;
        self->next[i] -= 2 * curvature_penalty;
        self->next[i + 1] -= 2 * curvature_penalty;
        self->next_but_one[i] += curvature_penalty;
    }
}

/* Solves by Gaussian elimination, which needs no pivoting here. Leaves the solution in `right`. */
static void solve(banded_system *self)
{
    for (int i = 0; i < KEY_POINTS; i++) {
        const double inverse = 1 / self->diagonal[i];
        const double near = self->next[i] * inverse;
        const double far = self->next_but_one[i] * inverse;
        self->diagonal[i + 1] -= near * self->next[i];
        self->next[i + 1] -= near * self->next_but_one[i];
        self->diagonal[i + 2] -= far * self->next_but_one[i];
        self->right[i + 1] -= near * self->right[i];
        self->right[i + 2] -= far * self->right[i];
        self->next[i] = near;
        self->next_but_one[i] = far;
        self->right[i] *= inverse;
    }
    for (int i = KEY_POINTS; i-- > 0;)
        self->right[i] -=
            self->next[i] * self->right[i + 1] + self->next_but_one[i] * self->right[i + 2];
}

void fading_follow(const key_window *heard, const float weights[KEY_WINDOW], float mean_power,
                   float sizes[KEY_POINTS])
{
    banded_system equations = {0};
    for (int i = 0; i < KEY_WINDOW; i++) {
        equations.diagonal[i / POINT_STEPS] += weights[i];
        equations.right[i / POINT_STEPS] += weights[i] * heard->baseband[i];
    }
    add_prior(&equations, mean_power);
    solve(&equations);
    for (int i = 0; i < KEY_POINTS; i++)
        sizes[i] = sqrtf(power_of((float complex)equations.right[i]));
}
