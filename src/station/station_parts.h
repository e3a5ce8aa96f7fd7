/* What the station's own three files call of one another. */
#ifndef STATION_STATION_PARTS_H
#define STATION_STATION_PARTS_H

#include "station/station.h"

/* station.c: the traffic. */
void station_add_traffic(station *self, log_direction direction, const char *text,
                         double confidence);
void station_end_line(station *self, log_direction direction);

/* listening.c: the receiver and its tuning. */
bool listening_open(station *self, rtty_error *error);
/* Prints what the receiver has yet to print, and readies it for audio that comes after a gap. */
void listening_pause(station *self);
/* Pauses both the receiver and the monitor, as our own over begins. */
void listening_pause_all(station *self);
/*
 * Reverses both directions to suit the radio's sideband, if the station follows the radio.
 * Otherwise it warns if our signal would be upside down.
 */
void listening_check_sideband(station *self);
void listening_close(station *self);

/* sending.c: the transmitter and its text. */
/* Makes a transmitter for `signal`. Call it only while receiving. On false the old one is kept. */
bool sending_open(station *self, const rtty_signal *signal, rtty_error *error);
void sending_run(station *self);
/* Unkeys at once, and keeps the text that has not gone. */
bool sending_cut(station *self, rtty_error *error);

#endif
