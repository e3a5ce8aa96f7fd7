/* A NAVTEX message as NMEA 0183's NRX sentences, which chart plotters read. */
#ifndef UI_NRX_H
#define UI_NRX_H

#include "ui/message_record.h"

/* `serial` distinguishes this message's sentences from those of the messages around it. */
void nrx_print(FILE *out, const whole_message *navtex, const message_origin *origin,
               unsigned serial);

#endif
