/*
 * Cuts NAVTEX into messages, and holds back those that are not wanted.
 *
 * Characters pass as they come, but for the few that may be a header. What belongs to no message
 * passes too, since it may be a warning whose header was missed.
 */
#ifndef MESSAGE_NAVTEX_READER_H
#define MESSAGE_NAVTEX_READER_H

#include "code/navtex.h"

/* A station has ten minutes, in which it can send some 4300 characters. */
enum { NAVTEX_MOST_CHARACTERS = 8000 };

typedef struct {
    navtex_letters stations, subjects;
    bool repeats;  /* print a message again, though it has been copied with no errors */
    bool headless; /* text that ends in NNNN is a message, even if its header was missed */
} navtex_choice;

/* The messages that have been copied with no errors, perhaps before this audio began. */
typedef struct {
    navtex_memory *memory; /* needed only if repeats are not to print */
    double origin_s;       /* the start of the audio, by that memory's clock */
} navtex_history;

typedef struct {
    char sign; /* 0 for a code that prints nothing */
    double time_s;
    bool doubtful;
} navtex_character;

typedef struct {
    navtex_header header; /* a part that is doubtful counts as lost */
    double start_s;
    bool complete;      /* it ran from its header to its NNNN */
    double error_share; /* of its characters, those that were lost */
    size_t length;
    char text[NAVTEX_MOST_CHARACTERS + 1];      /* from ZCZC on */
    char sure_text[NAVTEX_MOST_CHARACTERS + 1]; /* with a star for each character in doubt */
} navtex_message;

/* What all the readers of one recording share. */
typedef struct {
    navtex_choice choice;
    navtex_history had;
    void (*on_character)(void *context, unsigned station, navtex_character character);
    void (*on_message)(void *context, unsigned station, const navtex_message *message);
    void *context;
} navtex_receiver;

/* Start from zeros, with `owner` and `station` set. */
typedef struct {
    navtex_receiver *owner;
    unsigned station; /* the number in the events, not the letter in a header */
    navtex_character held[NAVTEX_HEADER_LENGTH]; /* while they may be the start of a header */
    size_t held_count;
    bool in_message, has_header;
    bool hiding;      /* the message is not wanted */
    bool follows_gap; /* characters were missed before the next */
    double last_s;
    double missed; /* how many of the message's characters were sent while there was no signal */
    navtex_message message;
} navtex_reader;

void navtex_reader_take(navtex_reader *self, navtex_character character);
/* The signal has gone. Its message stays open, in case that is only a fade. */
void navtex_reader_pause(navtex_reader *self);
/* A signal is back. Unless it carries straight on, a star in its message marks the place. */
void navtex_reader_resume(navtex_reader *self, double time_s);
/* Nothing more has come by this time, which may be INFINITY. */
void navtex_reader_wait(navtex_reader *self, double time_s);

#endif
