/* What the operator of term gives and keeps: calls, exchanges, macros and the log of contacts. */
#ifndef CLI_OPTIONS_OPERATOR_H
#define CLI_OPTIONS_OPERATOR_H

#include "cli/options/option.h"
#include "station/macro.h"

typedef struct {
    contact who;
    const char *macros[MACRO_KEYS];
    const char *adif_path; /* or NULL */
    const char *band;      /* as adif_band_named() gives it, or NULL */
} operator_values;

extern const option_group operator_options;

#endif
