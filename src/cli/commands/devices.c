#include <stdio.h>

#include "audio/card/stream.h"
#include "cli/command.h"
#include "cli/messages.h"

static void print_card(void *context, const card_description *card)
{
    unsigned *count = context;
    if ((*count)++ == 0)
        puts("Index   In   Out    Rate  System  Name");
    printf("%5d %4d%c %4d%c %6.0f  %-6s  %s\n", card->index, card->inputs,
           card->is_default_input ? '*' : ' ', card->outputs, card->is_default_output ? '*' : ' ',
           card->rate_hz, card->system, card->name);
}

static bool run(const invocation *call, rtty_error *error)
{
    (void)call;
    unsigned count = 0;
    if (!card_list(print_card, &count, error))
        return false;
    if (count == 0)
        print_note("no sound devices were found: plug one in, or use files and pipes");
    return true;
}

const command devices_command = {
    .name = "devices",
    .summary = "list the sound devices",
    .description = "Lists the sound devices with their input and output channels; * marks the "
                   "defaults. Give --device part of a name, since indices change as devices come "
                   "and go.",
    .examples = {{"find a USB transceiver", "rtty-tu devices | grep -i usb"}},
    .run = run,
};
