/* The ..._DEFAULTS initialisers as functions, for languages that cannot expand a C macro. */
#include "base/sized.h"
#include "rtty/band.h"
#include "rtty/message.h"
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

void rtty_band_config_defaults(rtty_band_config *config, size_t size)
{
    static const rtty_band_config defaults = RTTY_BAND_CONFIG_DEFAULTS;
    sized_init(config, size, &defaults);
}

void rtty_message_reader_config_defaults(rtty_message_reader_config *config, size_t size)
{
    static const rtty_message_reader_config defaults = RTTY_MESSAGE_READER_CONFIG_DEFAULTS;
    sized_init(config, size, &defaults);
}
