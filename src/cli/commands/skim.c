#include "band/band.h"
#include "cli/messages.h"
#include "cli/options/audio.h"
#include "cli/options/iq.h"
#include "cli/options/signal.h"
#include "cli/options/station.h"
#include "cli/skim/known_calls.h"
#include "cli/skim/skimmer.h"
#include "code/nominal.h"
#include "station/macro.h"
#include "sys/output.h"
#include "sys/thread.h"

#define DEFAULT_SPOTTER "SKIMMER"
#define CONTEST_SHIFT_HZ 170.0

typedef struct {
    char call[CALL_BYTES];
    const char *calls_path;
    const char *address;
    bool json;
    unsigned jobs;
} skim_values;

static const skim_values defaults = {0};

static const option table[] = {
    {"call", "CALL", "your call sign, to sign the spots with (default " DEFAULT_SPOTTER ")",
     CUSTOM_IN(skim_values, call, parse_call_option)},
    {"calls", "FILE", "known calls, which need less evidence, or none (default: Debian's list)",
     TEXT_IN(skim_values, calls_path)},
    {"listen", "[HOST:]PORT", "serve the spots as a DX cluster; 7300 is usual",
     TEXT_IN(skim_values, address)},
    {"json", NULL, "write a JSON object for each spot", FLAG_IN(skim_values, json)},
    {"jobs", "N", "use this many threads (default: one for each core)",
     INTEGER_IN(skim_values, jobs, 1, BAND_MAX_THREADS), .letter = 'j'},
};

static const option_group skim_options = OPTION_GROUP("Spots", table, defaults);

static bool plan_signal(const invocation *call, skim_plan *plan, rtty_error *error)
{
    rtty_signal *told = &plan->told;
    if (was_typed(call, "mark") || was_typed(call, "space"))
        return refuse(error, "skim finds every station's tones: leave out --mark and --space");
    if (!signal_to_receive(call, told, error))
        return false;
    if (signal_is_morse(told))
        return true;
    plan->adds_morse = signal_is_any(told);
    if (plan->adds_morse)
        told->code = RTTY_CODE_AUTO;
    /* To search every format on every frequency would take some thirty times as long. */
    told->baud = told->baud != 0 ? told->baud : USUAL_BAUD;
    told->shift_hz = told->shift_hz != 0 ? told->shift_hz : CONTEST_SHIFT_HZ;
    return signal_is_five_unit(told) ||
           refuse(error, "skim reads only the five-unit code and Morse: change --code or --preset");
}

static bool open_server(const char *address, skim_plan *plan, rtty_error *error)
{
    if (!address)
        return true;
    plan->server = spot_service_start(address, plan->spotter, error);
    if (plan->server)
        print_status("serving spots on %s", spot_service_address(plan->server));
    return plan->server != NULL;
}

static bool run(const invocation *call, rtty_error *error)
{
    const skim_values *values = values_of(call, &skim_options);
    const char *path = operands_of(call)[0];
    skim_plan plan = {.call = call,
                      .spotter = *values->call ? values->call : DEFAULT_SPOTTER,
                      .json = values->json,
                      .threads = values->jobs ? values->jobs : processor_count(BAND_MAX_THREADS)};
    call_list *known = NULL;
    bool done = plan_signal(call, &plan, error) &&
                check_not_input("-", values->calls_path, error) &&
                load_known_calls(values->calls_path, &known, error) &&
                open_server(values->address, &plan, error);
    plan.known = known;
    done = done && skim_audio(&plan, path, error);
    spot_service_stop(plan.server);
    call_list_destroy(known);
    return done;
}

const command skim_command = {
    .name = "skim",
    .operands = "[FILE]",
    .summary = "spot the stations that call CQ",
    .description = "Copies every signal in a software radio's I/Q, or in a receiver's audio, and "
                   "prints a spot for each station that calls CQ. With no FILE it reads standard "
                   "input, or the default sound card if that is a terminal.",
    .groups = {&skim_options, &iq_options, &audio_options, &audio_in_options, &signal_options,
               &morse_speed_options},
    .main_options = {"code", "centre", "dial", "call", "listen"},
    .examples =
        {
            {"a recording", "rtty-tu skim SDRSharp_20260926_120000Z_14090000Hz_IQ.wav"},
            {"Morse", "rtty-tu skim --code morse SDRSharp_20261128_120000Z_14030000Hz_IQ.wav"},
            {"a receiver's audio", "rtty-tu skim --device USB --dial 14085k --sideband lsb"},
            {"a cluster for a logger", "rtty-tu skim --iq --centre 14090k --listen 7300"},
        },
    .run = run,
};
