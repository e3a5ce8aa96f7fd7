#include "rx/pile_up/site.h"

#include "code/signal.h"

/*
 * After a mixture has been separated, a quiet site waits this long before the next attempt. A weak
 * sender can make it seem quiet.
 */
#define RETRY_S 1.5
/*
 * A long pile-up is read in parts. The last UNSETTLED_S of a part is left for the next, which
 * begins RUN_IN_S earlier still.
 */
#define UNSETTLED_S 0.8
#define RUN_IN_S 2.0
/* Senders lie on top of one another if both are keying for this many units. */
#define MIN_OVERLAP_UNITS 8.0
/* Overlapping senders are measured to about 2 dB, so within this share neither is the stronger. */
#define EQUAL_POWER_SHARE 0.63F
/* The characters of a real caller have this mean confidence, once the others are subtracted. */
#define READABLE_CONFIDENCE 0.9

/*
 * In a mode with no start or stop, a mark that is far off would pass for a space, so the search has
 * a shorter reach.
 */
static sender_prior prior_of(const site *self, const settings *set)
{
    const rtty_signal *signal = &self->heard.signal;
    const bool framed = settings_mode_of(set, signal)->has_start_and_stop;
    return (sender_prior){{[MARK_TONE] = signal->mark_hz, [SPACE_TONE] = signal->space_hz},
                          .reach_hz = framed ? CLEAR_REACH_HZ
                                             : fmin(CLEAR_REACH_HZ, fabs(signal->shift_hz) / 4),
                          .baud = signal->baud,
                          .frame_slots = framed ? signal_bits(signal) + 2 : 1,
                          .may_be_reversed = self->heard.is_guessed && !settings_tell_tones(set)};
}

double site_full_s(const site *self, const site_tools *tools)
{
    const sender_prior prior = prior_of(self, tools->first->set);
    return self->from_s + fmin(LONGEST_MIXTURE_S, separator_longest_s(tools->separator, &prior));
}

/* Passes to the editor the held events that lie before a time, keeping each station's in order. */
static void release(site *self, site_tools *tools, double before_s)
{
    size_t kept = 0;
    uint32_t waiting = 0;
    for (size_t i = 0; i < self->held_count; i++) {
        const rtty_event event = event_recall(&self->held[i]);
        waiting |= (uint32_t)(event.time_s >= before_s) << event.station;
        if (waiting >> event.station & 1)
            self->held[kept++] = self->held[i];
        else
            editor_pass(tools->editor, &event);
    }
    self->held_count = kept;
}

void site_close(site *self, site_tools *tools)
{
    release(self, tools, INFINITY);
    self->held_stations = 0;
    self->is_open = false;
}

static bool overlaps_another(const mixture *mix, const source *sender)
{
    const keying_span own = source_span(sender);
    for (const source *other = mix->sources; other < mix->sources + mix->source_count; other++) {
        const keying_span its = source_span(other);
        if (other != sender && fmin(own.to_s, its.to_s) - fmax(own.from_s, its.from_s) >
                                   MIN_OVERLAP_UNITS / sender->baud)
            return true;
    }
    return false;
}

static bool is_still_keying(const mixture *mix)
{
    for (const source *each = mix->sources; each < mix->sources + mix->source_count; each++)
        if (source_span(each).to_s > sampling_end_s(&mix->at) - ENDED_S / 2 &&
            overlaps_another(mix, each))
            return true;
    return false;
}

static bool is_wanted(const site *self, const site_tools *tools, const source *sender)
{
    rtty_signal signal = self->heard.signal;
    signal.mark_hz = sender->tone_hz[MARK_TONE];
    signal.space_hz = sender->tone_hz[SPACE_TONE];
    return settings_within_afc(tools->first->set, &signal, 0);
}

/*
 * When only one signal is copied, keeps the sender that is already being copied, or else the
 * strongest. Whole overs that are about as strong as the strongest are kept too. Returns how many
 * readings are left.
 */
static size_t choose_one(site_tools *tools, const mixture *mix, size_t count)
{
    second_reading *readings = tools->readings;
    for (size_t i = 0; i < count; i++)
        if (editor_is_copying(tools->editor, &readings[i])) {
            readings[0] = readings[i];
            return 1;
        }
    size_t equals = 1;
    while (equals < count && readings[equals].power > EQUAL_POWER_SHARE * readings->power &&
           readings[equals].from_s > mix->at.from_s + ENDED_S / 2 && !is_still_keying(mix))
        equals++;
    return equals;
}

/* Whether at least two have sent something, and one of them is readable. */
static bool are_callers(const second_reading *readings, size_t count)
{
    size_t heard = 0;
    bool is_readable = false;
    for (const second_reading *each = readings; each < readings + count; each++) {
        double confidence = 0;
        for (size_t i = 0; i < each->count; i++)
            confidence += each->characters[i].event.confidence;
        heard += each->count > 0;
        is_readable |= confidence > READABLE_CONFIDENCE * (double)each->count;
    }
    return heard >= 2 && is_readable;
}

/*
 * Reads each wanted sender that overlaps another, the strongest first. Returns how many readings
 * there are.
 */
static size_t read_senders(const site *self, site_tools *tools, const mixture *mix)
{
    const reread_input input = {tools->first->set, &tools->first->audio->side[self->heard.side],
                                mix, &self->heard.signal};
    size_t count = 0;
    for (const source *each = mix->sources; each < mix->sources + mix->source_count; each++)
        if (overlaps_another(mix, each) && is_wanted(self, tools, each))
            rereader_read(tools->rereader, input, each, &tools->readings[count++]);
    /* If the frequency has no channel, no trial has shown that the senders are teleprinters. */
    if (self->heard.is_guessed && !are_callers(tools->readings, count))
        return 0;
    return tools->first->set->config.all || count == 0 ? count : choose_one(tools, mix, count);
}

/*
 * Whether the second readings have more confidence in all than the held events that they would
 * replace. A sender with no steady clock, such as a typist, is separated wrongly and read worse.
 */
static bool is_surer_than_held(const site *self, const site_tools *tools)
{
    const size_t count = tools->reading_count;
    double surplus = 0;
    for (const second_reading *each = tools->readings; each < tools->readings + count; each++)
        for (size_t i = 0; i < each->count; i++)
            surplus += each->characters[i].event.confidence;
    for (size_t i = 0; i < self->held_count; i++) {
        const rtty_event event = event_recall(&self->held[i]);
        bool is_covered = false;
        for (size_t n = 0; n < count; n++)
            is_covered |= second_reading_covers(&tools->readings[n], &event);
        surplus -= is_covered ? event.confidence : 0;
    }
    return surplus >= 0;
}

void site_hold(site *self, site_tools *tools, const rtty_event *first_reading)
{
    if (self->held_count == MAX_HELD)
        release(self, tools, INFINITY);
    self->held_stations |= 1U << first_reading->station;
    event_keep(&self->held[self->held_count++], first_reading);
}

/* A bit for each station whose channel is open. */
static uint32_t busy_stations(const dispatcher *first)
{
    uint32_t busy = 0;
    for (size_t i = 0; i < dispatcher_channel_count(first); i++)
        busy |= (uint32_t)dispatcher_channel(first, i)->open << i;
    return busy;
}

/* What was held from before the second readings goes out first, and the rest after them. */
static void revise(site *self, site_tools *tools, double frame_s, double until_s)
{
    const second_reading *end = tools->readings + tools->reading_count;
    double first_s = INFINITY;
    for (const second_reading *each = tools->readings; each < end; each++)
        first_s = fmin(first_s, each->from_s);
    release(self, tools, first_s - frame_s);
    for (const second_reading *each = tools->readings; each < end; each++)
        editor_revise(tools->editor, each, until_s, busy_stations(tools->first->dispatcher));
    release(self, tools, until_s - frame_s);
}

bool site_settle(site *self, site_tools *tools, settle_reason why)
{
    const working_audio *audio = tools->first->audio;
    const double to_s = fmin(working_audio_s(audio), site_full_s(self, tools));
    const sender_prior prior = prior_of(self, tools->first->set);
    const mixture *mix =
        separator_run(tools->separator, &audio->side[self->heard.side], prior, self->from_s, to_s);
    const bool goes_on = why != AUDIO_ENDS && is_still_keying(mix);
    self->earliest_s = to_s + RETRY_S;
    if (goes_on && why == SEEMS_OVER)
        return true;

    tools->reading_count = read_senders(self, tools, mix);
    const bool is_pile_up = tools->reading_count > 0 && is_surer_than_held(self, tools);
    if (is_pile_up)
        revise(self, tools, prior.frame_slots / prior.baud,
               goes_on ? to_s - UNSETTLED_S : INFINITY);
    if (is_pile_up && goes_on)
        self->from_s = to_s - UNSETTLED_S - RUN_IN_S;
    else
        site_close(self, tools);
    return is_pile_up;
}
