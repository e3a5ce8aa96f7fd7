/*
 * The names and positions of weather stations, from a list in the form of the US National Weather
 * Service's nsd_bbsss.txt. Of each line's fields it reads the block, station, name and position:
 *
 *     10;147;EDDH;Hamburg-Fuhlsbuettel;;Germany;6;53-38N;010-00E;...
 */
#ifndef MESSAGE_WEATHER_PLACES_H
#define MESSAGE_WEATHER_PLACES_H

#include "message/position.h"
#include "rtty/error.h"

enum { PLACE_LIST_MAX_BYTES = 16 << 20 };

typedef struct {
    const char *name;
    position where;
} place;

typedef struct place_list place_list;

/* The bytes may be in any encoding that code/text.h reads. Fails if they hold no station. */
place_list *place_list_create(const void *bytes, size_t count, rtty_error *error);
/* How many lines were neither a station, a comment nor blank, and the number of the first. */
size_t place_list_passed_over(const place_list *self, size_t *first_line);
/* The first station with this five-figure index. NULL if none is listed, or `self` is NULL. */
const place *place_list_find(const place_list *self, unsigned index);
void place_list_destroy(place_list *self);

#endif
