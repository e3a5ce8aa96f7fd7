#include "rx/framing/same/burst.h"

#include "dsp/phasor.h"

/*
 * For a sync, the soft bits must match both the preamble and the first word by this much on
 * average. Each fit has a standard deviation of 0.1 in noise, and a mean of 0.5 for a signal at -3
 * dB.
 */
#define MIN_FIT 0.33F
#define MIN_FITS 0.8F /* the least sum of the two fits */
/*
 * Other data, if it is clear, can fit as well by chance. So a fit must also reach this share of
 * what the same soft bits would give if they all agreed.
 */
#define MIN_AGREEMENT 0.68F
/* Only seven bits of a character are matched, since senders differ in the eighth. */
enum { TEXT_BITS = 7 };

/* The early-late gate's gains for the clock's phase and rate, and the largest error of the rate. */
#define PHASE_GAIN 0.03
#define RATE_GAIN 0.0004
#define MAX_CLOCK_ERROR 0.02
#define GATE_BITS 0.25

/* A bit is there if its stronger tone has this share of the first word's power. */
#define PRESENT_SHARE 0.5F
/* A tone's phase comes from this many bits on each side. */
enum { PHASE_REACH = 16 };
/* Coherent detection is used if it finds this share of the amplitude that the envelope has. */
#define COHERENT_SHARE 0.85F
/* No signal is trusted beyond this SNR in a bit: clicks and clipping come with strong ones too. */
#define MAX_BIT_SNR 30.0F

static void search_afresh(burst_reader *self)
{
    self->is_reading = false;
    self->steps = 0;
    self->best_fit = 0;
    memset(self->preamble_fits, 0, sizeof self->preamble_fits);
}

void burst_reader_start(burst_reader *self, const history *audio, double rate_hz,
                        const rtty_signal *signal, double from_s)
{
    self->audio = audio;
    self->rate_hz = rate_hz;
    self->tone_hz[MARK_TONE] = signal->mark_hz;
    self->tone_hz[SPACE_TONE] = signal->space_hz;
    self->position = from_s * rate_hz;
    self->has_heard_preamble = false;
    search_afresh(self);
}

static double nominal_bit_samples(const burst_reader *self)
{
    return self->rate_hz / SAME_BAUD;
}

/*
 * The output of a tone's matched filter for the bit that starts at `position`. A sample at either
 * end counts by the share of it that lies in the bit. The phase is relative to sample 0.
 */
static float complex matched(const burst_reader *self, unsigned tone, double position)
{
    const double end = position + nominal_bit_samples(self);
    const double cycles = -self->tone_hz[tone] / self->rate_hz;
    const int64_t first = (int64_t)floor(position);
    const float complex step = turned(cycles);
    float complex mixer = turned(cycles * (double)first);
    float complex sum = 0;
    for (int64_t n = first; (double)n < end; n++) {
        const double from = (double)n > position ? (double)n : position;
        const double to = (double)n + 1 < end ? (double)n + 1 : end;
        sum += mixer * (*history_at(self->audio, n) * (float)(to - from));
        mixer = times(mixer, step);
    }
    return sum;
}

static float soft_bit_at(const burst_reader *self, double position)
{
    const float mark = power_of(matched(self, MARK_TONE, position));
    const float space = power_of(matched(self, SPACE_TONE, position));
    return (mark - space) / (mark + space + MIN_NOISE);
}

/*
 * The mean agreement of the soft bits with the low `bits` of some bytes, which begin at
 * `first_byte` of the sync.
 */
static float fit_of(const burst_reader *self, const char *bytes, unsigned count, unsigned bits,
                    unsigned first_byte)
{
    const uint64_t first_step = self->steps - SYNC_STEPS + STEPS_PER_BIT - 1;
    float sum = 0;
    for (unsigned byte = 0; byte < count; byte++) {
        for (unsigned bit = 0; bit < bits; bit++) {
            const unsigned place = (first_byte + byte) * BYTE_BITS + bit;
            const float soft_bit =
                self->soft_bits[(first_step + (uint64_t)place * STEPS_PER_BIT) % SYNC_STEPS];
            sum += (unsigned char)bytes[byte] >> bit & 1 ? soft_bit : -soft_bit;
        }
    }
    return sum / (float)(count * bits);
}

/* `fits` is the sum of the preamble's and the word's. */
static bool is_beyond_chance(const burst_reader *self, float fits)
{
    if (fits < MIN_FITS)
        return false;
    float total_magnitude = 0;
    for (unsigned ago = 0; ago < SYNC_BITS; ago++)
        total_magnitude +=
            fabsf(self->soft_bits[(self->steps - 1 - (uint64_t)ago * STEPS_PER_BIT) % SYNC_STEPS]);
    return fits / 2 > MIN_AGREEMENT * total_magnitude / SYNC_BITS;
}

/*
 * A preamble that is read out of step resembles a sync. It is told from a sync because, within the
 * last byte, it fitted an unbroken preamble better.
 */
static float best_preamble_fit(const burst_reader *self)
{
    float best = 0;
    for (unsigned step = 0; step < BYTE_STEPS; step++)
        best = larger(best, self->preamble_fits[step]);
    return best;
}

static void note_sync(burst_reader *self)
{
    char preamble[SYNC_PREAMBLE_BYTES];
    memset(preamble, SAME_PREAMBLE, sizeof preamble);
    const float lead = fit_of(self, preamble, SYNC_PREAMBLE_BYTES, BYTE_BITS, 0);
    const float as_preamble =
        lead + fit_of(self, preamble, SAME_WORD_BYTES, BYTE_BITS, SYNC_PREAMBLE_BYTES);
    self->preamble_fits[self->steps % BYTE_STEPS] = as_preamble;
    self->has_heard_preamble |= is_beyond_chance(self, as_preamble);
    for (int is_ending = 0; lead > MIN_FIT && is_ending < 2; is_ending++) {
        const float word = fit_of(self, is_ending ? SAME_ENDING_WORD : SAME_HEADER_WORD,
                                  SAME_WORD_BYTES, TEXT_BITS, SYNC_PREAMBLE_BYTES);
        if (word < MIN_FIT || !is_beyond_chance(self, lead + word) ||
            lead + word < larger(self->best_fit, best_preamble_fit(self)))
            continue;
        self->best_fit = lead + word;
        self->best_position =
            self->position - (SAME_WORD_BYTES * BYTE_BITS - 1) * nominal_bit_samples(self);
        self->burst.is_ending = is_ending;
    }
    if (best_preamble_fit(self) > self->best_fit)
        self->best_fit = 0;
}

/*
 * Half of the first word also fits, two bytes early, so a sync is held until a better one has had
 * time to come.
 */
static void search_step(burst_reader *self)
{
    const double bit_samples = nominal_bit_samples(self);
    self->soft_bits[self->steps++ % SYNC_STEPS] = soft_bit_at(self, self->position);
    if (self->steps >= SYNC_STEPS)
        note_sync(self);
    self->position += bit_samples / STEPS_PER_BIT;
    const double waited_bits = (self->position - self->best_position) / bit_samples;
    if (self->best_fit == 0 || waited_bits < 2 * SAME_WORD_BYTES * BYTE_BITS)
        return;
    self->is_reading = true;
    self->position = self->best_position;
    self->bit_samples = bit_samples;
    self->bits = self->burst.bytes = 0;
    self->level = self->presence = self->most_presence = 0;
    self->burst.start_s = self->position / self->rate_hz;
}

static void follow_clock(burst_reader *self)
{
    const double nominal = nominal_bit_samples(self);
    const double lateness = fabsf(soft_bit_at(self, self->position + GATE_BITS * nominal)) -
                            fabsf(soft_bit_at(self, self->position - GATE_BITS * nominal));
    self->bit_samples = clamp(self->bit_samples + RATE_GAIN * lateness * nominal,
                              (1 - MAX_CLOCK_ERROR) * nominal, (1 + MAX_CLOCK_ERROR) * nominal);
    self->position += self->bit_samples + PHASE_GAIN * lateness * nominal;
}

/* Page's cumulative sum finds the last byte. Returns false once the burst is plainly over. */
static bool read_bit(burst_reader *self)
{
    enum { WORD_BITS = SAME_WORD_BYTES * BYTE_BITS };
    float complex *outputs = self->outputs[self->bits++];
    for (unsigned tone = 0; tone < TONES; tone++)
        outputs[tone] = matched(self, tone, self->position);
    follow_clock(self);
    const float power = larger(power_of(outputs[MARK_TONE]), power_of(outputs[SPACE_TONE]));
    if (self->bits <= WORD_BITS)
        self->level += power / WORD_BITS;
    else
        self->presence += smaller(power / (self->level + MIN_NOISE), 1) - PRESENT_SHARE;
    if (self->bits % BYTE_BITS == 0 && self->bits <= MAX_BURST_BITS &&
        self->presence >= self->most_presence) {
        self->most_presence = self->presence;
        self->burst.bytes = self->bits / BYTE_BITS;
        self->burst.end_s = self->position / self->rate_hz;
    }
    return self->burst.is_ending ? self->bits < WORD_BITS
                                 : self->bits < self->burst.bytes * BYTE_BITS + SPARE_BITS;
}

/* A sender's clock error moves its tones too. The rotation from byte to byte shows by how much. */
static void remove_frequency_offset(burst_reader *self, unsigned tone, size_t bits)
{
    float complex turn = 0;
    for (size_t bit = BYTE_BITS; bit < bits; bit++)
        turn += times(self->outputs[bit][tone], conjf(self->outputs[bit - BYTE_BITS][tone]));
    const double cycles_per_bit = cargf(turn) / (TWO_PI * BYTE_BITS);
    for (size_t bit = 0; bit < bits; bit++)
        self->outputs[bit][tone] *= turned(-cycles_per_bit * (double)bit);
}

/*
 * The part of a bit's output that is in phase with its neighbours'. They are weighted by power, so
 * that those in which the tone is keyed count most.
 */
static float in_phase(const burst_reader *self, size_t bit, unsigned tone, size_t bits)
{
    float complex reference = 0;
    for (size_t near = bit - min_size(bit, PHASE_REACH); near < min_size(bit + PHASE_REACH, bits);
         near++)
        reference += near == bit ? 0
                                 : self->outputs[near][tone] * power_of(self->outputs[near][tone]) /
                                       (self->level + MIN_NOISE);
    return crealf(times(self->outputs[bit][tone], conjf(reference))) /
           sqrtf(power_of(reference) + MIN_NOISE);
}

static const same_burst *compute_llrs(burst_reader *self)
{
    same_burst *burst = &self->burst;
    const size_t bits = burst->bytes * BYTE_BITS;
    search_afresh(self);
    for (unsigned tone = 0; tone < TONES; tone++)
        remove_frequency_offset(self, tone, bits);
    float envelope = 0, coherent = 0, noise = 0;
    for (size_t bit = 0; bit < bits; bit++) {
        const float complex *outputs = self->outputs[bit];
        const float parts[TONES] = {in_phase(self, bit, 0, bits), in_phase(self, bit, 1, bits)};
        const bool is_mark = power_of(outputs[MARK_TONE]) > power_of(outputs[SPACE_TONE]);
        envelope += sqrtf(power_of(outputs[is_mark])) / (float)bits;
        coherent += parts[is_mark] / (float)bits;
        noise += power_of(outputs[!is_mark]) / (float)bits;
        burst->llr[bit] = parts[MARK_TONE] - parts[SPACE_TONE];
    }
    const float bit_snr = envelope * envelope / (noise + MIN_NOISE);
    const float nats = 2 * smaller(bit_snr, MAX_BIT_SNR) / (envelope + MIN_NOISE);
    for (size_t bit = 0; bit < bits; bit++) {
        const float complex *outputs = self->outputs[bit];
        const float by_envelope =
            sqrtf(power_of(outputs[MARK_TONE])) - sqrtf(power_of(outputs[SPACE_TONE]));
        burst->llr[bit] =
            nats * (coherent > COHERENT_SHARE * envelope ? burst->llr[bit] : by_envelope);
    }
    burst->baud = (double)bits / (burst->end_s - burst->start_s);
    burst->snr_db = unit_snr_to_db(bit_snr + MIN_NOISE, SAME_BAUD);
    return burst;
}

const same_burst *burst_reader_next(burst_reader *self, int64_t end)
{
    while (self->position + 2 * nominal_bit_samples(self) < (double)end) {
        if (!self->is_reading)
            search_step(self);
        else if (!read_bit(self))
            return compute_llrs(self);
    }
    return NULL;
}

const same_burst *burst_reader_finish(burst_reader *self)
{
    return self->is_reading && self->burst.bytes >= SAME_WORD_BYTES ? compute_llrs(self) : NULL;
}
