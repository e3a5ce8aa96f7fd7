#include "net/logger_queue.h"

#include "base/error.h"
#include "sys/clock.h"

/* The calls that make up one message come closer together than this. */
static const double MESSAGE_GAP_S = 1;

static void discard(logger_queue *self)
{
    outbox_erase(&self->our_station->typed, ERASE_ALL);
    self->is_leftover = false;
}

static void expect_leftover(logger_queue *self)
{
    self->leftover_until_s = monotonic_s() + MESSAGE_GAP_S;
}

static void note_end_of_transmission(logger_queue *self)
{
    if (self->our_station->was_cut || self->another_is_asked)
        expect_leftover(self);
    if (self->our_station->was_cut)
        discard(self);
    else
        self->is_leftover = true;
    self->keyed = self->another_is_asked = false;
}

void logger_queue_run(logger_queue *self)
{
    station *our_station = self->our_station;
    if (our_station->state != STATION_RECEIVING) {
        self->is_leftover = false;
        return;
    }
    if (self->keyed)
        note_end_of_transmission(self);
    if (!self->is_leftover || monotonic_s() - self->added_s < MESSAGE_GAP_S)
        return;
    /* An error message that is already showing says why the text was not sent, so it is kept. */
    if (outbox_has_words(&our_station->typed) && !*our_station->message.message)
        failure(&our_station->message, "text from the logger was not transmitted: send it again");
    discard(self);
}

/* If another message has been asked for and its text has come, sends it with no break. */
static void carry_on(logger_queue *self)
{
    station *our_station = self->our_station;
    if (!self->another_is_asked)
        return;
    const bool goes_on = our_station->state == STATION_ENDING
                             ? outbox_has_words(&our_station->typed) && station_key(our_station)
                             : outbox_join_overs(&our_station->typed);
    self->another_is_asked = !goes_on;
}

static size_t length_before_receive(const char *bytes, size_t count)
{
    for (size_t i = 0; i + 1 < count; i++)
        if (bytes[i] == '^' && (bytes[i + 1] == 'r' || bytes[i + 1] == 'R'))
            return i;
    return count;
}

static bool holds_lone_marker(const outbox *typed)
{
    return outbox_will_receive(typed) && !outbox_has_words(typed);
}

bool logger_queue_add(logger_queue *self, const char *bytes, size_t count, rtty_error *error)
{
    logger_queue_run(self);
    station *our_station = self->our_station;
    if (our_station->state != STATION_SENDING && holds_lone_marker(&our_station->typed))
        discard(self);
    const size_t length = length_before_receive(bytes, count);
    const size_t waiting = outbox_waiting(&our_station->typed);
    station_type_text(our_station, bytes, length);
    if (outbox_is_full(&our_station->typed)) {
        outbox_erase_after(&our_station->typed, waiting);
        return refuse(error, "too much text is waiting: send or clear some of it");
    }
    if (length < count)
        outbox_mark_receive(&our_station->typed);
    self->added_s = monotonic_s();
    self->is_leftover |= self->added_s < self->leftover_until_s ||
                         station_requests_are_stale(our_station) ||
                         holds_lone_marker(&our_station->typed);
    carry_on(self);
    return true;
}

void logger_queue_clear(logger_queue *self)
{
    logger_queue_run(self);
    station_erase_waiting(self->our_station);
    self->is_leftover = false;
    /* Text that comes now takes the place of what was cleared. */
    self->another_is_asked = self->keyed && outbox_will_receive(&self->our_station->typed);
}

void logger_queue_transmit(logger_queue *self)
{
    logger_queue_run(self);
    station *our_station = self->our_station;
    /*
     * A ^r that is already waiting ends an earlier message, or is a stray. It does not end this
     * one.
     */
    const bool follows_marker = our_station->state == STATION_SENDING
                                    ? outbox_will_receive(&our_station->typed)
                                    : holds_lone_marker(&our_station->typed);
    if (station_key(our_station)) {
        self->keyed = true;
        self->another_is_asked = follows_marker;
        carry_on(self);
    } else if (our_station->state == STATION_RECEIVING) {
        discard(self);
        expect_leftover(self);
    }
}

void logger_queue_abort(logger_queue *self)
{
    station_abort(self->our_station);
    discard(self);
    self->keyed = self->another_is_asked = false;
}
