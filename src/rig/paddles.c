#include "rig/paddles.h"

#include <stdio.h>
#include <string.h>

#ifdef RTTY_HAVE_LINUX
#include <linux/input.h>
#endif

#include "base/error.h"
#include "base/numbers.h"
#include "rtty/morse.h"
#include "sys/clock.h"
#include "sys/interrupt.h"
#include "sys/terminal.h"

/* No portable call waits for a modem line to change. */
#define SERIAL_POLL_S 0.0005

static paddles_status bad_script(const paddle_source *source, const rtty_error *cause,
                                 rtty_error *error)
{
    failure(error, "%.250s: %.250s", source->input.name, cause->message);
    return PADDLES_FAILED;
}

static bool check_script(paddle_source *source, rtty_error *error)
{
    script_parser parser = {0};
    rtty_error cause;
    script_result result = SCRIPT_NO_STEP;
    uint8_t bytes[4096];
    uint64_t position = 0;
    for (size_t count; result != SCRIPT_BAD && !interrupted() &&
                       (count = input_read_at(&source->input, position, bytes, sizeof bytes));
         position += count)
        for (size_t i = 0; i < count && result != SCRIPT_BAD; i++)
            result = script_parse(&parser, bytes[i], &cause);
    if (result == SCRIPT_BAD ||
        (!interrupted() && script_parse_end(&parser, &cause) == SCRIPT_BAD)) {
        bad_script(source, &cause, error);
        return false;
    }
    return input_check(&source->input, error);
}

static paddles_status next_from_script(paddle_source *source, double timeout_s, script_step *step,
                                       rtty_error *error)
{
    byte_input *input = &source->input;
    rtty_error cause;
    script_result result = SCRIPT_NO_STEP;
    while (result == SCRIPT_NO_STEP && !source->ended) {
        if (input_fill(input, 1, timeout_s)) {
            result = script_parse(&source->parser, input->bytes[0], &cause);
            input_skip(input, 1);
        } else if (!input->ended) {
            return PADDLES_STILL;
        } else if (!input_check(input, error)) {
            return PADDLES_FAILED;
        } else {
            source->ended = true;
            result = interrupted() ? SCRIPT_NO_STEP : script_parse_end(&source->parser, &cause);
        }
    }
    *step = source->parser.step;
    if (result == SCRIPT_BAD)
        return bad_script(source, &cause, error);
    return result == SCRIPT_STEP ? PADDLES_MOVED : PADDLES_ENDED;
}

static paddles_status move_to(paddle_source *source, unsigned closed, script_step *step)
{
    const bool moved = closed != source->closed;
    source->closed = closed;
    *step = (script_step){STEP_NOW_NS, closed};
    return moved ? PADDLES_MOVED : PADDLES_STILL;
}

static paddles_status next_from_serial(paddle_source *source, double timeout_s, script_step *step,
                                       rtty_error *error)
{
    sleep_until_s(monotonic_s() + fmin(timeout_s, SERIAL_POLL_S));
    bool cts = false;
    bool dsr = false;
    if (interrupted())
        return PADDLES_ENDED;
    if (!serial_read_inputs(source->port, &cts, &dsr, error))
        return PADDLES_FAILED;
    return move_to(source, (cts ? RTTY_PADDLE_DOT : 0U) | (dsr ? RTTY_PADDLE_DASH : 0U), step);
}

static bool open_serial(paddle_source *source, rtty_error *error)
{
    line_wiring supply = {.pin = source->spec.supply};
    snprintf(supply.device, sizeof supply.device, "%s", source->spec.path);
    return serial_lines_open(&source->supply, &supply, 1, error) &&
           (source->port = serial_port_open(source->spec.path, error)) != NULL &&
           serial_line_set(&source->supply, true, error);
}

static paddles_status next_from_terminal(paddle_source *source, double timeout_s, script_step *step,
                                         rtty_error *error)
{
    if (!terminal_paddles_read(&source->terminal, timeout_s, error))
        return PADDLES_FAILED;
    return interrupted() ? PADDLES_ENDED : move_to(source, source->terminal.reports.closed, step);
}

#ifdef RTTY_HAVE_LINUX

/* A USB paddle adapter appears as a keyboard, or is made from a mouse. */
static unsigned paddle_of_key(const paddles_spec *spec, unsigned code)
{
    static const unsigned usual[][2] = {
        {KEY_LEFTCTRL, KEY_RIGHTCTRL}, {KEY_LEFTBRACE, KEY_RIGHTBRACE}, {BTN_LEFT, BTN_RIGHT}};
    for (size_t i = 0; i < COUNT_OF(usual); i++) {
        const unsigned *keys = spec->keys[0] ? spec->keys : usual[i];
        if (code == keys[0] || code == keys[1])
            return code == keys[0] ? RTTY_PADDLE_DOT : RTTY_PADDLE_DASH;
    }
    return 0;
}

static paddles_status next_from_input(paddle_source *source, double timeout_s, script_step *step,
                                      rtty_error *error)
{
    struct input_event event;
    if (!input_fill(&source->input, sizeof event, timeout_s)) {
        if (!source->input.ended || interrupted())
            return interrupted() ? PADDLES_ENDED : PADDLES_STILL;
        failure(error, "the paddles on %.300s have gone: plug them in, and start again",
                source->input.name);
        return PADDLES_FAILED;
    }
    memcpy(&event, source->input.bytes, sizeof event);
    input_skip(&source->input, sizeof event);

    /* A release may be among the events that were lost. */
    if (event.type == EV_SYN && event.code == SYN_DROPPED)
        return move_to(source, 0, step);
    const unsigned paddle = event.type == EV_KEY ? paddle_of_key(&source->spec, event.code) : 0;
    return move_to(source, event.value ? source->closed | paddle : source->closed & ~paddle, step);
}

#endif

bool paddles_open(paddle_source *source, const paddles_spec *spec, rtty_error *error)
{
    *source = (paddle_source){.spec = *spec};
    if (spec->kind == PADDLES_SERIAL)
        return open_serial(source, error);
    if (spec->kind == PADDLES_TERMINAL)
        return terminal_paddles_open(&source->terminal, error);
#ifndef RTTY_HAVE_LINUX
    if (spec->kind == PADDLES_INPUT)
        return refuse(error, "input devices are read only on Linux: use serial:DEVICE or --script");
#endif
    if (!input_open(&source->input, spec->path, error))
        return false;
    if (spec->kind == PADDLES_INPUT && source->input.is_file)
        return refuse(error, "%.300s is a file: give a device under /dev/input, or use --script",
                      spec->path);
    return !source->input.is_file || check_script(source, error);
}

paddles_status paddles_next(paddle_source *source, double timeout_s, script_step *step,
                            rtty_error *error)
{
#ifdef RTTY_HAVE_LINUX
    if (source->spec.kind == PADDLES_INPUT)
        return next_from_input(source, timeout_s, step, error);
#endif
    if (source->spec.kind == PADDLES_TERMINAL)
        return next_from_terminal(source, timeout_s, step, error);
    return source->port ? next_from_serial(source, timeout_s, step, error)
                        : next_from_script(source, timeout_s, step, error);
}

void paddles_close(paddle_source *source)
{
    input_close(&source->input);
    if (source->spec.kind == PADDLES_TERMINAL)
        terminal_close();
    if (source->port)
        serial_port_close(source->port);
    serial_lines_close(&source->supply, 1);
    source->port = NULL;
}
