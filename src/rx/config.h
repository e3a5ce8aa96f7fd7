/* The range of each field of a receiver's config. */
#ifndef RX_CONFIG_H
#define RX_CONFIG_H

#include "rtty/receiver.h"

bool config_check(const rtty_receiver_config *config, rtty_error *error);

#endif
