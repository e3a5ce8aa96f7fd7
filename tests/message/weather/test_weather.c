/* Bulletins and their reports, whole and damaged. */
#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "message/weather/bulletin.h"
#include "support/listener.h"
#include "support/suite.h"

#define LAND "AAXX 25121\n"
#define HAMBURG "10147 11570 82507 10094 21047 30111 40197 57012 76162"

static void hear_weather(const char *text)
{
    listener_start("weather", NULL);
    hear(text);
}

static size_t message_count(void)
{
    return json_array_size(messages_heard());
}

/*
 * These reports and their values are from the tests of pymetdecoder, (c) UK Research and Innovation
 * 2021, British Antarctic Survey, under the Open Government Licence v3.0. It gives speeds in knots.
 */
static const struct {
    const char *report, *values;
} published[] = {
    {"AAXX 01004 88889 12782 61506 10094 20047 30111 40197 53007 60001 70102 81541 333 10178 21073 "
     "34101=",
     "{'kind':'synop', 'day':1, 'hour':0, 'station':'88889', 'visibility_km':40, 'cloud_oktas':6,"
     " 'wind_from_deg':150, 'wind_m_s':3.1, 'temperature_c':9.4, 'dew_point_c':4.7,"
     " 'station_pressure_hpa':1011.1, 'pressure_hpa':1019.7, 'pressure_change_hpa':0.7,"
     " 'weather_code':1}"},
    {"BBXX 51002 19001 99170 71577 46/// /0709 10267 20232 30132 40135 92350 22251 00268 10804 "
     "20604 310// 40802 61234 70021 80092 333 91212 555 11102 22108 8//10 92344=",
     "{'kind':'ship', 'station':'51002', 'day':19, 'hour':0, 'latitude':17, 'longitude':-157.7,"
     " 'visibility_km':null, 'cloud_oktas':null, 'wind_from_deg':70, 'wind_m_s':9,"
     " 'temperature_c':26.7, 'dew_point_c':23.2, 'station_pressure_hpa':1013.2,"
     " 'pressure_hpa':1013.5, 'sea_temperature_c':26.8, 'wave_period_s':8, 'wave_height_m':2.1,"
     " 'swell_from_deg':100, 'swell_period_s':8, 'swell_height_m':1}"},
    {"AAXX 20104 89646 46/// /2299 00113 29079 37708 42010 333 01268=",
     "{'day':20, 'hour':10, 'wind_from_deg':220, 'wind_m_s':58.1, 'humidity_percent':79,"
     " 'dew_point_c':null, 'station_pressure_hpa':770.8, 'pressure_hpa':null}"},
    {"AAXX 20064 67005 12570 50402 60004 333 02434=",
     "{'hour':6, 'visibility_km':20, 'cloud_oktas':5, 'wind_from_deg':40, 'wind_m_s':1,"
     " 'temperature_c':null}"},
    {"AAXX 01004 89022 32782 61506 30111 333 10178 444 21053 34810=",
     "{'station_pressure_hpa':1011.1, 'temperature_c':null, 'dew_point_c':null}"},
};

START_TEST(published_reports_have_their_published_values)
{
    hear_weather(published[_i].report);
    expect_message(0, published[_i].values);
}

START_TEST(signs_quadrants_and_tables)
{
    hear_weather(LAND HAMBURG "=\n10162 47/05 90000 11000 49987 54000 73000=\n"
                              "BBXX\nDBBH 25123 99123 30456 41/96 29920 22200 01012 2//03=\n"
                              "SHIP 25123 99123 51799 41/89=\nV7AB2 25123 99901 10000 41/53=\n");
    expect_message(0, "{'dew_point_c':-4.7, 'pressure_change_hpa':-1.2, 'weather':'slight rain'}");
    expect_message(1, "{'visibility_km':0.5, 'cloud_oktas':null, 'wind_m_s':0, 'weather':'fog',"
                      " 'wind_from_deg':null, 'pressure_hpa':998.7, 'temperature_c':0}");
    expect_message(2, "{'latitude':-12.3, 'longitude':45.6, 'visibility_km':4, 'wind_m_s':10.3,"
                      " 'wind_from_deg':null, 'sea_temperature_c':-1.2, 'wave_height_m':1.5}");
    expect_message(3, "{'latitude':-12.3, 'longitude':-179.9, 'visibility_km':70}");
    expect_message(4, "{'station':'V7AB2', 'latitude':null, 'visibility_km':null}");
}

START_TEST(a_bulletin_follows_its_reports)
{
    hear_weather("RYRYRY\nZCZC 123\nSMDL01 EDZW 251200 RRA\n" LAND HAMBURG
                 "=\n10162 NIL=\nNNNN\nRY");
    ck_assert_uint_eq(message_count(), 2);
    expect_message(0, "{'kind':'synop', 'message':'" HAMBURG "='}");
    expect_message(1, "{'kind':'bulletin', 'number':123, 'heading':'SMDL01 EDZW 251200 RRA',"
                      " 'complete':true}");
}

START_TEST(a_bulletin_that_lacks_a_part_says_so)
{
    hear_weather("GALE 8\nNNNN\nZCZC 1~23\nFQEN70 EDZW 25~1200\nSW 5\nZCZQ 124\nNW________7\nNNNN\n"
                 "ZCZC 125\nCALM");
    expect_message(0, "{'number':null, 'complete':false, 'message':'GALE 8\\nNNNN'}");
    expect_message(1, "{'number':null, 'heading':null, 'complete':false}");
    expect_message(2, "{'number':124, 'complete':false}");
    expect_message(3, "{'complete':false, 'message':'ZCZC 125\\nCALM'}");
}

START_TEST(an_endless_bulletin_is_given_in_parts)
{
    hear_weather("ZCZC 001\n");
    for (int i = 0; i < BULLETIN_MOST_BYTES / 4; i++)
        hear("WIND ");
    hear("NNNN");
    ck_assert_uint_eq(message_count(), 2);
    expect_message(0, "{'number':1, 'complete':false}");
}

static const char *const damaged_winds[] = {"825~07", "8250",  "825077", "82A07",
                                            "82 07",  "8__07", "*****"};

START_TEST(a_damaged_group_spoils_no_other)
{
    char text[200];
    sprintf(text, LAND "10147 11570 %s 10094 21047=\n", damaged_winds[_i]);
    hear_weather(text);
    expect_message(0, "{'station':'10147', 'visibility_km':20, 'wind_m_s':null, 'cloud_oktas':null,"
                      " 'wind_from_deg':null, 'temperature_c':9.4, 'dew_point_c':-4.7}");
}

START_TEST(a_lost_blank_or_shift_spoils_nothing)
{
    hear_weather(LAND "10147 11570A82507 QPPOR WQPRUV\n10162 11570_82507=\n");
    expect_message(0, "{'wind_m_s':7, 'temperature_c':9.4, 'dew_point_c':-4.7}");
    expect_message(1, "{'station':'10162', 'visibility_km':20, 'wind_m_s':7}");
}

START_TEST(a_damaged_time_leaves_the_unit_of_wind_unknown)
{
    hear_weather("AAXX 2512~4\n" HAMBURG "=");
    expect_message(0, "{'day':null, 'wind_m_s':null, 'wind_from_deg':250}");
}

START_TEST(groups_of_another_section_or_report_are_not_taken)
{
    hear_weather(LAND "10147 11570 82507 10094 3~33 20011 55055=\n"
                      "10147 11570 82507 10094\n40197 11570 82507 10101=\n"
                      "10147 11570 82507 100______47 40197=\n" HAMBURG "=\n");
    expect_message(0, "{'temperature_c':9.4, 'dew_point_c':null, 'pressure_change_hpa':null}");
    expect_message(1, "{'temperature_c':9.4, 'pressure_hpa':null}");
    expect_message(2, "{'wind_m_s':7, 'temperature_c':null, 'pressure_hpa':null}");
    expect_message(3, "{'pressure_hpa':1019.7}");
}

START_TEST(the_sea_is_read_after_a_damaged_marker)
{
    hear_weather("BBXX DB~BH 25121 99541 10078 41/96 22707 10094 2~2200 00112=");
    expect_message(0, "{'station':null, 'temperature_c':9.4, 'sea_temperature_c':11.2}");
}

START_TEST(waves_after_a_damaged_marker_are_no_dew_point)
{
    hear_weather("BBXX DBBH 25121 99541 10078 41/96 22707 10094 2~2200 20302=\n" LAND
                 "10147 11570 82507 10250 2~0230 40197=\n");
    expect_message(0, "{'dew_point_c':null, 'wave_period_s':3, 'wave_height_m':1}");
    expect_message(1, "{'dew_point_c':null, 'pressure_hpa':1019.7, 'swell_height_m':null}");
}

/* Each field of a report is null, or as it is in the report of the same time in `clean`. */
static void expect_nothing_new(const json_t *clean, const char *text)
{
    for (size_t i = 0; i < message_count(); i++) {
        json_t *report = json_array_get(messages_heard(), i);
        const json_t *truth = json_array_get(clean, 0);
        for (size_t k = 1; k < json_array_size(clean); k++)
            if (json_real_value(json_object_get(json_array_get(clean, k), "time")) <
                json_real_value(json_object_get(report, "time")) + 1)
                truth = json_array_get(clean, k);
        const char *name;
        const json_t *value;
        json_object_foreach (report, name, value)
            ck_assert_msg(json_is_null(value) || json_equal(value, json_object_get(truth, name)) ||
                              strstr("time message", name),
                          "a wrong %s from %s", name, text);
    }
}

static const char *const faults[] = {"_", "~3", "~ ", "~\n", "~=", "~A"};

/* Every character in turn is lost, or changed to each of several in doubt. */
START_TEST(no_one_fault_gives_a_number_that_was_not_sent)
{
    static const char sent[] =
        LAND HAMBURG "\n333 10178 55055=\n30309 32965 11203 11155 40301=\n"
                     "BBXX\nDBBH 25124 99541 10078 41/96 22707 10094\n"
                     "22232 00112 20302=\nPBXY 25124 99601 70033 41/97 31010=\n";
    hear_weather(sent);
    json_t *clean = json_deep_copy(messages_heard());
    ck_assert_uint_eq(json_array_size(clean), 4);
    for (int at = 0; sent[at]; at++) {
        char text[2 * sizeof sent];
        sprintf(text, "%.*s%s%s", at, sent, faults[_i], sent + at + 1);
        hear_weather(text);
        expect_nothing_new(clean, text);
    }
    json_decref(clean);
}

START_TEST(stations_are_named_from_a_list)
{
    static const char list[] = "\xEF\xBB\xBF# stations\r\nblock;station\r\n"
                               "10;147;EDDH;\"Hamburg; \"\"Nord\"\"\";;;6;53-38N;010-00E;\r\n"
                               "1;1;;Jan Mayen ;;;;70-56-30S;8-40W\r\n10;147;;Twice;;;;1N;1E\r\n"
                               "10;162;;Astray;;;;53-61N;010-00E";
    place_list *places = place_list_create(list, strlen(list), NULL);
    size_t first_line = 0;
    ck_assert_uint_eq(place_list_passed_over(places, &first_line), 2);
    ck_assert_uint_eq(first_line, 2);
    listener_start("weather", places);
    hear(LAND HAMBURG "=\n01001 11570=\n10162 11570=\n");
    expect_message(0, "{'name':'Hamburg; \\'Nord\\'', 'latitude':53.633, 'longitude':10}");
    expect_message(1, "{'name':'Jan Mayen', 'latitude':-70.942, 'longitude':-8.667}");
    expect_message(2, "{'name':null, 'latitude':null}");
    place_list_destroy(places);
    ck_assert_ptr_null(place_list_create("10,147", strlen("10,147"), NULL));
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, published_reports_have_their_published_values, 0,
                        COUNT_OF(published));
    tcase_add_test(tests, signs_quadrants_and_tables);
    tcase_add_test(tests, a_bulletin_follows_its_reports);
    tcase_add_test(tests, a_bulletin_that_lacks_a_part_says_so);
    tcase_add_test(tests, an_endless_bulletin_is_given_in_parts);
    tcase_add_loop_test(tests, a_damaged_group_spoils_no_other, 0, COUNT_OF(damaged_winds));
    tcase_add_test(tests, a_lost_blank_or_shift_spoils_nothing);
    tcase_add_test(tests, a_damaged_time_leaves_the_unit_of_wind_unknown);
    tcase_add_test(tests, groups_of_another_section_or_report_are_not_taken);
    tcase_add_test(tests, the_sea_is_read_after_a_damaged_marker);
    tcase_add_test(tests, waves_after_a_damaged_marker_are_no_dew_point);
    tcase_add_loop_test(tests, no_one_fault_gives_a_number_that_was_not_sent, 0, COUNT_OF(faults));
    tcase_add_test(tests, stations_are_named_from_a_list);
}
