/* The whole program, with a recording stand-in for its serial ports. */
#include "support/recording_port.h"

#include "cli/main.c" /* NOLINT(bugprone-suspicious-include) */
