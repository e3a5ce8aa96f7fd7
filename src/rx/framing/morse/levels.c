#include "rx/framing/morse/levels.h"

#include "base/numbers.h"
#include "dsp/vector.h"
#include "rx/framing/morse/fading.h"

/* Energies of a dot of 50 ms, over the density of the noise. */
#define DEEP_FADE_DOT 4.5F /* is expected even in a null, where the gain is only estimated */
#define FAINTEST_DOT 7.0F  /* can just be read */
#define FADED_DOT 17.0F    /* gives the best threshold for a mark whose level is not known */
#define CLEAR_DOT 80.0F    /* is beyond all doubt, even if the noise has been misjudged */
#define DOT_SAMPLES ((float)(0.05 * KEY_BANDWIDTH_HZ))

/* Levels are read from means over 20 ms, every few steps. */
enum { SMOOTH_REACH = 2 };
/*
 * The level of a second is the one that an eighth of its points exceed, less RANK_SIGMAS standard
 * errors.
 */
enum { SECOND_POINTS = 64, LEVEL_RANK = 56 };
#define RANK_SIGMAS 0.5F
/* A second with fewer points than this near its level holds no sender, but perhaps an echo. */
enum { MIN_KEYED_POINTS = 13 };
/*
 * A brief answer has a stronger sender on both sides. Its own level is used if it is under this
 * share of theirs.
 */
#define BRIEF_SHARE 0.8F

/* A level is held if it lasts this many steps each way, which an edge does not. */
enum { HELD_REACH = 3 };
/*
 * A halfway level is more than this share of the full one, and so above an echo that is 10 dB down.
 */
#define MIN_HALFWAY 0.35F
/* A halfway level is less than this share, and so below a mark that such an echo has weakened. */
#define MAX_HALFWAY 0.68F
/* A halfway level also clears both of those limits by this many standard errors. */
#define HALFWAY_SIGMAS 0.5F
/* A path that holds a halfway level for this share of the time is as likely to fade as not. */
#define FADING_SHARE 0.05F
#define FADING_KEPT 0.9F /* the share of the counts that is kept at each chunk */
/* Even on a steady path a crash may drive the AGC down, so a strong mark is expected this low. */
#define STEADY_SHARE 0.75F

/* Before the gain is known, a mark is expected at this share of the peak within so many points. */
enum { NEARBY_POINTS = 14 };
#define NEARBY_SHARE 0.55F
/*
 * A strong mark's edge lies at half of the peak within PEAK_REACH steps, after PEAK_SIGMAS standard
 * errors are taken from that peak.
 */
enum { PEAK_REACH = 4 };
#define PEAK_SIGMAS 1.5F
/* The gain is learned from a step only if the steps within SURE_REACH give SURE_NATS for a mark. */
enum { SURE_REACH = 4 };
#define SURE_NATS 4.5F
/* Noise lifts the faint marks that the gain is learned from, so this share of the gain is expected.
 */
#define GAIN_SHARE 0.92F
/* The mean power of a fading gain, as a share of the power that an eighth of a second exceeds. */
#define MEAN_POWER_SHARE 0.5F

/*
 * No step gives more evidence than this, in nats, because a strong tone fits the model no better
 * than a fair one.
 */
#define MAX_NATS_PER_STEP 3.5F

static float amplitude_of_dot(float noise, float energy)
{
    return sqrtf(energy * noise / DOT_SAMPLES);
}

typedef struct {
    float level;
    bool is_keyed;
} second_level;

static second_level level_of_second(const float *points, float noise)
{
    const float level = key_rank(points, SECOND_POINTS, LEVEL_RANK);
    const float least = larger(amplitude_of_dot(noise, FAINTEST_DOT), MAX_HALFWAY * level);
    int keyed = 0;
    for (int i = 0; i < SECOND_POINTS; i++)
        keyed += points[i] > least;
    return (second_level){level, keyed >= MIN_KEYED_POINTS};
}

/* Beside a far stronger sender, a faint second is more likely noise that the AGC has raised. */
static bool has_sender(second_level own, float top, float noise)
{
    return own.is_keyed &&
           own.level > smaller(MIN_HALFWAY * top, amplitude_of_dot(noise, CLEAR_DOT));
}

typedef struct {
    /*
     * Where one sender follows another this is the weaker's level, which loses no mark of either.
     */
    float own;
    float top;
} local_level;

static local_level level_at(const float *points, float noise)
{
    const second_level before =
        level_of_second(points + NOISE_BLOCK / POINT_STEPS - SECOND_POINTS, noise);
    const second_level around = level_of_second(points - SECOND_POINTS / 2, noise);
    const second_level after = level_of_second(points, noise);
    const float top = larger(before.level, after.level);
    const bool has_both = has_sender(before, top, noise) && has_sender(after, top, noise);
    const float own = has_both ? smaller(before.level, after.level) : top;
    return (local_level){
        has_sender(around, top, noise) ? smaller(own, around.level / BRIEF_SHARE) : own, top};
}

/* From 1 on a steady path, to 0 on one that fades. */
static float steadiness(key_levels *self, const float *means, float top, float error)
{
    const float low = MIN_HALFWAY * top + HALFWAY_SIGMAS * error;
    const float high = MAX_HALFWAY * top - HALFWAY_SIGMAS * error;
    int halfway = 0, full = 0;
    for (int i = HELD_REACH; i < KEY_WINDOW - HELD_REACH; i++) {
        const float before = means[i - HELD_REACH], after = means[i + HELD_REACH];
        const float least = smaller(means[i], smaller(before, after));
        const float most = larger(means[i], larger(before, after));
        halfway += (least > low) & (most < high);
        full += least > MAX_HALFWAY * top;
    }
    self->halfway = FADING_KEPT * self->halfway + (float)halfway;
    self->full = FADING_KEPT * self->full + (float)full;
    const float odds = self->halfway / (FADING_SHARE * (self->full + 1));
    return 1 / (1 + odds * odds * odds);
}

/* In a surge of noise, only points that stand clear of the surge count towards a level. */
static void take_points(const key_noise *noise, const float *means, float points[KEY_POINTS])
{
    for (size_t i = 0; i < KEY_POINTS; i++) {
        const float local = noise->local[i * POINT_STEPS / NOISE_BLOCK];
        const float least = local > noise->power ? amplitude_of_dot(local, FADED_DOT) : 0;
        points[i] = means[i * POINT_STEPS] > least ? means[i * POINT_STEPS] : 0;
    }
}

static float weigh_step(float amplitude, float level, float noise)
{
    const float power = level * level;
    return (2 * level * amplitude - power) / (STEPS_PER_SAMPLE * noise + power / MAX_NATS_PER_STEP);
}

/*
 * The greatest value within `reach` of a place. Near either end, the range is moved to lie within
 * the `count` values.
 */
static float peak_near(const float *values, int count, int place, int reach)
{
    const float *middle = values + (place < reach           ? reach
                                    : place < count - reach ? place
                                                            : count - 1 - reach);
    float peak = 0;
    for (int i = -reach; i <= reach; i++)
        peak = larger(peak, middle[i]);
    return peak;
}

static float level_if_steady(float level, float noise)
{
    return larger(STEADY_SHARE * level, smaller(level, amplitude_of_dot(noise, CLEAR_DOT)));
}

/* The window's amplitudes, at each step and in the two coarser forms from which levels are read. */
typedef struct {
    const key_noise *noise;
    const float *amplitudes;
    float means[KEY_WINDOW], points[KEY_POINTS];
    float error; /* of a mean */
} envelope;

/* A first pass, before the gain is known, in which anything that clears the noise may be a mark. */
static void weigh_without_gain(const envelope *heard, float llr[KEY_WINDOW])
{
    for (int first = 0; first < KEY_WINDOW; first += NOISE_BLOCK) {
        const float local = heard->noise->local[first / NOISE_BLOCK];
        const int middle = (first + NOISE_BLOCK / 2) / POINT_STEPS;
        const float least =
            (float)clamp(NEARBY_SHARE * peak_near(heard->points, KEY_POINTS, middle, NEARBY_POINTS),
                         amplitude_of_dot(local, FAINTEST_DOT), amplitude_of_dot(local, FADED_DOT));
        for (int i = first; i < first + NOISE_BLOCK; i++) {
            const float peak =
                peak_near(heard->means, KEY_WINDOW, i, PEAK_REACH) - PEAK_SIGMAS * heard->error;
            llr[i] = weigh_step(heard->amplitudes[i], larger(least, peak), local);
        }
    }
}

/* Only sure marks are used: a space that was taken for one would pull the gain down to nothing. */
static void follow_gain(const envelope *heard, const key_window *window, float top,
                        float gains[KEY_POINTS])
{
    float llr[KEY_WINDOW], around[KEY_WINDOW], beside[KEY_WINDOW], weights[KEY_WINDOW];
    weigh_without_gain(heard, llr);
    key_smooth(llr, SURE_REACH, around);
    key_smooth(llr, 1, beside);
    for (int i = 0; i < KEY_WINDOW; i++) {
        const bool is_sure = (around[i] > SURE_NATS / (2 * SURE_REACH + 1)) & (beside[i] > 0);
        weights[i] = (float)is_sure / (STEPS_PER_SAMPLE * heard->noise->local[i / NOISE_BLOCK]);
    }
    fading_follow(window, weights, MEAN_POWER_SHARE * top * top, gains);
}

void levels_weigh(key_levels *self, const key_window *window, const key_noise *noise,
                  const float amplitudes[KEY_WINDOW], float llr[KEY_CHUNK])
{
    envelope heard = {noise, amplitudes,
                      .error = sqrtf(noise->power / 2 * STEPS_PER_SAMPLE / (2 * SMOOTH_REACH + 1))};
    key_smooth(amplitudes, SMOOTH_REACH, heard.means);
    take_points(noise, heard.means, heard.points);
    const float faintest = amplitude_of_dot(noise->power, FAINTEST_DOT);
    float steady = 0;
    float gains[KEY_POINTS];
    for (int first = KEY_BEFORE; first < KEY_BEFORE + KEY_CHUNK; first += NOISE_BLOCK) {
        const local_level near = level_at(heard.points + first / POINT_STEPS, noise->power);
        self->level = larger(near.own - RANK_SIGMAS * heard.error, faintest);
        if (first == KEY_BEFORE) {
            steady = steadiness(self, heard.means, near.top, heard.error);
            follow_gain(&heard, window, larger(near.top, faintest), gains);
        }
        const float local = noise->local[first / NOISE_BLOCK];
        /*
         * Very fast keying passes for a surge of noise, which must not raise the expected level
         * above the true one.
         */
        const float most = local > noise->power ? larger(near.top, self->level) : self->level;
        const float least = larger(steady * level_if_steady(self->level, noise->power),
                                   smaller(most, amplitude_of_dot(local, DEEP_FADE_DOT)));
        for (int i = first; i < first + NOISE_BLOCK; i++)
            llr[i - KEY_BEFORE] = weigh_step(
                amplitudes[i], larger(least, GAIN_SHARE * gains[i / POINT_STEPS]), local);
    }
}
