/* Latitude and longitude as mariners write them: 51-12.4N 002-31.9E. */
#ifndef MESSAGE_POSITION_H
#define MESSAGE_POSITION_H

#include <stdbool.h>
#include <stddef.h>

#include "rtty/message.h"

typedef rtty_position position;

enum { MAX_LATITUDE = 90, MAX_LONGITUDE = 180, SHORTEST_POSITION = sizeof "55N3E" - 1 };
/* Five decimals of a degree are about a metre, which is finer than these messages are. */
enum { DEGREE_DECIMALS = 5 };

/* False unless each text is an angle with its hemisphere, and nothing more. */
bool position_read(const char *latitude, const char *longitude, position *place);

/*
 * Finds the positions in running text, and returns how many. There must be room for one in each
 * SHORTEST_POSITION characters. No part of a damaged one is taken for another.
 */
size_t positions_find(const char *text, position *found);

#endif
