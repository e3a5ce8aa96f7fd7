/*
 * cwdaemon's protocol, which logging programs speak: packets in, a queue of things to send out.
 *
 * A packet is text, or ESC with a letter and a value. Settings take effect as they arrive and each
 * queued item keeps the settings that held when it arrived, so text and changes of speed stay in
 * order, and an abort cannot strand half of a "++ --". A packet that is wrong in any part is
 * ignored whole.
 */
#ifndef NET_CWDAEMON_H
#define NET_CWDAEMON_H

#include <stddef.h>

#include "cw/timing.h"

enum { CWDAEMON_MAX_PACKET = 1024, CWDAEMON_ITEMS = 4096, CWDAEMON_REPLIES = 32 };

typedef struct {
    morse_style style;
    double pitch_hz; /* 0 for no sound */
    double volume;   /* from 0 to 1 */
    double lead_s;
} cwdaemon_settings;

typedef enum {
    CWDAEMON_CHARACTER, /* `value`, in Unicode */
    CWDAEMON_PROSIGN,   /* `letters` */
    CWDAEMON_TUNE,      /* for `value` seconds */
    CWDAEMON_PTT,       /* held on if `value` */
    CWDAEMON_REPLY      /* the next reply is now owed */
} cwdaemon_item_kind;

typedef struct {
    cwdaemon_item_kind kind;
    uint32_t value;
    const char *letters;
    unsigned extra_units; /* units of extra space after the item */
    cwdaemon_settings settings;
} cwdaemon_item;

/* Whatever the caller needs to send an answer; it is only copied here. */
typedef struct {
    _Alignas(max_align_t) unsigned char address[128];
    unsigned length;
} cwdaemon_peer;

typedef struct {
    cwdaemon_peer peer;
    char text[CWDAEMON_MAX_PACKET + 3]; /* with its CR LF */
} cwdaemon_reply;

/* Set `defaults` and `settings` alike; the rest start as zeros. The counts never wrap. */
typedef struct {
    cwdaemon_settings defaults, settings;
    cwdaemon_reply asked; /* the reply to send after the next text; empty for none */
    cwdaemon_item items[CWDAEMON_ITEMS];
    uint64_t items_put, items_taken;
    cwdaemon_reply replies[CWDAEMON_REPLIES];
    uint64_t replies_put, replies_taken;
    bool tuning; /* the caller sets this while a tune that it has taken is unfinished */
    uint32_t retune_s;
} cwdaemon;

typedef enum {
    CWDAEMON_TAKEN,
    CWDAEMON_IGNORED, /* malformed, out of range, or of no use here */
    CWDAEMON_FULL,    /* ignored for want of room */
    CWDAEMON_RETUNE,  /* the unfinished tune is to end `retune_s` from now */
    CWDAEMON_ABORT,   /* the items are gone: stop sending, and answer every reply with "break" */
    CWDAEMON_EXIT     /* as CWDAEMON_ABORT, and then exit */
} cwdaemon_result;

cwdaemon_result cwdaemon_take(cwdaemon *self, const void *packet, size_t count,
                              const cwdaemon_peer *from);
/* Drops all that waits to be sent, as an abort does. The replies are left to be answered. */
void cwdaemon_discard(cwdaemon *self);
/* Each removes and returns its queue's oldest entry, or NULL. It is valid until the next packet. */
const cwdaemon_item *cwdaemon_next_item(cwdaemon *self);
const cwdaemon_reply *cwdaemon_next_reply(cwdaemon *self);

#endif
