#include "measure/scope.h"

#include <complex.h>

#include "base/numbers.h"

/* Half the circuits' bandwidth, as a share of the shift: it is also the ellipses' thickness. */
#define DAMPING_SHARE 0.15
enum { SETTLING_SAMPLES = 512 };
/* Silence is not blown up to fill the screen. */
#define MIN_DEFLECTION 1e-5F

/* Returns the greatest swing. */
static float resonate(const float *audio, double cycles_per_sample, double damping, float *plate)
{
    const double complex pole = cexp(-damping + I * TWO_PI * cycles_per_sample);
    double complex state = 0;
    float most = 0;
    for (int i = -SETTLING_SAMPLES; i < SCOPE_POINTS; i++) {
        state = pole * state + damping * audio[i];
        if (i >= 0) {
            plate[i] = (float)creal(state);
            most = fmaxf(most, fabsf(plate[i]));
        }
    }
    return most;
}

void scope_draw(scope_trace *trace, const working_audio *audio, double mark_hz, double space_hz)
{
    const double damping = TWO_PI * DAMPING_SHARE * fabs(space_hz - mark_hz) / audio->rate_hz;
    float best = MIN_DEFLECTION;
    *trace = (scope_trace){0};
    for (const history *side = audio->side; side < audio->side + audio->count; side++) {
        scope_trace own;
        const float *newest = history_at(side, side->end - SCOPE_POINTS);
        const float most = fmaxf(resonate(newest, mark_hz / audio->rate_hz, damping, own.x),
                                 resonate(newest, space_hz / audio->rate_hz, damping, own.y));
        for (int i = 0; most > best && i < SCOPE_POINTS; i++) {
            trace->x[i] = own.x[i] / most;
            trace->y[i] = own.y[i] / most;
        }
        best = fmaxf(best, most);
    }
}
