#include "dsp/phasor.h"

/* A mixer that was turned at each sample would wait for its own product, so it turns by blocks. */
VECTORISED static void mix_by_blocks(const float complex *in, size_t count, double first_cycles,
                                     double cycles_a_sample, float complex *out)
{
    float complex within[DOT_STRIDE];
    for (int i = 0; i < DOT_STRIDE; i++)
        within[i] = turned(cycles_a_sample * i);
    for (size_t first = 0; first < count; first += DOT_STRIDE) {
        const float complex mixer = turned(first_cycles + cycles_a_sample * (double)first);
        for (size_t i = 0; i < min_size(DOT_STRIDE, count - first); i++)
            out[first + i] = times(in[first + i], times(mixer, within[i]));
    }
}

void mix_with_phasor(const float complex *in, size_t count, double first_cycles,
                     double cycles_a_sample, float complex *out)
{
    mix_by_blocks(in, count, first_cycles, cycles_a_sample, out);
}
