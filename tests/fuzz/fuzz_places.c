/* The list of weather stations, from any bytes. */
#include <math.h>

#include "fuzz/target.h"
#include "message/weather/places.h"

/* The first blocks, where short numbers fall. */
enum { STATIONS_TRIED = 2000 };

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    rtty_error error = {0};
    place_list *places = place_list_create(bytes, count, &error);
    if (!places)
        require_one_line(&error);
    for (unsigned index = 0; index < STATIONS_TRIED; index++) {
        const place *found = place_list_find(places, index);
        if (!found)
            continue;
        REQUIRE(is_utf8(found->name) && !strpbrk(found->name, "\r\n\033"));
        REQUIRE(fabs(found->where.latitude) <= MAX_LATITUDE);
        REQUIRE(fabs(found->where.longitude) <= MAX_LONGITUDE);
    }
    place_list_destroy(places);
    return 0;
}
