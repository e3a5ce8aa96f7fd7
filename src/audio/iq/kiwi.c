#include "audio/iq/kiwi.h"

#include <math.h>

#include "audio/pcm.h"

enum { SECONDS_AT = 2, NANOSECONDS_AT = 6 };

/* GPS counts its seconds from the start of each week. */
#define WEEK_S 604800.0
/* Less than a block, the shortest of which is 25 ms, and far more than the stamps' jitter. */
#define MIN_JUMP_S 0.01

double kiwi_jump_s(kiwi_clock *self, const unsigned char *stamp, double position_s)
{
    const double stamp_s = (double)load_number(stamp + SECONDS_AT, 4, false) +
                           (double)load_number(stamp + NANOSECONDS_AT, 4, false) / 1e9;
    const double jump_s =
        remainder(stamp_s - self->stamp_s - (position_s - self->position_s), WEEK_S);
    const bool agrees = fabs(jump_s) < MIN_JUMP_S;
    const bool has_jumped = self->is_steady && !agrees;
    /* The first few stamps are zero, or left from an earlier connection. */
    *self = (kiwi_clock){stamp_s, position_s, self->is_steady || (agrees && self->stamp_s != 0)};
    return has_jumped ? jump_s : 0;
}
