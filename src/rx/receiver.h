/* More ways to make a receiver, for the core and the program. They are not in the public API. */
#ifndef RX_RECEIVER_H
#define RX_RECEIVER_H

#include "rx/common/settings.h"

/* As rtty_receiver_create(), with the extras that the public config lacks. */
rtty_receiver *receiver_create_with(const rtty_signal *told, const rtty_receiver_config *config,
                                    receiver_extras extras, rtty_error *error);
/* The settings are not checked. NULL means no memory. */
rtty_receiver *receiver_create_from(const settings *set);

#endif
