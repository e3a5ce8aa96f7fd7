#include <stdio.h>
#include <string.h>

#include "audio/iq/auxi.h"
#include "audio/iq/name.h"
#include "audio/iq/sigmf.h"
#include "base/numbers.h"
#include "support/suite.h"
#include "sys/clock.h"

START_TEST(the_calendar_agrees_with_the_c_library)
{
    /* The 28th of each February, and the two days after it, through a century with no leap day. */
    for (int year = 1971; year <= 2200; year++) {
        const double before_s = calendar_utc_s(&(calendar_time){year, 2, 28, 23, 59, 58});
        const bool is_leap = strstr(utc_stamp_of(before_s + 2).text, "-02-29T00:00:00Z");
        ck_assert_ptr_nonnull(strstr(utc_stamp_of(before_s).text, "-02-28T23:59:58Z"));
        ck_assert_double_eq(calendar_utc_s(&(calendar_time){year, 2, 29, 0, 0, 0}),
                            is_leap ? before_s + 2 : 0);
        ck_assert_double_eq(calendar_utc_s(&(calendar_time){year, 3, 1, 0, 0, 0}),
                            before_s + 2 + (is_leap ? 86400 : 0));
    }
}
END_TEST

static const struct {
    const char *path;
    iq_claim claim;
    double centre_hz;
} names[] = {
    {"a/40m SDRSharp_20190521_170204Z_7040kHz_IQ (copy).flac", CLAIMS_IQ, 7040000},
    {"sdruno_20200908_233405z_7075khz.WAV", CLAIMS_IQ, 7075000},
    {"baseband_10489750000Hz_13-14-15_28-02-2024.wav", CLAIMS_IQ, 10489750000},
    {"SDRSharp_20190521_170204Z_14080000Hz_AF.wav", CLAIMS_AUDIO, 0},
    {"HDSDR_20200908_233405Z_7075kHz_AF.wav", CLAIMS_AUDIO, 0},
    {"20260102T030405Z_14080000_usb.wav", CLAIMS_NOTHING, 0},
    {"20260102T030405Z_14080000_iq.d/audio.wav", CLAIMS_NOTHING, 0},
    {"gqrx_20240229_235950_14080000.wav", CLAIMS_NOTHING, 0},
    {"SDRuno_20200908_233405Z_999999999999kHz.wav", CLAIMS_IQ, 0},
    {"my_iq.wav", CLAIMS_NOTHING, 0},
};

START_TEST(a_name_claims_only_what_its_recorder_meant)
{
    const description said = describe_name(names[_i].path);
    ck_assert_int_eq(said.claim, names[_i].claim);
    ck_assert_double_eq(said.centre_hz, names[_i].centre_hz);
}
END_TEST

START_TEST(an_auxi_that_makes_no_sense_says_nothing)
{
    static const char *const bodies[] = {
        "too short to hold a centre",
        "<Definition Comment=\"this one names no frequency at all\"/>",
        "<Definition RadioCenterFreq=\"7,05\" UTCSeconds=\"nan\" Padding=\"\"/>",
    };
    for (size_t i = 0; i < COUNT_OF(bodies); i++) {
        const description said = describe_auxi((const unsigned char *)bodies[i], strlen(bodies[i]));
        ck_assert(said.claim == CLAIMS_NOTHING && said.centre_hz == 0 && said.start_utc_s == 0);
    }
}
END_TEST

START_TEST(sigmf_dates_the_first_sample_from_a_later_capture)
{
    static const char text[] =
        "{\"global\": {\"core:datatype\": \"cf64_be\", \"core:sample_rate\": 8000}, \"captures\": ["
        "{\"core:sample_start\": 0, \"core:frequency\": 7e6}, {\"core:sample_start\": 16000,"
        "\"core:frequency\": 7000000, \"core:datetime\": \"1970-01-01T00:01:00.25Z\"}]}";
    sigmf_meta meta;
    ck_assert(sigmf_parse(text, strlen(text), "text", &meta, NULL));
    ck_assert_double_eq(meta.said.start_utc_s, 58.25);
    ck_assert_uint_eq(meta.retune_frame, 0);
    ck_assert(meta.format.big_endian && pcm_frame_bytes(&meta.format) == 16);
}
END_TEST

static const struct {
    const char *text;
    double utc_s;
} datetimes[] = {
    {"1970-01-02T00:00:01.5Z", 86401.5},  {"1970-01-02 00:00:01", 86401},
    {"1970-01-02T05:30:01+05:30", 86401}, {"1970-01-01T23:00:01-0100", 86401},
    {"1970-01-02T00:00:01 EST", 0},       {"1970-01-02", 0},
};

START_TEST(sigmf_times_are_brought_to_utc_or_not_used)
{
    char text[200];
    snprintf(
        text, sizeof text,
        "{\"global\": {\"core:datatype\": \"cu8\"}, \"captures\": [{\"core:datetime\": \"%s\"}]}",
        datetimes[_i].text);
    sigmf_meta meta;
    ck_assert(sigmf_parse(text, strlen(text), "text", &meta, NULL));
    ck_assert_double_eq(meta.said.start_utc_s, datetimes[_i].utc_s);
}
END_TEST

START_TEST(cu8_has_its_zero_between_two_steps)
{
    const pcm_format format = pcm_format_of(&(audio_spec){.raw = RAW_CU8});
    float samples[4];
    pcm_decode(&format, (const unsigned char[]){0, 255, 127, 128}, samples, 4);
    ck_assert_float_eq_tol(samples[0], -1, 1e-6F);
    ck_assert_float_eq_tol(samples[1], 1, 1e-6F);
    ck_assert(samples[2] < 0 && samples[2] == -samples[3]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_calendar_agrees_with_the_c_library);
    tcase_add_loop_test(tests, a_name_claims_only_what_its_recorder_meant, 0, COUNT_OF(names));
    tcase_add_test(tests, an_auxi_that_makes_no_sense_says_nothing);
    tcase_add_test(tests, sigmf_dates_the_first_sample_from_a_later_capture);
    tcase_add_loop_test(tests, sigmf_times_are_brought_to_utc_or_not_used, 0, COUNT_OF(datetimes));
    tcase_add_test(tests, cu8_has_its_zero_between_two_steps);
}
