#include "bench/messages.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "message/balloon/sentence.h"

enum { SENTENCES = 200, REPORTS = 200, MAX_LINE_BYTES = 80 };

typedef struct {
    const char *name;
    double snr_db, delay_s, spread_hz;
} path;

static const path balloon_paths[] = {
    {"white noise", -10, 0, 0}, {"white noise", -11, 0, 0}, {"2 ms, 1 Hz", 2, 0.002, 1}};
static const path weather_paths[] = {
    {"white noise", -6, 0, 0}, {"white noise", -8, 0, 0}, {"2 ms, 1 Hz", 2, 0.002, 1}};

static void transmit(const comparison *match, const char *preset, const char *text, const path *air,
                     dice *rng)
{
    test_station station = test_station_preset("ham");
    const double mark_hz = station.signal.mark_hz;
    rtty_signal_preset(&station.signal, preset, NULL);
    station.signal.mark_hz = mark_hz;
    station.signal.space_hz = mark_hz + station.signal.shift_hz;
    radio_wave wave = test_station_send(&station, text, rng);
    if (air->spread_hz > 0)
        hf_fade(&wave, air->delay_s, air->spread_hz, rng);
    recording audio = hf_receive(&wave, air->snr_db, rng);
    comparison_write(match, &audio);
    free(audio.samples);
}

static json_t *decode(const comparison *match, const char *preset)
{
    size_t count = 0;
    char *lines =
        comparison_output(match,
                          (const char *[]){match->program, "decode", "-q", "--preset", preset,
                                           "--messages", "--json", match->wav_path, NULL},
                          &count);
    json_t *messages = json_array();
    for (const char *line = strtok(lines, "\n"); line; line = strtok(NULL, "\n"))
        json_array_append_new(messages, json_loads(line, 0, NULL));
    free(lines);
    return messages;
}

/*
 * The balloon's position jumps about, which gives the repair less to go on than a real flight does.
 */
static char *random_flight(dice *rng)
{
    char *text = must_allocate(SENTENCES, MAX_LINE_BYTES);
    char *end = text;
    for (unsigned n = 0; n < SENTENCES; n++) {
        const double latitude = dice_uniform(rng, 48, 49), longitude = dice_uniform(rng, -3, -1);
        const char *body = end + strlen(SENTENCE_START);
        end += sprintf(end, SENTENCE_START "N0CALL,%u,09:%02u:%02u,%.5f,%.5f,%u", n, n / 6,
                       n % 6 * 10, latitude, longitude, dice_below(rng, 30000));
        end += sprintf(end, "*%04X\n", sentence_crc(body, (size_t)(end - body)));
    }
    return text;
}

static void measure_balloon(const comparison *match, const path *air)
{
    dice rng = {match->seed};
    char *text = random_flight(&rng);
    transmit(match, "balloon", text, air, &rng);
    json_t *messages = decode(match, "balloon");
    unsigned plain = 0, right = 0, wrong = 0;
    for (size_t i = 0; i < json_array_size(messages); i++) {
        const json_t *each = json_array_get(messages, i);
        if (!json_is_true(json_object_get(each, "checked")))
            continue;
        const bool was_sent = strstr(text, json_string_value(json_object_get(each, "message")));
        right += was_sent;
        wrong += !was_sent;
        plain += was_sent && json_number_value(json_object_get(each, "repaired_bits")) == 0;
    }
    printf("%-16s%6g%10.1f%10.1f%10u\n", air->name, air->snr_db, 100.0 * plain / SENTENCES,
           100.0 * right / SENTENCES, wrong);
    json_decref(messages);
    free(text);
}

static char *random_bulletin(dice *rng)
{
    char *text = must_allocate(REPORTS + 1, MAX_LINE_BYTES);
    char *end = text + sprintf(text, "RYRYRYRY\nZCZC 001\nSMXX01 EDZW 011200\n");
    for (unsigned n = 0; n < REPORTS; n++) {
        enum { REPORTS_A_TIME = 20 };
        unsigned values[6];
        for (size_t i = 0; i < COUNT_OF(values); i++)
            values[i] = dice_below(rng, 300);
        end +=
            sprintf(end, "%s%05u 115%02u 8%02u%02u 10%03u 20%03u 40%03u 57%03u=\n",
                    n % REPORTS_A_TIME ? "" : "AAXX 01121\n", 10000 + n, values[0] % 50,
                    1 + values[1] % 36, values[1] / 10, values[2], values[3], values[4], values[5]);
    }
    sprintf(end, "NNNN\n");
    return text;
}

/* The report in `sent` that was on the air at the time. */
static json_t *report_at(const json_t *sent, double time_s)
{
    const double margin_s = 1;
    size_t at = 0;
    while (at + 1 < REPORTS && json_number_value(json_object_get(json_array_get(sent, at + 1),
                                                                 "time")) < time_s + margin_s)
        at++;
    return json_array_get(sent, at);
}

static void measure_weather(const comparison *match, const path *air)
{
    static const char *const names[] = {
        "station",     "visibility_km", "wind_from_deg",      "temperature_c",
        "dew_point_c", "pressure_hpa",  "pressure_change_hpa"};
    dice rng = {match->seed};
    char *text = random_bulletin(&rng);
    transmit(match, "weather", text, &(path){.snr_db = INFINITY}, &rng);
    json_t *sent = decode(match, "weather");
    transmit(match, "weather", text, air, &rng);
    json_t *heard = decode(match, "weather");
    unsigned right = 0, wrong = 0;
    for (size_t i = 0; i < json_array_size(heard); i++) {
        const json_t *each = json_array_get(heard, i);
        const json_t *truth = report_at(sent, json_number_value(json_object_get(each, "time")));
        for (size_t k = 0; k < COUNT_OF(names); k++) {
            const json_t *value = json_object_get(each, names[k]);
            const bool is_right = json_equal(value, json_object_get(truth, names[k]));
            right += is_right;
            wrong += value && !json_is_null(value) && !is_right;
        }
    }
    const size_t groups = REPORTS * COUNT_OF(names);
    printf("%-16s%6g%10.1f%10.2f\n", air->name, air->snr_db, 100.0 * right / (double)groups,
           100.0 * wrong / (double)groups);
    json_decref(sent);
    json_decref(heard);
    free(text);
}

void measure_messages(comparison *match)
{
    printf("# Percent of %d balloon sentences that pass, and how many of those are wrong\n",
           SENTENCES);
    puts("condition       snr_db   as sent  repaired     wrong");
    for (size_t i = 0; i < COUNT_OF(balloon_paths); i++)
        measure_balloon(match, &balloon_paths[i]);
    printf("# Percent of the groups in %d weather reports\n", REPORTS);
    puts("condition       snr_db     right     wrong");
    for (size_t i = 0; i < COUNT_OF(weather_paths); i++)
        measure_weather(match, &weather_paths[i]);
}
