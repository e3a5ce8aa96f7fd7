#include "rx/framing/morse/follower.h"

#include "base/numbers.h"
#include "dsp/spectrum.h"
#include "rx/common/peaks.h"
#include "rx/framing/morse/soft_key.h"

/*
 * A row of the survey holds a station's mark if it has this share of the station's power, and this
 * many times the noise floor.
 */
#define MARK_SHARE 0.17
#define MARK_FLOORS 10.0
/* This many times the floor is enough where the mean spectrum has already shown the station. */
#define FAINT_MARK_FLOORS 3.0
/* A station's power moves towards that of each marked row by this share. */
#define POWER_GAIN 0.1

/*
 * A station has stopped after this much silence, which is longer than a word space at 10 wpm and
 * shorter than the briefest answer.
 */
#define STOPPED_S 0.9
/* Other stations are sought among the peaks of the last second, every few rows. */
#define PEAKS_S 0.98
enum { ROWS_PER_LOOK = 4, MAX_LISTED_PEAKS = 8 };
/* A peak is a tone if it has this many times the power of what lies this far to each side. */
#define NARROW_RATIO 1.5
#define NARROW_HZ 55.0
/*
 * A peak is a steady carrier unless at least one row in the second falls under this share of its
 * power.
 */
#define CARRIER_SHARE 0.5
/*
 * An answer with less than this share of our station's power is more likely a whistle, and waits as
 * a neighbour does.
 */
#define FAINTEST_ANSWER 1e-3
/* Keying that has no proof yet gives way at once to any that is this many times as strong. */
#define TAKEOVER_RATIO 20.0
/* A turn goes back to the last gap of this length, which parts words at the usual speeds. */
#define WORD_SPACE_S 0.25
/* Our station has only faded if it still has this share of the strongest newcomer's power. */
#define FADED_SHARE 0.1
/* A newcomer is heard for this long first, in case a stronger one is starting too. */
#define SETTLING_S 0.35

/*
 * A station is a neighbour, and not an answer, if it had marks in this many rows of our station's
 * last second. The last OVERLAP_S of that second does not count.
 */
enum { NEIGHBOUR_ROWS = 4 };
#define OVERLAP_S 0.3
/*
 * A neighbour waits until our station has been silent for this long. It is also the furthest that a
 * turn goes back.
 */
#define PAUSE_S 3.0

/* Keying that has gone on for UNPROVED_S without proving to be Morse is ignored for IGNORED_S. */
#define UNPROVED_S 5.0
#define IGNORED_S 20.0

/*
 * The dominant station is remembered for this long, and displaces Morse that is this many times
 * weaker.
 */
#define DOMINANT_S 20.0
#define DOMINANT_RATIO 6.0
enum { RETURN_ROWS = 3 };

void follower_start(follower *self, survey *band, double low_hz, double high_hz, double from_s)
{
    *self = (follower){.band = band,
                       .low_hz = low_hz,
                       .high_hz = high_hz,
                       .row = (int64_t)ceil(from_s / band->row_s),
                       .from_s = from_s,
                       .own.heard_s = -INFINITY,
                       .dominant.heard_s = -INFINITY};
}

static double time_of(const follower *self, int64_t row)
{
    return (double)row * self->band->row_s;
}

static int64_t row_after(const follower *self, double time_s)
{
    return (int64_t)floor(fmax(time_s, 0) / self->band->row_s) + 1;
}

static bool is_same_pitch(double a_hz, double b_hz)
{
    return fabs(a_hz - b_hz) < SAME_PITCH_HZ;
}

static bool holds_mark(const followed_station *station, double power, double floors)
{
    return power > MARK_SHARE * station->power && power > floors * station->floor;
}

typedef struct {
    unsigned count;
    double first_s, last_s;
} marked_rows;

static marked_rows marks_between(const follower *self, const followed_station *station,
                                 double from_s, double to_s)
{
    marked_rows marks = {0, INFINITY, -INFINITY};
    for (int64_t row = row_after(self, from_s); row < self->row && time_of(self, row) < to_s;
         row++) {
        if (!holds_mark(station, survey_row_peak(self->band, row, station->pitch_hz),
                        FAINT_MARK_FLOORS))
            continue;
        marks.count++;
        marks.first_s = fmin(marks.first_s, time_of(self, row));
        marks.last_s = time_of(self, row);
    }
    return marks;
}

/*
 * Compares a peak with the geometric mean of its two sides, which neither a slope nor one
 * neighbouring station moves much.
 */
static bool is_narrow(double below, double own, double above)
{
    return own > NARROW_RATIO * sqrt(below * above);
}

bool follower_heard_tone(const follower *self, double pitch_hz, double from_s, double to_s)
{
    const double bin_hz = self->band->bin_hz;
    if (llround(from_s / self->band->row_s) < survey_oldest_row(self->band))
        return true;
    double powers[3] = {0};
    for (int64_t row = llround(from_s / self->band->row_s);
         row < self->row && time_of(self, row) < to_s + self->band->row_s / 2; row++) {
        for (int side = 0; side < 3; side++) {
            const double hz = pitch_hz + (side - 1) * NARROW_HZ + bin_hz / 2;
            powers[side] += survey_row_power(self->band, row, hz - bin_hz, hz + bin_hz);
        }
    }
    return powers[1] == 0 || is_narrow(powers[0], powers[1], powers[2]);
}

/*
 * Measures the station at a peak of the survey's average. Returns false if the peak is a carrier or
 * a hump of noise.
 */
static bool measure(const follower *self, double pitch_hz, followed_station *out)
{
    survey *band = self->band;
    *out = (followed_station){.pitch_hz = pitch_hz,
                              .floor = survey_floor(band, pitch_hz) * SPECTRUM_NOISE_BINS *
                                       band->bin_hz};
    double least = INFINITY;
    for (int64_t row = band->first_row; row < band->end_row; row++) {
        const double power = survey_row_peak(band, row, pitch_hz);
        out->power = fmax(out->power, power);
        least = fmin(least, power);
    }
    const marked_rows marks =
        marks_between(self, out, time_of(self, band->first_row - 1), INFINITY);
    out->since_s = marks.first_s;
    out->heard_s = marks.last_s;
    return marks.count > 0 && least < CARRIER_SHARE * out->power &&
           is_narrow(survey_power(band, pitch_hz - NARROW_HZ), survey_power(band, pitch_hz),
                     survey_power(band, pitch_hz + NARROW_HZ));
}

static bool is_ignored(const follower *self, double pitch_hz, double now_s)
{
    for (size_t i = 0; i < min_size(self->ignored_count, MAX_IGNORED); i++)
        if (is_same_pitch(self->ignored[i].pitch_hz, pitch_hz) &&
            now_s < self->ignored[i].heard_s + IGNORED_S)
            return true;
    return false;
}

static bool must_wait(const follower *self, const followed_station *other, double now_s)
{
    const followed_station *own = &self->own;
    if (!own->is_morse || now_s > own->heard_s + PAUSE_S)
        return false;
    const double from_s = fmax(own->since_s, own->heard_s - PEAKS_S);
    return other->power < FAINTEST_ANSWER * own->power ||
           (other->power < DOMINANT_RATIO * own->power &&
            marks_between(self, other, from_s, own->heard_s - OVERLAP_S).count >= NEIGHBOUR_ROWS);
}

/* Going back from a time, the start of the word that a station was sending. */
static double start_of_word_s(const follower *self, const followed_station *station, double time_s,
                              double earliest_s)
{
    for (;;) {
        const double first_s =
            marks_between(self, station, fmax(earliest_s, time_s - WORD_SPACE_S), time_s).first_s;
        if (isinf(first_s))
            return fmax(earliest_s, time_s - WORD_SPACE_S);
        time_s = first_s;
    }
}

/*
 * Searches back from the newest audio, in which the station was found, for the start of its keying.
 * No row of that has been watched yet.
 */
double follower_take(follower *self, double pitch_hz)
{
    survey *band = self->band;
    const int64_t end = band->audio->end / (int64_t)band->block;
    double strongest = 0;
    int64_t first = end;
    for (int64_t row = end - 1; row >= self->row && time_of(self, first - row) < PAUSE_S; row--) {
        const double power = survey_row_peak(band, row, pitch_hz);
        strongest = fmax(strongest, power);
        first = power > FAINTEST_ANSWER * strongest ? row : first;
    }
    const double from_s = fmax(self->from_s, time_of(self, first) - OVERLAP_S);
    /*
     * The floor is measured when the peaks are first looked at. Until then no row counts as a mark.
     */
    self->own = (followed_station){.pitch_hz = pitch_hz,
                                   .floor = INFINITY,
                                   .since_s = from_s,
                                   .chosen_s = from_s,
                                   .heard_s = from_s,
                                   .is_morse = true};
    self->is_on = true;
    return from_s;
}

/*
 * Two turns may overlap in time, unless the pitches are so close that the reader would hear both
 * stations.
 */
static bool change_to(follower *self, followed_station next, double boundary_s, double now_s,
                      change_of_turn *change)
{
    const bool is_apart = !self->is_on ||
                          (!self->own.is_morse && self->own.power < FADED_SHARE * next.power) ||
                          fabs(next.pitch_hz - self->own.pitch_hz) > KEY_REACH_HZ;
    const double earliest_s = fmax(fmax(self->from_s, next.read_s), now_s - PAUSE_S - OVERLAP_S);
    boundary_s = fmax(boundary_s, earliest_s);
    next.since_s = is_apart ? start_of_word_s(self, &next, boundary_s, earliest_s) : boundary_s;
    *change = (change_of_turn){is_apart ? now_s : fmax(boundary_s, now_s - PEAKS_S), next.since_s};
    self->last = self->own;
    self->last.read_s = change->end_s;
    if (is_same_pitch(self->last.pitch_hz, self->dominant.pitch_hz))
        self->dominant.read_s = change->end_s;
    next.chosen_s = now_s;
    self->own = next;
    self->is_on = true;
    self->dominant_rows = 0;
    return true;
}

typedef struct {
    followed_station own, other; /* each has no power if there is none */
} stations_heard;

static stations_heard look_at_peaks(follower *self, double from_s, double now_s)
{
    survey *band = self->band;
    stations_heard heard = {0};
    if (!survey_average_between(band, fmax(now_s - PEAKS_S, fmax(from_s, self->from_s)), self->row))
        return heard;
    const mean_spectrum mean = {band->mean, band->bins, 0, band->bin_hz, survey_noise_sigma(band)};
    peak peaks[MAX_LISTED_PEAKS];
    const size_t count = peaks_find(&mean, self->low_hz, self->high_hz, peaks, MAX_LISTED_PEAKS);
    for (const peak *each = peaks; each < peaks + count; each++) {
        const bool is_own = self->is_on && is_same_pitch(each->hz, self->own.pitch_hz);
        followed_station *place = is_own ? &heard.own : &heard.other;
        followed_station found;
        if (place->power == 0 && (is_own || !is_ignored(self, each->hz, now_s)) &&
            measure(self, each->hz, &found) && (is_own || !must_wait(self, &found, now_s)))
            *place = found;
    }
    if (is_same_pitch(heard.other.pitch_hz, self->last.pitch_hz))
        heard.other.read_s = self->last.read_s;
    return heard;
}

/* Looks for the next station, once ours has stopped or faded. */
static bool seek_next(follower *self, double now_s, bool final, change_of_turn *change)
{
    followed_station *own = &self->own;
    const double row_s = self->band->row_s;
    /* Silence does not count towards UNPROVED_S, if the station has been read as Morse. */
    own->chosen_s = own->is_morse ? now_s : own->chosen_s;
    const stations_heard heard = look_at_peaks(self, own->heard_s + 2 * row_s, now_s);
    if (heard.own.power > FADED_SHARE * heard.other.power) {
        own->power = heard.own.power;
        own->floor = heard.own.floor;
        own->heard_s = fmax(own->heard_s, heard.own.heard_s);
        return false;
    }
    return heard.other.power > 0 && (final || now_s > heard.other.since_s + SETTLING_S) &&
           change_to(self, heard.other, own->heard_s + row_s, now_s, change);
}

/* Looks for a better station while ours is still sending but shows no sign of Morse. */
static bool seek_better(follower *self, double now_s, change_of_turn *change)
{
    const followed_station *own = &self->own;
    const bool is_overdue = now_s > own->chosen_s + UNPROVED_S;
    if (own->is_morse && !is_overdue)
        return false;
    const stations_heard heard = look_at_peaks(self, -INFINITY, now_s);
    if (heard.other.power <= (is_overdue ? 0 : TAKEOVER_RATIO * own->power))
        return false;
    if (is_overdue)
        self->ignored[self->ignored_count++ % MAX_IGNORED] = *own;
    if (is_same_pitch(own->pitch_hz, self->dominant.pitch_hz))
        self->dominant.heard_s = -INFINITY;
    return change_to(self, heard.other, -INFINITY, now_s, change);
}

static bool dominant_is_back(follower *self, int64_t row)
{
    const followed_station *own = &self->own;
    const followed_station *dominant = &self->dominant;
    if (time_of(self, row) > dominant->heard_s + DOMINANT_S ||
        is_same_pitch(dominant->pitch_hz, own->pitch_hz) ||
        (own->is_morse && dominant->power < DOMINANT_RATIO * own->power))
        return false;
    const double power = survey_row_peak(self->band, row, dominant->pitch_hz);
    self->dominant_rows = holds_mark(dominant, power, MARK_FLOORS) ? self->dominant_rows + 1 : 0;
    return self->dominant_rows >= RETURN_ROWS;
}

static bool watch_row(follower *self, int64_t row, change_of_turn *change)
{
    followed_station *own = &self->own;
    const double now_s = time_of(self, row);
    const double power = self->is_on ? survey_row_peak(self->band, row, own->pitch_hz) : 0;
    if (self->is_on && holds_mark(own, power, MARK_FLOORS)) {
        own->heard_s = now_s;
        own->power += POWER_GAIN * (power - own->power);
    }
    if (self->is_on && dominant_is_back(self, row)) {
        followed_station dominant = self->dominant;
        dominant.heard_s = now_s;
        const double boundary_s = clamp(own->heard_s + self->band->row_s, now_s - PEAKS_S,
                                        now_s - (RETURN_ROWS + 1) * self->band->row_s);
        return change_to(self, dominant, boundary_s, now_s, change);
    }
    if (row % ROWS_PER_LOOK != 0)
        return false;
    if (now_s > own->heard_s + STOPPED_S)
        return seek_next(self, now_s, false, change);
    return seek_better(self, now_s, change);
}

bool follower_advance(follower *self, double heard_s, bool final, change_of_turn *change)
{
    /* A row is centred on its time, and reaches one row further. */
    const int64_t end = (int64_t)(heard_s / self->band->row_s + 0.5);
    while (self->row < end)
        if (watch_row(self, self->row++, change))
            return true;
    return final && self->row > 0 && seek_next(self, time_of(self, self->row - 1), true, change);
}

static void note_morse(follower *self, followed_station *station)
{
    const followed_station *dominant = &self->dominant;
    station->is_morse = true;
    if (station->power > dominant->power || station->heard_s > dominant->heard_s + DOMINANT_S ||
        is_same_pitch(station->pitch_hz, dominant->pitch_hz))
        self->dominant = *station;
}

void follower_learn(follower *self, double pitch_hz, bool is_promising, bool is_morse)
{
    if (is_promising)
        self->own.chosen_s = time_of(self, self->row);
    self->own.pitch_hz = pitch_hz;
    if (is_morse)
        note_morse(self, &self->own);
}

void follower_learn_last(follower *self)
{
    note_morse(self, &self->last);
}
