#include "cli/decode/message_outputs.h"

#include <stdlib.h>

#include "cli/decode/store.h"
#include "sys/clock.h"
#include "sys/fault.h"
#include "ui/nrx.h"

bool message_outputs_init(message_outputs *self, const message_plan *plan, FILE *out,
                          rtty_error *error)
{
    *self =
        (message_outputs){plan, out, .options = {.navtex = plan->navtex, .places = plan->places}};
    if (!plan->navtex_had)
        return true;
    /* Inputs are copied side by side, so each has a memory of its own. */
    navtex_memory *memory = self->options.navtex_had.memory = malloc(sizeof *memory);
    if (!memory)
        return out_of_memory(error);
    *memory = *plan->navtex_had;
    return true;
}

static void on_message(void *context, const whole_message *message, const message_origin *origin)
{
    message_outputs *self = context;
    if (self->plan->nmea)
        nrx_print(self->out, message, origin, self->nmea_serial++);
    if (self->plan->store && !has_fault(&self->store_error))
        store_keep(self->plan->store, message, origin, &self->store_error);
}

void message_outputs_attach(message_outputs *self, transcript_style *style)
{
    self->options.navtex_had.origin_s = utc_now_s();
    style->content = self->plan->content;
    style->messages = (message_choice){self->plan->format, &self->options};
    style->on_message = on_message;
    style->context = self;
}

bool message_outputs_check(const message_outputs *self, rtty_error *error)
{
    return check_no_fault(&self->store_error, error);
}

void message_outputs_free(message_outputs *self)
{
    free(self->options.navtex_had.memory);
}
