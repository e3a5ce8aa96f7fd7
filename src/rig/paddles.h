/* The paddles' movements, from a script, a serial port, a Linux input device or the terminal. */
#ifndef RIG_PADDLES_H
#define RIG_PADDLES_H

#include "cw/keyer/script.h"
#include "rig/terminal_paddles.h"
#include "sys/input.h"
#include "sys/serial.h"

/* The time of a step that has just happened, from real paddles. */
#define STEP_NOW_NS INT64_C(-1)

typedef enum { PADDLES_SCRIPT, PADDLES_SERIAL, PADDLES_INPUT, PADDLES_TERMINAL } paddles_kind;

typedef struct {
    paddles_kind kind;
    const char *path;
    serial_pin supply; /* serial: the line to raise for the paddles' common, or PIN_NONE */
    unsigned keys[2];  /* input: the codes of the dot and dash keys, or 0 for the usual ones */
} paddles_spec;

typedef struct {
    paddles_spec spec;
    byte_input input;
    script_parser parser;
    bool ended;
    serial_port *port;
    serial_line supply;
    terminal_paddles terminal;
    unsigned closed;
} paddle_source;

typedef enum { PADDLES_STILL, PADDLES_MOVED, PADDLES_ENDED, PADDLES_FAILED } paddles_status;

/* A script in a file is checked to its end here, so that a bad one keys nothing. */
bool paddles_open(paddle_source *source, const paddles_spec *spec, rtty_error *error);
/* Waits at most about `timeout_s` for the next step. An interrupt is an end. */
paddles_status paddles_next(paddle_source *source, double timeout_s, script_step *step,
                            rtty_error *error);
/* Does nothing to a source that is all zeros. */
void paddles_close(paddle_source *source);

#endif
