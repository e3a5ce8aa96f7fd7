/* NAVTEX as a format of message. Its options are a navtex_choice. */
#ifndef MESSAGE_NAVTEX_H
#define MESSAGE_NAVTEX_H

#include "message/message.h"
#include "message/navtex_reader.h"

extern const message_format navtex_format;

#endif
