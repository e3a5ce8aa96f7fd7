#include "dsp/channeliser.h"

#include <float.h>
#include <stdlib.h>

#include "dsp/fir.h"
#include "dsp/image_canceller.h"
#include "dsp/level.h"
#include "dsp/phasor.h"
#include "dsp/planner.h"
#include "dsp/skew.h"
#include "dsp/spikes.h"
#include "dsp/vector.h"

/* Bins of 16 Hz tell tones apart, and the transform of the widest band still fits a cache. */
#define LONGEST_FRAME_S 0.064
/* A radio's offset and imbalance change slowly, and keying must average out. */
#define SETTLING_S 4.0

/* A frame overlaps the next by one part in this many. */
enum { OVERLAP_PARTS = 4 };
/* The transition that a filter as long as the overlap has, by Kaiser's rule. */
#define SKIRT_BINS 14.5
/* The sizes of a channel's transform, for rates from about 3 kHz to 32. */
enum { SHAPES = 5, LARGEST_SIZE = 2048 };
static const size_t channel_sizes[SHAPES] = {192, 256, 512, 1024, LARGEST_SIZE};
_Static_assert(MAX_CHANNEL_HOP == LARGEST_SIZE - LARGEST_SIZE / OVERLAP_PARTS, "the largest hop");

typedef struct {
    fftwf_plan plan;
    float response[LARGEST_SIZE / 2];
} channel_shape;

struct channeliser {
    band_spectra spectra;
    bool is_real;
    size_t overlap, filled; /* samples of the frame */
    size_t fresh;           /* the first that no earlier frame held */
    size_t kept_frames;
    float complex offset; /* what makes the spike at the centre */
    float complex *frame, *ring, *windowed;
    float *power;
    fftwf_plan plan;
    spike_remover spikes;
    skew_corrector skew;
    image_canceller *canceller;
    channel_shape shapes[SHAPES];
};

static bool has_only_small_factors(size_t number)
{
    static const size_t primes[] = {2, 3, 5};
    for (size_t i = 0; i < COUNT_OF(primes); i++)
        while (number % primes[i] == 0)
            number /= primes[i];
    return number == 1;
}

static size_t frame_size(double rate_hz)
{
    const size_t step = (size_t)2 * IMAGE_GROUP_BINS;
    size_t steps = (size_t)fmax(1, LONGEST_FRAME_S * rate_hz / (double)step);
    while (!has_only_small_factors(steps))
        steps--;
    return steps * step;
}

/* A band-pass filter with no delay, whose stop bands begin at 0 Hz and at half the rate. */
static bool shape_init(channel_shape *shape, size_t size)
{
    const size_t reach = size / OVERLAP_PARTS / 2;
    float taps[LARGEST_SIZE / OVERLAP_PARTS + 1];
    fir_low_pass(taps, reach, 0.25 - SKIRT_BINS / 2 / (double)size);
    for (size_t bin = 0; bin < size / 2; bin++) {
        const double cycles = (double)bin / (double)size - 0.25;
        float gain = taps[reach];
        for (size_t n = 1; n <= reach; n++)
            gain += 2 * taps[reach + n] * crealf(turned(cycles * (double)n));
        shape->response[bin] = gain / 2; /* the transform to real audio adds the negative bins */
    }
    _Alignas(CACHE_LINE_BYTES) float complex bins[LARGEST_SIZE / 2 + 1];
    _Alignas(CACHE_LINE_BYTES) float audio[LARGEST_SIZE];
    shape->plan = plan_to_real(size, bins, audio);
    return shape->plan != NULL;
}

channeliser *channeliser_create(double rate_hz, bool is_real, double kept_s)
{
    channeliser *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    const size_t size = frame_size(rate_hz);
    self->is_real = is_real;
    self->overlap = size / OVERLAP_PARTS;
    self->filled = self->fresh = self->overlap / 2;
    const double hop_s = (double)(size - self->overlap) / rate_hz;
    self->kept_frames = (size_t)ceil(kept_s / hop_s);
    self->frame = allocate_aligned(size * sizeof *self->frame);
    self->ring = fftwf_alloc_complex(self->kept_frames * size);
    self->windowed = allocate_aligned(size * sizeof *self->windowed);
    self->power = allocate_aligned(size * sizeof *self->power);
    self->canceller = image_canceller_create(size, SETTLING_S / hop_s);
    self->spectra = (band_spectra){
        .bins = size, .bin_hz = rate_hz / (double)size, .hop_s = hop_s, .power = self->power};
    bool made = self->frame && self->ring && self->windowed && self->power && self->canceller;
    self->plan = made ? plan_forward(size, self->windowed, self->ring) : NULL;
    for (unsigned i = 0; made && i < SHAPES; i++)
        made = shape_init(&self->shapes[i], channel_sizes[i]);
    if (made && self->plan)
        return self;
    channeliser_destroy(self);
    return NULL;
}

void channeliser_destroy(channeliser *self)
{
    if (!self)
        return;
    for (unsigned i = 0; i < SHAPES; i++)
        plan_destroy(self->shapes[i].plan);
    plan_destroy(self->plan);
    image_canceller_destroy(self->canceller);
    free_aligned(self->frame);
    fftwf_free(self->ring);
    free_aligned(self->windowed);
    free_aligned(self->power);
    free(self);
}

const band_spectra *channeliser_spectra(const channeliser *self)
{
    return &self->spectra;
}

static float complex *spectrum_of(const channeliser *self, int64_t frame)
{
    return self->ring + (size_t)frame % self->kept_frames * self->spectra.bins;
}

static void remove_offset(channeliser *self)
{
    float complex *samples = self->frame + self->fresh;
    const size_t count = self->filled - self->fresh;
    double complex sum = 0;
    for (size_t n = 0; n < count; n++)
        sum += samples[n];
    /* A plain mean at first, so that the spike is gone from the start. */
    const double frames = fmin((double)self->spectra.end + 1, SETTLING_S / self->spectra.hop_s);
    if (count > 0)
        self->offset += (float complex)((sum / (double)count - self->offset) / frames);
    const float complex offset = self->offset =
        power_of(self->offset) < FAINTEST * FAINTEST ? 0 : self->offset;
    for (size_t n = 0; n < count; n++)
        samples[n] -= offset;
}

/* Negating every other sample puts the centre of the band in the middle bin. */
VECTORISED static void centre_band(const float complex *restrict in, size_t size,
                                   float complex *restrict out)
{
    const float scale = 1 / (float)size;
    for (size_t n = 0; n < size; n += 2) {
        out[n] = scale * in[n];
        out[n + 1] = -scale * in[n + 1];
    }
}

/* In the frequency domain, a Hann window is a convolution with three taps. */
VECTORISED static void window_bins(const float complex *restrict bins, size_t size,
                                   float complex *restrict out)
{
    out[0] = out[size - 1] = 0;
    for (size_t i = 1; i + 1 < size; i++)
        out[i] = bins[i] - 0.5F * (bins[i - 1] + bins[i + 1]);
}

VECTORISED static void square_bins(const float complex *restrict bins, size_t size,
                                   float *restrict power)
{
    for (size_t i = 0; i < size; i++)
        power[i] = power_of(bins[i]);
}

/* Cleans the samples that are new in this frame, and fills what is left of it with silence. */
static void clean_frame(channeliser *self)
{
    const size_t size = self->spectra.bins;
    float complex *fresh = self->frame + self->fresh;
    memset(self->frame + self->filled, 0, (size - self->filled) * sizeof *self->frame);
    spikes_remove(&self->spikes, (float *)fresh, 2 * (size - self->fresh));
    remove_offset(self);
    skew_correct(&self->skew, fresh, self->filled - self->fresh);
}

static void cancel_images(channeliser *self, float complex *bins)
{
    image_canceller_run(self->canceller, self->windowed, bins);
    const mirror_spectrum heard = image_canceller_moments(self->canceller);
    if (skew_review(&self->skew, &heard))
        image_canceller_reset(self->canceller);
}

static void transform_frame(channeliser *self)
{
    band_spectra *spectra = &self->spectra;
    const size_t size = spectra->bins;
    float complex *bins = spectrum_of(self, spectra->end);
    clean_frame(self);
    centre_band(self->frame, size, self->windowed);
    fftwf_execute_dft(self->plan, self->windowed, bins);
    window_bins(bins, size, self->windowed);
    if (!self->is_real)
        cancel_images(self, bins);
    square_bins(self->windowed, size, self->power);

    memcpy(self->frame, self->frame + size - self->overlap, self->overlap * sizeof *self->frame);
    self->filled = self->fresh = self->overlap;
    spectra->end++;
    spectra->oldest += spectra->end > (int64_t)self->kept_frames;
}

VECTORISED static void take_pairs(const float *restrict in, size_t count, float *restrict out)
{
    for (size_t i = 0; i < 2 * count; i++)
        out[i] = sanitised(in[i]);
}

size_t channeliser_push(channeliser *self, const float *samples, size_t count)
{
    const size_t taken = min_size(count, self->spectra.bins - self->filled);
    float complex *out = self->frame + self->filled;
    if (self->is_real) {
        /* Half of a real tone is at the negative frequency, which no channel takes. */
        for (size_t n = 0; n < taken; n++)
            out[n] = 2 * sanitised(samples[n]);
    } else {
        take_pairs(samples, taken, (float *)out);
    }
    self->filled += taken;
    if (self->filled == self->spectra.bins)
        transform_frame(self);
    return taken;
}

void channeliser_pad(channeliser *self)
{
    transform_frame(self);
}

passband channeliser_passband(const channeliser *self, double centre_hz, double width_hz)
{
    const double bin_hz = self->spectra.bin_hz;
    const double least_size = 2 * (width_hz / bin_hz + 2 * SKIRT_BINS + OVERLAP_PARTS);
    unsigned shape = 0;
    while (shape + 1 < SHAPES && (double)channel_sizes[shape] < least_size)
        shape++;
    const size_t size = channel_sizes[shape];
    /*
     * A bin whose number is a multiple of OVERLAP_PARTS turns through whole cycles in a hop. With
     * the dial on such a bin, the frames join in phase and need no mixer.
     */
    const double dial_bin =
        OVERLAP_PARTS * round((centre_hz / bin_hz - (double)size / 4) / OVERLAP_PARTS);
    return (passband){.dial_hz = dial_bin * bin_hz,
                      .rate_hz = (double)size * bin_hz,
                      .hop = size - size / OVERLAP_PARTS,
                      .first_bin = (ptrdiff_t)dial_bin + (ptrdiff_t)(self->spectra.bins / 2),
                      .shape = shape};
}

void channeliser_read(const channeliser *self, const passband *cut, int64_t frame, float *audio)
{
    const channel_shape *shape = &self->shapes[cut->shape];
    const ptrdiff_t size = (ptrdiff_t)channel_sizes[cut->shape];
    const ptrdiff_t end = (ptrdiff_t)self->spectra.bins;
    const ptrdiff_t lowest = self->is_real ? end / 2 : 0;
    const float complex *spectrum = spectrum_of(self, frame);
    _Alignas(CACHE_LINE_BYTES) float complex bins[LARGEST_SIZE / 2 + 1];
    _Alignas(CACHE_LINE_BYTES) float whole[LARGEST_SIZE];
    /* What lies beyond the edge of the band is silence. */
    const ptrdiff_t first = lowest > cut->first_bin ? lowest - cut->first_bin : 0;
    const ptrdiff_t count = end - cut->first_bin < size / 2 ? end - cut->first_bin : size / 2;
    memset(bins, 0, (size_t)(size / 2 + 1) * sizeof *bins);
    for (ptrdiff_t i = first; i < count; i++)
        bins[i] = shape->response[i] * spectrum[cut->first_bin + i];
    fftwf_execute_dft_c2r(shape->plan, bins, whole);
    /* Both ends are discarded, since the circular convolution has wrapped round there. */
    memcpy(audio, whole + size / OVERLAP_PARTS / 2, cut->hop * sizeof *audio);
}
