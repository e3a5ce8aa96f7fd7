#include "station/text_feed.h"

feed_state feed_text(byte_input *text, rtty_transmitter *transmitter, double timeout_s)
{
    while (input_fill(text, 1, timeout_s)) {
        const size_t offered = text->count;
        const size_t taken =
            rtty_transmitter_write(transmitter, (const char *)text->bytes, offered);
        input_skip(text, taken);
        if (taken < offered)
            return FEED_FULL;
    }
    if (!text->ended)
        return FEED_WAITING;
    rtty_transmitter_end(transmitter);
    return FEED_ENDED;
}
