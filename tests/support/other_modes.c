#include "support/other_modes.h"

#include <string.h>

#include "base/numbers.h"
#include "support/agc.h"
#include "support/morse_station.h"
#include "support/scene_conditions.h"

enum { RATE_HZ = 8000, SAMPLES = OTHER_MODE_S * RATE_HZ };

/* One oscillator, which holds each frequency for a while. At 0 Hz it is off. */
typedef struct {
    radio_wave wave;
    size_t done;
    double until_s, cycles;
} oscillator;

static bool is_running(const oscillator *self)
{
    return self->done < SAMPLES;
}

static void hold(oscillator *self, double hz, double seconds)
{
    self->until_s += seconds;
    for (; is_running(self) && (double)self->done < self->until_s * RATE_HZ; self->done++) {
        self->cycles = fmod(self->cycles + hz / RATE_HZ, 1);
        self->wave.samples[self->done] = hz > 0 ? cexpf(I * (float)(TWO_PI * self->cycles)) : 0;
    }
}

/* A few waves across the frame: a photograph's soft shapes or, with much contrast, a chart's. */
enum { PICTURE_WAVES = 6, LINE_PIXELS = 200 };
typedef struct {
    double across[PICTURE_WAVES], down[PICTURE_WAVES], phase[PICTURE_WAVES];
    double contrast;
} picture;

static picture draw_picture(dice *rng)
{
    static const double contrasts[] = {0.15, 0.35, 10};
    picture drawn = {.contrast = ANY_OF(contrasts, rng)};
    const double detail = dice_uniform(rng, 1, 8);
    const double change = dice_uniform(rng, 0.005, 0.06);
    for (size_t n = 0; n < PICTURE_WAVES; n++) {
        drawn.across[n] = detail * dice_gaussian(rng) / LINE_PIXELS;
        drawn.down[n] = change * dice_gaussian(rng);
        drawn.phase[n] = dice_uniform(rng, 0, 1);
    }
    return drawn;
}

/* Black is 1500 Hz, and white 2300. */
static void scan_line(oscillator *out, const picture *shown, int row, double seconds)
{
    for (int pixel = 0; pixel < LINE_PIXELS; pixel++) {
        double sum = 0;
        for (size_t n = 0; n < PICTURE_WAVES; n++)
            sum +=
                cos(TWO_PI * (shown->across[n] * pixel + shown->down[n] * row + shown->phase[n]));
        hold(out, 1500 + 800 * clamp(0.5 + shown->contrast * sum, 0, 1), seconds / LINE_PIXELS);
    }
}

static void send_slow_scan(oscillator *out, dice *rng)
{
    static const struct {
        double line_s, sync_s;
        int colours;
    } systems[] = {{0.15, 0.009, 1}, {0.3, 0.009, 2}, {0.4464, 0.0049, 3}, {0.2777, 0.009, 3}};
    const size_t system = dice_below(rng, COUNT_OF(systems));
    const int colours = systems[system].colours;
    const picture shown = draw_picture(rng);
    for (int row = 0; is_running(out); row++) {
        hold(out, 1200, systems[system].sync_s);
        for (int colour = 0; colour < colours; colour++)
            scan_line(out, &shown, row,
                      (systems[system].line_s - systems[system].sync_s) / colours);
    }
}

static void send_facsimile(oscillator *out, dice *rng)
{
    const picture shown = draw_picture(rng);
    for (int row = 0; is_running(out); row++) {
        hold(out, 1500, 0.025);
        scan_line(out, &shown, row, 0.475);
    }
}

/* Flags and then a frame, in NRZI: a zero changes the tone. */
static void send_packet(oscillator *out, dice *rng)
{
    const bool is_fast = dice_below(rng, 3) == 0;
    const double low_hz = is_fast ? 1200 : dice_uniform(rng, 1500, 2200);
    for (unsigned high = 0; is_running(out); hold(out, 0, dice_uniform(rng, 0, 2))) {
        const unsigned flag_bits = 8 * (10 + dice_below(rng, 50));
        const unsigned bits = flag_bits + 8 * (20 + dice_below(rng, 100));
        for (unsigned n = 0; n < bits; n++) {
            high ^= n < flag_bits ? ~0x7EU >> n % 8 & 1 : dice_below(rng, 2);
            hold(out, low_hz + high * (is_fast ? 1000 : 200), 1.0 / (is_fast ? 1200 : 300));
        }
    }
}

static void send_morse_by_a_carrier(oscillator *out, dice *rng)
{
    const test_fist hand = {.wpm = dice_uniform(rng, 14, 40),
                            .unsteadiness = dice_uniform(rng, 0, 0.1)};
    const double pitch_hz = dice_uniform(rng, 500, 1500);
    hold(out, pitch_hz + dice_uniform(rng, 80, 850), OTHER_MODE_S);
    radio_wave keyed = morse_traffic(&hand, pitch_hz, OTHER_MODE_S, rng);
    hf_join(&out->wave, &keyed, 0, dice_uniform(rng, -10, 10));
}

/* An over-the-horizon radar, or a sounder. */
static void send_sweeps(oscillator *out, dice *rng)
{
    enum { STEPS = 100 };
    const double sweep_s = 1 / dice_uniform(rng, 3, 50);
    const double width_hz = dice_uniform(rng, 200, 2400);
    for (int n = 0; is_running(out); n++)
        hold(out, 400 + width_hz * (n % STEPS) / STEPS, sweep_s / STEPS);
}

static double usual_shift_hz(dice *rng)
{
    static const double shifts_hz[] = {170, 200, 425, 850};
    return ANY_OF(shifts_hz, rng);
}

/* Telemetry in which every bit has an edge in its middle. */
static void send_manchester(oscillator *out, dice *rng)
{
    const double half_s = 1 / dice_uniform(rng, 40, 200);
    const double low_hz = dice_uniform(rng, 700, 1800);
    const double shift_hz = usual_shift_hz(rng);
    while (is_running(out)) {
        const unsigned bit = dice_below(rng, 2);
        hold(out, low_hz + bit * shift_hz, half_s);
        hold(out, low_hz + !bit * shift_hz, half_s);
    }
}

/* A time code: each pulse starts on the clock, and its width is the data. */
static void send_pulse_widths(oscillator *out, dice *rng)
{
    const double period_s = dice_uniform(rng, 0.05, 0.25);
    const double low_hz = dice_uniform(rng, 700, 1800);
    const double shift_hz = usual_shift_hz(rng);
    for (int n = 0; is_running(out); n++) {
        const double share = n % 10 == 0 ? 0.8 : dice_below(rng, 2) ? 0.5 : 0.2;
        hold(out, low_hz + shift_hz, share * period_s);
        hold(out, low_hz, (1 - share) * period_s);
    }
}

/* Hellschreiber by frequency shift: letters of 7 columns, each of 7 dots, the outer ones blank. */
static void send_dot_columns(oscillator *out, dice *rng)
{
    enum { DOTS = 7 };
    static const unsigned strokes[] = {0x3E, 0x3E, 0x22, 0x2A, 0x08, 0x20, 0x02, 0x1C, 0x28, 0x14};
    const double low_hz = dice_uniform(rng, 700, 1800);
    const double shift_hz = dice_below(rng, 2) ? 245 : 490;
    for (int column = 0; is_running(out); column++) {
        const unsigned stroke = column % DOTS < 2 ? 0 : ANY_OF(strokes, rng);
        for (int dot = 0; dot < DOTS; dot++)
            hold(out, low_hz + (stroke >> dot & 1) * shift_hz, 1 / 122.5);
    }
}

/* Bursts with a header of reversals, each sent again until it is acknowledged. */
static void send_repeated_bursts(oscillator *out, dice *rng)
{
    const double baud = dice_below(rng, 2) ? 100 : 200;
    const double low_hz = dice_uniform(rng, 700, 2100);
    for (dice frame = *rng; is_running(out); hold(out, 0, 0.29)) {
        frame.state += dice_below(rng, 3) == 0;
        dice bits = frame;
        for (unsigned n = 0; n < 0.96 * baud; n++)
            hold(out, low_hz + 200 * (n < 8 ? n % 2 : dice_below(&bits, 2)), 1 / baud);
    }
}

/* An interval signal: a short tune with trills, over and over. */
static void send_tune(oscillator *out, dice *rng)
{
    static const int scale[] = {0, 2, 4, 5, 7, 9, 12};
    const double key_hz = dice_uniform(rng, 600, 1400);
    const double beat_s = dice_uniform(rng, 0.03, 0.12);
    const unsigned notes = 4 + dice_below(rng, 12);
    while (is_running(out)) {
        dice score = *rng;
        for (unsigned n = 0; n < notes; n++) {
            const int step = ANY_OF(scale, &score);
            const unsigned trill = dice_below(&score, 3) ? 1 : 5;
            for (unsigned k = 0; k < trill; k++)
                hold(out, key_hz * exp2((step + 2.0 * (k % 2)) / 12),
                     beat_s * (trill > 1 ? 1 : 1 + dice_below(&score, 4)));
        }
    }
}

/* Selective calls of five tones, with a pause after each. */
static void send_selective_calls(oscillator *out, dice *rng)
{
    static const double tones_hz[] = {1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000, 2200, 2400};
    static const double lengths_s[] = {0.033, 0.04, 0.07, 0.1};
    const double tone_s = ANY_OF(lengths_s, rng);
    for (; is_running(out); hold(out, 0, dice_uniform(rng, 0, 0.5)))
        for (int n = 0; n < 5; n++)
            hold(out, ANY_OF(tones_hz, rng), tone_s);
}

/* A naval broadcast: reversals while idle, and then words of seven bits with no start or stop. */
static void send_cipher_broadcast(oscillator *out, dice *rng)
{
    static const double speeds[] = {36, 50, 75};
    const double baud = ANY_OF(speeds, rng);
    const double low_hz = dice_uniform(rng, 700, 1800);
    const double shift_hz = usual_shift_hz(rng);
    while (is_running(out)) {
        const unsigned idle_bits = 2 * (20 + dice_below(rng, 100));
        const unsigned bits = idle_bits + 7 * (10 + dice_below(rng, 60));
        for (unsigned n = 0; n < bits; n++)
            hold(out, low_hz + shift_hz * (n < idle_bits ? n % 2 : dice_below(rng, 2)), 1 / baud);
    }
}

/* Two teleprinter channels' worth of bits on four tones, as in Twinplex. */
static void send_four_tones(oscillator *out, dice *rng)
{
    const double baud = dice_uniform(rng, 40, 110);
    const double low_hz = dice_uniform(rng, 700, 1500);
    const double step_hz = dice_below(rng, 2) ? 170 : 400;
    while (is_running(out))
        hold(out, low_hz + step_hz * dice_below(rng, 4), 1 / baud);
}

/* Morse by frequency shift, with the other tone in its spaces, as an arc transmitter sent it. */
static void send_shifted_morse(oscillator *out, dice *rng)
{
    const double dot_s = 1.2 / dice_uniform(rng, 12, 45);
    const double low_hz = dice_uniform(rng, 700, 1800);
    const double shift_hz = usual_shift_hz(rng);
    for (; is_running(out); hold(out, low_hz, dot_s * (dice_below(rng, 5) ? 2 : 6)))
        for (unsigned marks = 1 + dice_below(rng, 5); marks > 0; marks--) {
            hold(out, low_hz + shift_hz, dot_s * (dice_below(rng, 2) ? 1 : 3));
            hold(out, low_hz, dot_s);
        }
}

/* The harmonic of a switching supply, which hops between two frequencies as its load changes. */
static void send_hopping_whistle(oscillator *out, dice *rng)
{
    const double mean_s = dice_uniform(rng, 0.015, 0.15);
    const double hop_hz = dice_uniform(rng, 100, 900);
    double low_hz = dice_uniform(rng, 700, 1800);
    for (unsigned high = 0; is_running(out); high = !high) {
        low_hz += 0.5 * dice_gaussian(rng);
        hold(out, low_hz + high * hop_hz, -mean_s * log(dice_uniform(rng, 0.001, 1)));
    }
}

/* An old radiosonde: each sensor in turn sets the rate at which the tone is chopped. */
static void send_chopped_tone(oscillator *out, dice *rng)
{
    const double low_hz = dice_uniform(rng, 700, 1800);
    const double shift_hz = usual_shift_hz(rng);
    const double duty = dice_uniform(rng, 0.15, 0.85);
    while (is_running(out)) {
        const double rate_hz = dice_uniform(rng, 5, 40);
        for (int pulses = (int)(rate_hz * dice_uniform(rng, 1, 6)); pulses > 0; pulses--) {
            hold(out, low_hz + shift_hz, duty / rate_hz);
            hold(out, low_hz, (1 - duty) / rate_hz);
        }
    }
}

/* A telephone's keypad: one of four low tones with one of three high ones. */
static void send_dialling(oscillator *out, dice *rng)
{
    static const double rows_hz[] = {697, 770, 852, 941}, columns_hz[] = {1209, 1336, 1477};
    oscillator high = {.wave = {must_allocate(SAMPLES, sizeof(float complex)), SAMPLES, RATE_HZ}};
    const double press_s = dice_uniform(rng, 0.04, 0.12);
    while (is_running(out)) {
        const double gap_s = press_s * (dice_below(rng, 10) ? 1 : 8);
        hold(out, ANY_OF(rows_hz, rng), press_s);
        hold(&high, ANY_OF(columns_hz, rng), press_s);
        hold(out, 0, gap_s);
        hold(&high, 0, gap_s);
    }
    hf_join(&out->wave, &high.wave, 0, 2);
}

static const struct {
    const char *name;
    void (*send)(oscillator *out, dice *rng);
} kinds[OTHER_MODES] = {{"slow-scan television", send_slow_scan},
                        {"facsimile", send_facsimile},
                        {"packet", send_packet},
                        {"Morse by a carrier", send_morse_by_a_carrier},
                        {"radar", send_sweeps},
                        {"Manchester code", send_manchester},
                        {"time code", send_pulse_widths},
                        {"FSK Hellschreiber", send_dot_columns},
                        {"ARQ bursts", send_repeated_bursts},
                        {"interval signal", send_tune},
                        {"selective calls", send_selective_calls},
                        {"cipher broadcast", send_cipher_broadcast},
                        {"four tones", send_four_tones},
                        {"shifted Morse", send_shifted_morse},
                        {"hopping whistle", send_hopping_whistle},
                        {"dialling", send_dialling},
                        {"chopped tone", send_chopped_tone}};

size_t other_mode_named(const char *name)
{
    size_t kind = 0;
    while (strcmp(kinds[kind].name, name) != 0)
        kind++;
    return kind;
}

const char *other_mode_name(size_t kind)
{
    return kinds[kind].name;
}

recording other_mode_record(size_t kind, dice *rng)
{
    oscillator out = {.wave = {must_allocate(SAMPLES, sizeof(float complex)), SAMPLES, RATE_HZ}};
    kinds[kind].send(&out, rng);
    if (dice_below(rng, 2))
        hf_fade(&out.wave, 0.002, 0.5, rng);
    recording audio = hf_receive(&out.wave, dice_uniform(rng, 0, 30), rng);
    if (dice_below(rng, 2))
        agc_apply(&audio, 0.3);
    return audio;
}
