#include "cw/fist/path.h"

#include "base/numbers.h"
#include "dsp/vector.h"

/* The cost of a space that is exactly as forecast, from the steadiest sender. */
#define MIN_SPACE_COST (-2.3F)
/* Paths that have read this many elements alike, as from one sender, have learned much the same. */
#define ALIKE_ELEMENTS 8U
/* After this many elements, the speed is known well enough to rule some readings out. */
enum { KNOWN_AGE = 2 };
enum { READING_BITS = 4 };

/* The chance that a word ends after a letter. Words of one letter are rare. */
#define WORD_ENDS 0.25F
#define WORD_ENDS_AT_ONCE 0.05F
/*
 * One word space in ten is a pause. The logarithm of a pause exceeds a word space's by an
 * exponential distribution.
 */
#define PAUSE_COST 2.3F
/* A space counts as a pause unless a word space is likelier by this many nats. */
#define PAUSE_MARGIN 1.5F
#define NEW_SPEED_COST 6.0F  /* after a word space */
#define NEW_SENDER_COST 9.0F /* after a word space */
#define AFTER_PAUSE 0.4F     /* the share of those costs that is left after a pause */
/*
 * A path that has the speed wrong cannot recognise a word space, so at this cost any long space may
 * come before a change.
 */
#define ODD_SPACE_COST 5.0F
#define SHORTEST_CHANGE_SPACE_S 0.1F
/* A change that starts further behind than the beam, less this, could never catch up. */
#define MIN_CHANGE_COST 4.0F
/* This share of a change's cost is deferred, and is paid off at a fixed rate for each element. */
#define DEFERRED_SHARE 0.8F
#define REPAYMENT_PER_ELEMENT 0.8F
/* A carrier is a rare word of its own, and outlasts the dash of all but the slowest senders. */
#define CARRIER_COST 8.0F
#define SHORTEST_CARRIER_S 0.7F

void steps_start(step_list *self, speed_prior speed)
{
    for (key_kind key = 0; key < KEY_KINDS; key++)
        habits_init(&self->new_senders[key], key, speed);
    self->speed_is_told = speed.is_told;
}

void steps_clear(step_list *self)
{
    self->count = 0;
    self->word_end = (step){.cost = INFINITY};
}

float steps_cost_to_beat(const step_list *self)
{
    if (self->count == 0)
        return INFINITY;
    const float last =
        self->count == MAX_STEPS ? self->each[self->order[MAX_STEPS - 1]].cost : INFINITY;
    return smaller(last, self->each[*self->order].cost + BEAM_COST);
}

static void keep(step_list *self, const step *offered)
{
    if (!(offered->cost < steps_cost_to_beat(self)))
        return;
    const bool is_full = self->count == MAX_STEPS;
    const uint8_t slot = is_full ? self->order[MAX_STEPS - 1] : (uint8_t)self->count++;
    unsigned place = self->count - 1;
    for (; place > 0 && self->each[self->order[place - 1]].cost > offered->cost; place--)
        self->order[place] = self->order[place - 1];
    self->order[place] = slot;
    self->each[slot] = *offered;
}

static float pause_cost(const habits *sender, keyed_length space)
{
    const float beyond = space.log_s - sender->next[LENGTH_WORD_SPACE].middle.log_s;
    return beyond > 0 ? PAUSE_COST + beyond : INFINITY;
}

/* A space that may be a pause is not learned from, or a first pause would pass for a habit. */
static bool is_pause(const habits *sender, keyed_length space)
{
    return pause_cost(sender, space) < PAUSE_MARGIN + habits_cost(sender, LENGTH_WORD_SPACE, space);
}

static length_kind kind_of_space(const step *next)
{
    return space_kind(next->space, next->from->after_dash, next->mark == MARK_DASH);
}

static unsigned node_before(const step *next)
{
    return next->space == SPACE_ELEMENT ? next->from->node : CODE_ROOT;
}

static float space_cost(const step_list *self, const step *next)
{
    const path *from = next->from;
    if (from->node == CODE_ROOT) /* nothing has been sent */
        return next->space == SPACE_WORD ? 0 : INFINITY;
    const keyed_length space = next->element.space;
    const float length_cost = habits_cost(&from->sender, kind_of_space(next), space);
    if (next->space == SPACE_ELEMENT)
        return length_cost;
    const float end_cost = self->code.forks[from->node].end_cost;
    const bool first = from->first_letter;
    if (next->space == SPACE_LETTER)
        return end_cost - (first ? logf(1 - WORD_ENDS_AT_ONCE) : logf(1 - WORD_ENDS)) + length_cost;
    return end_cost - (first ? logf(WORD_ENDS_AT_ONCE) : logf(WORD_ENDS)) +
           smaller(length_cost, pause_cost(&from->sender, space));
}

/* The space before a change is usually a word space of the old sender, but need not be. */
static float change_space_cost(const step_list *self, const step *next)
{
    const float as_word = space_cost(self, next);
    return next->from->node != CODE_ROOT
               ? smaller(as_word, ODD_SPACE_COST + self->code.forks[next->from->node].end_cost)
               : as_word;
}

/*
 * A length that lies beyond the middle of the next kind cannot be of this kind, and need not be
 * scored.
 */
static bool may_be_mark(const step *next)
{
    const length_forecast *kinds = next->sender->next;
    const float mark_s = next->element.mark.s;
    return next->mark == MARK_DASH ? mark_s > kinds[LENGTH_DOT].middle.s
                                   : mark_s < kinds[LENGTH_DASH].middle.s;
}

static bool may_be_space(const step *next)
{
    const length_forecast *kinds = next->sender->next;
    const float space_s = next->element.space.s;
    const bool after_dash = next->from->after_dash, dash = next->mark == MARK_DASH;
    const float letter_s = kinds[space_kind(SPACE_LETTER, after_dash, dash)].middle.s;
    if (next->space == SPACE_LETTER)
        return space_s > kinds[space_kind(SPACE_ELEMENT, after_dash, dash)].middle.s &&
               space_s < kinds[LENGTH_WORD_SPACE].middle.s;
    return (next->space == SPACE_WORD) == (space_s > letter_s);
}

/* Offers the element as a dot and as a dash, after each kind of space from the step's own up. */
static void offer_readings(step_list *self, step next)
{
    const float cost = next.cost;
    const bool changes = next.sender != &next.from->sender;
    const bool is_known = !changes && next.from->age >= KNOWN_AGE;
    for (next.mark = MARK_DOT; next.mark <= MARK_DASH; next.mark++) {
        const bool dash = next.mark == MARK_DASH;
        if (is_known && !may_be_mark(&next))
            continue;
        const float with_mark =
            cost + habits_cost(next.sender, dash ? LENGTH_DASH : LENGTH_DOT, next.element.mark);
        if (with_mark + MIN_SPACE_COST > steps_cost_to_beat(self))
            continue;
        for (next.space = changes ? SPACE_WORD : SPACE_ELEMENT; next.space <= SPACE_WORD;
             next.space++) {
            if (is_known && !may_be_space(&next))
                continue;
            next.cost = with_mark + (changes ? 0 : space_cost(self, &next)) +
                        self->code.forks[node_before(&next)].element_cost[dash];
            keep(self, &next);
        }
    }
}

/*
 * The part of an element's cost that does not depend on how it is read. It turns densities in the
 * logarithms of lengths into probabilities, so that readings with different numbers of elements can
 * be compared.
 */
static float cost_before_reading(const path *from, const keyed_element *element)
{
    return from->cost + element->within.cost + from->noise.element_cost + element->space.log_s +
           element->mark.log_s + 2 * EDGE_COST;
}

void steps_offer(step_list *self, const path *from, const keyed_element *element)
{
    const float repayment = smaller(from->deferred_cost, REPAYMENT_PER_ELEMENT);
    step next = {.cost = cost_before_reading(from, element) + repayment,
                 .deferred_cost = from->deferred_cost - repayment,
                 .from = from,
                 .sender = &from->sender,
                 .element = *element,
                 .space = SPACE_ELEMENT};
    offer_readings(self, next);
    if (element->space.s < SHORTEST_CHANGE_SPACE_S ||
        next.cost + MIN_SPACE_COST > self->word_end.cost)
        return;
    next.space = SPACE_WORD;
    next.cost += next.deferred_cost + change_space_cost(self, &next);
    next.deferred_cost = 0;
    if (next.cost < self->word_end.cost)
        self->word_end = next;
}

static void offer_change(step_list *self, step next, const habits *sender, float cost)
{
    const bool paused = is_pause(&next.from->sender, next.element.space);
    cost *= next.from->node == CODE_ROOT ? 0 : paused ? AFTER_PAUSE : 1;
    next.deferred_cost = DEFERRED_SHARE * cost;
    next.cost += cost - next.deferred_cost;
    next.sender = sender;
    offer_readings(self, next);
}

/*
 * A change forgets what set the paths apart, so only the best path that ends a word here need make
 * one.
 */
void steps_offer_changes(step_list *self)
{
    step next = self->word_end;
    if (!(next.cost + MIN_CHANGE_COST < steps_cost_to_beat(self)))
        return;
    if (next.element.mark.s > SHORTEST_CARRIER_S) {
        step carrier = next;
        carrier.mark = MARK_CARRIER;
        carrier.cost += CARRIER_COST;
        keep(self, &carrier);
    }
    if (!self->speed_is_told) {
        self->at_new_speed = next.from->sender;
        habits_forget_speed(&self->at_new_speed);
        offer_change(self, next, &self->at_new_speed, NEW_SPEED_COST);
    }
    next.is_new_sender = true;
    for (key_kind key = 0; key < KEY_KINDS; key++) {
        step new_sender = next;
        new_sender.cost += habits_key_cost(key);
        offer_change(self, new_sender, &self->new_senders[key], NEW_SENDER_COST);
    }
}

void path_begin(path *self, const habits *sender)
{
    *self = (path){.cost_if_down = INFINITY,
                   .fall_s = -INFINITY,
                   .node = CODE_ROOT,
                   .noise = glitches_learn(0, 0),
                   .sender = *sender};
}

static uint64_t recent_after(const step *next)
{
    const uint64_t all = next->from->recent << READING_BITS | next->space << 2 | next->mark;
    return all & ((UINT64_C(1) << READING_BITS * ALIKE_ELEMENTS) - 1);
}

static unsigned age_after(const step *next)
{
    const path *from = next->from;
    return next->sender == &from->sender ? from->age + (from->age < ALIKE_ELEMENTS) : 0;
}

static unsigned node_after(const step *next)
{
    return next->mark == MARK_CARRIER ? CODE_ROOT
                                      : code_tree_child(node_before(next), next->mark == MARK_DASH);
}

bool path_is_like(const path *self, const step *next)
{
    return self->recent == recent_after(next) && self->sender.key == next->sender->key &&
           self->age == age_after(next) && self->node == node_after(next);
}

void step_read(const step *self, fist_reading *out)
{
    const keyed_element *heard = &self->element;
    const morse_element read = {.from_s = heard->from_s,
                                .to_s = heard->to_s,
                                .space_s = heard->space.s,
                                .is_new_speed = self->sender != &self->from->sender,
                                .space = self->space,
                                .mark = self->mark,
                                .is_new_sender = self->is_new_sender,
                                .margin = BEAM_COST,
                                .surprise = self->cost + self->deferred_cost -
                                            self->from->deferred_cost -
                                            cost_before_reading(self->from, heard),
                                .overruled = heard->within.excess,
                                .evidence = heard->evidence};
    reading_extend(out, &self->from->waiting, &read);
}

void path_take_step(path *self, const step *next, uint64_t fall_run)
{
    const path *from = next->from;
    const keyed_element *heard = &next->element;
    self->cost = next->cost;
    self->deferred_cost = next->deferred_cost;
    self->blips = (overruling){0};
    self->cost_if_down = INFINITY;
    self->fall_s = heard->to_s;
    self->fall_run = fall_run;
    self->recent = recent_after(next);
    self->node = node_after(next);
    self->age = age_after(next);
    self->first_letter =
        next->space == SPACE_ELEMENT ? from->first_letter : next->space == SPACE_WORD;
    self->after_dash = next->mark == MARK_DASH;
    self->noise = glitches_learn(from->noise.recent, heard->within.glitches);
    self->sender = *next->sender;
    self->pending_update.is_due = next->mark != MARK_CARRIER;
    self->pending_update.has_space = self->age > 0 && from->node != CODE_ROOT;
    self->pending_update.space_kind = kind_of_space(next);
    self->pending_update.space = heard->space;
    self->pending_update.mark = heard->mark;
    step_read(next, &self->waiting);
}

void path_learn(path *self, float jitter_s)
{
    if (!self->pending_update.is_due)
        return;
    self->pending_update.is_due = false;
    const length_kind kind = self->pending_update.space_kind;
    if (self->pending_update.has_space &&
        !(kind == LENGTH_WORD_SPACE && is_pause(&self->sender, self->pending_update.space)))
        habits_learn(&self->sender, kind, self->pending_update.space);
    habits_learn(&self->sender, self->after_dash ? LENGTH_DASH : LENGTH_DOT,
                 self->pending_update.mark);
    habits_advance(&self->sender, jitter_s);
    const float wpm = (float)habits_wpm(&self->sender);
    for (unsigned i = self->waiting.count; i-- > 0;) {
        self->waiting.each[i].wpm = wpm;
        if (self->waiting.each[i].is_new_speed)
            break;
    }
}
