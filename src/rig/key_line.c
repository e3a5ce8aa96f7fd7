#include "rig/key_line.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>

#include "base/error.h"
#include "sys/clock.h"
#include "sys/fault.h"
#include "sys/thread.h"

enum {
    QUEUE_STEPS = 4096,
    MAX_STEPS_A_CODE = 12 /* the motor, a start, nine bits and a stop */
};
static const double NAP_S = 0.005;   /* the thread looks at its queue this often */
static const double NOTICE_S = 0.01; /* an edge must be queued this early to be on time */

typedef enum { STEP_LEVEL, STEP_UART, STEP_MOTOR } step_kind;

typedef struct {
    double at_s;
    step_kind kind;
    unsigned value;
} step;

struct key_line {
    serial_line line;
    line_motor motor;
    line_framing framing;
    pthread_t thread;

    pthread_mutex_t lock; /* guards the fields below, and the port */
    step queue[QUEUE_STEPS];
    size_t first, count;
    double slip_s;
    double busy_until_s; /* the end of all that has been queued */
    bool motor_runs;     /* the motor is on, or a step in the queue will start it */
    bool closing;
    rtty_error fault;
};

static void perform(key_line *self, const step *now)
{
    if (now->kind == STEP_UART)
        uart_send(self->line.port, now->value, &self->fault);
    else
        serial_line_set(now->kind == STEP_MOTOR ? &self->motor.line : &self->line, now->value,
                        &self->fault);
}

/* Does all that is due, and returns when to look again. */
static double catch_up(key_line *self)
{
    for (; self->count > 0 && self->queue[self->first].at_s <= monotonic_s(); self->count--) {
        perform(self, &self->queue[self->first]);
        self->first = (self->first + 1) % QUEUE_STEPS;
    }
    const double now_s = monotonic_s();
    if (self->motor_runs && now_s > self->busy_until_s + self->motor.run_on_s) {
        serial_line_set(&self->motor.line, false, &self->fault);
        self->motor_runs = false;
    }
    return fmin(now_s + NAP_S, self->count > 0 ? self->queue[self->first].at_s : INFINITY);
}

static void *play(void *context)
{
    key_line *self = context;
    thread_ask_for_real_time();
    pthread_mutex_lock(&self->lock);
    while (!self->closing) {
        const double next_s = catch_up(self);
        pthread_mutex_unlock(&self->lock);
        sleep_until_s(next_s);
        pthread_mutex_lock(&self->lock);
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

key_line *key_line_create(const serial_line *line, const line_motor *motor, rtty_error *error)
{
    key_line *self = calloc(1, sizeof *self);
    if (!self) {
        out_of_memory(error);
        return NULL;
    }
    self->line = *line;
    if (motor)
        self->motor = *motor;
    pthread_mutex_init(&self->lock, NULL);
    if (thread_start(&self->thread, play, self, error))
        return self;
    pthread_mutex_destroy(&self->lock);
    free(self);
    return NULL;
}

bool key_line_frame(key_line *self, line_framing *framing, rtty_error *error)
{
    if (self->line.pin == PIN_TXD && !uart_configure(self->line.port, framing, error))
        return false;
    self->framing = *framing;
    return true;
}

static void append(key_line *self, double at_s, step_kind kind, unsigned value)
{
    self->queue[(self->first + self->count++) % QUEUE_STEPS] = (step){at_s, kind, value};
    self->busy_until_s = at_s;
}

static bool is_full(const key_line *self)
{
    return self->count + MAX_STEPS_A_CODE > QUEUE_STEPS;
}

/*
 * Adds the schedule's slip to *at_s, first increasing the slip if that time is too soon. Fails if
 * the queue is full.
 */
static bool admit(key_line *self, double *at_s, rtty_error *error)
{
    self->slip_s = fmax(self->slip_s, monotonic_s() + NOTICE_S - *at_s);
    *at_s = fmax(*at_s + self->slip_s, self->busy_until_s);
    return !is_full(self) || failure(error, "the key line on %s cannot keep up: use a lower speed",
                                     serial_name(self->line.port));
}

bool key_line_edge(key_line *self, double at_s, bool active, rtty_error *error)
{
    pthread_mutex_lock(&self->lock);
    const bool admitted = admit(self, &at_s, error);
    if (admitted)
        append(self, at_s, STEP_LEVEL, active);
    pthread_mutex_unlock(&self->lock);
    return admitted;
}

static void append_code(key_line *self, double at_s, unsigned code)
{
    const line_framing *framing = &self->framing;
    if (self->line.pin == PIN_TXD) {
        append(self, at_s, STEP_UART, code);
    } else {
        const unsigned marks = (code | 1U << framing->bits) << 1; /* with the start and the stop */
        bool at_mark = true;
        for (unsigned unit = 0; unit < framing->bits + 2; unit++) {
            if ((marks >> unit & 1) != at_mark) {
                at_mark = !at_mark;
                append(self, at_s + unit / framing->baud, STEP_LEVEL, !at_mark);
            }
        }
    }
    self->busy_until_s = at_s + (1 + framing->bits + framing->stop_units) / framing->baud;
}

bool key_line_code(key_line *self, double at_s, unsigned code, rtty_error *error)
{
    pthread_mutex_lock(&self->lock);
    const bool admitted = admit(self, &at_s, error);
    if (admitted && self->motor.line.port && !self->motor_runs) {
        append(self, at_s, STEP_MOTOR, true);
        self->motor_runs = true;
        at_s += self->motor.run_up_s;
    }
    if (admitted)
        append_code(self, at_s, code);
    pthread_mutex_unlock(&self->lock);
    return admitted;
}

bool key_line_is_full(key_line *self)
{
    pthread_mutex_lock(&self->lock);
    const bool full = is_full(self);
    pthread_mutex_unlock(&self->lock);
    return full;
}

bool key_line_is_idle(key_line *self)
{
    pthread_mutex_lock(&self->lock);
    const bool idle = self->count == 0 && monotonic_s() >= self->busy_until_s &&
                      !(self->line.pin == PIN_TXD && uart_is_sending(self->line.port));
    pthread_mutex_unlock(&self->lock);
    return idle;
}

bool key_line_check(key_line *self, rtty_error *error)
{
    pthread_mutex_lock(&self->lock);
    const bool ok = check_no_fault(&self->fault, error);
    pthread_mutex_unlock(&self->lock);
    return ok;
}

void key_line_reset(key_line *self)
{
    pthread_mutex_lock(&self->lock);
    self->count = 0;
    self->slip_s = self->busy_until_s = 0;
    serial_line_rest(&self->line);
    pthread_mutex_unlock(&self->lock);
}

void key_line_destroy(key_line *self)
{
    if (!self)
        return;
    pthread_mutex_lock(&self->lock);
    self->closing = true;
    pthread_mutex_unlock(&self->lock);
    pthread_join(self->thread, NULL);
    pthread_mutex_destroy(&self->lock);
    free(self);
}
