#include "tx/framer.h"

#include "code/signal.h"

#define USUAL_TAIL_S 0.2
#define TDD_LEAD_S 0.15
#define TDD_TAIL_S 0.3

static bool is_text_telephone(const framer *self)
{
    return self->keys.signal.code == RTTY_CODE_TDD;
}

static bool is_synchronous(const framer *self)
{
    return self->keys.signal.code == RTTY_CODE_SITOR_B;
}

void framer_init(framer *self, const rtty_signal *signal, const rtty_transmitter_config *config)
{
    *self = (framer){.unit_s = 1 / signal->baud,
                     .lead_s = config->lead_s,
                     .tail_s = config->tail_s,
                     .phase = FRAMER_OVER};
    keyboard_init(&self->keys, signal, config);
    emission_init(&self->slots, signal->baud, config->lead_s, config->tail_s);
    self->diddle = config->diddle && !is_text_telephone(self);
    if (self->lead_s == RTTY_USUAL_TIME)
        self->lead_s = is_text_telephone(self) ? TDD_LEAD_S : USUAL_LEAD_S;
    if (self->tail_s == RTTY_USUAL_TIME)
        self->tail_s = is_text_telephone(self) ? TDD_TAIL_S : USUAL_TAIL_S;
    framer_begin(self);
}

static void start_lead(framer *self)
{
    self->phase = FRAMER_LEAD;
    self->steady_s = 0;
    keyboard_begin(&self->keys);
    emission_begin(&self->slots);
}

void framer_begin(framer *self)
{
    if (self->phase == FRAMER_OVER || self->aborted)
        start_lead(self);
    self->ending = self->aborted = false;
}

void framer_end(framer *self)
{
    keyboard_end_text(&self->keys);
    self->ending = true;
}

void framer_abort(framer *self)
{
    keyboard_clear(&self->keys);
    self->bytes_sent = keyboard_bytes_taken(&self->keys);
    self->bit_count = 0;
    self->test_left_s = 0;
    self->aborted = true;
}

static line_element one_unit(const framer *self, line_state state)
{
    return (line_element){.state = state, .seconds = self->unit_s};
}

/* The next piece of a steady mark. The last takes the remainder too, so the total is exact. */
static line_element steady_mark(framer *self, double total_s)
{
    line_element element = one_unit(self, LINE_MARK);
    const double left_s = total_s - self->steady_s;
    const bool is_last = left_s > self->unit_s && left_s < 2 * self->unit_s;
    if (is_last)
        element.seconds = left_s;
    self->steady_s = is_last ? total_s : self->steady_s + self->unit_s;
    return element;
}

static line_element start_bit(framer *self, unsigned code)
{
    const unsigned data_bits = signal_bits(&self->keys.signal);
    self->bits = code | 1U << data_bits;
    self->bit_count = data_bits + 1;
    self->steady_s = 0;
    return (line_element){LINE_SPACE, self->unit_s, true, true, code, false};
}

static line_element next_bit(framer *self)
{
    line_element element = one_unit(self, self->bits & 1 ? LINE_MARK : LINE_SPACE);
    element.is_framed = !is_synchronous(self);
    self->bits >>= 1;
    if (--self->bit_count == 0)
        element.seconds *= self->keys.signal.stop_units;
    return element;
}

/* Queues more of the test signal. False if that signal is not made of characters. */
static bool type_test(framer *self)
{
    if (self->test == RTTY_TEST_RY)
        keyboard_type(&self->keys, "RY");
    if (self->test == RTTY_TEST_FOX)
        keyboard_type(&self->keys, "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 0123456789\n");
    return self->keys.count > 0;
}

static line_element test_tone(const framer *self)
{
    const bool space = self->test == RTTY_TEST_SPACE ||
                       (self->test == RTTY_TEST_REVERSALS && self->last_state == LINE_MARK);
    return one_unit(self, space ? LINE_SPACE : LINE_MARK);
}

static line_element switch_off(framer *self, framer_phase phase)
{
    self->phase = phase;
    return one_unit(self, LINE_OFF);
}

static line_element between_characters(framer *self)
{
    unsigned code = 0;
    self->bytes_sent = keyboard_bytes_taken(&self->keys);
    if (keyboard_next(&self->keys, &code) ||
        (self->test_left_s > 0 && type_test(self) && keyboard_next(&self->keys, &code)))
        return start_bit(self, code);
    if (self->test_left_s > 0)
        return test_tone(self);
    if (!self->ending && self->diddle && keyboard_diddle(&self->keys, &code)) {
        line_element element = start_bit(self, code);
        element.is_diddle = true;
        return element;
    }
    /* A text telephone shares its line with the far end, so it falls silent when idle. */
    if ((self->ending || is_text_telephone(self)) && self->steady_s >= self->tail_s)
        return switch_off(self, self->ending ? FRAMER_OVER : FRAMER_PAUSED);
    return steady_mark(self, self->tail_s);
}

static line_element between_slots(framer *self)
{
    self->bytes_sent = keyboard_bytes_taken(&self->keys);
    if (self->slots.phasing_owed == 0)
        self->phase = FRAMER_TRAFFIC;
    if (self->phase == FRAMER_TRAFFIC && self->test_left_s > 0 && self->keys.count == 0 &&
        !type_test(self))
        return test_tone(self);
    if (!emission_next(&self->slots, &self->keys, self->ending, &self->bits))
        return switch_off(self, FRAMER_OVER);
    self->bit_count = SLOT_UNITS;
    return next_bit(self);
}

static line_element next_element(framer *self)
{
    if (self->aborted)
        return switch_off(self, FRAMER_OVER);
    if (is_synchronous(self))
        return self->bit_count ? next_bit(self) : between_slots(self);
    if (self->phase == FRAMER_PAUSED) {
        if (self->keys.count == 0 && !(self->test_left_s > 0))
            return switch_off(self, self->ending ? FRAMER_OVER : FRAMER_PAUSED);
        start_lead(self);
    }
    if (self->phase == FRAMER_LEAD) {
        /* However short the lead, a start bit needs some mark before it. */
        if (self->steady_s == 0 || self->steady_s < self->lead_s)
            return steady_mark(self, self->lead_s);
        self->phase = FRAMER_TRAFFIC;
        self->steady_s = 0;
    }
    return self->bit_count ? next_bit(self) : between_characters(self);
}

bool framer_next(framer *self, line_element *element)
{
    if (self->phase == FRAMER_OVER)
        return false;
    *element = next_element(self);
    self->last_state = element->state;
    if (self->phase == FRAMER_TRAFFIC && self->test_left_s > 0)
        self->test_left_s -= element->seconds;
    return true;
}
