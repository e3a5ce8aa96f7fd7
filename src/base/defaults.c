/* The ..._DEFAULTS initialisers as functions, for languages that cannot expand a C macro. */
#include "base/sized.h"
#include "rtty/morse.h"
#include "rtty/receiver.h"
#include "rtty/signal.h"
#include "rtty/transmitter.h"

void rtty_signal_defaults(rtty_signal *signal, size_t size)
{
    static const rtty_signal defaults = RTTY_SIGNAL_DEFAULTS;
    sized_init(signal, size, &defaults);
}

void rtty_receiver_config_defaults(rtty_receiver_config *config, size_t size)
{
    static const rtty_receiver_config defaults = RTTY_RECEIVER_CONFIG_DEFAULTS;
    sized_init(config, size, &defaults);
}

void rtty_transmitter_config_defaults(rtty_transmitter_config *config, size_t size)
{
    static const rtty_transmitter_config defaults = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    sized_init(config, size, &defaults);
}

void rtty_keyer_config_defaults(rtty_keyer_config *config, size_t size)
{
    static const rtty_keyer_config defaults = RTTY_KEYER_CONFIG_DEFAULTS;
    sized_init(config, size, &defaults);
}

void rtty_tape_config_defaults(rtty_tape_config *config, size_t size)
{
    static const rtty_tape_config defaults = RTTY_TAPE_CONFIG_DEFAULTS;
    sized_init(config, size, &defaults);
}
