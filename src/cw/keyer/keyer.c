/*
 * All seven keyers are one machine, after Kaye's Ultimatic (QST, February 1953).
 *
 * Closing a paddle stores its element in a memory, and the two memories keep the order in which
 * they were filled. Whenever the generator is free it takes the oldest stored element, clearing
 * that memory, or else repeats a paddle that is still held. Kaye's secondary memories are a second
 * of each kind, in the same queue. A mode is a row of `modes`.
 *
 * The machine jumps from one event to the next. A paddle that moves at the very time of an event
 * is seen first: the article lets an element be keyed "as late as the positive pulse".
 */
#include "cw/keyer/keyer.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/numbers.h"
#include "base/sized.h"
#include "cw/timing.h"

/* No character has nearly this many elements, so they mean a jammed lever or a shorted lead. */
enum { STUCK_ELEMENTS = 128 };
/* A hand key makes no elements to count, so it is timed. This leaves time to tune a transmitter. */
static const int64_t STUCK_NS = 45 * NS_PER_S;
/*
 * At the slowest speeds one character takes most of STUCK_NS. So a paddle that makes elements may
 * be held for this many units, if that is longer. It allows two of the longest characters, with
 * dashes of five units.
 */
enum { STUCK_UNITS = 75 };
enum { MAX_DEBOUNCE_MS = 50 };
enum { MAX_STORED = 4 };

typedef enum { DOT, DASH, NO_ELEMENT } element;

/* What two held paddles send. */
typedef enum { SQUEEZE_LATEST, SQUEEZE_ALTERNATES, SQUEEZE_DASHES } squeeze;

typedef struct {
    squeeze squeeze;
    bool time_base;          /* elements wait for a marking pulse */
    bool remembers;          /* taps are stored while an element is going out */
    bool stores_held_paddle; /* a paddle held as the other's element starts is stored too */
    bool by_hand[2];         /* this paddle keys the output directly */
} mode;

static const mode modes[] = {
    [RTTY_KEYER_ULTIMATIC] = {SQUEEZE_LATEST, .remembers = true, .time_base = true},
    [RTTY_KEYER_ULTIMATIC_SQUEEZE] = {SQUEEZE_LATEST, .remembers = true},
    [RTTY_KEYER_IAMBIC_A] = {SQUEEZE_ALTERNATES, .remembers = true},
    [RTTY_KEYER_IAMBIC_B] = {SQUEEZE_ALTERNATES, .remembers = true, .stores_held_paddle = true},
    [RTTY_KEYER_AUTOMATIC] = {.squeeze = SQUEEZE_DASHES},
    [RTTY_KEYER_BUG] = {.by_hand = {false, true}},
    [RTTY_KEYER_STRAIGHT] = {.by_hand = {true, true}},
};

/* Debouncing takes a contact's first change at once, and then ignores it until `rested_ns`. */
typedef struct {
    bool touching; /* the contact as it is */
    bool closed;   /* the contact after debouncing */
    bool timed_out;
    int64_t rested_ns;
    int64_t times_out_ns;
    unsigned elements; /* started since it closed */
} paddle;

typedef enum { RESTING, MARKING, SPACING, AUTOSPACING } phase;

struct rtty_keyer {
    rtty_keyer_config config;
    const mode *mode;
    morse_timing timing;
    int64_t now_ns;

    paddle paddles[2];
    element latest_closed;
    element memory[MAX_STORED]; /* oldest first */
    unsigned stored;

    phase phase;
    int64_t phase_end_ns;
    int64_t pulse_ns; /* the time of some past pulse of the time base */
    element sent;
    bool down;
};

static element opposite(element which)
{
    return which == DOT ? DASH : DOT;
}

static bool is_stuck(const paddle *state)
{
    return state->closed && (state->elements >= STUCK_ELEMENTS || state->timed_out);
}

static bool is_held(const rtty_keyer *keyer, element which)
{
    const paddle *state = &keyer->paddles[which];
    return state->closed && !is_stuck(state) && !keyer->mode->by_hand[which];
}

static unsigned count_stored(const rtty_keyer *keyer, element which)
{
    unsigned count = 0;
    for (unsigned i = 0; i < keyer->stored; i++)
        count += keyer->memory[i] == which;
    return count;
}

/* A paddle that is only held asks for one element, however many memories are free. */
static bool is_held_unstored(const rtty_keyer *keyer, element which)
{
    return is_held(keyer, which) && count_stored(keyer, which) == 0;
}

static void store(rtty_keyer *keyer, element which)
{
    if (count_stored(keyer, which) < (keyer->config.secondary_memories ? 2 : 1))
        keyer->memory[keyer->stored++] = which;
}

static int64_t longest_hold_ns(const rtty_keyer *keyer, element which)
{
    const int64_t unit_ns = (keyer->timing.dot_ns + keyer->timing.element_space_ns) / 2;
    return keyer->mode->by_hand[which] ? STUCK_NS : later(STUCK_NS, STUCK_UNITS * unit_ns);
}

static void on_closing(rtty_keyer *keyer, element which)
{
    keyer->latest_closed = which;
    keyer->paddles[which].elements = 0;
    keyer->paddles[which].timed_out = false;
    keyer->paddles[which].times_out_ns = keyer->now_ns + longest_hold_ns(keyer, which);
    if (keyer->mode->by_hand[which])
        return;
    if (keyer->mode->remembers) {
        store(keyer, which);
    } else if (keyer->phase == RESTING || keyer->phase == AUTOSPACING) {
        keyer->stored = 0;
        store(keyer, is_held(keyer, DASH) ? DASH : which);
    }
}

static void read_contact(rtty_keyer *keyer, element which)
{
    paddle *state = &keyer->paddles[which];
    state->timed_out = keyer->now_ns >= state->times_out_ns;
    if (state->touching == state->closed || keyer->now_ns < state->rested_ns)
        return;
    state->closed = state->touching;
    state->rested_ns = keyer->now_ns + seconds_to_ns(keyer->config.debounce_ms / 1000);
    if (state->closed)
        on_closing(keyer, which);
}

static element next_element(const rtty_keyer *keyer)
{
    const element other = opposite(keyer->sent);
    if (keyer->mode->squeeze == SQUEEZE_ALTERNATES && is_held_unstored(keyer, other))
        return other;
    if (keyer->stored)
        return keyer->memory[0];
    if (is_held(keyer, DOT) && is_held(keyer, DASH))
        return keyer->mode->squeeze == SQUEEZE_LATEST ? keyer->latest_closed : DASH;
    if (is_held(keyer, DOT))
        return DOT;
    return is_held(keyer, DASH) ? DASH : NO_ELEMENT;
}

static void enter(rtty_keyer *keyer, phase next, int64_t length_ns)
{
    keyer->phase = next;
    keyer->phase_end_ns = keyer->now_ns + length_ns;
}

static void start_element(rtty_keyer *keyer, element which)
{
    if (keyer->stored && keyer->memory[0] == which)
        memmove(keyer->memory, keyer->memory + 1, --keyer->stored * sizeof *keyer->memory);
    for (element side = DOT; side <= DASH; side++)
        keyer->paddles[side].elements += is_held(keyer, side);
    if (keyer->mode->stores_held_paddle && is_held_unstored(keyer, opposite(which)))
        store(keyer, opposite(which));
    keyer->sent = which;
    enter(keyer, MARKING, which == DOT ? keyer->timing.dot_ns : keyer->timing.dash_ns);
}

/* When the generator next acts, if no paddle moves. */
static int64_t generator_due_ns(const rtty_keyer *keyer)
{
    if (keyer->phase != RESTING)
        return keyer->phase_end_ns;
    if (next_element(keyer) == NO_ELEMENT)
        return NEVER_NS;
    if (!keyer->mode->time_base)
        return keyer->now_ns;
    const int64_t cycle_ns = keyer->timing.dot_ns + keyer->timing.element_space_ns;
    return keyer->pulse_ns + (keyer->now_ns - keyer->pulse_ns + cycle_ns - 1) / cycle_ns * cycle_ns;
}

static void step_generator(rtty_keyer *keyer)
{
    const morse_timing *timing = &keyer->timing;
    const element next = next_element(keyer);
    if (keyer->phase != MARKING)
        keyer->pulse_ns = keyer->now_ns;
    if (keyer->phase == MARKING)
        enter(keyer, SPACING, timing->element_space_ns);
    else if (next != NO_ELEMENT)
        start_element(keyer, next);
    else if (keyer->phase == SPACING && keyer->config.autospace)
        enter(keyer, AUTOSPACING, timing->letter_space_ns - timing->element_space_ns);
    else
        keyer->phase = RESTING;
}

static void update_key(rtty_keyer *keyer)
{
    bool down = keyer->phase == MARKING;
    for (element side = DOT; side <= DASH; side++)
        down |= keyer->mode->by_hand[side] && keyer->paddles[side].closed &&
                !is_stuck(&keyer->paddles[side]);
    if (down != keyer->down) {
        keyer->down = down;
        keyer->config.on_key(keyer->config.context, keyer->now_ns, down);
    }
}

static int64_t next_keying_ns(const rtty_keyer *keyer)
{
    int64_t due_ns = generator_due_ns(keyer);
    for (element side = DOT; side <= DASH; side++)
        if (keyer->paddles[side].touching != keyer->paddles[side].closed)
            due_ns = earlier(due_ns, keyer->paddles[side].rested_ns);
    return due_ns;
}

static int64_t next_event_ns(const rtty_keyer *keyer)
{
    int64_t due_ns = next_keying_ns(keyer);
    for (element side = DOT; side <= DASH; side++)
        if (keyer->paddles[side].closed && !is_stuck(&keyer->paddles[side]))
            due_ns = earlier(due_ns, keyer->paddles[side].times_out_ns);
    return due_ns;
}

static void read_contacts(rtty_keyer *keyer)
{
    read_contact(keyer, DOT);
    read_contact(keyer, DASH);
}

void rtty_keyer_advance(rtty_keyer *keyer, int64_t time_ns)
{
    for (int64_t due_ns; (due_ns = next_event_ns(keyer)) < time_ns;) {
        keyer->now_ns = due_ns;
        read_contacts(keyer);
        if (generator_due_ns(keyer) == due_ns)
            step_generator(keyer);
        update_key(keyer);
    }
    keyer->now_ns = later(keyer->now_ns, time_ns);
}

void rtty_keyer_set_paddles(rtty_keyer *keyer, int64_t time_ns, unsigned paddles)
{
    rtty_keyer_advance(keyer, time_ns);
    const element left = keyer->config.swap ? DASH : DOT;
    keyer->paddles[left].touching = paddles & RTTY_PADDLE_DOT;
    keyer->paddles[opposite(left)].touching = paddles & RTTY_PADDLE_DASH;
    read_contacts(keyer);
    update_key(keyer);
}

static bool set_timing(rtty_keyer *keyer, double wpm, rtty_error *error)
{
    const morse_style style = {
        .wpm = wpm, .weight_percent = keyer->config.weight_percent, .ratio = keyer->config.ratio};
    return morse_timing_set(&keyer->timing, &style, error);
}

void keyer_set_speed(rtty_keyer *keyer, int64_t time_ns, double wpm)
{
    rtty_keyer_advance(keyer, time_ns);
    set_timing(keyer, wpm, NULL);
}

bool rtty_keyer_idle(const rtty_keyer *keyer)
{
    return next_keying_ns(keyer) == NEVER_NS;
}

bool rtty_keyer_stuck(const rtty_keyer *keyer)
{
    return is_stuck(&keyer->paddles[DOT]) || is_stuck(&keyer->paddles[DASH]);
}

static bool check_config(const rtty_keyer_config *config, rtty_error *error)
{
    if ((size_t)config->mode >= COUNT_OF(modes))
        return refuse(error, "there is no such keyer mode: use one of rtty_keyer_mode");
    if (!config->on_key)
        return refuse(error, "the keyer has nowhere to report: set on_key");
    if (modes[config->mode].time_base && config->ratio != 3)
        return refuse(error, "the Ultimatic's time base fixes the ratio at 3: "
                             "leave the ratio alone, or use the mode ultimatic-squeeze");
    return check_range(error, "a debounce time", config->debounce_ms, 0, MAX_DEBOUNCE_MS, "ms");
}

rtty_keyer *rtty_keyer_create(const rtty_keyer_config *config, rtty_error *error)
{
    rtty_keyer made = {.config = RTTY_KEYER_CONFIG_DEFAULTS};
    if (!sized_copy(&made.config, config, error) || !check_config(&made.config, error))
        return NULL;
    if (!set_timing(&made, made.config.wpm, error))
        return NULL;
    made.mode = &modes[made.config.mode];
    /* A time base spaces letters by itself, and dashes made by hand cannot be held back. */
    made.config.autospace &= !made.mode->time_base && !made.mode->by_hand[DASH];

    rtty_keyer *keyer = malloc(sizeof *keyer);
    if (keyer)
        *keyer = made;
    else
        out_of_memory(error);
    return keyer;
}

void rtty_keyer_destroy(rtty_keyer *keyer)
{
    free(keyer);
}
