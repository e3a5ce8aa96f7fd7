#include "ui/transcript.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "code/signal.h"
#include "code/utf8.h"
#include "rx/modes.h"
#include "sys/clock.h"
#include "ui/json.h"
#include "ui/merged_words.h"
#include "ui/qsa.h"

#define DIM "\033[2m"
#define NOT_DIM "\033[22m"

/* A labelled line may run on past the JSON length to finish its word. */
enum { JSON_CHARACTERS = 80, LINE_CHARACTERS = 100 };
enum { EVENT_BYTES = 2 * UTF8_MAX_BYTES, DIMMED_BYTES = EVENT_BYTES + sizeof DIM + sizeof NOT_DIM };

typedef struct {
    enum { OFF_AIR, ON_AIR, PAUSED } state;
    double paused_at_s;
    rtty_signal signal;
    double label_hz; /* 0 until the first line of a transmission */
    bool label_is_fixed;
    bool mid_line;
    merger *repeats; /* NULL unless the style asks for them */

    /* The line being gathered. */
    char text[(LINE_CHARACTERS + 1) * DIMMED_BYTES];
    size_t bytes;
    char hex[2 * LINE_CHARACTERS + 1]; /* for binary data, the exact bytes that were received */
    unsigned characters, bells;
    qsa_meter readability;
    double start_s;
    double snr_db;
} station_page;

struct transcript {
    FILE *out;
    transcript_style style;
    double audio_s, utc_s;
    bool complete;
    station_page *pages;
    merger *mergers;
    void *reader;      /* of messages; NULL unless the style asks for them */
    size_t page_count; /* up to the last that has been used */
    char shown_file[]; /* with nothing in it that a terminal would obey */
};

void transcript_label(transcript *self, unsigned station, double mark_hz)
{
    self->pages[station].label_hz = mark_hz;
    self->pages[station].label_is_fixed = true;
}

static double utc_at(const transcript *self, double time_s)
{
    return self->utc_s - (self->audio_s - time_s);
}

static void start_line(const transcript *self, double time_s)
{
    if (self->style.with_filename)
        fprintf(self->out, "%s: ", self->shown_file);
    if (self->style.stamps == STAMP_UTC)
        fputs(utc_stamp_of(utc_at(self, time_s)).text, self->out);
    if (self->style.stamps == STAMP_OFFSET)
        fputs(offset_stamp_of(time_s).text, self->out);
    if (self->style.stamps != STAMP_NONE)
        fputc(' ', self->out);
}

static void begin_object(const transcript *self, const station_page *page, double start_s)
{
    FILE *out = self->out;
    fputs("{\"file\":", out);
    json_print_string(out, self->style.file);
    json_print_field(out, "time", start_s, 2);
    if (self->style.stamps == STAMP_UTC)
        json_print_text_field(out, "utc", utc_stamp_of(utc_at(self, start_s)).text);
    if (self->style.scale.is_known)
        json_print_field(out, "frequency", radio_hz_of(&self->style.scale, page->signal.mark_hz),
                         1);
    json_print_text_field(out, "mode", mode_word(&page->signal));
    json_print_field(out, "mark", page->signal.mark_hz, 1);
    if (signal_is_morse(&page->signal)) {
        json_print_field(out, "wpm", signal_wpm(&page->signal), 1);
    } else {
        json_print_field(out, "space", page->signal.space_hz, 1);
        json_print_field(out, "baud", page->signal.baud, 2);
    }
    json_print_field(out, "snr", page->snr_db, 1);
}

static void print_object(const transcript *self, const station_page *page)
{
    FILE *out = self->out;
    begin_object(self, page, page->start_s);
    json_print_field(out, "qsa", qsa_read(&page->readability), 0);
    if (page->bells)
        json_print_field(out, "bells", page->bells, 0);
    if (mode_of(&page->signal)->is_binary)
        fprintf(out, ",\"hex\":\"%s\"", page->hex);
    json_print_text_field(out, "text", page->text);
    fputs("}\n", out);
}

static void print_label(const transcript *self, double mark_hz)
{
    if (self->style.scale.is_known)
        fprintf(self->out, "%.2f kHz: ", radio_hz_of(&self->style.scale, mark_hz) / 1e3);
    else
        fprintf(self->out, "%4.0f Hz: ", mark_hz);
}

static void print_labelled(const transcript *self, station_page *page)
{
    const int length = (int)strcspn(page->text, "\n");
    if (page->label_hz == 0)
        page->label_hz = page->signal.mark_hz;
    if (length == 0)
        return;
    start_line(self, page->start_s);
    print_label(self, page->label_hz);
    fprintf(self->out, "%.*s\n", length, page->text);
}

static bool line_is_ready(const transcript *self, const station_page *page, char last)
{
    if (last == '\n' || page->characters >= LINE_CHARACTERS)
        return true;
    if (self->style.json)
        return page->characters >= JSON_CHARACTERS;
    return !self->style.several || (page->characters >= JSON_CHARACTERS && last == ' ');
}

static void print_gathered(transcript *self, station_page *page, bool starts_line)
{
    if (self->style.json) {
        print_object(self, page);
    } else if (self->style.several) {
        print_labelled(self, page);
    } else {
        if (starts_line)
            start_line(self, page->start_s);
        fputs(page->text, self->out);
    }
    page->bytes = page->characters = page->bells = 0;
    qsa_end_line(&page->readability);
}

/* Prints the merged words that are waiting. Call it only between lines, so as to split none. */
static void print_merged(transcript *self, const station_page *page)
{
    if (!page->repeats)
        return;
    station_page own = {.signal = page->signal, .label_hz = page->label_hz};
    static_assert(sizeof own.text >= MERGED_LINE_BYTES, "a line of merged words must fit");
    for (merged_word next; self->style.json && merger_next(page->repeats, &next);) {
        own.signal = next.signal;
        own.snr_db = next.snr_db;
        begin_object(self, &own, next.start_s);
        merged_words_print_fields(self->out, &next.word);
        fputs(",\"text\":\"\"}\n", self->out);
    }
    if (merged_words_take_line(page->repeats, own.text, &own.start_s))
        print_gathered(self, &own, true);
}

/* `text` is empty for what only JSON shows: a bell, or a byte that prints nothing. */
static void add_text(transcript *self, station_page *page, const char *text, double time_s,
                     double confidence)
{
    const bool doubtful = confidence < DOUBTFUL_CONFIDENCE;
    if (page->characters++ == 0)
        page->start_s = fmax(time_s, 0);
    qsa_add(&page->readability, confidence);
    const bool prints = text[strspn(text, "\n\r\a")] != '\0';
    const bool dim = doubtful && self->style.dim && !self->style.json && prints;
    page->bytes += (size_t)sprintf(page->text + page->bytes, "%s%.*s%s", dim ? DIM : "",
                                   (int)EVENT_BYTES, text, dim ? NOT_DIM : "");
    const bool starts_line = !page->mid_line && prints;
    const char last = text[*text ? strlen(text) - 1 : 0];
    page->mid_line = (page->mid_line || prints) && last != '\n';
    if (!line_is_ready(self, page, last))
        return;
    print_gathered(self, page, starts_line);
    if (self->style.json || self->style.several || last == '\n')
        print_merged(self, page);
}

static void add_character(transcript *self, station_page *page, const rtty_event *event)
{
    const bool is_data = mode_of(event->signal)->is_binary;
    const uint8_t byte = (uint8_t)event->code;
    if (self->style.raw) {
        fputc(byte, self->out);
    } else if (*event->text || (self->style.json && (is_data || event->bell))) {
        sprintf(page->hex + (size_t)2 * page->characters, "%02x", byte);
        page->bells += event->bell;
        add_text(self, page, event->text, event->time_s, event->confidence);
    }
}

static void end_line(transcript *self, station_page *page)
{
    const bool is_exact = self->style.json && mode_of(&page->signal)->is_binary;
    if (page->mid_line && !is_exact)
        add_text(self, page, "\n", fmin(page->paused_at_s, self->audio_s), 1);
    else if (page->characters)
        print_gathered(self, page, false);
    page->mid_line = false;
}

static void end_transmission(transcript *self, station_page *page)
{
    end_line(self, page);
    if (page->repeats)
        merger_conclude(page->repeats);
    print_merged(self, page);
    page->state = OFF_AIR;
    if (!page->label_is_fixed)
        page->label_hz = 0;
    self->complete = self->style.once;
}

/*
 * Whether a pause is long enough to end the transmission. In a mode whose carrier drops between
 * keystrokes, a pause does so only if the style needs lines to be completed.
 */
static bool pause_is_over(const transcript *self, const station_page *page, double time_s)
{
    const transcript_style *style = &self->style;
    const rx_mode *mode = mode_of(&page->signal);
    const bool end_is_awaited =
        style->json || style->several || style->once || style->stamps != STAMP_NONE;
    return (end_is_awaited || !mode->keying.drops_carrier) &&
           (mode->pause_s == 0 || time_s - page->paused_at_s > mode->pause_s);
}

static void on_message_text(void *context, unsigned station, const char *text, double time_s,
                            bool doubtful)
{
    transcript *self = context;
    if (self->style.content == SHOW_TEXT)
        add_text(self, &self->pages[station], text, time_s, doubtful ? 0.5 : 1);
}

static void on_message(void *context, unsigned station, const whole_message *message)
{
    const transcript *self = context;
    const transcript_style *style = &self->style;
    const station_page *page = &self->pages[station];
    if (style->json && style->content != SHOW_NOTHING) {
        begin_object(self, page, message->start_s);
        message_print_members(self->out, message);
        /* "text" is empty, so that joining the text of all objects gives the copy just once. */
        fputs(",\"text\":\"\"}\n", self->out);
    } else if (style->content == SHOW_MESSAGES) {
        start_line(self, fmax(message->start_s, 0));
        if (style->several)
            print_label(self, page->signal.mark_hz);
        message_print_lines(self->out, message);
    }
    const message_origin origin = {
        style->file, style->scale.is_known ? radio_hz_of(&style->scale, page->signal.mark_hz) : NAN,
        style->stamps == STAMP_UTC ? utc_at(self, message->start_s) : NAN};
    if (style->on_message)
        style->on_message(style->context, message, &origin);
}

transcript *transcript_create(FILE *out, const transcript_style *style)
{
    const char *file = style->with_filename ? style->file : "";
    const size_t file_bytes = strlen(file) + 1;
    transcript *self = calloc(1, sizeof *self + file_bytes);
    if (!self)
        return NULL;
    self->out = out;
    self->style = *style;
    utf8_make_printable(memcpy(self->shown_file, file, file_bytes));
    const size_t stations = style->stations ? style->stations : RTTY_MAX_STATIONS;
    self->pages = calloc(stations, sizeof *self->pages);
    self->mergers = style->merge ? calloc(stations, sizeof *self->mergers) : NULL;
    for (size_t i = 0; self->pages && self->mergers && i < stations; i++)
        self->pages[i].repeats = &self->mergers[i];
    const message_choice *messages = &style->messages;
    if (messages->format)
        self->reader = messages->format->create(messages->options, stations,
                                                (message_sink){on_message_text, on_message, self});
    if (self->pages && (self->mergers || !style->merge) && (self->reader || !messages->format))
        return self;
    transcript_destroy(self);
    return NULL;
}

void transcript_destroy(transcript *self)
{
    if (!self)
        return;
    if (self->reader)
        self->style.messages.format->destroy(self->reader);
    free(self->mergers);
    free(self->pages);
    free(self);
}

bool transcript_take(transcript *self, const rtty_event *event)
{
    station_page *page = &self->pages[self->style.several ? event->station : 0];
    if (page >= self->pages + self->page_count)
        self->page_count = (size_t)(page - self->pages) + 1;
    if (page->state == PAUSED && event->kind == RTTY_EVENT_START &&
        (!event->resumes || pause_is_over(self, page, event->time_s)))
        end_transmission(self, page);
    if (self->complete)
        return false;

    const bool opens = page->state == OFF_AIR && event->kind == RTTY_EVENT_START;
    page->state = event->kind == RTTY_EVENT_END ? PAUSED : ON_AIR;
    page->paused_at_s = event->time_s;
    /* The measurements of an ending signal are mostly noise, so the last character's are kept. */
    if (event->kind != RTTY_EVENT_END) {
        page->signal = *event->signal;
        page->snr_db = event->snr_db;
    }
    if (page->repeats)
        merger_take(page->repeats, event);
    if (self->reader)
        self->style.messages.format->take(self->reader, (unsigned)(page - self->pages), event);
    /*
     * A reader that filters the text delivers it through on_message_text(). A character with no
     * text, which only JSON shows, is still added here.
     */
    const bool is_passed_on =
        self->reader && self->style.messages.format->filters_text && *event->text;
    if (event->kind == RTTY_EVENT_CHARACTER && self->style.content == SHOW_TEXT && !is_passed_on)
        add_character(self, page, event);
    return opens;
}

static void await_messages(transcript *self, double time_s)
{
    for (unsigned station = 0; self->reader && station < self->page_count; station++)
        self->style.messages.format->wait(self->reader, station, time_s);
}

void transcript_advance(transcript *self, double audio_s, double utc_s)
{
    /* A returning signal is reported only once the receiver is sure of it. */
    const double reporting_delay_s = 1.5;
    self->audio_s = audio_s;
    self->utc_s = utc_s;
    for (station_page *page = self->pages; page < self->pages + self->page_count; page++)
        if (page->state == PAUSED && pause_is_over(self, page, audio_s - reporting_delay_s))
            end_transmission(self, page);
    await_messages(self, audio_s);
}

bool transcript_is_complete(const transcript *self)
{
    return self->complete;
}

/* NULL if all are off the air. */
static station_page *first_to_stop(transcript *self)
{
    station_page *first = NULL;
    for (station_page *page = self->pages; page < self->pages + self->page_count; page++)
        if (page->state != OFF_AIR && (!first || page->paused_at_s < first->paused_at_s))
            first = page;
    return first;
}

void transcript_finish(transcript *self)
{
    for (station_page *page = first_to_stop(self); page; page = first_to_stop(self))
        end_transmission(self, page);
    await_messages(self, INFINITY);
}
