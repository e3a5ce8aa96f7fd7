/* Every format of message, and what the user may choose of them. */
#ifndef MESSAGE_FORMATS_H
#define MESSAGE_FORMATS_H

#include "message/message.h"
#include "message/navtex_reader.h"
#include "message/weather/places.h"

struct message_options {
    navtex_choice navtex;
    navtex_history navtex_had;
    const place_list *places; /* may be NULL */
};

extern const message_format navtex_format, weather_format, ukhas_format, caller_id_format,
    same_format;

/* Reads each signal by whichever format suits it. It gives messages, and no running text. */
extern const message_format any_format;

#endif
