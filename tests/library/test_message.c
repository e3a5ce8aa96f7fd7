/* rtty/message.h, on a receiver's events and on a host's copies of them. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "rtty/band.h"
#include "rtty/message.h"
#include "rtty/transmitter.h"
#include "support/suite.h"

enum { RATE_HZ = 8000, BLOCK_SAMPLES = 4096 };
#define CHARACTER_S 0.15 /* at 50 Bd */

/* Each message as "KIND@STATION", and then " NAME=VALUE" for each field that is known. */
static char transcript[4096];

#define NOTE(...)                                                                                  \
    snprintf(transcript + strlen(transcript), sizeof transcript - strlen(transcript), __VA_ARGS__)

static void note_field(const rtty_field *field)
{
    const rtty_field_type type = field->type;
    ck_assert((*field->text != '\0') == (type == RTTY_FIELD_TEXT));
    ck_assert(!isnan(field->number) == (type == RTTY_FIELD_NUMBER || type == RTTY_FIELD_TRUTH));
    ck_assert((field->texts != NULL) == (type == RTTY_FIELD_TEXTS));
    ck_assert((field->positions != NULL) == (type == RTTY_FIELD_POSITIONS));
    ck_assert(field->count == 0 || field->texts || field->positions);
    if (type == RTTY_FIELD_UNKNOWN)
        return;
    NOTE(" %s=%s", field->name, field->text);
    if (!isnan(field->number))
        NOTE("%g", field->number);
    for (size_t i = 0; field->texts && i < field->count; i++)
        NOTE("%s;", field->texts[i]);
    for (size_t i = 0; field->positions && i < field->count; i++)
        NOTE("%g,%g;", field->positions[i].latitude, field->positions[i].longitude);
}

static char last_text[256];
static double last_time_s;

static void note_message(void *context, const rtty_message *message)
{
    ck_assert_ptr_eq(context, transcript);
    NOTE("%s@%u", message->kind, message->station);
    for (size_t i = 0; i < message->field_count; i++) {
        ck_assert_ptr_eq(rtty_message_field(message, message->fields[i]->name), message->fields[i]);
        note_field(message->fields[i]);
    }
    note_field(rtty_message_field(message, "nonesuch"));
    note_field(rtty_message_field(message, NULL));
    NOTE("\n");
    snprintf(last_text, sizeof last_text, "%s", message->text);
    last_time_s = message->time_s;
}

static rtty_message_reader_config usual_config(void)
{
    *transcript = '\0';
    rtty_message_reader_config config = RTTY_MESSAGE_READER_CONFIG_DEFAULTS;
    config.on_message = note_message;
    config.context = transcript;
    return config;
}

static rtty_message_reader *usual_reader(void)
{
    const rtty_message_reader_config config = usual_config();
    rtty_message_reader *reader = rtty_message_reader_create(&config, NULL);
    ck_assert_ptr_nonnull(reader);
    return reader;
}

static rtty_signal preset(const char *name)
{
    rtty_signal signal = RTTY_SIGNAL_DEFAULTS;
    ck_assert(rtty_signal_preset(&signal, name, NULL));
    return signal;
}

static void pass_event(void *reader, const rtty_event *event)
{
    rtty_error error = {0};
    ck_assert_msg(rtty_message_reader_push(reader, event, &error), "%s", error.message);
}

static void send_to(rtty_message_reader *reader, const rtty_signal *signal, const char *text)
{
    rtty_transmitter_config sending = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    rtty_receiver_config receiving = RTTY_RECEIVER_CONFIG_DEFAULTS;
    sending.rate_hz = receiving.rate_hz = RATE_HZ;
    receiving.on_event = pass_event;
    receiving.context = reader;
    rtty_transmitter *transmitter = rtty_transmitter_create(signal, &sending, NULL);
    rtty_receiver *receiver = rtty_receiver_create(signal, &receiving, NULL);
    ck_assert(transmitter && receiver);
    rtty_transmitter_write(transmitter, text, strlen(text));
    rtty_transmitter_end(transmitter);
    float samples[BLOCK_SAMPLES];
    for (size_t count; (count = rtty_transmitter_pull(transmitter, samples, BLOCK_SAMPLES)) > 0;)
        rtty_receiver_push(receiver, samples, count);
    rtty_receiver_finish(receiver);
    rtty_receiver_destroy(receiver);
    rtty_transmitter_destroy(transmitter);
}

static const struct {
    const char *preset, *sent, *read;
} broadcasts[] = {
    {"navtex", "ZCZC EA39\nWRECK 52-30N 003-15W\nNNNN\n",
     "navtex@0 station=E subject=A number=39 errors=0 complete=1 positions=52.5,-3.25;\n"},
    {"weather", "ZCZC 123\nAAXX 25121\n10147 11570 82507 11094=\nNNNN\n",
     "synop@0 station=10147 day=25 hour=12 wind_m_s=7 wind_from_deg=250 temperature_c=-9.4"
     " visibility_km=20 cloud_oktas=8\nbulletin@0 number=123 complete=1\n"},
    {"balloon", "$$GPS,1,120015,5130.000,-00045.000,99.5*3D7E\n",
     "ukhas@0 checked=1 checksum=crc16 call=GPS latitude=51.5 longitude=-0.75 altitude_m=99.5"
     " repaired_bits=0 fields=GPS;1;120015;5130.000;-00045.000;99.5;\n"},
    {"caller-id", "\x80\x06\x04\x01\x50\x08\x01\x4F\xCD",
     "caller-id@0 checked=1 no_number=private no_name=unavailable\n"},
};

START_TEST(each_kind_is_read_from_a_receiver)
{
    rtty_message_reader *reader = usual_reader();
    const rtty_signal signal = preset(broadcasts[_i].preset);
    send_to(reader, &signal, broadcasts[_i].sent);
    rtty_message_reader_finish(reader);
    rtty_message_reader_destroy(reader);
    ck_assert_str_eq(transcript, broadcasts[_i].read);
}
END_TEST

static rtty_event character_of(const rtty_signal *signal, const char *text)
{
    return (rtty_event){
        .kind = RTTY_EVENT_CHARACTER, .signal = signal, .text = text, .confidence = 1};
}

static void type_in(rtty_message_reader *reader, const char *preset_name, unsigned station,
                    double start_s, const char *text)
{
    const rtty_signal signal = preset(preset_name);
    for (size_t i = 0; text[i]; i++) {
        const char one[] = {text[i], '\0'};
        rtty_event event = character_of(&signal, one);
        event.station = station;
        event.time_s = start_s + CHARACTER_S * (double)i;
        pass_event(reader, &event);
    }
}

START_TEST(an_alert_is_read_at_its_end)
{
    rtty_message_reader *reader = usual_reader();
    type_in(reader, "same", 0, 0, "ZCZC-WXR-TOR-020103-020209+0030-3031700-KEAX/NWS-");
    const rtty_signal signal = preset("same");
    pass_event(reader, &(rtty_event){RTTY_EVENT_END, 0, &signal, .time_s = 8, .text = ""});
    rtty_message_reader_destroy(reader);
    ck_assert_str_eq(transcript, "same@0 complete=1 event=TOR originator=WXR places=020103;020209;"
                                 " issued=3031700 minutes=30 sender=KEAX/NWS\n");
}
END_TEST

START_TEST(each_station_has_its_own_message)
{
    rtty_message_reader *reader = usual_reader();
    type_in(reader, "weather", 3, 2, "ZCZC 003\n");
    type_in(reader, "weather", RTTY_MAX_STATIONS - 1, 2.5, "ZCZC 031\nNNNN");
    type_in(reader, "weather", 3, 2 + 9 * CHARACTER_S, "GALE\nNNNN");
    rtty_message_reader_destroy(reader);
    ck_assert_str_eq(transcript,
                     "bulletin@31 number=31 complete=1\nbulletin@3 number=3 complete=1\n");
    ck_assert_str_eq(last_text, "ZCZC 003\nGALE\nNNNN");
    ck_assert_double_eq(last_time_s, 2);
}
END_TEST

START_TEST(a_message_that_is_cut_off_is_given_after_a_minute)
{
    enum { BY_ADVANCE, BY_NEXT_EVENT, BY_FINISH };
    rtty_message_reader *reader = usual_reader();
    type_in(reader, "weather", 5, 0, "ZCZC 001\nGAL");
    rtty_message_reader_advance(reader, 60);
    rtty_message_reader_advance(reader, NAN);
    ck_assert_str_eq(transcript, "");
    if (_i == BY_ADVANCE)
        rtty_message_reader_advance(reader, 63);
    if (_i == BY_NEXT_EVENT)
        type_in(reader, "weather", 5, 63, "E");
    if (_i == BY_FINISH)
        rtty_message_reader_finish(reader);
    rtty_message_reader_destroy(reader);
    ck_assert_str_eq(transcript, "bulletin@5 number=1 complete=0\n");
    ck_assert_str_eq(last_text, "ZCZC 001\nGAL");
}
END_TEST

START_TEST(a_list_of_places_names_a_station_and_need_not_be_kept)
{
    char list[] = "10;147;EDDH;Hamburg;;Germany;6;53-30N;010-00E\n";
    rtty_message_reader_config config = usual_config();
    config.places = list;
    config.places_bytes = strlen(list);
    rtty_message_reader *reader = rtty_message_reader_create(&config, NULL);
    memset(list, '?', sizeof list);
    type_in(reader, "weather", 0, 0, "AAXX 25121 10147 11570=\n");
    rtty_message_reader_destroy(reader);
    ck_assert_str_eq(transcript, "synop@0 station=10147 name=Hamburg latitude=53.5 longitude=10"
                                 " day=25 hour=12 visibility_km=20\n");
}
END_TEST

static void expect_cause(const rtty_error *error, const char *cause)
{
    ck_assert_msg(strstr(error->message, cause), "'%s' does not say '%s'", error->message, cause);
}

#define EXPECT_BAD_CONFIG(field, value, cause)                                                     \
    do {                                                                                           \
        rtty_message_reader_config config = usual_config();                                        \
        config.field = (value);                                                                    \
        rtty_error error = {0};                                                                    \
        ck_assert_ptr_null(rtty_message_reader_create(&config, &error));                           \
        ck_assert_ptr_null(rtty_message_reader_create(&config, NULL));                             \
        expect_cause(&error, cause);                                                               \
    } while (0)

START_TEST(a_bad_setting_is_refused_by_name)
{
    EXPECT_BAD_CONFIG(size, 0, "size");
    EXPECT_BAD_CONFIG(stations, 0, "station count");
    EXPECT_BAD_CONFIG(stations, RTTY_BAND_MAX_STATIONS + 1, "station count");
    EXPECT_BAD_CONFIG(on_message, NULL, "on_message");
    EXPECT_BAD_CONFIG(places_bytes, 1, "places_bytes");
    EXPECT_BAD_CONFIG(places, "", "places: it holds no stations");
    ck_assert_ptr_null(rtty_message_reader_create(NULL, NULL));
    rtty_message_reader_destroy(NULL);
}
END_TEST

#define EXPECT_BAD_EVENT(member, value, cause)                                                     \
    do {                                                                                           \
        rtty_signal signal = preset("weather");                                                    \
        rtty_event event = character_of(&signal, "X");                                             \
        (member) = (value);                                                                        \
        rtty_error error = {0};                                                                    \
        ck_assert(!rtty_message_reader_push(reader, &event, &error));                              \
        expect_cause(&error, cause);                                                               \
    } while (0)

START_TEST(a_bad_event_is_refused_and_leaves_no_trace)
{
    rtty_message_reader *reader = usual_reader();
    type_in(reader, "weather", 0, 0, "ZCZC 001\n");
    EXPECT_BAD_EVENT(event.station, RTTY_MAX_STATIONS, "station 32");
    EXPECT_BAD_EVENT(event.signal, NULL, "NULL");
    EXPECT_BAD_EVENT(event.text, NULL, "NULL");
    EXPECT_BAD_EVENT(event.text, "A WHOLE LINE OF TEXT IS NOT ONE CHARACTER", "text");
    EXPECT_BAD_EVENT(event.kind, RTTY_EVENT_END + 1, "kind");
    EXPECT_BAD_EVENT(event.time_s, INFINITY, "time");
    EXPECT_BAD_EVENT(event.confidence, NAN, "confidence");
    EXPECT_BAD_EVENT(signal.size, 0, "size");
    EXPECT_BAD_EVENT(signal.baud, 0, "speed");
    EXPECT_BAD_EVENT(signal.stop_units, NAN, "stop");
    EXPECT_BAD_EVENT(signal.verbatim, true, "verbatim");
    ck_assert(!rtty_message_reader_push(reader, NULL, NULL));
    type_in(reader, "weather", 0, 9 * CHARACTER_S, "NNNN");
    rtty_message_reader_destroy(reader);
    ck_assert_str_eq(last_text, "ZCZC 001\nNNNN");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_kind_is_read_from_a_receiver, 0,
                        sizeof broadcasts / sizeof *broadcasts);
    tcase_add_test(tests, an_alert_is_read_at_its_end);
    tcase_add_test(tests, each_station_has_its_own_message);
    tcase_add_loop_test(tests, a_message_that_is_cut_off_is_given_after_a_minute, 0, 3);
    tcase_add_test(tests, a_list_of_places_names_a_station_and_need_not_be_kept);
    tcase_add_test(tests, a_bad_setting_is_refused_by_name);
    tcase_add_test(tests, a_bad_event_is_refused_and_leaves_no_trace);
}
