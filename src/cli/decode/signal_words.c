#include "cli/decode/signal_words.h"

#include <stdio.h>

#include "base/limits.h"
#include "base/numbers.h"
#include "cli/options/signal.h"
#include "code/nominal.h"
#include "code/signal.h"
#include "measure/roll.h"
#include "rx/common/roster.h"
#include "rx/modes.h"

/* Within a receiver's usual AFC range, and under half of the distance between Bell 202 and V.23. */
#define ON_PRESET_HZ 30.0

typedef struct {
    const char *preset, *name;
} modem;

static const modem modems[] = {
    {"bell103", "Bell 103"}, {"bell202", "Bell 202"}, {"v21", "V.21"}, {"v23", "V.23"}};

/* The modem whose preset copies the signal with no other option, or NULL. */
static const modem *modem_of(const rtty_signal *heard)
{
    for (const modem *each = modems; each < modems + COUNT_OF(modems); each++) {
        rtty_signal preset = RTTY_SIGNAL_DEFAULTS;
        rtty_signal_preset(&preset, each->preset, NULL);
        if (tones_within(heard, &preset, ON_PRESET_HZ) && is_same_speed(heard, &preset) &&
            heard->code == preset.code && heard->parity == preset.parity)
            return each;
    }
    return NULL;
}

signal_words signal_in_words(const rtty_signal *heard)
{
    signal_words words;
    const modem *known = modem_of(heard);
    const rx_mode *mode = mode_of(heard);
    if (known)
        snprintf(words.text, sizeof words.text, "a %s modem", known->name);
    else if (!signal_is_five_unit(heard) && mode->has_start_and_stop)
        snprintf(words.text, sizeof words.text, "ASCII at %.0f Bd", heard->baud);
    else
        snprintf(words.text, sizeof words.text, "%s%s", mode->has_start_and_stop ? "a " : "",
                 mode->name);
    return words;
}

signal_words format_as_options(const rtty_signal *heard, const rtty_signal *told)
{
    if (signal_is_morse(heard))
        return (signal_words){"--code morse"};
    char stop[32] = "";
    if (mode_of(heard)->has_start_and_stop)
        snprintf(stop, sizeof stop, " --stop %.3g", nominal_signal(heard, told).stop_units);
    const bool has_parity = heard->parity != RTTY_PARITY_NONE;
    signal_words words;
    snprintf(words.text, sizeof words.text, "--baud %.4g%s --code %s%s%s",
             clamp(heard->baud, MIN_BAUD, MAX_BAUD), stop, signal_code_word(heard).text,
             has_parity ? " --parity " : "", has_parity ? signal_parity_word(heard).text : "");
    return words;
}

signal_words signal_as_options(const rtty_signal *heard, bool overrules)
{
    signal_words words;
    const modem *known = modem_of(heard);
    if (known || signal_is_same_alert(heard))
        snprintf(words.text, sizeof words.text, "--preset %s", known ? known->preset : "same");
    else
        snprintf(words.text, sizeof words.text, "%s--mark %.0f --space %.0f %.100s",
                 overrules ? "--preset none " : "", heard->mark_hz, heard->space_hz,
                 format_as_options(heard, &(rtty_signal){0}).text);
    return words;
}
