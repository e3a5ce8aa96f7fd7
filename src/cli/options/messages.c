#include "cli/options/messages.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/decode/store.h"
#include "cli/messages.h"
#include "cli/options/navtex.h"
#include "cli/options/signal.h"
#include "sys/input.h"
#include "sys/interrupt.h"
#include "sys/output.h"

/* From Debian's fldigi. */
#define SYSTEM_PLACES "/usr/share/fldigi/nsd_bbsss.txt"

typedef struct {
    bool messages, nmea;
    const char *places, *store;
} message_values;

static const message_values defaults = {0};

static const option table[] = {
    {"messages", NULL, "print whole messages, checked and explained, in place of the running text",
     FLAG_IN(message_values, messages)},
    {"nmea", NULL, "print NAVTEX as NRX sentences, for a chart plotter",
     FLAG_IN(message_values, nmea)},
    {"places", "FILE", "the names and positions of weather stations, or none (default: fldigi's)",
     TEXT_IN(message_values, places)},
    {"store", "DIR", "keep each message as a file under this folder",
     TEXT_IN(message_values, store)},
};

const option_group message_option_group = OPTION_GROUP("Messages", table, defaults);

static bool load_places(const char *path, place_list **places, rtty_error *error)
{
    if (path ? strcmp(path, "none") == 0 : access(SYSTEM_PLACES, R_OK) != 0)
        return true;
    if (path && strcmp(path, "-") == 0)
        return refuse(error, "--places cannot read standard input: name a file");
    byte_input input;
    if (!input_open(&input, path ? path : SYSTEM_PLACES, error))
        return false;
    input_fill(&input, PLACE_LIST_MAX_BYTES + 1, WAIT_FOREVER);
    rtty_error cause = {0};
    if (input_check(&input, error)) {
        *places = place_list_create(input.bytes, input.count, &cause);
        if (!*places)
            failure(error, "%.200s: %.200s, or use --places none", input.name, cause.message);
    }
    size_t first_line = 0;
    const size_t passed_over = *places ? place_list_passed_over(*places, &first_line) : 0;
    if (path && passed_over)
        print_note("%s: passing over %zu line(s) with no station and position, from line %zu", path,
                   passed_over, first_line);
    input_close(&input);
    return *places != NULL;
}

static bool open_store(const char *folder, rtty_error *error)
{
    if (!folder)
        return true;
    return *folder ? output_make_folder(folder, error) : refuse(error, "--store needs a folder");
}

static bool recall_navtex(message_plan *plan, rtty_error *error)
{
    if (plan->navtex.repeats)
        return true;
    plan->navtex_had = calloc(1, sizeof *plan->navtex_had);
    if (plan->navtex_had && plan->store)
        store_recall(plan->store, plan->navtex_had);
    return plan->navtex_had || out_of_memory(error);
}

/* Refuses --`name` beside --`chosen`, an option that is in force. `chosen` may be NULL. */
static bool check_not_with(const invocation *call, const char *name, const char *chosen,
                           rtty_error *error)
{
    return !chosen || !was_typed(call, name) ||
           refuse(error, "--%s does not go with --%s: leave one out", name, chosen);
}

static bool check_choices(const invocation *call, const message_plan *plan, rtty_error *error)
{
    if (was_typed(call, "places") && !plan->format)
        return refuse(error, "--places names the stations in weather reports: add --messages");
    const char *chosen = plan->nmea ? "nmea" : plan->content == SHOW_MESSAGES ? "messages" : NULL;
    return check_not_with(call, "json", plan->nmea ? chosen : NULL, error) &&
           check_not_with(call, "with-filename", plan->nmea ? chosen : NULL, error) &&
           check_not_with(call, "merge", chosen, error) &&
           check_not_with(call, "verbatim", plan->store ? "store" : chosen, error);
}

bool message_plan_of(const invocation *call, message_plan *plan, rtty_error *error)
{
    const message_values *values = values_of(call, &message_option_group);
    const bool is_navtex = preset_is_navtex(call);
    const bool nmea = values->nmea && is_navtex;
    *plan = (message_plan){.format = is_navtex                           ? &navtex_format
                                     : values->messages || values->store ? &any_format
                                                                         : NULL,
                           .content = nmea               ? SHOW_NOTHING
                                      : values->messages ? SHOW_MESSAGES
                                                         : SHOW_TEXT,
                           .nmea = nmea,
                           .store = values->store};
    if (values->nmea && !is_navtex && was_typed(call, "nmea"))
        return refuse(error, "--nmea is for NAVTEX: add --preset navtex");
    if (!check_choices(call, plan, error) || !navtex_choice_of(call, &plan->navtex, error))
        return false;
    /* Where nobody reads the running text, a warning whose header was missed would be lost. */
    plan->navtex.headless = plan->content != SHOW_TEXT || plan->store;
    return (plan->format != &any_format || load_places(values->places, &plan->places, error)) &&
           open_store(plan->store, error) && recall_navtex(plan, error);
}

void message_plan_free(message_plan *plan)
{
    free(plan->navtex_had);
    place_list_destroy(plan->places);
}
