#include "message/weather/bulletin.h"

#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "code/figures.h"
#include "code/utf8.h"
#include "message/weather/observations.h"

/* The heading's kind and area, origin, and day and time, with A for a letter and 0 for a digit. */
#define HEADING_FORM "AAAA00 AAAA 000000"

enum { KEYWORD_LENGTH = 4, MAX_NUMBER_DIGITS = 5 };
/* Several times the longest report, with all its sections. */
enum { REPORT_MOST_BYTES = 2000 };
/* A correction or a delay adds a word to the heading. */
enum { MAX_HEADING_LENGTH = sizeof HEADING_FORM " CCA" - 1 };
/* A gap of this many characters could hide the start of reports of another time or kind. */
enum { CHANGE_OF_REPORTS = sizeof "AAXX 25121" - 1 };

/* Whether the word in hand ends as a keyword does, with at most this many letters wrong or lost. */
static bool word_ends_as(const bulletin_reader *self, const char *keyword, unsigned most_wrong)
{
    unsigned wrong = 0;
    for (size_t back = 1; back <= KEYWORD_LENGTH; back++)
        wrong += back > self->length - self->word_at ||
                 self->text[self->length - back] != keyword[KEYWORD_LENGTH - back];
    return wrong <= most_wrong;
}

static bool word_is(const bulletin_reader *self, const char *keyword, unsigned most_wrong)
{
    return self->length - self->word_at == KEYWORD_LENGTH &&
           word_ends_as(self, keyword, most_wrong);
}

static void cut_at(bulletin_reader *self, size_t length)
{
    self->text[length] = self->sure_text[length] = '\0';
    self->length = length;
    self->word_at = min_size(self->word_at, length);
}

static void pass(const bulletin_reader *self, const whole_message *message)
{
    const message_sink *sink = &self->owner->sink;
    sink->on_message(sink->context, self->station, message);
}

/* Gives the report in hand. Its groups stop at `groups_end`, and its text at `text_end`. */
static void pass_report(const bulletin_reader *self, size_t groups_end, size_t text_end)
{
    char text[REPORT_MOST_BYTES + 1];
    const size_t at = self->report_at;
    snprintf(text, sizeof text, "%.*s", (int)(groups_end - at), self->sure_text + at);
    surface_report report;
    if (!(self->expects == SHIP_REPORTS ? report_read_ship(text, &report)
                                        : report_read_land(text, self->land_time, &report)))
        return;
    /* Its text is never cut within a character of UTF-8. */
    text_end = min_size(text_end, at + REPORT_MOST_BYTES);
    while (utf8_is_continuation((uint8_t)self->text[text_end]))
        text_end--;
    snprintf(text, sizeof text, "%.*s", (int)(text_end - at), self->text + at);
    const observations seen = observations_of(&report, self->owner->places);
    pass(self, &(whole_message){report.is_ship ? "ship" : "synop", self->report_s, text, false,
                                seen.fields, COUNT_OF(seen.fields)});
}

/* Gives any report in hand, which has lost its end and stops before the word in hand. */
static void close_report(bulletin_reader *self)
{
    if (self->progress == IN_REPORT)
        pass_report(self, self->word_at, self->word_at);
    self->progress = BETWEEN_REPORTS;
}

/* Copies the heading that starts here, if it is one and none of it is in doubt. */
static void read_heading(const char *text, char heading[MAX_HEADING_LENGTH + 1])
{
    size_t length = strcspn(text, "\n");
    while (length > 0 && text[length - 1] == ' ')
        length--;
    if (length < strlen(HEADING_FORM) || length > MAX_HEADING_LENGTH)
        return;
    for (size_t i = 0; i < length; i++) {
        const int shape = is_digit(text[i]) ? '0' : is_capital(text[i]) ? 'A' : text[i];
        if (shape != (HEADING_FORM " AAA")[i])
            return;
    }
    memcpy(heading, text, length);
}

static void pass_bulletin(const bulletin_reader *self, bool has_ended)
{
    double number = NAN;
    char heading[MAX_HEADING_LENGTH + 1] = "";
    if (self->is_open) {
        const char *next = self->sure_text + KEYWORD_LENGTH;
        next += strspn(next, " ");
        const size_t length = strcspn(next, BLANKS);
        number = length <= MAX_NUMBER_DIGITS ? read_digits(next, length) : NAN;
        next += strcspn(next, "\n");
        read_heading(next + strspn(next, BLANKS), heading);
    }
    const message_field fields[] = {
        number_field("number", "number {}", number, 0), text_field("heading", "{}", heading),
        truth_field("complete", "incomplete", self->is_open && has_ended && !self->has_gap)};
    pass(self,
         &(whole_message){"bulletin", self->start_s, self->text, true, fields, COUNT_OF(fields)});
}

/* Text with neither a start nor an end, such as a station's idle call, is no bulletin. */
static void close_bulletin(bulletin_reader *self, bool has_ended)
{
    close_report(self);
    if (self->is_open || (has_ended && self->word_at > 0))
        pass_bulletin(self, has_ended);
    self->is_open = self->has_gap = false;
    self->expects = NO_REPORTS;
    cut_at(self, 0);
}

static void open_bulletin(bulletin_reader *self)
{
    char word[KEYWORD_LENGTH];
    memcpy(word, self->text + self->word_at, sizeof word);
    cut_at(self, self->word_at);
    close_bulletin(self, false);
    memcpy(self->text, word, sizeof word);
    memcpy(self->sure_text, word, sizeof word);
    cut_at(self, sizeof word);
    self->is_open = true;
    self->start_s = self->word_s;
}

/*
 * Whether the word in hand ends with a report's equals sign. A doubtful sign counts only at the end
 * of a line, alone or after a whole group. V, which is on the same key, counts only after a whole
 * group, since a ship's call may end in V.
 */
static bool ends_report(const bulletin_reader *self, char blank)
{
    const size_t last = self->length - 1;
    const bool follows_group =
        last - self->word_at == GROUP_FIGURES && self->word_at > self->report_at;
    if (figure_of(self->text[last]) != '=')
        return false;
    if (self->sure_text[last] == LOST_SIGN)
        return blank == '\n' && (follows_group || last == self->word_at);
    return follows_group || !is_capital(self->text[last]);
}

static void take_report_word(bulletin_reader *self, char blank)
{
    if (self->progress == BETWEEN_REPORTS) {
        self->progress = IN_REPORT;
        self->report_at = self->word_at;
        self->report_s = self->word_s;
        /* A group shows by its length that it is whole, but a ship's call cannot. */
        if (self->expects == SHIP_REPORTS && self->may_be_clipped)
            self->sure_text[self->word_at] = LOST_SIGN;
    }
    if (!ends_report(self, blank))
        return;
    size_t end = self->length - 1;
    while (end > self->word_at && self->text[end - 1] == '=')
        end--;
    if (self->progress == IN_REPORT)
        pass_report(self, end, self->length);
    self->progress = BETWEEN_REPORTS;
}

static void take_land_time(bulletin_reader *self)
{
    group groups[MAX_GROUPS];
    const bool is_one_group = groups_read(self->sure_text + self->word_at, groups) == 1;
    self->land_time = is_one_group ? groups[0] : UNKNOWN_GROUP;
    self->expects = LAND_REPORTS;
    /* After a damaged time it is not known where the first report starts, so that is skipped. */
    self->progress = is_one_group ? BETWEEN_REPORTS : SKIPPING_REPORT;
}

/* Acts on the word in hand, which `blank` has ended. */
static void close_word(bulletin_reader *self, char blank)
{
    if (self->word_at == self->length)
        return;
    /* Among ships' reports, a word that is nearly a keyword is more likely a call. */
    const unsigned most_wrong = self->expects != SHIP_REPORTS;
    if (word_is(self, "ZCZC", most_wrong)) {
        open_bulletin(self);
    } else if (word_is(self, "NNNN", blank == '\n')) {
        close_bulletin(self, true);
    } else if (word_ends_as(self, "AAXX", most_wrong) || word_ends_as(self, "BBXX", most_wrong)) {
        close_report(self);
        const bool is_land = word_ends_as(self, "AAXX", 1);
        self->expects = is_land == word_ends_as(self, "BBXX", 1) ? NO_REPORTS
                        : is_land                                ? LAND_TIME
                                                                 : SHIP_REPORTS;
    } else if (self->expects == LAND_TIME) {
        take_land_time(self);
    } else if (self->expects != NO_REPORTS) {
        take_report_word(self, blank);
    }
}

void bulletin_take(bulletin_reader *self, const char *text, double time_s, bool doubtful)
{
    const bool is_blank = *text == ' ' || *text == '\n';
    const size_t count = strlen(text);
    self->may_be_clipped |= is_blank && doubtful;
    if (is_blank && self->word_at < self->length) {
        close_word(self, *text);
        self->may_be_clipped = doubtful;
    }
    if (self->length + count > BULLETIN_MOST_BYTES)
        close_bulletin(self, false);
    if (self->length == 0 && is_blank)
        return;
    if (self->length == 0)
        self->start_s = time_s;
    if (self->length == self->word_at)
        self->word_s = time_s;
    memcpy(self->text + self->length, text, count);
    memset(self->sure_text + self->length, doubtful && !is_blank ? LOST_SIGN : *text, count);
    cut_at(self, self->length + count);
    if (is_blank)
        self->word_at = self->length;
    /* NNNN is taken at once, since the line may idle for long before a blank follows it. */
    else if (word_is(self, "NNNN", 0))
        close_bulletin(self, true);
}

void bulletin_skip(bulletin_reader *self, double lost, double time_s)
{
    if (lost <= GROUP_FIGURES) {
        for (int i = 0; i < lost; i++)
            bulletin_take(self, (char[]){LOST_SIGN, '\0'}, time_s, true);
        return;
    }
    /* The word in hand may lack its end, and what follows is the middle of some report. */
    close_report(self);
    self->progress = SKIPPING_REPORT;
    if (lost >= CHANGE_OF_REPORTS)
        self->land_time = UNKNOWN_GROUP;
    if (self->expects == LAND_TIME)
        self->expects = NO_REPORTS;
    bulletin_take(self, "\n", time_s, true);
    self->has_gap = self->is_open;
}

void bulletin_idle(bulletin_reader *self, double lost)
{
    self->may_be_clipped |= lost > 0 && lost <= GROUP_FIGURES;
}

void bulletin_cut_off(bulletin_reader *self)
{
    close_word(self, '\n');
    self->word_at = self->length;
    close_bulletin(self, false);
}
