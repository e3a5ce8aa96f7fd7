#include "rx/acquire/candidates.h"

#include "base/limits.h"
#include "base/numbers.h"
#include "code/nominal.h"
#include "code/signal.h"

/* A told shift may be out by this, or by this share of itself: 200 Hz is common among 170. */
#define SHIFT_SLACK_HZ 35.0
#define SHIFT_SLACK_SHARE 0.12
/* A tone that is heard alone is given a partner where the commonest shift would put it. */
#define USUAL_SHIFT_HZ 170.0
/* A hump wider than one keyed tone may be two that have run together. */
#define MIN_HUMP_SPREAD_HZ 24.0
/* A partner is likelier for being of like strength: this much correlation for each factor of e. */
#define IMBALANCE_COST 0.08
/* No sideband of a modem has this many times the power of the modem's space tone. */
#define OUTWEIGHING_RATIO 10.0

/*
 * A pair's cost is its correlation plus its imbalance. Above this cost its tones rise and fall
 * together, as the partials of a voice do, and it is not tried.
 */
#define MAX_COST 0.4
/*
 * A tone whose correlation with one peak is below PLAIN_CORRELATION is not paired with another peak
 * that has less than MIN_CORRELATION_SHARE of that correlation.
 */
#define PLAIN_CORRELATION (-0.4)
#define MIN_CORRELATION_SHARE 0.4

/*
 * A distortion product comes and goes with its parent tone. Even hard clipping leaves a product 9
 * dB down, and a tone so loud counts as one only if it follows its parent closely. The correlation
 * that is needed falls with the level, and reaches zero FAINTEST_SIGNAL_DB below the parent.
 */
#define LOUDEST_PRODUCT_DB 7.0
#define PRODUCT_CORRELATION 0.7
#define FAINTEST_SIGNAL_DB 50.0
enum { HIGHEST_HARMONIC = 5 };

/*
 * The main lobe of a carrier reaches CARRIER_BINS each way. Even one unit of space at 300 Bd takes
 * a tone below STEADY_SHARE of its highest power.
 */
#define CARRIER_BINS 1.5
#define STEADY_SHARE 0.8
/* A steady tone no longer than this may be a sender's lead of mark, and costs little to try. */
#define LONGEST_LEAD_S 0.6
/* A click on the line disturbs up to this many rows of the survey. */
enum { CLICK_ROWS = 3 };

enum { MAX_PARTNERS = 3 };

static candidate pair_of(double mark_hz, double space_hz, rtty_tones keyed)
{
    return (candidate){.tone_hz = {[MARK_TONE] = mark_hz, [SPACE_TONE] = space_hz}, .keyed = keyed};
}

static bool is_near(double told_hz, double hz, double range_hz)
{
    return told_hz == 0 || fabs(hz - told_hz) <= range_hz;
}

static double shift_slack_hz(double shift_hz)
{
    return fmax(SHIFT_SLACK_HZ, SHIFT_SLACK_SHARE * shift_hz);
}

double candidates_reach_hz(const rtty_signal *told)
{
    if (signal_is_morse(told))
        return PEAK_ERROR_HZ;
    const double shift_hz = fabs(told->shift_hz);
    return shift_hz != 0 ? shift_hz + shift_slack_hz(shift_hz) + 2 * PEAK_ERROR_HZ
                         : MAX_SEARCHED_SHIFT_HZ;
}

static bool allows(const settings *set, double mark_hz, double space_hz, double error_hz)
{
    const rtty_signal *told = &set->told;
    const double shift_hz = fabs(space_hz - mark_hz);
    const double range_hz = set->config.afc_hz + NEARBY_HZ;
    if (fmin(mark_hz, space_hz) < MIN_TONE_HZ / 2.0 ||
        fmax(mark_hz, space_hz) > set->config.rate_hz / 2)
        return false;
    error_hz += set->mode->tone_tolerance * (told->mark_hz + told->space_hz);
    if (!settings_search(set))
        return (space_hz > mark_hz) == (told->space_hz > told->mark_hz) &&
               is_near(told->mark_hz, mark_hz, range_hz) &&
               is_near(fabs(told->shift_hz), shift_hz, shift_slack_hz(shift_hz) + error_hz);
    const double told_shift_hz = fabs(told->shift_hz);
    const bool shift_fits =
        told_shift_hz != 0
            ? is_near(told_shift_hz, shift_hz, shift_slack_hz(told_shift_hz) + error_hz)
            : shift_hz >= MIN_SEARCHED_SHIFT_HZ && shift_hz <= MAX_SEARCHED_SHIFT_HZ;
    return shift_fits &&
           (set->config.all ||
            settings_name_middle(set, mark_hz, space_hz, set->config.afc_hz + error_hz) ||
            (is_near(told->mark_hz, mark_hz, range_hz) &&
             is_near(told->space_hz, space_hz, range_hz)));
}

/* The peak of a fast signal may lie up to half the speed from its tone. */
static double peak_error_hz(const settings *set)
{
    return fmax(PEAK_ERROR_HZ, set->told.baud / 2);
}

bool candidates_allow(const settings *set, double mark_hz, double space_hz)
{
    const double error_hz = peak_error_hz(set) / 4; /* a trial measures tones better */
    return allows(set, mark_hz, space_hz, error_hz) || allows(set, space_hz, mark_hz, error_hz);
}

/*
 * Adds a pair, whichever way round is allowed, and returns 1; or else 0. With `alone`, only `a_hz`
 * is keyed.
 */
static size_t add_pair(const settings *set, candidate *out, double a_hz, double b_hz, bool alone)
{
    const rtty_tones only = set->config.only;
    if (only != RTTY_TONES_SPACE && allows(set, a_hz, b_hz, peak_error_hz(set)))
        *out = pair_of(a_hz, b_hz, alone ? RTTY_TONES_MARK : only);
    else if (only != RTTY_TONES_MARK && allows(set, b_hz, a_hz, peak_error_hz(set)))
        *out = pair_of(b_hz, a_hz, alone ? RTTY_TONES_SPACE : only);
    else
        return 0;
    return 1;
}

/*
 * Whether the tone at `hz` alternates far better with some peak than `correlation`. Without this
 * test, Morse beside a teleprinter could be paired with one of the teleprinter's tones.
 */
static bool has_better_partner(survey *band, const peak *peaks, size_t count, double hz,
                               double correlation)
{
    const double better = fmin(PLAIN_CORRELATION, correlation / MIN_CORRELATION_SHARE);
    for (size_t i = 0; better > -1 && i < count; i++) {
        const double apart_hz = fabs(peaks[i].hz - hz);
        if (apart_hz >= MIN_SEARCHED_SHIFT_HZ && apart_hz <= MAX_SEARCHED_SHIFT_HZ &&
            survey_correlation(band, hz, peaks[i].hz) < better)
            return true;
    }
    return false;
}

/* Pairs the anchor with other peaks, first those that are most surely on when it is off. */
static size_t add_partners(const settings *set, survey *band, const peak *peaks, size_t count,
                           peak anchor, candidate *out)
{
    double costs[MAX_PEAKS] = {INFINITY};
    for (size_t i = 0; i < count; i++)
        costs[i] = peaks[i].hz != anchor.hz && add_pair(set, out, anchor.hz, peaks[i].hz, false)
                       ? survey_correlation(band, anchor.hz, peaks[i].hz) +
                             IMBALANCE_COST * fabs(log(anchor.power / peaks[i].power))
                       : INFINITY;
    size_t added = 0;
    while (added < MAX_PARTNERS) {
        size_t best = 0;
        for (size_t i = 1; i < count; i++)
            best = costs[i] < costs[best] ? i : best;
        if (costs[best] > MAX_COST)
            break;
        costs[best] = INFINITY;
        const double correlation = survey_correlation(band, anchor.hz, peaks[best].hz);
        if (!has_better_partner(band, peaks, count, peaks[best].hz, correlation) &&
            !has_better_partner(band, peaks, count, anchor.hz, correlation))
            added += add_pair(set, out + added, anchor.hz, peaks[best].hz, false);
    }
    return added;
}

/*
 * Adds the pair of a standard modem whose mark is at `hz`. A modem's carrier outweighs a short
 * burst of data, so its sidebands make peaks where its space does not. Therefore this pair goes
 * before the `listed` pairs, unless the likeliest of those is far louder than the space.
 */
static size_t add_modem(const settings *set, survey *band, double hz, candidate *out, size_t listed)
{
    const double space_hz = modem_space_hz(hz);
    candidate modem;
    if (space_hz == 0 || !add_pair(set, &modem, hz, space_hz, false))
        return 0;
    const bool is_outweighed = listed > 0 && fmin(survey_power(band, out->tone_hz[0]),
                                                  survey_power(band, out->tone_hz[1])) >
                                                 OUTWEIGHING_RATIO * survey_power(band, space_hz);
    const size_t place = is_outweighed ? listed : 0;
    memmove(out + place + 1, out + place, (listed - place) * sizeof *out);
    out[place] = modem;
    return 1;
}

size_t candidates_of_peak(const settings *set, survey *band, const peak *peaks, size_t count,
                          size_t anchor, candidate *out)
{
    if (!set->tries_peaks)
        return 0;
    const double hz = peaks[anchor].hz;
    const double shift_hz = fabs(set->told.shift_hz);
    size_t added = 0;

    if (set->config.only == RTTY_TONES_BOTH) {
        added += add_partners(set, band, peaks, count, peaks[anchor], out);
        if (shift_hz == 0)
            added += add_modem(set, band, hz, out, added);
        double centre_hz;
        double spread_hz;
        survey_hump(band, hz, &centre_hz, &spread_hz);
        if (spread_hz > MIN_HUMP_SPREAD_HZ)
            added +=
                add_pair(set, out + added, centre_hz - spread_hz, centre_hz + spread_hz, false);
        /* A told shift says where the other tone is, even if it is too faint to make a peak. */
        for (int side = -1; shift_hz != 0 && side <= 1; side += 2)
            added += add_pair(set, out + added, hz, hz + side * shift_hz, false);
    }
    const double apart_hz = shift_hz != 0 ? shift_hz : USUAL_SHIFT_HZ;
    /* Where there is only noise on both sides, one side's trial would repeat the other's. */
    const size_t above = add_pair(set, out + added, hz, hz + apart_hz, true);
    added += above;
    if (!above || survey_is_raised(band, hz + apart_hz) || survey_is_raised(band, hz - apart_hz))
        added += add_pair(set, out + added, hz, hz - apart_hz, true);
    return added;
}

size_t candidates_at_any_shift(const settings *set, survey *band, const peak *peaks, size_t count,
                               size_t anchor, candidate *out)
{
    settings untold = *set;
    untold.told.shift_hz = 0;
    size_t listed = candidates_of_peak(&untold, band, peaks, count, anchor, out);
    while (listed > 0 && out[listed - 1].keyed != RTTY_TONES_BOTH)
        listed--;
    return listed;
}

bool is_steady_carrier(survey *band, double hz, double from_s)
{
    const double reach_hz = CARRIER_BINS * band->bin_hz;
    /* Rows from before the tone began hold only noise, which is never steady. */
    const double risen_power = RISEN_SHARE * survey_power(band, hz);
    double highest = 0;
    double steady_s = 0;
    int dips = 0;
    bool sounds = true;
    for (int64_t row = llround(fmax(0, from_s) / band->row_s); row < band->end_row; row++) {
        const double power = survey_row_power(band, row, hz - reach_hz, hz + reach_hz);
        highest = fmax(highest, power);
        if (highest <= risen_power)
            continue;
        dips += power < STEADY_SHARE * highest;
        /* Silence is keying only if the tone returns after it. */
        sounds = power > risen_power;
        if (sounds && dips > CLICK_ROWS)
            return false;
        steady_s += band->row_s;
    }
    return steady_s > LONGEST_LEAD_S || !sounds;
}

/* Keying takes from one tone what it gives to the other, so their powers do not move together. */
bool candidate_alternates(const candidate *pair, survey *band)
{
    const double *tone_hz = pair->tone_hz;
    return survey_is_raised(band, tone_hz[0]) && survey_is_raised(band, tone_hz[1]) &&
           survey_correlation(band, tone_hz[0], tone_hz[1]) < 0;
}

bool is_harmonic(const survey *band, double hz, double parent_hz)
{
    const double order = round(hz / parent_hz);
    return order >= 2 && order <= HIGHEST_HARMONIC &&
           fabs(hz - order * parent_hz) < PEAK_ERROR_HZ &&
           power_to_db(survey_power(band, parent_hz) / survey_power(band, hz)) > LOUDEST_PRODUCT_DB;
}

bool is_distortion_product(survey *band, double hz, double parent_hz)
{
    const double below_db = power_to_db(survey_power(band, parent_hz) / survey_power(band, hz));
    return below_db > LOUDEST_PRODUCT_DB &&
           fabs(survey_correlation(band, hz, parent_hz)) >
               PRODUCT_CORRELATION * (1 - below_db / FAINTEST_SIGNAL_DB);
}
