#include "rx/acquire/trials.h"

bool trials_init(trials *self, const settings *set, double rate_hz)
{
    *self = (trials){.set = set, .rate_hz = rate_hz};
    for (size_t i = 0; i < set->framing_count; i++)
        if (!framing_rack_add(&self->rack, set->framings[i],
                              set->framings[i]->trial->create(set, rate_hz)))
            return false;
    return true;
}

void trials_free(trials *self)
{
    for (size_t i = 0; i < self->rack.count; i++)
        self->rack.kinds[i]->trial->destroy(self->rack.objects[i]);
}

static void trace(const trials *self, candidate pair, trial_terms terms, const trial_result *result)
{
    static const char *const verdicts[] = {"refused", "open", "passed"};
    const trace_observer *observer = &self->set->extras.trace;
    if (!trace_is_on(observer) || !result->rule)
        return;
    const bool measured = result->outcome != TRIAL_REFUSED;
    const trace_record record = {
        .subject = TRACE_TRIAL,
        .framing = self->last->name,
        .station = TRACE_NONE,
        .time_s = terms.from_s,
        .now_s = (double)terms.audio->end / self->rate_hz,
        .mark_hz = measured ? result->seen.signal.mark_hz : pair.tone_hz[MARK_TONE],
        .space_hz = measured ? result->seen.signal.space_hz : pair.tone_hz[SPACE_TONE],
        .baud = result->baud,
        .decision = {verdicts[result->outcome],
                     result->rule,
                     {{self->last->name, TRACE_NONE, terms.from_s, result->merit},
                      {"other modes", TRACE_NONE, terms.from_s, result->rival_merit}}}};
    observer->on_record(observer->context, &record);
}

/* The framing that ranks many speeds, or the count if none does. */
static size_t ranking_framing(const trials *self)
{
    size_t index = 0;
    while (index < self->rack.count && !self->rack.kinds[index]->trial->needs_more_audio)
        index++;
    return index;
}

bool trials_rank_speeds(const trials *self, const candidate *pair)
{
    return !pair->mode && self->set->told.baud == 0 && ranking_framing(self) < self->rack.count;
}

bool trials_need_more_audio(trials *self, candidate pair, trial_terms terms, leading_format *lead,
                            size_t *work)
{
    const size_t index = ranking_framing(self);
    return self->rack.kinds[index]->trial->needs_more_audio(self->rack.objects[index], pair, terms,
                                                            lead, work);
}

void trials_run(trials *self, candidate pair, trial_terms terms, trial_result *out)
{
    size_t work = 0;
    bool is_unexplained = false;
    out->outcome = TRIAL_REFUSED;
    for (size_t i = 0; i < self->set->framing_count && out->outcome == TRIAL_REFUSED; i++) {
        if (pair.mode && pair.mode->framings[self->set->config.demod] != self->set->framings[i])
            continue;
        *out = (trial_result){.rival_merit = terms.rival_merit};
        self->last = self->set->framings[i];
        self->last->trial->run(framing_rack_find(&self->rack, self->last), pair, terms, out);
        trace(self, pair, terms, out);
        work += out->work;
        is_unexplained |= out->is_unexplained;
    }
    out->work = work;
    out->is_unexplained = is_unexplained;
}

void trials_overrule(const trials *self, candidate pair, trial_terms terms, trial_result *result,
                     const char *rule)
{
    result->outcome = TRIAL_REFUSED;
    result->rule = rule;
    trace(self, pair, terms, result);
}
