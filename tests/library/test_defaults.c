/* The calls that stand in for macros, in languages that have none. */
#include <stddef.h>
#include <string.h>

#include "rtty/band.h"
#include "rtty/library.h"
#include "rtty/message.h"
#include "rtty/morse.h"
#include "rtty/receiver.h"
#include "rtty/signal.h"
#include "rtty/transmitter.h"
#include "support/suite.h"

enum { UNTOUCHED = 0xA5, ROOM_BYTES = 512 };

typedef union {
    unsigned char bytes[ROOM_BYTES];
    size_t size;
    max_align_t alignment;
} room;

/* As the caller of an older, the same or a newer release would want it, by its `size`. */
static void expect_filled(const room *filled, size_t size, const void *defaults, size_t today_size)
{
    room wanted = {0};
    memcpy(&wanted, defaults, today_size);
    memset(wanted.bytes + size, UNTOUCHED, ROOM_BYTES - size);
    wanted.size = size;
    ck_assert_mem_eq(filled->bytes, wanted.bytes, ROOM_BYTES);
}

#define TRY_SIZE(type, initialiser, size)                                                          \
    do {                                                                                           \
        static const type defaults = initialiser;                                                  \
        room filled;                                                                               \
        memset(&filled, UNTOUCHED, sizeof filled);                                                 \
        type##_defaults((type *)&filled, size);                                                    \
        expect_filled(&filled, size, &defaults, sizeof defaults);                                  \
    } while (0)

START_TEST(each_function_matches_its_initialiser_as_far_as_the_callers_size)
{
    for (size_t size = sizeof size; size < ROOM_BYTES; size += sizeof size) {
        TRY_SIZE(rtty_signal, RTTY_SIGNAL_DEFAULTS, size);
        TRY_SIZE(rtty_receiver_config, RTTY_RECEIVER_CONFIG_DEFAULTS, size);
        TRY_SIZE(rtty_transmitter_config, RTTY_TRANSMITTER_CONFIG_DEFAULTS, size);
        TRY_SIZE(rtty_keyer_config, RTTY_KEYER_CONFIG_DEFAULTS, size);
        TRY_SIZE(rtty_tape_config, RTTY_TAPE_CONFIG_DEFAULTS, size);
        TRY_SIZE(rtty_band_config, RTTY_BAND_CONFIG_DEFAULTS, size);
        TRY_SIZE(rtty_message_reader_config, RTTY_MESSAGE_READER_CONFIG_DEFAULTS, size);
    }
}
END_TEST

START_TEST(with_no_room_for_the_size_nothing_is_written)
{
    rtty_signal signal = {.size = UNTOUCHED};
    rtty_signal_defaults(&signal, sizeof signal.size - 1);
    ck_assert_uint_eq(signal.size, UNTOUCHED);
    rtty_signal_defaults(NULL, sizeof signal);
}
END_TEST

START_TEST(the_version_is_the_projects)
{
    ck_assert_str_eq(rtty_version(), RTTY_VERSION);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_function_matches_its_initialiser_as_far_as_the_callers_size);
    tcase_add_test(tests, with_no_room_for_the_size_nothing_is_written);
    tcase_add_test(tests, the_version_is_the_projects);
}
