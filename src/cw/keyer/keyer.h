/* What the program may ask of a keyer beyond the public interface. */
#ifndef CW_KEYER_KEYER_H
#define CW_KEYER_KEYER_H

#include "rtty/morse.h"

/*
 * Changes the speed from `time_ns` on. A mark or a space that has begun keeps its length. A speed
 * that is out of range is ignored.
 */
void keyer_set_speed(rtty_keyer *keyer, int64_t time_ns, double wpm);

#endif
