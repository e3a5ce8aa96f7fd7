#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "audio/card/search.h"
#include "base/numbers.h"
#include "support/suite.h"

/* Linux's lists, for two radios of one make and a microphone. */
static const char *const lists[][2] = {
    {"cards", " 0 [Webcam         ]: USB-Audio - USB Webcam\n"
              "                      1 - Acme USB Webcam at usb-1, high speed\n"
              " 1 [CODEC          ]: USB-Audio - USB Audio CODEC\n"
              "                      Burr-Brown from TI USB Audio CODEC at usb-2, full speed\n"
              " 2 [CODEC_1        ]: USB-Audio - USB Audio CODEC\n"
              "                      Burr-Brown from TI USB Audio CODEC at usb-3, full speed\n"},
    {"pcm", "00-00: USB Audio : USB Audio : capture 1\n"
            "01-00: USB Audio : USB Audio : playback 1 : capture 1\n"
            "02-00: USB Audio : USB Audio : playback 1 : capture 1\n"},
};

#define FIRST "USB Audio CODEC: - (hw:1,0)"
#define SECOND "USB Audio CODEC: - (hw:2,0)"

static const struct {
    const char *wanted;
    const char *offered[3]; /* the outputs that PortAudio could open */
    int index;
    const char *complaint;
} cases[] = {
    {"codec", {FIRST, SECOND}, .complaint = "and '" SECOND "': give more"},
    {"codec", {SECOND}, .complaint = "and the busy '" FIRST "': give more"},
    {"CODEC: - ", {FIRST}, .complaint = "and the busy '" SECOND},
    {"hw:1", {SECOND}, .complaint = "'" FIRST "' is busy"},
    {"hw:2", {"pulse", SECOND}, .index = 1},
    {SECOND, {"pulse", SECOND}, .index = 1},
    {"codec", {"pulse", "USB Audio CODEC Analog Stereo"}, .index = 1},
    {"webcam", {FIRST, SECOND}, .complaint = "no sound output is named like"},
    {"pulse", {"pulse-2", "pulse", "pulse-3"}, .index = 1},
    {"USB Audio CODEC", {"USB Audio CODEC", "USB Audio CODEC"}, .complaint = "give an index"},
};

static char folder[32];

static void make_lists(void)
{
    snprintf(folder, sizeof folder, "/tmp/asound-XXXXXX");
    ck_assert(mkdtemp(folder) && chdir(folder) == 0);
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        FILE *file = fopen(lists[i][0], "w");
        ck_assert(file && fputs(lists[i][1], file) >= 0 && fclose(file) == 0);
    }
}

static void remove_lists(void)
{
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        unlink(lists[i][0]);
    rmdir(folder);
}

START_TEST(a_name_must_fit_one_device_busy_or_not)
{
    card_search search = {.wanted = cases[_i].wanted, .direction = CARD_PLAYBACK};
    for (int i = 0; i < (int)COUNT_OF(cases[_i].offered) && cases[_i].offered[i]; i++)
        card_search_offer(&search, cases[_i].offered[i], i);
    card_search_add_busy(&search, folder);

    int index = -1;
    rtty_error error = {0};
    const bool found = card_search_result(&search, &index, &error);
    if (cases[_i].complaint)
        ck_assert_msg(!found && strstr(error.message, cases[_i].complaint), "%s", error.message);
    else
        ck_assert_msg(found && index == cases[_i].index, "%d: %s", index, error.message);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, make_lists, remove_lists);
    tcase_add_loop_test(tests, a_name_must_fit_one_device_busy_or_not, 0, COUNT_OF(cases));
}
