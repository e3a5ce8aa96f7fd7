#include "cli/decode/losses.h"

#include "cli/messages.h"

#define SHORT_OF_MEMORY                                                                            \
    "%.300s: out of memory, so signals %s left out: narrow the band, close other programs or "     \
    "raise the memory limit"

static void report_if_full(loss_reporter *self, band_losses losses)
{
    if (losses.full_at < self->most_signals || self->said_full)
        return;
    print_note("%s: the limit of %zu signals at once is reached, so any weaker are left out: "
               "narrow the band",
               self->audio->name, self->most_signals);
    self->said_full = true;
}

void report_losses(loss_reporter *self, const band_receiver *band)
{
    const band_losses losses = band_receiver_losses(band);
    report_if_full(self, losses);
    /* Live input gets a note now, since the error at its end may be days away. */
    if (losses.lacked_memory && self->audio->is_live && !self->said_short)
        print_note(SHORT_OF_MEMORY, self->audio->name, "are being");
    self->said_short = losses.lacked_memory;
}

bool check_losses(loss_reporter *self, const band_receiver *band, rtty_error *error)
{
    const band_losses losses = band_receiver_losses(band);
    report_if_full(self, losses);
    return !losses.lacked_memory || failure(error, SHORT_OF_MEMORY, self->audio->name, "were");
}
