#include "rig/keyboard_line.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

#include "base/error.h"
#include "base/limits.h"
#include "rig/line_sampler.h"
#include "sys/clock.h"
#include "sys/fault.h"
#include "sys/pipe.h"
#include "sys/thread.h"

enum { SAMPLES_PER_UNIT = 16 };

struct keyboard_line {
    keyboard_wiring wiring;
    line_framing framing;
    serial_port *port;
    int codes; /* a descriptor that gives one byte for each code: the port, or the thread's pipe */
    int from_thread[2];
    pthread_t thread;
    bool has_thread;
    atomic_bool closing, has_loss;
    atomic_bool has_failed; /* `fault` may be read only once this is set */
    rtty_error fault;
};

static void *sample(void *context)
{
    keyboard_line *self = context;
    thread_ask_for_real_time();
    line_sampler sampler = line_sampler_of(&self->framing, monotonic_s());
    bool raised = false;
    while (!self->closing) {
        if (!serial_read_input(self->port, self->wiring.input, &raised, &self->fault)) {
            self->has_failed = true;
            break;
        }
        const double now_s = monotonic_s();
        const sampler_result result =
            line_sampler_take(&sampler, now_s, raised == self->wiring.inverted);
        const unsigned char code = (unsigned char)sampler.code;
        if (result == SAMPLED_LOSS ||
            (result == SAMPLED_CODE && write(self->from_thread[WRITE_END], &code, 1) != 1))
            self->has_loss = true;
        sleep_until_s(now_s + 1 / (SAMPLES_PER_UNIT * self->framing.baud));
    }
    return NULL;
}

static bool start_sampling(keyboard_line *self, rtty_error *error)
{
    if (self->framing.baud > MAX_PRINTER_BAUD)
        return refuse(error, "only RXD can read a keyboard above %g Bd: use rxd, or --loop-baud",
                      (double)MAX_PRINTER_BAUD);
    if (!pipe_open(self->from_thread, error))
        return false;
    for (int end = READ_END; end <= WRITE_END; end++)
        fcntl(self->from_thread[end], F_SETFL, O_NONBLOCK);
    self->codes = self->from_thread[READ_END];
    self->has_thread = thread_start(&self->thread, sample, self, error);
    return self->has_thread;
}

static bool start_uart(keyboard_line *self, rtty_error *error)
{
    self->codes = serial_descriptor(self->port);
    return uart_configure_input(self->port, &self->framing, error) &&
           (tcflush(self->codes, TCIFLUSH) == 0 || serial_lost(self->port, error));
}

keyboard_line *keyboard_line_open(const keyboard_wiring *wiring, const line_framing *framing,
                                  rtty_error *error)
{
    if (framing->synchronous || framing->bits > 8) {
        refuse(error, "a keyboard sends start-stop characters of up to 8 bits: use another --code");
        return NULL;
    }
    keyboard_line *self = calloc(1, sizeof *self);
    if (!self) {
        out_of_memory(error);
        return NULL;
    }
    self->wiring = *wiring;
    self->framing = *framing;
    self->from_thread[READ_END] = self->from_thread[WRITE_END] = -1;
    self->port = serial_port_open(wiring->device, error);
    if (self->port && (wiring->input == INPUT_RXD ? start_uart : start_sampling)(self, error))
        return self;
    keyboard_line_close(self);
    return NULL;
}

bool keyboard_line_read(keyboard_line *self, unsigned *code)
{
    unsigned char byte = 0;
    const ssize_t count = self->has_failed ? -1 : read(self->codes, &byte, 1);
    if (count == 0)
        errno = EIO; /* the port has hung up */
    if (count < 1 && !self->has_failed && !self->has_thread && errno != EAGAIN && errno != EINTR)
        self->has_failed = !serial_lost(self->port, &self->fault);
    /* Some UARTs set the bits above a short word. */
    *code = byte & ((1U << self->framing.bits) - 1);
    return count == 1;
}

bool keyboard_line_take_loss(keyboard_line *self, rtty_error *note)
{
    const bool has_loss = atomic_exchange(&self->has_loss, false);
    if (has_loss)
        failure(note,
                "the keyboard on %s could not be read: check that its loop is closed, and its "
                "polarity and speed",
                self->wiring.device);
    return has_loss;
}

bool keyboard_line_check(const keyboard_line *self, rtty_error *error)
{
    return !self->has_failed || check_no_fault(&self->fault, error);
}

void keyboard_line_close(keyboard_line *self)
{
    if (!self)
        return;
    self->closing = true;
    if (self->has_thread)
        pthread_join(self->thread, NULL);
    for (int end = READ_END; end <= WRITE_END; end++)
        if (self->from_thread[end] >= 0)
            close(self->from_thread[end]);
    serial_port_close(self->port);
    free(self);
}
