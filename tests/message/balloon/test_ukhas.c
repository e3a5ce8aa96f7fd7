/* Balloons' sentences, as they came and repaired. The CRCs are from Python's binascii.crc_hqx. */
#include <string.h>

#include "base/numbers.h"
#include "support/listener.h"
#include "support/suite.h"

#define FIRST "$$N0CALL,7,12:00:15,51.19584,-1.75240,02129,4.1*CA24"
#define SECOND "$$N0CALL,8,12:00:30,51.19601,-1.75199,02188,4.1*06E2"
#define WITH_XOR "$$OLD,1,12:00:15,51.5,0.5,100*58"

typedef struct {
    size_t at;
    unsigned wrong, faint; /* bits */
} fault;

static void hear_damaged(const char *sent, const fault *faults, size_t count)
{
    for (size_t at = 0; sent[at]; at++) {
        fault found = {0};
        for (size_t i = 0; i < count; i++)
            found = faults[i].at == at ? faults[i] : found;
        hear_code((uint8_t)sent[at] ^ found.wrong, found.faint);
    }
}

START_TEST(a_sentence_gives_its_fields)
{
    listener_start("balloon", NULL);
    hear("UUU$$" FIRST "\n$$GPS,1,120015,5130.000,-00045.000,99.5*3D7E$$BARE,1,,,,0*7235\n" WITH_XOR
         "\n");
    ck_assert_uint_eq(json_array_size(messages_heard()), 4);
    expect_message(0, "{'checked':true, 'checksum':'crc16', 'repaired_bits':0, 'call':'N0CALL',"
                      " 'latitude':51.19584, 'longitude':-1.7524, 'altitude_m':2129,"
                      " 'message':'" FIRST "',"
                      " 'fields':['N0CALL','7','12:00:15','51.19584','-1.75240','02129','4.1']}");
    expect_message(1, "{'latitude':51.5, 'longitude':-0.75, 'altitude_m':99.5}");
    expect_message(2, "{'checked':true, 'latitude':null, 'altitude_m':null}");
    expect_message(3, "{'checked':true, 'checksum':'xor', 'latitude':51.5}");
}

START_TEST(an_unexpected_sentence_passes_as_it_came)
{
    listener_start("balloon", NULL);
    hear(FIRST "\n$$N0CALL,9,12:00:45,51.19622,-1.75160,02240,4.1,1234,hello from up here*A14D\n");
    expect_message(1, "{'checked':true, 'repaired_bits':0, 'altitude_m':2240}");
}

/* The bit may be in any character, even a dollar, the star or the line end. */
START_TEST(any_one_faint_bit_is_mended)
{
    for (size_t at = 0; at < strlen(FIRST "\n"); at++) {
        listener_start("balloon", NULL);
        hear_damaged(FIRST "\n", &(fault){at, 1U << _i, 1U << _i}, 1);
        ck_assert_uint_eq(json_array_size(messages_heard()), 1);
        expect_message(0, "{'checked':true, 'message':'" FIRST "'}");
    }
}

START_TEST(earlier_sentences_mend_what_soft_bits_cannot)
{
    static const fault faults[] = {{3, 0x41, 0x7F}, {5, 0x13, 0x7F}, {19, 0x01, 0x7F}};
    listener_start("balloon", NULL);
    hear_damaged(SECOND "\n", faults, COUNT_OF(faults));
    hear(FIRST "\n");
    hear_damaged(SECOND "\n", faults, COUNT_OF(faults));
    expect_message(0, "{'checked':false, 'call':null, 'latitude':null, 'fields':null}");
    expect_message(2, "{'checked':true, 'repaired_bits':6, 'message':'" SECOND "'}");
}

/* Of ten digits that are all as likely, trying each would always find the right one. */
START_TEST(no_more_than_six_readings_are_tried)
{
    static const char *const endings[] = {"0*2301", "1*3320", "2*0343", "3*1362", "4*6385",
                                          "5*73A4", "6*43C7", "7*53E6", "8*A209", "9*B228"};
    unsigned mended = 0;
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        listener_start("balloon", NULL);
        hear("$$N0CALL,");
        hear_code('?', 0x0F);
        hear(endings[i] + 1);
        mended += json_is_true(json_object_get(json_array_get(messages_heard(), 0), "checked"));
    }
    /* The first try is of the sentence as it came. */
    ck_assert_uint_eq(mended, 5);
}

START_TEST(a_sentence_with_only_an_exclusive_or_is_not_repaired)
{
    listener_start("balloon", NULL);
    hear_damaged(WITH_XOR "\n", &(fault){6, 2, 2}, 1);
    hear("$$CUT,1,12:0");
    expect_message(0, "{'checked':false}");
    expect_message(1, "{'checked':false, 'message':'$$CUT,1,12:0'}");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_sentence_gives_its_fields);
    tcase_add_test(tests, an_unexpected_sentence_passes_as_it_came);
    tcase_add_loop_test(tests, any_one_faint_bit_is_mended, 0, 7);
    tcase_add_test(tests, earlier_sentences_mend_what_soft_bits_cannot);
    tcase_add_test(tests, no_more_than_six_readings_are_tried);
    tcase_add_test(tests, a_sentence_with_only_an_exclusive_or_is_not_repaired);
}
