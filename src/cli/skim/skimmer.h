/* One run of `skim`: source -> band receiver -> spotter -> standard output and the spot server. */
#ifndef CLI_SKIM_SKIMMER_H
#define CLI_SKIM_SKIMMER_H

#include "cli/command.h"
#include "net/spot_service.h"
#include "rtty/signal.h"
#include "skim/call_list.h"

typedef struct {
    const invocation *call;
    rtty_signal told;
    bool adds_morse; /* Morse is skimmed as well as the signals in `told` */
    const char *spotter;
    bool json;
    unsigned threads;
    const call_list *known; /* may be NULL */
    spot_service *server;   /* may be NULL */
} skim_plan;

/* `path` is the FILE operand or NULL. Runs until the input ends. */
bool skim_audio(const skim_plan *plan, const char *path, rtty_error *error);

#endif
